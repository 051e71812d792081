// The methods of Hammer::Hammer for settings, events, parameters, rates and specializations.
#include <thread>

#include "check.hh"

using namespace std;
using Hammer::HashId, Hammer::PAction, Hammer::PID, Hammer::WTerm;

namespace {

string textOf(const string &path) {
    stringstream text;
    text << ifstream(path).rdbuf();
    return text.str();
}

// An event with a decay to a tau and one to a muon.
Event twoDecays() { return {sample("dst-tau-isgw2")[0][0], sample("dst-mu-cln")[0][0]}; }

const vector<int32_t> toTau = {511, -413, -15, 16};

} // namespace

static_assert(!is_copy_constructible_v<Hammer::Hammer> && !is_move_assignable_v<Hammer::Hammer>);

CASE(include_and_forbid) {
    const auto accepted = [](void (*declare)(Hammer::Hammer &)) {
        Hammer::Hammer ham;
        declare(ham);
        start(ham);
        const vector<HashId> ids = add(ham, twoDecays());
        return string(ids[0] ? "tau" : "") + (ids[1] ? "mu" : "");
    };
    using H = Hammer::Hammer;
    CHECK(accepted([](H &) {}) == "taumu");
    CHECK(accepted([](H &ham) { ham.includeDecay("BD*MuNu"); }) == "mu");
    CHECK(accepted([](H &ham) { ham.includeDecay({"D*DPi", "TauEllNuNu"}); }) == "tau");
    CHECK(accepted([](H &ham) { ham.includeDecay(vector<string>{"D*DPi"}); }) == "taumu");
    CHECK(accepted([](H &ham) { ham.includeDecay(string("Nonsense")); }) == "taumu");
    CHECK(logs("Nonsense"));
    CHECK(accepted([](H &ham) { ham.forbidDecay("BDMuNu"); }) == "");
    CHECK(accepted([](H &ham) {
              ham.includeDecay("D*DPi");
              ham.forbidDecay(vector<string>{"BD*MuNu"});
              ham.forbidDecay({"BD*TauNu", "D*DPi", "TauMuNuNu"});
          }) == "mu");
}

CASE(schemes) {
    const Event event = sample("dst-tau-isgw2")[0];
    Hammer::Hammer ham;
    ham.addFFScheme("Gone", {{"BD*", "BGL"}});
    ham.addFFScheme("New", {{"BD*", "CLN"}, {"B0D*", "CLN"}});
    ham.setFFInputScheme({{"BD*", "BGL"}});
    ham.removeFFScheme("Gone");
    start(ham);
    CHECK(ham.getFFSchemeNames() == vector<string>{"New", "Var"});
    CHECK(near(weigh(ham, event, "New"), Reference(card).weight(event, "New")));
    CHECK(near(ham.getWeight("Denominator"), 1));
    THROWS(exception, ham.getWeight("Gone"));

    ham.addFFScheme("Bad", {{"BD*", "Nonsense"}});
    ham.initRun();
    CHECK(logs("Nonsense"));
    ham.showAvailableFFParams("BtoD*");
    const string one = takeLog();
    CHECK(contains(one, "BLPRVar") && count(one.begin(), one.end(), '\n') == 1);
    ham.showAvailableFFParams();
    CHECK(logs(one) && (ham.showAvailableFFParams(), logs("LbtoLc")));
}

CASE(pure_phase_space) {
    const Event event = sample("dst-mu-cln")[0];
    const auto expected = [&](const string &sides) {
        return Reference(card + "PurePSVertices: {" + sides + "}").weight(event, "New");
    };
    Hammer::Hammer ham;
    ham.addPurePSVertices({"BD*MuNu", "D*DPi"}, WTerm::COMMON);
    ham.addFFScheme("New", {{"BD*", ""}});
    ham.initRun(); // no input scheme is needed
    CHECK(near(weigh(ham, event, "New"), 1));
    ham.clearPurePSVertices();
    start(ham);
    CHECK(near(weigh(ham, event, "New"), expected("Denominator: [BD*MuNu, D*DPi]")));
    ham.clearPurePSVertices(WTerm::DENOMINATOR);
    ham.addPurePSVertices({"D*DPi"});
    ham.initRun();
    CHECK(near(weigh(ham, event, "New"), expected("Numerator: [D*DPi]")));
}

CASE(extra_amplitudes_are_off_unless_asked_for) {
    const Event event = {{{{5.28, 0, 0, 0}, 521, SWAGE_HEAD},
                          {{2.939, 0, 0, 2.341}, -15, 0},
                          {{2.341, 0, 0, -2.341}, 16, 0}}};
    Hammer::Hammer ham, asking;
    start(ham);
    CHECK(add(ham, event)[0] == 0);
    ham.saveOptionCard("defaults.yml", true);
    ham.setOptions(textOf("defaults.yml"));
    CHECK(add(ham, event)[0] == 0);
    asking.setOptions("Swage: {ExtraAmplitudes: true}");
    asking.setHeader("FormFactors: {NumeratorSchemes: {A: {B: MSbar}}, Denominator: {B: MSbar}}");
    asking.initRun();
    CHECK(add(asking, event)[0] != 0);
}

CASE(cards) {
    const Event event = sample("dst-tau-isgw2")[0];
    const string options = "{BtoD*BLPR: {RhoSq: 1.375}, BtoCTauNu: {S_qLlL: [0, 0.5]}}";
    const double expected = Reference(card + "Options: " + options).weight(event, "New");
    Hammer::Hammer ham, copy;
    ham.setOptions(options);
    ham.setHeader(card + "Processes: {Include: [BD*TauNu]}");
    ham.initRun();
    CHECK(near(weigh(ham, event, "New"), expected));
    ham.saveHeaderCard("header.yml");
    ham.saveOptionCard("options.yml");
    ham.saveOptionCard("defaults.yml", true);
    CHECK(contains(textOf("options.yml"), ": 1.375") &&
          !contains(textOf("defaults.yml"), ": 1.375"));
    copy.readCards("header.yml", "options.yml");
    copy.initRun();
    CHECK(near(weigh(copy, event, "New"), expected) && add(copy, twoDecays())[1] == 0);
    CHECK(takeLog().empty());
    ham.saveReferences("references.bib");
    CHECK(contains(textOf("references.bib"), "{Bernlochner:2017jka,"));
}

CASE(mistakes_in_settings) {
    Hammer::Hammer ham;
    THROWS(Hammer::InitializationError, add(ham, twoDecays()));
    start(ham);
    THROWS(Hammer::Error, ham.setUnits("furlong"));
    THROWS(Hammer::InitializationError, ham.setOptions("BtoD*BLPR: {RhoSq: steep}"));
    THROWS(exception, ham.setOptions("Hammer: {"));
    THROWS(exception, ham.readCards("missing.yml", "missing.yml"));
    ham.setOptions("Hammer: {Misspelt: true}");
    CHECK(logs("Misspelt"));
    for (const char *shape : {"just a text", "[a, b]", "Hammer: [a]"}) {
        ham.setOptions(shape);
        CHECK(logs("setOptions"));
    }
    for (const char *shape : {"just a text", "Processes: {Include: BDMuNu}"}) {
        ham.setHeader(shape);
        CHECK(logs("setHeader"));
    }
    ham.setHeader("Unknown: 1");
    ham.saveHeaderCard("no/folder.yml");
    CHECK(logs("no/folder.yml") && add(ham, twoDecays())[0] != 0);
}

CASE(weights_of_an_event) {
    const Event event = twoDecays();
    const Reference c(card);
    const double tau = c.weight({event[0]}, "New"), mu = c.weight({event[1]}, "New");
    Hammer::Hammer ham;
    start(ham);
    const vector<HashId> ids = add(ham, event, 2);
    ham.processEvent();
    CHECK(near(ham.getWeight("New"), 2 * tau * mu));
    CHECK(near(ham.getWeight("New", {}), 2 * tau * mu));
    CHECK(near(ham.getWeight("New", {}, ""), 2 * tau * mu));
    CHECK(near(ham.getWeight("New", ids), 2 * tau * mu));
    CHECK(near(ham.getWeight("New", {ids[1]}), 2 * mu));
    CHECK(near(ham.getWeight("New", {{"BD*TauNu", "D*DPi"}}), 2 * tau));
    CHECK(near(ham.getWeight("New", {{"BD*MuNu"}}, ""), 2 * mu));
    CHECK(near(ham.getWeight("New", {{"BD*TauNu"}, {"BD*MuNu"}}), 2 * tau * mu));
    CHECK(near(ham.getWeight("New", vector<vector<string>>{{"BDENu"}}), 2 * tau * mu));
    const map<size_t, double> weights = ham.getWeights("New");
    CHECK(weights.size() == 2 && near(weights.at(ids[0]), tau) && near(weights.at(ids[1]), mu));
    THROWS(exception, ham.getWeight("New", vector<size_t>{12345}));
    THROWS(exception, ham.getWeights("Unknown"));
    CHECK(ham.getWeight("New", "Unapplied") == 0 && logs("Unapplied"));

    ham.setEventBaseWeight(1);
    CHECK(near(ham.getWeight("New"), tau * mu));
    add(ham, event, -3);
    ham.removeProcess(12345);
    ham.removeProcess(ids[0]);
    ham.processEvent();
    CHECK(near(ham.getWeight("New"), -3 * mu));
    CHECK(near(weigh(ham, {event[0], event[0]}, "New"), tau * tau));
    CHECK(near(ham.getWeight("New", {ids[0]}), tau * tau));
    CHECK(weigh(ham, {}, "New") == 1 && ham.getWeights("New").empty());
}

CASE(an_event_that_fails) {
    Event event = sample("dst-tau-isgw2")[0];
    Hammer::Hammer ham;
    ham.addTotalSumOfWeights();
    start(ham);
    CHECK(weigh(ham, sample("d-tau-isgw2")[0], "New") == 0 && logs("BtoD"));
    event[0][2].p[1] = NAN;
    CHECK(weigh(ham, event, "New") == 0 && logs("not finite"));
    CHECK(ham.getHistogram("Total Sum of Weights", "New").empty());
}

CASE(radiative_photons) {
    const Reference c(card);
    Hammer::Hammer ham, rejecting;
    start(ham);
    rejecting.includeDecay("BDTauNu");
    start(rejecting);
    size_t removed = 0;
    for (const Event &event : sample("dst-e-cln-photos")) {
        Hammer::Process process = processOf(event[0]), other = process, third = process;
        ham.initEvent();
        const HashId id = ham.addProcess(process);
        CHECK(id == process.getId() && rejecting.addProcess(other) == 0 && other.getId() == id);
        CHECK(third.initialize() && third.getId() == id);
        const auto [meson, products] = other.getParticlesByVertex("BD*ENu");
        const auto sum = products.at(0).p() + products.at(1).p() + products.at(2).p();
        CHECK(near(sum.E(), meson.p().E(), 1e-6));
        removed += process.numParticles() - process.numParticles(true);
        process = {};
        ham.processEvent();
        CHECK(near(ham.getWeight("New"), c.weight(event, "New")));
    }
    CHECK(removed > 100);
}

CASE(wilson_coefficients) {
    const Event event = sample("dst-tau-isgw2")[0];
    const Reference c(card);
    const double standard = c.weight(event, "New");
    Hammer::Hammer ham;
    const auto value = [&](const char *name, WTerm side = WTerm::NUMERATOR) {
        return ham.retrieveWilsonCoefficients("BtoCTauNu", side).at(name);
    };
    ham.setWilsonCoefficients("BtoCTauNu", {{"T_qLlL", {0.1, 0.2}}, {"Misspelt", 1}});
    CHECK(logs("Misspelt"));
    start(ham);
    ham.setWilsonCoefficients("BtoCTauNu", map<string, complex<double>>{{"S_qLlL", 1i}});
    c.set("BtoCTauNu", "T_qLlL", {0.1, 0.2});
    c.set("BtoCTauNu", "S_qLlL", 1i);
    CHECK(near(weigh(ham, event, "New"), c.weight(event, "New")));
    CHECK(value("S_qLlL") == 1i && value("S_qLlL", WTerm::DENOMINATOR) == 0.);
    ham.setWilsonCoefficients("BtoCTauNu", {2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0});
    CHECK(near(ham.getWeight("New"), 4 * standard));
    ham.setWilsonCoefficients("BtoCTauNu", {1., 1i, {0, 1}});
    CHECK(logs("11") && value("SM") == 2.);
    ham.setWilsonCoefficients("Nowhere", {{"SM", 3}});
    CHECK(ham.retrieveWilsonCoefficients("Nowhere").empty());

    ham.setWilsonCoefficients("BtoCTauNu", {{"SM", 4}}, WTerm::DENOMINATOR);
    CHECK(near(ham.getWeight("New"), 4 * standard)); // fixed at processEvent
    CHECK(near(weigh(ham, event, "New"), standard / 4) && near(ham.getWeight("Denominator"), 1));
    ham.resetWilsonCoefficients("BtoCTauNu");
    CHECK(value("SM") == 1. && value("SM", WTerm::DENOMINATOR) == 4.);
    ham.setWilsonCoefficients("BtoCTauNu", {{"SM", 5}}, WTerm::COMMON);
    CHECK(value("SM") == 5. && value("SM", WTerm::DENOMINATOR) == 5.);
    ham.resetWilsonCoefficients("BtoCTauNu", WTerm::COMMON);
    CHECK(near(weigh(ham, event, "New"), standard));
    for (const char *quark : {"BtoC", "BtoU"})
        for (const char *lepton : {"TauNu", "MuNu", "ENu"})
            CHECK(ham.retrieveWilsonCoefficients(string(quark) + lepton).size() == 11);
}

CASE(eigenvectors) {
    const Event event = sample("dst-tau-isgw2")[0];
    const Reference c(card);
    const double central = c.weight(event, "Var");
    Hammer::Hammer ham;
    start(ham);
    ham.setFFEigenvectors("BtoD*", "BGLVar", {0, 0.01, 0, 0, 0, 0, 0, 0, 0, 0});
    ham.renameFFEigenvectors("BtoD*", "BGLVar", {"", "", "third"});
    ham.setFFEigenvectors("BtoD*", "BGLVar", map<string, double>{{"third", 0.5}});
    c.set("BtoD*BGLVar", "delta_a1", 0.01);
    c.set("BtoD*BGLVar", "delta_a2", 0.5);
    CHECK(near(weigh(ham, event, "Var"), c.weight(event, "Var")));
    const map<string, double> values = ham.retrieveFFEigenvectors("BtoD*", "BGLVar");
    CHECK(values.size() == 10 && values.at("delta_a1") == 0.01 && values.at("third") == 0.5);
    ham.resetFFEigenvectors("BtoD*", "BGLVar");
    for (const char *unused : {"CLNVar", "BLPR", "Nonsense"}) {
        ham.setFFEigenvectors("BtoD*", unused, {{"delta_RhoSq", 1}});
        ham.setFFEigenvectorsLocal("BtoD*", unused, {{"delta_RhoSq", 1}});
        ham.resetFFEigenvectors("BtoD*", unused);
    }
    CHECK(near(ham.getWeight("Var"), central));
}

CASE(local_values) {
    const Event event = sample("dst-tau-isgw2")[0];
    const Reference c(card);
    Hammer::Hammer ham, other;
    ham.addTotalSumOfWeights();
    start(ham);
    start(other);
    ham.setWilsonCoefficients("BtoCTauNu", {{"S_qRlL", 1}});
    const double global = weigh(ham, event, "Var"), standard = weigh(other, event, "Var");
    Numbers found[3];
    vector<thread> workers;
    for (int i = 0; i < 3; i++)
        workers.emplace_back([&, i] {
            ham.setWilsonCoefficientsLocal("BtoCTauNu", {{"V_qRlL", 7}});
            ham.setWilsonCoefficientsLocal("BtoCTauNu", {{"T_qLlL", 0.1 * i}});
            ham.setFFEigenvectorsLocal("BtoD*", "BGLVar", {{"delta_b1", 0.01 * i}});
            found[i] = {ham.getWeight("Var"), ham.getRate("B0D*-TauNu", "Var"),
                        ham.getHistogram("Total Sum of Weights", "Var").at(0).sumWi};
        });
    for (int i = 0; i < 3; i++) {
        workers[i].join();
        c.set("BtoCTauNu", "T_qLlL", 0.1 * i);
        c.set("BtoD*BGLVar", "delta_b1", 0.01 * i);
        const double weight = c.weight(event, "Var");
        CHECK(near(found[i], {weight, c.rate(toTau, "Var"), weight}));
    }
    CHECK(ham.getWeight("Var") == global);
    ham.setWilsonCoefficientsLocal("BtoCTauNu", {2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0});
    ham.setFFEigenvectorsLocal("BtoD*", "BGLVar", Numbers(10));
    CHECK(near(ham.getWeight("Var"), 4 * standard) && other.getWeight("Var") == standard);
    CHECK(ham.retrieveWilsonCoefficients("BtoCTauNu").at("SM") == 1.);
    ham.setWilsonCoefficients("BtoCTauNu", {{"S_qRlL", 1}});
    CHECK(near(ham.getWeight("Var"), global));
}

CASE(rates) {
    const Reference c(card);
    const double rate = c.rate(toTau, "New"), old = c.rate(toTau, "Denominator");
    Hammer::Hammer ham;
    start(ham);
    CHECK(ham.getRate("B0D*-TauNu", "New") == 0 && logs("ERROR"));
    Hammer::Process process = processOf(sample("dst-tau-isgw2")[0][0]);
    ham.addProcess(process);
    const HashId id = process.getVertexId("BD*TauNu");
    CHECK(near({ham.getRate(id, "New"), ham.getRate(PID::BZERO, {16, -413, -15}, "New"),
                ham.getRate("B0D*-TauNu", "New", "")},
               {rate, rate, rate}));
    CHECK(near({ham.getDenominatorRate(id), ham.getDenominatorRate(511, {-413, -15, 16}),
                ham.getDenominatorRate("B0D*-TauNu"), ham.getRate(id, "Denominator")},
               {old, old, old, old}));
    CHECK(ham.getRate("B0barD*+TauNu", "New") == 0 && logs("ERROR"));
    CHECK(ham.getRate("B0D*TauNu", "New") == 0 && logs("exactly one"));
    CHECK(ham.getRate(id, "Unknown") == 0 && logs("Unknown"));
    ham.setUnits("MeV");
    CHECK(near(ham.getRate(id, "New"), 1000 * rate));
    ham.setUnits();
    CHECK(near(ham.getRate(id, "New"), rate));
    ham.initRun();
    CHECK(ham.getRate(id, "New") == 0 && logs("ERROR"));
}

CASE(form_factors) {
    const Reference c(card);
    c.set("BtoD*BGLVar", "delta_b0", 0.001);
    const auto expected = [&](const Numbers &masses, double unit) {
        const double q2 = 5 / (unit * unit);
        const swage_ff_query query{&q2,           1,
                                   nullptr,       0,
                                   masses.data(), masses.size(),
                                   unit,          swage_run_point(c.run, SWAGE_NUMERATOR)};
        swage_ff_values result{};
        must(swage_form_factors(c.run, "BtoD*", "BGLVar", &query, &result));
        Numbers values;
        for (size_t i = 0; i < result.components; i++)
            values.push_back(result.values[i * result.columns].re);
        swage_free(result.values);
        return values;
    };
    Hammer::Hammer ham;
    ham.setUnits("MeV");
    start(ham);
    ham.setFFEigenvectors("BtoD*", "BGLVar", {{"delta_b0", 0.001}});
    const Numbers masses = {swage_mass(nullptr, 511), swage_mass(nullptr, 413)};
    CHECK(near(ham.evalFormFactors("Var", "B0D*-", {5}), expected(masses, 1)));
    CHECK(near(ham.evalFormFactors("Var", "B0barD*+", {5}), expected(masses, 1)));
    CHECK(near(ham.evalFormFactors("Var", 511, {-413}, {5e6}, {5300, 2000}),
               expected({5300, 2000}, 1e-3)));
    CHECK(ham.evalFormFactors("Var", "BD*", {5}).empty() && logs("exactly one"));
    CHECK(ham.evalFormFactors("Unknown", "B0D*-", {5}).empty() && logs("Unknown"));
}

CASE(masses_and_widths_are_shared) {
    const auto rateOf = [](Hammer::Hammer &&ham) {
        start(ham);
        add(ham, sample("dst-tau-isgw2")[0]);
        return ham.getRate("B0D*-TauNu", "New");
    };
    const auto expected = [](const string &masses) {
        return Reference(card + "Options: {Masses: {" + masses + "}}").rate(toTau, "New");
    };
    PID &table = PID::instance();
    table.setMass("D*-", 2.1);
    Hammer::Hammer first;
    CHECK(near(rateOf({}), expected("D*+: 2.1")));
    table.setMass(413, 2.2);
    first.setOptions("{Masses: {B0: 5.3}, Widths: {Tau+: 1e-12}}");
    CHECK(table.getMass(-511) == 5.3 && table.getWidth(15) == 1e-12 && table.getMass(413) == 2.2);
    CHECK(near(rateOf({}), expected("D*+: 2.2, B0: 5.3")));
    CHECK(near(rateOf(std::move(first)), expected("D*+: 2.1, B0: 5.3")));
}

CASE(specializations_in_weights) {
    const Event event = twoDecays();
    const Reference c(card);
    Hammer::Hammer ham;
    ham.setWilsonCoefficients("BtoCTauNu", {{"S_qLlL", 0.5}});
    ham.createWCSpecialization("Full", "BtoCTauNu");
    ham.createWCSpecialization("Line", "BtoCTauNu", {"y"});
    ham.createWCSpecialization("Line", "BtoCTauNu", {"a", "b"});
    CHECK(logs("Line") && ham.retrieveWilsonCoefficients("BtoCTauNu@Line").size() == 1);
    THROWS(Hammer::Error, ham.setWCSpecializationOrigin("Unknown", "BtoCTauNu", {{"SM", 1}}));
    ham.setWCSpecializationOrigin("Line", "BtoCTauNu", {{"V_qRlL", 1}});
    ham.setWCSpecializationBasis("Line", "BtoCTauNu", {{{"SM", 1}}});
    ham.setWCSpecializationCoord("Line", "BtoCTauNu", "y", {{"T_qLlL", 2i}});
    ham.applyWCSpecializationInWeights("Full");
    ham.applyWCSpecializationInWeights("Line");
    start(ham);
    CHECK(ham.availableWCSpecializationIds() == Strings{"Full", "Line"});
    CHECK(ham.appliedWCSpecializationsInWeights() == Strings{"Full", "Line"});

    // The muon's space keeps its general coefficients.
    ham.setWilsonCoefficients("BtoCMuNu", {{"V_qRlL", 0.3}});
    ham.resetWilsonCoefficients("BtoCTauNu");
    c.set("BtoCMuNu", "V_qRlL", 0.3);
    const double general = c.weight(event, "New");
    c.set("BtoCTauNu", "S_qLlL", 0.5);
    CHECK(near(weigh(ham, event, "New", "Full"), c.weight(event, "New")));
    ham.setWilsonCoefficients("BtoCTauNu@Line", {0.1 + 0.2i});
    c.set("BtoCTauNu", "SM", 0);
    c.set("BtoCTauNu", "S_qLlL", 0);
    c.set("BtoCTauNu", "V_qRlL", 1);
    c.set("BtoCTauNu", "T_qLlL", -0.4 + 0.2i);
    CHECK(near(ham.getWeight("New", "Line"), c.weight(event, "New")));
    const HashId id = processOf(event[0]).getId();
    CHECK(near(ham.getWeights("New", "Line").at(id), c.weight({event[0]}, "New")));
    CHECK(near(ham.getWeight("New", {id}, "Line"), c.weight({event[0]}, "New")));
    CHECK(near(ham.getRate(511, {-413, -15, 16}, "New", "Line"), c.rate(toTau, "New")));

    ham.removeWCSpecializationInWeights("Line");
    ham.reconcileGeneralWeightSetting();
    THROWS(exception, weigh(ham, event, "New"));
    CHECK(ham.getWeight("New", "Line") == 0 && logs("Line"));
    ham.removeWCSpecializationInWeights("Full");
    CHECK(near(weigh(ham, event, "New"), general));
    ham.setOptions("Hammer: {CalcGeneralWeights: false}");
    ham.reconcileGeneralWeightSetting();
    CHECK(near(weigh(ham, event, "New"), general));
    ham.removeWCSpecialization("Full");
    CHECK(ham.availableWCSpecializationIds() == Strings{"Line"});
    ham.removeAllWCSpecializations();
    CHECK(ham.availableWCSpecializationIds().empty());
}

CASE(specializations_in_histograms) {
    const Event event = sample("dst-tau-isgw2")[0];
    const Reference c(card);
    const double standard = c.weight(event, "Var");
    Hammer::Hammer ham;
    const auto fill = [&] {
        add(ham, event);
        for (const char *name : {"a", "b"})
            ham.fillEventHistogram(name, {0.5});
        ham.processEvent();
    };
    for (const char *name : {"a", "b"})
        ham.addHistogram(name, {1}, false);
    ham.createWCSpecialization("Twice", "BtoCTauNu");
    ham.setWCSpecializationOrigin("Twice", "BtoCTauNu", {2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0});
    ham.applyWCSpecializationInWeights("Twice");
    ham.applyWCSpecializationInAllHistograms("Twice");
    start(ham);
    THROWS(exception, weigh(ham, event, "Var"));
    ham.removeWCSpecializationInHistogram("b", "Twice");
    CHECK(ham.appliedWCSpecializationsInHistogram("a") == Strings{"Twice"});
    CHECK(ham.appliedWCSpecializationsInHistogram("b") == Strings{""});
    ham.setOptions("Histos: {CalcGeneralHistogram_b: false}");
    CHECK(ham.appliedWCSpecializationsInHistogram("b").empty());
    ham.reconcileGeneralHistogramSetting("a");
    ham.reconcileGeneralHistogramSetting("b");
    ham.reconcileSpecializations();
    CHECK(ham.appliedWCSpecializationsInHistogram("a") == Strings{"Twice"});
    ham.specializeFFInHistogram("a", "BtoD*", "BGLVar", {0, 0.1, 0, 0, 0, 0, 0, 0, 0, 0});
    ham.specializeFFInHistogram("b", "BtoD*", "BGLVar", {1, 0, 0.1, 0, 0, 0, 0, 0, 0, 0, 0});
    fill();
    c.set("BtoD*BGLVar", "delta_a1", 0.1);
    const double shifted = c.weight(event, "Var");
    CHECK(near(ham.getWeight("Var"), standard) && differ(shifted, standard));
    CHECK(near(sums(ham.getHistogram("a", "Var", "Twice")), {4 * shifted}));
    CHECK(near(sums(ham.getHistogram("b", "Var")), {shifted}));

    ham.removeFFSpecializationInHistogram("a");
    CHECK(logs("next initRun"));
    ham.applyWCSpecializationInHistogram("b", "Twice");
    ham.initRun();
    fill();
    CHECK(near(sums(ham.getHistogram("a", "Var", "Twice")), {4 * standard}));
    CHECK(near(sums(ham.getHistogram("b", "Var", "Twice")), {4 * shifted}));
    ham.removeWCSpecialization("Twice");
    CHECK(ham.saveHistogram("a").size() == 3);
    ham.createWCSpecialization("Twice", "BtoCTauNu");
    CHECK(logs("earlier")); // its events would be taken for the new one's
    ham.initRun();
    ham.createWCSpecialization("Twice", "BtoCTauNu");
    ham.applyWCSpecializationInAllHistograms("Twice");
    fill();
    CHECK(ham.saveHistogram("a").size() == 3);
    ham.removeAllWCSpecializations(true);
    CHECK(ham.saveHistogram("a").size() == 1);
}

CASE(specializations_of_version_1) {
    const Event event = twoDecays();
    const Reference c(card);
    Hammer::Hammer ham, reader;
    const auto fill = [&] {
        add(ham, event);
        for (const char *name : {"a", "b"})
            ham.fillEventHistogram(name, {0.5});
        ham.processEvent();
    };
    for (const char *name : {"a", "b"})
        ham.addHistogram(name, {1}, false);
    ham.specializeWCInWeights("BtoCMuNu", {{"V_qRlL", 0.3}});
    start(ham);
    ham.specializeWCInHistogram("a", "BtoCTauNu", {1, 0.5, 0, 0, 0, 0, 0, 0, 0, 0, 0});
    fill();
    for (const char *space : {"BtoCMuNu", "BtoCTauNu"})
        ham.setWilsonCoefficients(space, {{"T_qLlL", 0.2}});
    c.set("BtoCMuNu", "V_qRlL", 0.3);
    c.set("BtoCTauNu", "S_qLlL", 0.5);
    const double fixed = c.weight(event, "New");
    c.set("BtoCTauNu", "S_qLlL", 0);
    c.set("BtoCTauNu", "T_qLlL", 0.2);
    const double free = c.weight(event, "New");
    CHECK(near(ham.getWeight("New"), free));
    CHECK(near(sums(ham.getHistogram("a", "New")), {fixed}));
    CHECK(near(sums(ham.getHistogram("b", "New")), {free}));

    CHECK(reader.loadRunHeader(ham.saveRunHeader()));
    reader.initRun();
    load(reader, ham.saveHistogram("a"));
    load(reader, ham.saveHistogram("b", "New", ""));
    CHECK(reader.loadEventWeights(ham.saveEventWeights()) && near(reader.getWeight("New"), free));
    CHECK(near(sums(reader.getHistogram("a", "New")), {fixed}));
    CHECK(near(sums(reader.getHistogram("b", "New")), {free}));

    ham.resetSpecializationInHistogram("a");
    ham.initRun();
    fill();
    CHECK(near(sums(ham.getHistogram("a", "New")), {free}));
}

int main(int argc, char **argv) { return runCase(argc, argv); }
