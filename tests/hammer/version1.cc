// What programs for Hammer 1.4.1 do and call. The bare numbers are from a running Hammer 1.4.1.
#include <Hammer/Config/HammerConfig.hh>
#include <Hammer/Math/Constants.hh>
#include <Hammer/Particle.fhh>
#include <Hammer/SettingsHandler.hh>
#include <Hammer/Tools/Pdg.fhh>

#include "check.hh"

using namespace std;
using namespace Hammer;

CASE(a_scheme_that_lacks_a_transition_fails_alone) {
    ::Hammer::Hammer ham;
    ham.addFFScheme("Nominal", {{"BD", "BLPR"}, {"BD*", "BLPR"}});
    ham.addFFScheme("Var", {{"BD*", "CLN"}});
    ham.setFFInputScheme({{"BD", "ISGW2"}, {"BD*", "ISGW2"}});
    ham.initRun();
    const Event event = sample("d-mu-hqet2")[0];
    const Reference whole(
        "FormFactors: {NumeratorSchemes: {N: {BD: BLPR}}, Denominator: {BD: ISGW2}}");
    CHECK(near(weigh(ham, event, "Nominal"), whole.weight(event, "N")));
    CHECK(ham.getWeight("Var") == 0 && logs("scheme Var has no form factors"));
}

CASE(a_record_needs_no_length) {
    ::Hammer::Hammer ham, reader;
    start(ham);
    const double weight = weigh(ham, sample("dst-tau-isgw2")[0], "New");
    const auto unsized = [](const IOBuffer &buffer) {
        return IOBuffer{buffer.kind, 0, buffer.start};
    };
    CHECK(reader.loadRunHeader(unsized(ham.saveRunHeader())));
    reader.initRun();
    CHECK(reader.loadEventWeights(unsized(ham.saveEventWeights())));
    CHECK(near(reader.getWeight("New"), weight));
    istringstream empty(string("e\0\0\0\0", 5));
    IOBuffer buffer;
    CHECK(!(empty >> buffer) && logs("without bytes"));
}

CASE(the_physics_of_version_1) {
    const auto weight = [](bool old, const string &options) {
        ::Hammer::Hammer ham;
        if (old)
            ham.usePhysicsOf141();
        ham.addFFScheme("S", {{"BD", "CLN_1"}, {"BRho", "BSZ_1"}, {"BPi", "GKvD"}});
        ham.setFFInputScheme({{"BD", "ISGW2"}, {"BRho", "ISGW2"}, {"BPi", "ISGW2"}});
        ham.initRun();
        ham.setOptions(options);
        Numbers weights;
        for (const char *space : {"BtoUENu", "BtoUMuNu", "BtoUTauNu"})
            ham.setWilsonCoefficients(space, {{"T_qLlL", 0.3}, {"S_qLlL", 0.3}});
        for (const char *name : {"d-mu-hqet2", "rho-l-isgw2", "pi-l-isgw2"})
            weights.push_back(weigh(ham, sample(name)[0], "S"));
        return weights;
    };
    const string asked = "BtoDCLN_1: {isHQET2: true}";
    const Numbers old = weight(true, asked), now = weight(false, asked);
    CHECK(near(old, weight(false, "{BtoRhoBSZ_1: {negateT2: true}, BtoPiGKvD: {mu: -0.005}}")));
    CHECK(differ(old[0], now[0]) && differ(old[1], now[1]) && differ(old[2], now[2]));
}

CASE(the_broad_state_keeps_its_events) {
    ::Hammer::Hammer ham;
    ham.includeDecay("BD**1*MuNu");
    ham.addFFScheme("S", {{"BD**1*", "BLR"}});
    ham.setFFInputScheme({{"BD**1*", "ISGW2"}});
    ham.initRun();
    CHECK(logs("D**1*D*Pi: PW"));
    size_t accepted = 0;
    for (const Event &event : sample("dstst-mu-isgw2"))
        accepted += add(ham, event)[0] != 0;
    CHECK(accepted > 10);
}

CASE(specializations_and_short_lists) {
    ::Hammer::Hammer ham;
    start(ham);
    const Event event = sample("dst-tau-isgw2")[0];
    const Reference reference(card);
    ham.specializeWCInWeights("BtoCTauNu", {{"S_qLlL", 0.5}});
    ham.resetSpecializeWCInWeights("BtoCTauNu");
    ham.setWilsonCoefficients("BtoCTauNu", {{"S_qRlL", 0.2}});
    ham.setFFEigenvectors("BtoD*", "BGLVar", {{"delta_b0", 1}});
    ham.setFFEigenvectors("BtoD*", "BGLVar", Numbers{1e-3});
    reference.set("BtoCTauNu", "S_qRlL", 0.2);
    reference.set("BtoD*BGLVar", "delta_a0", 1e-3);
    CHECK(near(weigh(ham, event, "Var"), reference.weight(event, "Var")));
}

CASE(names_of_version_1) {
    const PID &table = PID::instance();
    const int leptons = table.getLeptonNumber({11, 12, -16});
    const auto [e, mu, tau] = table.getLeptonNumber(-13);
    CHECK(leptons == 1 && e == 0 && mu == -1 && tau == 0);
    CHECK(table.getLeptonFlavorNumber(15) == tuple(0, 0, 1));
    CHECK(table.getSpinMultiplicities({413, 13, 14}) == 12);
    CHECK(table.expandToValidVertexUIDs("B0D*-MuNu") == vector<HashId>{706245641156605});
    CHECK(table.expandToValidVertexUIDs("BD*", true).size() > 1);
    const map<HashId, double> widths = table.getPartialWidths();
    CHECK(near(widths.at(11093833279659), 0.0013587, 1e-5));
    CHECK(near(widths.at(table.expandToValidVertexUIDs("Tau-MuNuNu").at(0)), 3.94285e-13, 1e-5));
    CHECK(near(Units::instance().getUnitsRescalingToMC("MeV", "GeV"), 1000));
    CHECK(near(twoPi, 2 * acos(-1)) && version() == HAMMER_VERSION);

    Process process = processOf(sample("dst-tau-isgw2")[0][0]);
    const Process::TreeMap::const_iterator first = process.begin();
    CHECK(parentId(first) == 0 && daughtersId(first) == process.getDaughtersIds(0));
    ::Hammer::Hammer ham;
    start(ham);
    process.disable();
    CHECK(process.getId() == 0 && ham.addProcess(process) == 0);

    const FourMomentum p = array<double, 4>{4, 1, 2, 3};
    const RecordType kind = ham.saveRunHeader().kind;
    const SchemeNameList schemes = ham.getFFSchemeNames();
    const EventIdDict<VertexUIDSet> byEvent = {{{1}, process.fullId()}};
    const ProcIdDict<double> weights = ham.getWeights("New");
    CHECK(p.pz() == 3 && kind == RecordType::HEADER && schemes.size() == 2);
    CHECK(!byEvent.at({1}).empty() && weights.empty());
}
