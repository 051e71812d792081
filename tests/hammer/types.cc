// Process, Particle, FourMomentum, PID, Log and the exceptions.
#include "check.hh"

using namespace std;
using namespace Hammer;

namespace {

Numbers parts(const FourMomentum &p) { return {p.E(), p.px(), p.py(), p.pz()}; }

vector<PdgId> codes(const ParticleList &particles) {
    vector<PdgId> result;
    for (const Particle &particle : particles)
        result.push_back(particle.pdgId());
    return result;
}

// The head has the index 1, and each particle has its index as its energy.
Process threePions() {
    Process process;
    for (const PdgId code : {16, -511, 411, 15, -16, 211, -211, -211})
        process.addParticle({{static_cast<double>(process.numParticles()), 0, 0, 0}, code});
    process.addVertex(3, {0, 6, 5, 7});
    process.addVertex(1, {2});
    process.addVertex(1, {3, 4, 2});
    return process;
}

template <class E> constexpr bool isError = is_base_of_v<Error, E> &&is_constructible_v<E, string>;

} // namespace

static_assert(is_base_of_v<runtime_error, Error> && isError<IndexLabelError> &&
              isError<RangeError> && isError<NumericalError> && isError<PhaseSpaceError> &&
              isError<InitializationError>);
static_assert(is_same_v<tuple<PdgId, IndexType, IndexList, HashId, ProcessUID, VertexUID>,
                        tuple<int, uint16_t, vector<uint16_t>, size_t, size_t, size_t>>);
static_assert(is_same_v<tuple<ParticleIndex, ParticleIndices, EventUID, EventUIDGroup>,
                        tuple<size_t, vector<size_t>, set<size_t>, set<set<size_t>>>>);
static_assert(int(WTerm::COMMON) == 0 && int(WTerm::NUMERATOR) == 1 &&
              int(WTerm::DENOMINATOR) == 2 && int(PAction::ALL) == 0 &&
              int(PAction::WEIGHTS) == 1 && int(PAction::HISTOGRAMS) == 2);
static_assert(UNDEFINED == 'u' && HEADER == 'b' && EVENT == 'e' && HISTOGRAM == 'h' &&
              RATE == 'r' && HISTOGRAM_DEFINITION == 'd');
static_assert(Log::TRACE == 0 && Log::DEBUG == 10 && Log::INFO == 20 && Log::WARN == 30 &&
              Log::WARNING == 30 && Log::ERROR == 40 && Log::CRITICAL == 50 && Log::ALWAYS == 50);

CASE(the_tree_of_a_process) {
    Process process = threePions();
    CHECK(process.getFirstVertex() == 1 && process.numParticles() == 8);
    CHECK(process.isParent(3) && !process.isParent(2) && process.getParticle(2).pdgId() == 411);
    CHECK(process.getParentId(5) == 3 && process.getParentId(1) == SIZE_MAX);
    CHECK(process.getParent(0).pdgId() == 15);
    CHECK(process.getDaughtersIds(1) == ParticleIndices{3, 4, 2});
    CHECK(process.getSiblingsIds() == ParticleIndices{6, 5, 7});
    CHECK(codes(process.getDaughters(3)) == vector<PdgId>{16, -211, 211, -211});
    CHECK(codes(process.getDaughters(3, true)) == vector<PdgId>{211, -211, -211, 16});
    CHECK(codes(process.getSiblings(3)) == vector<PdgId>{-16, 411});
    CHECK(codes(process.getSiblings(3, true)) == vector<PdgId>{411, -16});
    THROWS(Error, process.getParticle(8));
    THROWS(exception, process.getDaughters());
    process.addVertex(2, {8});
    CHECK(logs("index") && distance(process.begin(), process.end()) == 2);
    CHECK(process.begin()->first == 1 && process.find(3)->second.size() == 4);
    CHECK(process.find(2) == process.end());

    Process pruned = process;
    pruned.removeVertex(1);
    CHECK(logs("first vertex") && pruned.isParent(1));
    pruned.removeVertex(1, true);
    CHECK(pruned.begin() == pruned.end());
    process.removeVertex(3);
    CHECK(!process.isParent(3) && process.getDaughtersIds(1).size() == 7);
    process.addVertex(2, {4});
    CHECK(!process.initialize() && process.getId() == 0);
}

CASE(the_ids_of_a_process) {
    Process process;
    for (const PdgId code : {511, -411, 16, -15, -16, 14, -13})
        process.addParticle({{}, code});
    process.addVertex(0, {3, 2, 1});
    process.addVertex(3, {4, 5, 6});
    CHECK(process.initialize() && process.getId() == 45376488651577609u);
    CHECK(process.fullId() == set<HashId>{706245642097816u, 706246409528779u});
    CHECK(process.getVertexId("BDTauNu") == 706245642097816u);
    CHECK(process.getVertexId("BDMuNu") == 0 && process.getVertexId("B0barDTauNu") == 0);

    process = threePions();
    const vector<PdgId> sorted = {211, -211, -211, 16};
    CHECK(process.getParticlesByVertex("TauPiPiPiNu").first.p().E() == 3);
    CHECK(codes(process.getParticlesByVertex("TauPiPiPiNu").second) == sorted);
    CHECK(codes(process.getParticlesByVertex(-15, {-16, 211, 211, -211}).second) == sorted);
    CHECK(process.getParticlesByVertex(15, {16, 211, 211, -211}).second.empty());
    CHECK(process.getParticlesByVertex("D*DPi").second.empty());
    CHECK(process.getParticlesByVertex("Nonsense").second.empty() && logs("Nonsense"));
}

CASE(particles) {
    Particle particle;
    CHECK(particle.pdgId() == 0 && parts(particle.p()) == Numbers(4));
    particle.setPdgId(13).setMomentum({4, 1, 2, 3}).momentum().setE(5);
    CHECK(particle.pdgId() == 13 && parts(particle.p()) == Numbers{5, 1, 2, 3});
    CHECK(version() == "2.0.0");
}

CASE(four_momenta) {
    const FourMomentum p = {85, 3, 4, 12}, q(array<double, 4>{2, 0, -1, 0});
    CHECK(parts(FourMomentum().setE(85).setPx(3).setPy(4).setPz(12)) == parts(p));
    CHECK(p.p() == 13 && p.p2() == 169 && p.pt() == 5 && p.mass() == 84 && p.mass2() == 84 * 84);
    CHECK(near({p.theta(), p.phi(), p.eta(), p.rapidity(), p.gamma(), p.beta()},
               {acos(12. / 13), atan(4. / 3), log(5), atanh(13. / 85), 85. / 84, 13. / 85}));
    CHECK(FourMomentum(1, -1, -0., 0).phi() == M_PI && p.pVec() == array<double, 3>{3, 4, 12});
    CHECK(near(p.boostVector()[2], 12. / 85));
    CHECK(near(parts(FourMomentum::fromPM(3, 4, 12, 84)), parts(p)));
    CHECK(near(parts(FourMomentum::fromPtEtaPhiM(5, p.eta(), p.phi(), 84)), parts(p)));
    CHECK(near(parts(FourMomentum::fromEtaPhiME(p.eta(), p.phi(), 84, 85)), parts(p)));
    THROWS(RangeError, FourMomentum::fromEtaPhiME(0, 0, 1, 1));
    CHECK(near(FourMomentum(0, 0.03, 0, 0).mass(), 0.03));
    THROWS(Error, FourMomentum(0, 0.04, 0, 0).mass());
    THROWS(Error, FourMomentum(1, 1, 0, 0).gamma());
    THROWS(Error, FourMomentum().beta());
    THROWS(Error, FourMomentum().boostVector());

    CHECK(parts(p.PFlip()) == Numbers{85, -3, -4, -12} && parts(-q) == Numbers{-2, 0, 1, 0});
    CHECK(parts(p + q) == Numbers{87, 3, 3, 12} && parts(p - q) == Numbers{83, 3, 5, 12});
    CHECK(parts(2 * q) == parts(q + q) && parts(q * 2) == parts(q / 0.5));
    CHECK(p * q == 174 && p.dot(q) == 174 && dot(p, q) == 174 && dot(p.pVec(), q.pVec()) == -4);
    FourMomentum v = p;
    CHECK(parts((((v += q) *= 4) -= q) /= 2) == Numbers{173, 6, 6.5, 24} && v.E() == 173);

    CHECK(near(costheta(p.pVec(), q.pVec()), -4. / 13) && near(angle(p, q), acos(-4. / 13)));
    THROWS(Error, costheta(p.pVec(), {0, 0, 0}));
    CHECK(near(deltaPhi({1, -1, 1, 0}, {1, -1, -1, 0}), 1.5 * M_PI) &&
          near(deltaEta(q, p), log(5)));
    CHECK(near(deltaR(p, q), hypot(log(5), p.phi() + M_PI / 2)));
    CHECK(epsilon({1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}) == -1);
    CHECK(epsilon({1, 2, 3, 4}, {5, 6, 7, 8}, {2, 6, 4, 8}, {3, 1, 1, 2}) == -72);
}

CASE(boosts) {
    const FourMomentum p = {3, 1, 2, 1}, frame = {5, 0, 0, 3};
    const Numbers boosted = {3, 1, 2, -1};
    CHECK(near(parts(boostToRestFrameOf(p, frame)), boosted));
    CHECK(near(parts(boostToRestFrameOf(p, frame.boostVector())), boosted));
    CHECK(near(parts(boostToRestFrameOf(p, 0, 0, 0.6)), boosted));
    FourMomentum v = p;
    CHECK(&v.boostToRestFrameOf({0, 0, 0.6}) == &v && near(parts(v), boosted));
    CHECK(near(parts(v.boostFromRestFrameOf(frame)), parts(p)));
    CHECK(v.boostToRestFrameOf(p).p() < 1e-14 && near(v.E(), p.mass()));
}

CASE(the_particle_table) {
    PID &table = PID::instance();
    CHECK(table.getMass(PID::BMINUS) == swage_mass(nullptr, 521) && table.getMass(9999) == -1);
    CHECK(table.getMass("B+") == table.getMass(521) && table.getWidth("D*+") == 83.4e-6);
    table.setWidth("D*-", 1);
    table.setWidth(-423, 2);
    CHECK(table.getWidth(413) == 1 && table.getWidth("D*0") == 2);
    table.setMass("D*", 1);
    CHECK(logs("D*") && table.getMass(413) > 2);
    CHECK(table.getSpinMultiplicity(425) == 5 && table.getSpinMultiplicity("Tau+") == 2);
    CHECK(table.toPdgList("Pi").size() == 3 && table.toPdgList("Nonsense").empty());
    CHECK(table.toPdgCode("D0bar") == -421 && table.toPdgCode("D") == 0);
    CHECK(table.expandToValidVertices("B0D*-MuNu") ==
          vector<pair<PdgId, vector<PdgId>>>{{511, {-413, 14, -13}}});
    CHECK(PID::getThreeCharge(13) == -3 && PID::getThreeCharge({211, 4122}) == 6);
    CHECK(PID::getBaryonNumber(-5122) == -1 && PID::getBaryonNumber({2212, 2112, 11}) == 2);
    CHECK(PID::getLeptonNumber(-13) == tuple(0, -1, 0));
    CHECK(PID::getLeptonNumber({11, 12, -16, 211}) == tuple(2, 0, -1));
    string kinds;
    for (const PdgId code : {-13, 16, 22, 130, -10411, 14122, 5, 2101})
        kinds += string(PID::isLepton(code) ? "l" : "") + (PID::isNeutrino(code) ? "n" : "") +
                 (PID::isHadron(code) ? "h" : "") + (PID::isMeson(code) ? "m" : "") +
                 (PID::isBaryon(code) ? "b" : "") + ",";
    CHECK(kinds == "l,ln,,hm,hm,hb,,,");
}

CASE(loggers) {
    Log &log = Log::getLog("Hammer.RateBase");
    const auto all = [&] {
        log.trace("t");
        log.debug("d");
        log.info("i");
        log.warn("w");
        log.error("e");
        return takeLog();
    };
    log.info("message");
    CHECK(takeLog() == "Hammer.RateBase: INFO  message\n");
    CHECK(log.getLevel() == Log::INFO && log.isActive(Log::INFO) && !log.isActive(Log::DEBUG));
    Log::setUseColors();
    Log::setShowLoggerName(false);
    CHECK(all() == "INFO  i\nWARN  w\nERROR  e\n");
    Log::setShowLevel(false);
    Log::setLevels({{"Hammer.Rate", Log::TRACE}, {"Other", Log::ALWAYS}});
    CHECK(all() == "t\nd\ni\nw\ne\n");
    {
        const lock_guard<mutex> lock(Log::guard());
        log << Log::INFO << 1 << endl;
        Log::getLog("Other.Later") << Log::ERROR << 2 << endl;
        log.log(Log::DEBUG, "3");
    }
    CHECK(takeLog() == "1\n3\n");
    Log::setLevel("Hammer", Log::WARN);
    for (int i = 0; i < 20; i++)
        log.warn("");
    CHECK(takeLog() == string(8, '\n'));
    Log::setWarningMaxCount("Hammer", 1);
    Log::resetWarningCounters();
    CHECK(all() == "w\ne\n" && all() == "e\n");
    ::Hammer::Hammer ham;
    CHECK(all() == "w\ne\n");
    Log::setShowTimestamp();
    CHECK(contains(all(), ":"));
    Log::setLevel("Hammer", Log::ALWAYS);
    ham.includeDecay("Nonsense");
    ham.removeHistogram("none");
    CHECK(all().empty());
}
