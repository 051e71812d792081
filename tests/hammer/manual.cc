// The C++ snippets of Hammer's manual, and its two code flows, against the numbers of the C API.
// test_coverage.py checks that no snippet is left out.
#include <iterator>

#include "check.hh"

using namespace std;
using Hammer::Particle, Hammer::Process, Hammer::WTerm;

namespace {

const string schemes = "FormFactors:\n"
                       "  NumeratorSchemes:\n"
                       "    Scheme1: {BD: BLPR, BD*: BLPR}\n"
                       "    Scheme2: {BD: BGL, BD*: CLN}\n"
                       "    Varied: {BD: BGLVar, BD*: BGLVar}\n"
                       "  Denominator: {BD: ISGW2, BD*: ISGW2}\n";

void declareSchemes(Hammer::Hammer &ham) {
    ham.addFFScheme("Scheme1", {{"BD", "BLPR"}, {"BD*", "BLPR"}});
    ham.addFFScheme("Scheme2", {{"BD", "BGL"}, {"BD*", "CLN"}});
    ham.addFFScheme("Varied", {{"BD", "BGLVar"}, {"BD*", "BGLVar"}});
    ham.setFFInputScheme({{"BD", "ISGW2"}, {"BD*", "ISGW2"}});
}

void declareSpecialization(Hammer::Hammer &ham, bool byBasis) {
    ham.createWCSpecialization("JM", "BtoCTauNu", {"c1", "c2", "c3"});
    ham.createWCSpecialization("JM", "BtoCMuNu", {"x1", "x2"});
    ham.setWCSpecializationOrigin("JM", "BtoCTauNu", {{"SM", 1}, {"V_qRlL", 0.5}});
    if (byBasis) {
        ham.setWCSpecializationBasis(
            "JM", "BtoCTauNu",
            {{{"S_qRlL", 1}, {"T_qLlL", 0.25}}, {{"V_qRlL", 1}, {"V_qLlL", 1}}, {{"S_qRlL", 2}}});
        return;
    }
    ham.setWCSpecializationCoord("JM", "BtoCTauNu", "c1", {{"S_qRlL", 1}, {"T_qLlL", 0.25}});
    ham.setWCSpecializationCoord("JM", "BtoCTauNu", "c2", {{"V_qRlL", 1}, {"V_qLlL", 1}});
    ham.setWCSpecializationCoord("JM", "BtoCTauNu", "c3", {0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0});
}

void setCoordinates(const Reference &c, double c1, double c2, double c3) {
    c.set("BtoCTauNu", "S_qRlL", c1 + 2 * c3);
    c.set("BtoCTauNu", "T_qLlL", 0.25 * c1);
    c.set("BtoCTauNu", "V_qRlL", 0.5 + c2);
    c.set("BtoCTauNu", "V_qLlL", c2);
}

// q2 and the muon's energy in B -> D* tau(mu nu nu) nu.
Numbers observe(const Process &proc) {
    const auto [meson, products] = proc.getParticlesByVertex("BD*TauNu");
    return {(meson.p() - products.at(0).p()).mass2(),
            proc.getParticlesByVertex("TauMuNuNu").second.at(2).p().E()};
}

// The sample in a histogram of the C API, which takes q2 from its own truth observable.
Numbers expected(const Reference &c, const char *scheme, const vector<Numbers> &edges,
                 unsigned flags = 0, bool squared = false) {
    vector<swage_axis> axes;
    for (const Numbers &axis : edges)
        axes.push_back({axes.empty() ? "q2" : "Emu", axis.size() - 1, axis.data(), 0, 0});
    flags |= squared ? SWAGE_HISTOGRAM_ERRORS : 0;
    must(swage_add_histogram(c.run, "h", axes.data(), axes.size(), flags));
    for (const Event &event : sample("dst-tau-isgw2")) {
        c.compute(event);
        for (const swage_particle &particle : event[0])
            if (abs(particle.pdg) == 13)
                must(swage_batch_set_column(c.batch, 0, "Emu", particle.p[0]));
        must(swage_batch_fill(c.batch));
    }
    swage_histogram_info info{};
    must(swage_describe_histogram(c.run, "h", &info));
    Numbers bins(info.n_bins);
    const swage_histogram_query query{"h", scheme, nullptr, 0, SWAGE_NORMALIZE_NONE};
    must(swage_evaluate_histogram(c.run, &query, nullptr, squared ? nullptr : bins.data(),
                                  squared ? bins.data() : nullptr, nullptr));
    must(swage_remove_histogram(c.run, "h"));
    return bins;
}

const vector<Numbers> uneven = {{3, 5, 9, 12}, {0, 1, 2.5}};

vector<Numbers> even() {
    vector<Numbers> edges(2);
    for (int i = 0; i <= 20; i++)
        edges[0].push_back(3 + 9. * i / 20);
    for (int i = 0; i <= 15; i++)
        edges[1].push_back(2.5 * i / 15);
    return edges;
}

// The first events of the sample, all in one bin. Gives the C API's sum of their weights.
double fillOneBin(Hammer::Hammer &ham, const Reference &c, const char *scheme) {
    vector<Event> events = sample("dst-tau-isgw2");
    events.resize(10);
    double sum = 0;
    for (const Event &event : events) {
        add(ham, event);
        ham.fillEventHistogram("q2VsEmu", {4., 0.5});
        ham.processEvent();
        sum += c.weight(event, scheme);
    }
    return sum;
}

} // namespace

CASE(building_a_process) {
    // B0 -> D*-(D- pi0) tau+ nu, with a tau that does not decay.
    const Tree whole = sample("dst-tau-isgw2")[0][0];
    Tree tree;
    for (const int code : {511, -15, -413, 16, -411, 111})
        for (const swage_particle &particle : whole)
            if (particle.pdg == code)
                tree.push_back(particle);
    for (size_t i = 1; i < tree.size(); i++)
        tree[i].parent = i < 4 ? 0 : 2;
#define NAME(n, i)                                                                                 \
    const auto [E_##n, px_##n, py_##n, pz_##n] = tree.at(i).p;                                     \
    const int pdg_##n = tree[i].pdg
    NAME(0, 0);
    NAME(1, 1);
    NAME(2, 2);
    NAME(3, 3);
    NAME(7, 4);
    NAME(8, 5);

    Process proc;
    size_t idx0 = proc.addParticle(Particle{{E_0, px_0, py_0, pz_0}, pdg_0});
    size_t idx1 = proc.addParticle(Particle{{E_1, px_1, py_1, pz_1}, pdg_1});
    size_t idx2 = proc.addParticle(Particle{{E_2, px_2, py_2, pz_2}, pdg_2});
    size_t idx3 = proc.addParticle(Particle{{E_3, px_3, py_3, pz_3}, pdg_3});
    size_t idx7 = proc.addParticle(Particle{{E_7, px_7, py_7, pz_7}, pdg_7});
    size_t idx8 = proc.addParticle(Particle{{E_8, px_8, py_8, pz_8}, pdg_8});

    proc.addVertex(idx0, {idx1, idx2, idx3});
    proc.addVertex(idx2, {idx7, idx8});

    Hammer::Hammer ham;
    declareSchemes(ham);
    ham.initRun();
    uint64_t id = 0;
    must(swage_process_id(tree.data(), tree.size(), &id));
    CHECK(ham.addProcess(proc) == id);
    ham.processEvent();
    CHECK(near(ham.getWeight("Scheme1"), Reference(schemes).weight({tree}, "Scheme1")));
    const pair<Particle, vector<Particle>> found = proc.getParticlesByVertex("D*DPi");
    CHECK(found.first.p().E() == E_2 && found.second.size() == 2);
    CHECK(found.second.at(0).pdgId() == pdg_7 && found.second.at(1).p().pz() == pz_8);
}

CASE(including_and_forbidding) {
    Hammer::Hammer ham;
    ham.includeDecay({"BD*TauNu", "D*DGamma"});
    ham.includeDecay({"BDMuNu"});
    ham.forbidDecay({"B+D0barMuNu"});
    declareSchemes(ham);
    ham.initRun();
    const Reference c(schemes + "Processes: {Include: [[BD*TauNu, D*DGamma], BDMuNu], "
                                "Forbid: [B+D0barMuNu]}");
    vector<Event> events = sample("y4s-both-cln");
    for (const Event &event : sample("d-mu-hqet2")) {
        events.emplace_back(1);
        for (swage_particle particle : event[0]) { // the D is stable
            particle.parent = particle.parent > 0 ? SWAGE_DETACHED : particle.parent;
            events.back()[0].push_back(particle);
        }
    }
    int accepted = 0, forbidden = 0;
    for (const Event &event : events) {
        const double weight = weigh(ham, event, "Scheme2");
        CHECK(near(weight, c.weight(event, "Scheme2")));
        accepted += weight != 1;
        forbidden += event.size() == 1 && event[0][0].pdg == 521 && weight == 1;
    }
    CHECK(accepted > 50 && accepted < 300 && forbidden > 10);
}

CASE(form_factor_settings) {
    const Event event = sample("d-tau-isgw2")[0];
    Hammer::Hammer ham;
    declareSchemes(ham);
    ham.initRun();
    const double before = weigh(ham, event, "Scheme2");
    CHECK(near(before, Reference(schemes).weight(event, "Scheme2")));
    ham.setOptions("BtoDBGL: {ChiTmB2: 0.01, ChiL: 0.002}");
    CHECK(logs("ChiTmB2")); // the option is called ChiT
    const Reference c(schemes + "Options: {BtoDBGL: {ChiL: 0.002}}");
    CHECK(near(weigh(ham, event, "Scheme2"), c.weight(event, "Scheme2")));
    CHECK(differ(ham.getWeight("Scheme2"), before));
}

CASE(form_factor_duplication) {
    Hammer::Hammer ham;
    ham.addFFScheme("Scheme1", {{"BD", "BGL_1"}, {"BD*", "BGL"}});
    ham.addFFScheme("Scheme2", {{"BD", "BGL_2"}, {"BD*", "BGL"}});
    ham.setFFInputScheme({{"BD", "BGL_den"}, {"BD*", "BGL"}});
    ham.setOptions("BtoDBGL_1: {ChiT: 0.01, ChiL: 0.002}");
    ham.setOptions("BtoDBGL_2: {ChiT: 0.03, ChiL: 0.007}");
    ham.setOptions("BtoDBGL_den: {ChiT: 0.02, ChiL: 0.005}");
    ham.initRun();
    const Reference c(
        "FormFactors: {NumeratorSchemes: {A: {BD: BGL_a}, B: {BD: BGL_b}}, Denominator: {BD: "
        "BGL}}\n"
        "Options: {BtoDBGL_a: {ChiT: 0.01, ChiL: 0.002}, BtoDBGL_b: {ChiT: 0.03, ChiL: 0.007},\n"
        "          BtoDBGL: {ChiT: 0.02, ChiL: 0.005}}");
    const Event event = sample("d-tau-isgw2")[0];
    CHECK(near(weigh(ham, event, "Scheme1"), c.weight(event, "A")));
    CHECK(near(ham.getWeight("Scheme2"), c.weight(event, "B")));
    CHECK(ham.getWeight("Scheme1") < 1 && ham.getWeight("Scheme2") > 1);
}

CASE(units_and_switches) {
    Event event = sample("dst-tau-isgw2")[0];
    const double weight = Reference(schemes).weight(event, "Scheme1");
    for (swage_particle &particle : event[0])
        for (double &component : particle.p)
            component *= 1000;
    Hammer::Hammer ham;
    declareSchemes(ham);
    ham.setUnits("MeV");
    ham.addTotalSumOfWeights();
    ham.setOptions("Histos: {KeepErrors: true}");
    ham.initRun();
    CHECK(near(weigh(ham, event, "Scheme1"), weight));
    ham.setOptions("Hammer: {CalcHistograms: false}");
    CHECK(near(weigh(ham, event, "Scheme1"), weight));
    const auto bins = ham.getHistogram("Total Sum of Weights", "Scheme1");
    CHECK(near(sums(bins), {weight}) && near(squares(bins), {weight * weight}));

    ham.setOptions("ProcessCalc: {CheckForNaNs: true}");
    Event broken = event;
    broken[0][1].p[0] = NAN;
    THROWS(Hammer::NumericalError, weigh(ham, broken, "Scheme1"));
    CHECK(logs("not finite"));
    ham.setOptions("Hammer: {CalcProcesses: false}");
    THROWS(exception, weigh(ham, event, "Scheme1"));
}

CASE(coefficients_and_eigenvectors) {
    const Event event = sample("dst-tau-isgw2")[0];
    const Reference c(schemes);
    Hammer::Hammer ham;
    declareSchemes(ham);
    ham.initRun();
    ham.setWilsonCoefficients("BtoCTauNu", {{"S_qLlL", 1.}, {"T_qLlL", 0.25}});
    ham.setWilsonCoefficients("BtoCTauNu", {{"S_qLlL", 0.5}});
    ham.setFFEigenvectors("BtoD*", "BGLVar", {{"delta_a1", 0.1}, {"delta_b1", -0.05}});
    c.set("BtoCTauNu", "S_qLlL", 0.5);
    c.set("BtoCTauNu", "T_qLlL", 0.25);
    c.set("BtoD*BGLVar", "delta_a1", 0.1);
    c.set("BtoD*BGLVar", "delta_b1", -0.05);
    CHECK(near(weigh(ham, event, "Scheme1"), c.weight(event, "Scheme1")));
    CHECK(near(ham.getWeight("Varied"), c.weight(event, "Varied")));

    const vector<string> basis = {"SM",     "S_qLlL", "S_qRlL", "V_qLlL", "V_qRlL", "T_qLlL",
                                  "S_qLlR", "S_qRlR", "V_qLlR", "V_qRlR", "T_qRlR"};
    vector<complex<double>> values;
    for (const string &name : basis) {
        values.push_back(1. / (1. + values.size()) + 0.1i);
        c.set("BtoCTauNu", name.c_str(), values.back());
    }
    ham.setWilsonCoefficients("BtoCTauNu", values);
    CHECK(near(ham.getWeight("Scheme1"), c.weight(event, "Scheme1")));
}

CASE(bases_of_variations) {
    Hammer::Hammer ham;
    declareSchemes(ham);
    ham.addFFScheme("Light", {{"BRho", "BSZVar"}});
    ham.initRun();
    const auto hasBasis = [&](const char *prefix, const char *name, const vector<string> &basis) {
        Numbers values;
        map<string, double> byName;
        for (const string &each : basis)
            values.push_back(byName[each] = 1. + values.size());
        ham.setFFEigenvectors(prefix, name, values);
        return ham.retrieveFFEigenvectors(prefix, name) == byName;
    };
    CHECK(hasBasis("BtoD*", "BGLVar",
                   {"delta_a0", "delta_a1", "delta_a2", "delta_b0", "delta_b1", "delta_b2",
                    "delta_c1", "delta_c2", "delta_d0", "delta_d1"}));
    CHECK(hasBasis("BtoD", "BGLVar",
                   {"delta_ap0", "delta_ap1", "delta_ap2", "delta_ap3", "delta_a00", "delta_a01",
                    "delta_a02", "delta_a03"}));
    CHECK(hasBasis("BtoRho", "BSZVar",
                   {"delta_e1", "delta_e2", "delta_e3", "delta_e4", "delta_e5", "delta_e6",
                    "delta_e7", "delta_e8"}));
}

CASE(an_eigenspace_and_its_names) {
    string matrix;
    for (int row = 0; row < 8; row++)
        matrix += string(row ? "," : "") + "[0,2,0,0,0,0,0,0]";
    Hammer::Hammer ham;
    declareSchemes(ham);
    ham.setOptions("BtoDBGLVar: {apa0matrix: [" + matrix + "]}");
    ham.renameFFEigenvectors("BtoD", "BGLVar", {"delta_e1", "delta_e2", "delta_e3", "delta_e4"});
    ham.initRun();
    ham.setFFEigenvectors("BtoD", "BGLVar", {{"delta_e2", 0.001}});
    const Reference c(schemes);
    for (size_t i = 0; i < 8; i++)
        c.set("BtoDBGLVar", swage_name(c.run, SWAGE_LIST_PARAMETERS, "BtoDBGLVar", i), 0.002);
    const Event event = sample("d-tau-isgw2")[0];
    CHECK(near(weigh(ham, event, "Varied"), c.weight(event, "Varied")));
}

CASE(specialized_weights_and_rates) {
    const Event event = sample("dst-tau-isgw2")[0];
    for (const bool byBasis : {false, true}) {
        const Reference c(schemes);
        const double general = c.weight(event, "Scheme1");
        Hammer::Hammer ham;
        declareSchemes(ham);
        declareSpecialization(ham, byBasis);
        ham.applyWCSpecializationInWeights("JM");
        ham.setOptions("Hammer: {GeneralRates: false}");
        ham.initRun();
        if (byBasis)
            ham.setWilsonCoefficients("BtoCTauNu@JM", {{"c1", 1}});
        else
            ham.setWilsonCoefficients("BtoCTauNu@JM", {1, 0, 0});
        setCoordinates(c, 1, 0, 0);
        CHECK(near(weigh(ham, event, "Scheme1", "JM"), c.weight(event, "Scheme1")));
        ham.setWilsonCoefficients("BtoCTauNu@JM", {0.1, 0.2, 0.3});
        setCoordinates(c, 0.1, 0.2, 0.3);
        CHECK(near(ham.getWeight("Scheme1", "JM"), c.weight(event, "Scheme1")));
        CHECK(near(ham.getRate("B0D*-TauNu", "Scheme1", "JM"),
                   c.rate({511, -413, -15, 16}, "Scheme1")));
        CHECK(ham.getRate("B0D*-TauNu", "Scheme1") == 0 && logs("ERROR"));
        THROWS(exception, ham.getWeight("Scheme1"));
        if (byBasis)
            ham.saveEventGeneralWeights(true);
        else
            ham.setOptions("Hammer: {CalcGeneralWeights: true}");
        CHECK(near(weigh(ham, event, "Scheme1"), general));
    }
}

CASE(rates) {
    const Reference c(schemes);
    Hammer::Hammer ham;
    declareSchemes(ham);
    declareSpecialization(ham, true);
    ham.setWCSpecializationCoord("JM", "BtoCMuNu", "x2", {{"V_qRlL", 1}});
    ham.applyWCSpecializationInWeights("JM");
    ham.initRun();
    add(ham, sample("dst-mu-cln")[0]);
    add(ham, sample("dst-tau-isgw2")[0]);
    const double rate = c.rate({511, -413, -13, 14}, "Scheme2");
    // The manual has the signs of the leptons the wrong way round.
    CHECK(near(ham.getRate(511, {-413, 14, -13}, "Scheme2"), rate));
    CHECK(near(ham.getRate("B0D*-MuNu", "Scheme2"), rate));
    ham.setWilsonCoefficients("BtoCMuNu@JM", {0, 0.4});
    c.set("BtoCMuNu", "V_qRlL", 0.4);
    CHECK(near(ham.getRate("B0D*-MuNu", "Scheme2", "JM"), c.rate({511, -413, -13, 14}, "Scheme2")));
    const double tau = 0.1739 * 6.582e-25 / 2.903e-13;
    CHECK(near(ham.getRate("Tau+Mu+NuNu", "Scheme1"), tau));
    CHECK(near(ham.getRate("Tau+Mu+NuNu", "Scheme2"), tau));
}

CASE(phase_space) {
    Hammer::Hammer ham;
    declareSchemes(ham);
    ham.addPurePSVertices({"TauMuNuNu", "D*+DPi"});
    ham.addPurePSVertices({"D*DGamma"}, WTerm::DENOMINATOR);
    ham.initRun();
    const Reference plain(schemes), c(schemes + "PurePSVertices: {Numerator: [TauMuNuNu, D*+DPi], "
                                                "Denominator: [D*DGamma]}");
    int changed = 0;
    for (const Event &event : sample("y4s-both-cln")) {
        CHECK(near(weigh(ham, event, "Scheme1"), c.weight(event, "Scheme1")));
        changed += differ(ham.getWeight("Scheme1"), plain.weight(event, "Scheme1"));
    }
    CHECK(changed > 50);
}

CASE(specialized_histograms) {
    for (const bool all : {false, true}) {
        const Reference c(schemes);
        Hammer::Hammer ham;
        declareSchemes(ham);
        declareSpecialization(ham, true);
        ham.addHistogram("q2VsEmu", {{3., 5., 9., 12.}, {0, 1, 2.5}}, true);
        ham.collapseProcessesInHistogram("q2VsEmu");
        if (all) {
            ham.applyWCSpecializationInAllHistograms("JM");
            ham.setOptions("Histos: {CalcGeneralHistogram_q2VsEmu: true}");
        } else {
            ham.applyWCSpecializationInHistogram("q2VsEmu", "JM");
        }
        ham.initRun();
        ham.specializeFFInHistogram("q2VsEmu", "BtoD*", "BGLVar",
                                    {{"delta_a1", 0.1}, {"delta_b1", -0.05}});
        ham.setWilsonCoefficients("BtoCTauNu@JM", {0.1, 0.2, 0.3});
        setCoordinates(c, 0.1, 0.2, 0.3);
        c.set("BtoD*BGLVar", "delta_a1", 0.1);
        c.set("BtoD*BGLVar", "delta_b1", -0.05);
        Numbers bins(5 * 4);
        bins[1 * 4 + 1] = fillOneBin(ham, c, "Varied");
        CHECK(near(sums(ham.getHistogram("q2VsEmu", "Varied", "JM")), bins));
        CHECK(ham.getHistograms("q2VsEmu", "Varied", "JM").size() == 1);
        CHECK(ham.getHistogram("q2VsEmu", "Varied").size() == (all ? bins.size() : 0));
        takeLog();
    }
}

CASE(projection) {
    Hammer::Hammer ham;
    declareSchemes(ham);
    ham.addHistogram("q2VsEmuVsM2miss", {uneven[0], uneven[1], {0, 4, 8}}, true);
    ham.initRun();
    for (const Event &event : sample("dst-tau-isgw2")) {
        const Numbers x = observe(processOf(event[0]));
        add(ham, event);
        ham.fillEventHistogram("q2VsEmuVsM2miss", {x[0], x[1], x[0] - 2 * x[1]});
        ham.processEvent();
    }
    ham.createProjectedHistogram("q2VsEmuVsM2miss", "justq2", {1, 2});
    CHECK(near(sums(ham.getHistogram("justq2", "Scheme1")),
               expected(Reference(schemes), "Scheme1", {uneven[0]}, SWAGE_HISTOGRAM_FLOW)));
}

CASE(saving_parts_and_merging) {
    Hammer::Hammer ham;
    declareSchemes(ham);
    ham.addHistogram("q2VsEmu", {20, 15}, false, {{3., 12.}, {0, 2.5}});
    ham.initRun();
    const double sum = fillOneBin(ham, Reference(schemes), "Scheme2");
    const auto histos = ham.getHistograms("q2VsEmu", "Scheme2");
    const auto &[eventIDgroup, part] = *histos.begin();
    CHECK(histos.size() > 1);
    ofstream outFile("scheme.dat", ios::binary);
    outFile << ham.saveHistogram("q2VsEmu", "Scheme2");
    outFile = ofstream("group.dat", ios::binary);
    outFile << ham.saveHistogram("q2VsEmu", eventIDgroup);
    outFile.close();

    ham.removeHistogram("q2VsEmu");
    Hammer::IOBuffer buf;
    ifstream inFile1("group.dat", ios::binary), inFile2("scheme.dat", ios::binary);
    inFile1 >> buf;
    inFile2 >> buf;
    ham.loadHistogramDefinition(buf);
    for (int scheme = 0; scheme < 3; scheme++) {
        inFile1 >> buf;
        ham.loadHistogram(buf);
    }
    CHECK(near(sums(ham.getHistogram("q2VsEmu", "Scheme2")), sums(part)));
    for (size_t group = 0; group < histos.size(); group++) {
        inFile2 >> buf;
        ham.loadHistogram(buf, true);
    }
    CHECK(near(total(sums(ham.getHistogram("q2VsEmu", "Scheme2"))), sum + total(sums(part))));
    CHECK(!(inFile1 >> buf) && !(inFile2 >> buf));
}

// The program that writes DemoSave.dat, and the events' q2 beside it.
CASE(initialization_program) {
    Hammer::Hammer ham{};
    ham.includeDecay("BD*TauNu");
    declareSchemes(ham);
    ham.addHistogram("q2VsEmu", {20, 15}, false, {{3., 12.}, {0, 2.5}});
    ham.keepErrorsInHistogram("q2VsEmu", true);
    ham.setUnits("GeV");
    ham.initRun();

    ofstream outFile("./DemoSave.dat", ios::binary);
    ofstream kinematics("q2.txt");
    stringstream events;
    int inRange = 0;
    outFile << ham.saveRunHeader();
    for (const Event &event : sample("dst-tau-isgw2")) {
        ham.initEvent();
        Process proc = processOf(event[0]);
        if (ham.addProcess(proc) == 0)
            continue;
        const Numbers x = observe(proc);
        ham.fillEventHistogram("q2VsEmu", x);
        ham.processEvent();
        events << ham.saveEventWeights();
        kinematics << x[0] << '\n';
        inRange += x[1] <= 2.5;
    }
    outFile << ham.saveHistogram("q2VsEmu");
    outFile << ham.saveRates() << events.rdbuf();
    ham.saveReferences("references.bib");

    const Reference c(schemes);
    c.set("BtoCTauNu", "S_qRlL", 1);
    c.set("BtoCTauNu", "S_qLlL", 0.5);
    ham.setWilsonCoefficients("BtoCTauNu", {{"S_qRlL", 1.}, {"S_qLlL", 0.5}});
    auto histo = ham.getHistogram("q2VsEmu", "Scheme2");
    CHECK(near(sums(histo), expected(c, "Scheme2", even())));
    CHECK(inRange > 100 && total(counts(histo)) == inRange);
    CHECK(near(squares(histo), expected(c, "Scheme2", even(), 0, true)));
    auto histos = ham.getHistograms("q2VsEmu", "Scheme2");
    double sum = 0;
    for (const auto &entry : histos)
        sum += total(sums(entry.second));
    CHECK(near(sum, total(sums(histo))));
}

// The program that reads them.
CASE(analysis_program) {
    Hammer::Hammer ham{};
    ifstream kinematics("q2.txt");
    ifstream inFile("./DemoSave.dat", ios::binary);
    Hammer::IOBuffer buf{Hammer::RecordType::UNDEFINED, 0ul, nullptr};
    inFile >> buf;
    ham.loadRunHeader(buf);
    ham.addHistogram("Q2", {uneven[0]}, false);
    ham.initRun();

    while (buf.kind != Hammer::RecordType::RATE) {
        if (buf.kind == Hammer::RecordType::HISTOGRAM) {
            ham.loadHistogram(buf);
        }
        if (buf.kind == Hammer::RecordType::HISTOGRAM_DEFINITION) {
            ham.loadHistogramDefinition(buf);
        }
        inFile >> buf;
    }
    CHECK(ham.loadRates(buf));

    inFile >> buf;
    while (buf.kind == Hammer::RecordType::EVENT) {
        ham.initEvent();
        ham.loadEventWeights(buf);
        double q2 = *istream_iterator<double>(kinematics);
        ham.fillEventHistogram("Q2", {q2});
        ham.processEvent();
        inFile >> buf;
    }
    CHECK(buf.kind == Hammer::RecordType::UNDEFINED);

    const Reference c(schemes);
    c.set("BtoCTauNu", "S_qLlL", 0.3i);
    c.set("BtoD*BGLVar", "delta_b1", 0.01);
    ham.setWilsonCoefficients("BtoCTauNu", {{"S_qLlL", 0.3i}});
    ham.setFFEigenvectors("BtoD*", "BGLVar", {{"delta_b1", 0.01}});
    for (const char *scheme : {"Scheme1", "Varied"}) {
        const auto histo = ham.getHistogram("q2VsEmu", scheme);
        CHECK(near(sums(histo), expected(c, scheme, even())));
        CHECK(near(squares(histo), expected(c, scheme, even(), 0, true)));
        CHECK(near(sums(ham.getHistogram("Q2", scheme)), expected(c, scheme, {uneven[0]})));
        CHECK(near(ham.getRate("B0D*-TauNu", scheme), c.rate({511, -413, -15, 16}, scheme)));
    }
}

int main(int argc, char **argv) { return runCase(argc, argv); }
