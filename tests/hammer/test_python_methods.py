"""The methods of hammer.Hammer for settings, events, parameters, rates and specializations."""

import concurrent.futures
import pathlib

import hammer
import pytest
import swage
from both_apis import (CARD, TO_TAU, Reference, add, load, near, process_of, sample, start, sums,
                       to_tau, two_decays, weigh)
from hammer import PID, WTerm

SPACE = "BtoCTauNu"


def test_include_and_forbid(new, log):
    def accepted(include=(), forbid=()):
        ham = new()
        for each in include:
            ham.includeDecay(each)
        for each in forbid:
            ham.forbidDecay(each)
        return [bool(id) for id in add(start(ham), two_decays())]

    assert accepted() == [True, True]
    assert accepted(["BD*MuNu"]) == [False, True]
    assert accepted([["D*DPi", "TauEllNuNu"]]) == [True, False]
    assert accepted(["Nonsense"]) == [True, True] and "Nonsense" in log()
    assert accepted(forbid=["BDMuNu"]) == [False, False]
    assert accepted(["D*DPi"], [["BD*MuNu"], ["BD*TauNu", "D*DPi", "TauMuNuNu"]]) == [False, True]


def test_schemes(new, log):
    ham = new()
    ham.addFFScheme("Gone", {"BD*": "BGL"})
    ham.addFFScheme("New", {"BD*": "CLN"})
    ham.setFFInputScheme({"BD*": "BGL"})
    ham.removeFFScheme("Gone")
    assert start(ham).getFFSchemeNames() == ["New", "Var"]
    assert weigh(ham, to_tau(), "New") == near(Reference().weight(to_tau(), "New"))
    assert ham.getWeight("Denominator") == near(1)
    with pytest.raises(hammer.Error):
        ham.getWeight("Gone")
    ham.addFFScheme("Bad", {"BD*": "Nonsense"})
    ham.initRun()
    assert "Nonsense" in log()
    ham.showAvailableFFParams("BtoD*")
    one = log()
    ham.showAvailableFFParams()
    assert "BLPRVar" in one and one.count("\n") == 1 and one in log()


def test_pure_phase_space(new):
    event, ham = sample("dst-mu-cln")[0], new()

    def expected(sides):
        return near(Reference(CARD + f"PurePSVertices: {{{sides}}}").weight(event, "New"))

    ham.addPurePSVertices({"BD*MuNu", "D*DPi"}, WTerm.COMMON)
    assert weigh(start(ham), event, "New") == near(1)
    ham.clearPurePSVertices()
    assert weigh(start(ham), event, "New") == expected("Denominator: [BD*MuNu, D*DPi]")
    ham.clearPurePSVertices(WTerm.DENOMINATOR)
    ham.addPurePSVertices(["D*DPi"])
    assert weigh(start(ham), event, "New") == expected("Numerator: [D*DPi]")


def test_extra_amplitudes_are_off_unless_asked_for(new):
    event = [[((5.28, 0, 0, 0), 521, -1), ((2.939, 0, 0, 2.341), -15, 0),
              ((2.341, 0, 0, -2.341), 16, 0)]]
    ham = start(new())
    assert add(ham, event) == [0]
    ham.saveOptionCard("defaults.yml", True)
    ham.setOptions(pathlib.Path("defaults.yml").read_text())
    assert add(ham, event) == [0]
    ham = new()
    ham.setOptions("Swage: {ExtraAmplitudes: true}")
    ham.setHeader("FormFactors: {NumeratorSchemes: {A: {B: MSbar}}, Denominator: {B: MSbar}}")
    ham.initRun()
    assert add(ham, event) != [0]


def test_cards(new):
    options = "{BtoD*BLPR: {RhoSq: 1.375}, BtoCTauNu: {S_qLlL: [0, 0.5]}}"
    expected = near(Reference(f"{CARD}Options: {options}").weight(to_tau(), "New"))
    ham, copy = new(), new()
    ham.setOptions(options)
    ham.setHeader(CARD + "Processes: {Include: [BD*TauNu]}")
    ham.initRun()
    assert weigh(ham, to_tau(), "New") == expected
    ham.saveHeaderCard("header.yml")
    ham.saveOptionCard("options.yml", False)
    copy.readCards("header.yml", "options.yml")
    copy.initRun()
    assert weigh(copy, to_tau(), "New") == expected and add(copy, two_decays())[1] == 0
    ham.saveReferences("references.bib")
    assert "{Bernlochner:2017jka," in pathlib.Path("references.bib").read_text()


def test_the_defaults_of_the_two_bindings(tmp_path):
    ham, card = hammer.Hammer(), tmp_path / "card.yml"
    ham.setOptions("BtoD*BLPR: {RhoSq: 1.375}")
    start(ham).saveOptionCard(card)
    assert ": 1.375" in card.read_text()
    ham.save_option_card(card)
    assert ": 1.375" not in card.read_text()
    ham.addHistogram("cppyy", [2])
    ham.add_histogram("cython", hammer.BinSizes([2]), ranges=hammer.BinRanges([(0, 4)]))
    ham.add_histogram("edges", hammer.BinEdges([[0, 1, 3]]), has_under_over_flow=True)
    assert [ham.getHistogramShape(name) for name in ("cppyy", "cython", "edges")] == [[4], [2], [4]]
    assert ham.get_histogram_bin_edges("cython") == [[0, 2, 4]]


def test_mistakes_in_settings(new, log):
    ham = new()
    with pytest.raises(hammer.InitializationError):
        add(ham, to_tau())
    start(ham)
    with pytest.raises(hammer.Error):
        ham.setUnits("furlong")
    with pytest.raises(hammer.InitializationError, match="steep"):
        ham.setOptions("BtoD*BLPR: {RhoSq: steep}")
    with pytest.raises(hammer.InitializationError, match="missing.yml"):
        ham.readCards("missing.yml", "missing.yml")
    ham.setOptions("Hammer: {Misspelt: true}")
    assert "Misspelt" in log()
    for shape in "just a text", "Hammer: [a]":
        ham.setOptions(shape)
        assert "ignored" in log()
    ham.saveHeaderCard("no/folder.yml")
    assert "no/folder.yml" in log() and add(ham, to_tau()) != [0]


def test_weights_of_an_event(new, log):
    event, ham = two_decays(), start(new())
    tau, mu = (Reference().weight([tree], "New") for tree in event)
    ids = add(ham, event, 2)
    ham.processEvent()
    for which, expected in [([], tau * mu), (ids, tau * mu), (ids[1:], mu),
                            ([["BD*TauNu", "D*DPi"]], tau), ([["BDENu"]], tau * mu)]:
        assert ham.getWeight("New", which) == near(2 * expected)
    assert ham.getWeights("New") == near({ids[0]: tau, ids[1]: mu})
    with pytest.raises(hammer.Error, match="12345"):
        ham.getWeight("New", [12345])
    assert ham.getWeight("New", specialization="Unapplied") == 0 and "Unapplied" in log()
    ham.setEventBaseWeight(1)
    assert ham.getWeight("New") == near(tau * mu)
    add(ham, event, -3)
    ham.removeProcess(12345)
    ham.removeProcess(ids[0])
    ham.processEvent()
    assert ham.getWeight("New") == near(-3 * mu)
    assert weigh(ham, [event[0]] * 2, "New") == near(tau * tau)
    assert weigh(ham, [], "New") == 1 and ham.getWeights("New") == {}


def test_an_event_that_fails(new, log):
    ham = new()
    ham.addTotalSumOfWeights()
    head, (_, *rest), *others = to_tau()[0]
    broken = [[head, ((float("nan"), 0, 0, 0), *rest), *others]]
    assert weigh(start(ham), broken, "New") == 0 and "not finite" in log()
    assert ham.getHistogram("Total Sum of Weights", "New") == []
    ham.setOptions("ProcessCalc: {CheckForNaNs: true}")
    with pytest.raises(hammer.NumericalError, match="not finite"):
        weigh(ham, broken, "New")
    log()


def test_radiative_photons(new):
    ham, reference, removed = start(new()), Reference(), 0
    for event in sample("dst-e-cln-photos")[:40]:
        process = process_of(event[0])
        ham.initEvent()
        assert ham.addProcess(process) == process.getId()
        meson, products = process.getParticlesByVertex("BD*ENu")
        assert sum(p.p.e for p in products) == pytest.approx(meson.p.e, rel=1e-6)
        removed += process.numParticles() - process.numParticles(True)
        ham.processEvent()
        assert ham.getWeight("New") == near(reference.weight(event, "New"))
    assert removed > 20


def test_wilson_coefficients(new, log):
    ham, standard = new(), Reference().weight(to_tau(), "New")

    def value(name, side=WTerm.NUMERATOR):
        return ham.retrieveWilsonCoefficients(SPACE, side)[name]

    ham.setWilsonCoefficients(SPACE, {"T_qLlL": 0.1 + 0.2j, "Misspelt": 1})
    assert "Misspelt" in log()
    start(ham).setWilsonCoefficients(SPACE, [["S_qLlL", 1j]])
    reference = Reference().set(SPACE, T_qLlL=0.1 + 0.2j, S_qLlL=1j)
    assert weigh(ham, to_tau(), "New") == near(reference.weight(to_tau(), "New"))
    assert (value("S_qLlL"), value("S_qLlL", WTerm.DENOMINATOR)) == (1j, 0)
    ham.setWilsonCoefficients(SPACE, [2] + [0] * 10)
    assert ham.getWeight("New") == near(4 * standard)
    ham.setWilsonCoefficients(SPACE, [1, 1j])
    assert "11" in log() and value("SM") == 2
    ham.setWilsonCoefficients(SPACE, {"SM": 4}, WTerm.DENOMINATOR)
    assert weigh(ham, to_tau(), "New") == near(standard / 4)
    ham.resetWilsonCoefficients(SPACE)
    assert (value("SM"), value("SM", WTerm.DENOMINATOR)) == (1, 4)
    ham.resetWilsonCoefficients(SPACE, WTerm.COMMON)
    assert weigh(ham, to_tau(), "New") == near(standard)


def test_eigenvectors(new):
    ham, central = start(new()), Reference().weight(to_tau(), "Var")
    ham.setFFEigenvectors("BtoD*", "BGLVar", [0, 0.01] + [0] * 8)
    ham.renameFFEigenvectors("BtoD*", "BGLVar", ["", "", "third"])
    ham.setFFEigenvectors("BtoD*", "BGLVar", {"third": 0.5})
    reference = Reference().set("BtoD*BGLVar", delta_a1=0.01, delta_a2=0.5)
    assert weigh(ham, to_tau(), "Var") == near(reference.weight(to_tau(), "Var"))
    values = ham.retrieveFFEigenvectors("BtoD*", "BGLVar")
    assert (len(values), values["delta_a1"], values["third"]) == (10, 0.01, 0.5)
    ham.resetFFEigenvectors("BtoD*", "BGLVar")
    for unused in "CLNVar", "BLPR", "Nonsense":
        ham.setFFEigenvectors("BtoD*", unused, {"delta_RhoSq": 1})
        ham.resetFFEigenvectors("BtoD*", unused)
    assert ham.getWeight("Var") == near(central)


def test_local_values(new):
    ham = new()
    ham.addTotalSumOfWeights()
    start(ham).setWilsonCoefficients(SPACE, {"S_qRlL": 1})
    shared = weigh(ham, to_tau(), "Var")

    def work(i):
        ham.setWilsonCoefficientsLocal(SPACE, {"T_qLlL": 0.1 * i})
        ham.setFFEigenvectorsLocal("BtoD*", "BGLVar", {"delta_b1": 0.01 * i})
        return [ham.getWeight("Var"), ham.getRate("B0D*-TauNu", "Var"),
                *sums(ham.getHistogram("Total Sum of Weights", "Var"))]

    with concurrent.futures.ThreadPoolExecutor(3) as pool:
        for i, found in enumerate(pool.map(work, range(3))):
            c = Reference().set(SPACE, T_qLlL=0.1 * i).set("BtoD*BGLVar", delta_b1=0.01 * i)
            weight = c.weight(to_tau(), "Var")
            assert found == near([weight, c.rate(TO_TAU, "Var"), weight])
    assert ham.getWeight("Var") == shared


def test_rates(new, log):
    rate, old = (Reference().rate(TO_TAU, scheme) for scheme in ("New", "Denominator"))
    ham, process = start(new()), process_of(to_tau()[0])
    assert ham.getRate("B0D*-TauNu", "New") == 0 and "ERROR" in log()
    ham.addProcess(process)
    for vertex in ([process.getVertexId("BD*TauNu")], ["B0D*-TauNu"],
                   [PID.BZERO, hammer.IntList([16, -413, -15])]):
        assert ham.getRate(*vertex, "New") == near(rate)
        assert ham.getDenominatorRate(*vertex) == near(old)
    assert ham.getRate("B0D*TauNu", "New") == 0 and "exactly one" in log()
    ham.setUnits("MeV")
    assert ham.getRate("B0D*-TauNu", "New") == near(1000 * rate)


def test_form_factors(new, log):
    def expected(masses):
        return near(list(swage.form_factors(
            "BtoD*", "BGLVar", q2=[5], masses=masses,
            point={"BtoD*BGLVar:delta_b0": 0.001}).values[:, 0].real))

    ham = start(new())
    ham.setFFEigenvectors("BtoD*", "BGLVar", {"delta_b0": 0.001})
    assert ham.evalFormFactors("Var", "B0D*-", [5]) == expected([5.27963, 2.01026])
    assert ham.evalFormFactors("Var", 511, [-413], [5], [5.3, 2]) == expected([5.3, 2])
    assert ham.evalFormFactors("Var", "BD*", [5]) == [] and "exactly one" in log()


def test_masses_and_widths_are_shared(new, monkeypatch):
    def has_masses(ham, masses):
        add(start(ham), to_tau())
        reference = Reference(CARD + f"Options: {{Masses: {{{masses}}}}}")
        return ham.getRate("B0D*-TauNu", "New") == near(reference.rate(TO_TAU, "New"))

    monkeypatch.setattr(hammer._pid, "changes", {"Masses": {}, "Widths": {}})
    table = PID.instance()
    table.setMass("D*-", 2.1)
    first = new()
    table.setMass(413, 2.2)
    first.setOptions("{Masses: {B0: 5.3}, Widths: {Tau+: 1e-12}}")
    assert (table.getMass(-511), table.getWidth(15), table.getMass(413)) == (5.3, 1e-12, 2.2)
    assert has_masses(new(), "D*+: 2.2, B0: 5.3") and has_masses(first, "D*+: 2.1, B0: 5.3")


def test_specializations_in_weights(new, log):
    event, ham = two_decays(), new()
    ham.setWilsonCoefficients(SPACE, {"S_qLlL": 0.5})
    ham.createWCSpecialization("Full", SPACE)
    ham.createWCSpecialization("Plane", SPACE, coordinates=["x", "y"])
    with pytest.raises(hammer.Error):
        ham.setWCSpecializationOrigin("Unknown", SPACE, {"SM": 1})
    ham.setWCSpecializationOrigin("Plane", SPACE, {"V_qRlL": 1})
    ham.setWCSpecializationBasis("Plane", SPACE, [{"SM": 3}, {"SM": 1}])
    ham.setWCSpecializationCoord("Plane", SPACE, "y", {"T_qLlL": 2j})
    for name in "Full", "Plane":
        ham.applyWCSpecializationInWeights(name)
    assert start(ham).availableWCSpecializationIds() == {"Full", "Plane"}
    assert ham.appliedWCSpecializationsInWeights() == {"Full", "Plane"}

    ham.resetWilsonCoefficients(SPACE)
    c = Reference()
    general = near(c.weight(event, "New"))
    assert weigh(ham, event, "New", "Full") == near(c.set(SPACE, S_qLlL=0.5).weight(event, "New"))
    ham.setWilsonCoefficients(f"{SPACE}@Plane", [0.25, 0.1 + 0.2j])
    c.set(SPACE, SM=0.75, S_qLlL=0, V_qRlL=1, T_qLlL=-0.4 + 0.2j)
    assert ham.getWeight("New", "Plane") == near(c.weight(event, "New"))
    assert ham.getRate("B0D*-TauNu", "New", "Plane") == near(c.rate(TO_TAU, "New"))

    ham.removeWCSpecializationInWeights("Plane")
    ham.reconcileGeneralWeightSetting()
    with pytest.raises(hammer.Error):
        weigh(ham, event, "New")
    ham.saveEventGeneralWeights()
    assert weigh(ham, event, "New") == general
    ham.removeWCSpecializationInWeights("Full")
    ham.setOptions("Hammer: {CalcGeneralWeights: false}")
    ham.reconcileGeneralWeightSetting()
    assert weigh(ham, event, "New") == general
    ham.removeWCSpecialization("Full")
    assert ham.availableWCSpecializationIds() == {"Plane"}
    ham.removeAllWCSpecializations()
    assert ham.availableWCSpecializationIds() == set()


def with_two_histograms(ham):
    for name in "ab":
        ham.addHistogram(name, [1], False)
    return ham


def fill_both(ham, event):
    add(ham, event)
    for name in "ab":
        ham.fillEventHistogram(name, [0.5])
    ham.processEvent()


def test_specializations_in_histograms(new, log):
    ham, standard = with_two_histograms(new()), Reference().weight(to_tau(), "Var")
    shifted = Reference().set("BtoD*BGLVar", delta_a1=0.1).weight(to_tau(), "Var")
    ham.createWCSpecialization("Twice", SPACE)
    ham.setWCSpecializationOrigin("Twice", SPACE, [2] + [0] * 10)
    ham.applyWCSpecializationInWeights("Twice")
    ham.applyWCSpecializationInAllHistograms("Twice")
    start(ham).removeWCSpecializationInHistogram("b", "Twice")
    assert [ham.appliedWCSpecializationsInHistogram(name) for name in "ab"] == [{"Twice"}, {""}]
    ham.setOptions("Histos: {CalcGeneralHistogram_b: false}")
    assert ham.appliedWCSpecializationsInHistogram("b") == set()
    ham.reconcileGeneralHistogramSetting("b")
    ham.reconcileSpecializations()
    ham.specializeFFInHistogram("a", "BtoD*", "BGLVar", {"delta_a1": 0.1})
    ham.specializeFFInHistogram("b", "BtoD*", "BGLVar", [1, 0, 0.1] + [0] * 8)
    fill_both(ham, to_tau())
    assert ham.getWeight("Var") == near(standard)
    assert sums(ham.getHistogram("a", "Var", "Twice")) == near([4 * shifted])
    assert sums(ham.getHistogram("b", "Var")) == near([shifted])

    ham.removeFFSpecializationInHistogram("a")
    assert "next initRun" in log()
    ham.applyWCSpecializationInHistogram("b", "Twice")
    ham.initRun()
    fill_both(ham, to_tau())
    assert sums(ham.getHistogram("a", "Var", "Twice")) == near([4 * standard])
    assert sums(ham.getHistogram("b", "Var", "Twice")) == near([4 * shifted])
    ham.removeWCSpecialization("Twice", remove_existing_data=True)
    assert len(ham.saveHistogram("a")) == 1


def test_specializations_of_version_1(new):
    event, ham, reader = two_decays(), with_two_histograms(new()), new()
    c = Reference().set("BtoCMuNu", V_qRlL=0.3)
    fixed = near([c.set(SPACE, S_qLlL=0.5).weight(event, "New")])
    free = near([c.set(SPACE, S_qLlL=0, T_qLlL=0.2).weight(event, "New")])
    ham.specializeWCInWeights("BtoCMuNu", {"V_qRlL": 0.3})
    start(ham).specializeWCInHistogram("a", SPACE, [1, 0.5] + [0] * 9)
    fill_both(ham, event)
    for space in "BtoCMuNu", SPACE:
        ham.setWilsonCoefficients(space, {"T_qLlL": 0.2})
    assert [ham.getWeight("New")] == free
    assert [sums(ham.getHistogram(name, "New")) for name in "ab"] == [fixed, free]

    assert reader.loadRunHeader(ham.saveRunHeader())
    reader.initRun()
    load(reader, ham.saveHistogram("a"))
    assert sums(reader.getHistogram("a", "New")) == fixed
    ham.resetSpecializationInHistogram("a")
    ham.initRun()
    fill_both(ham, event)
    assert sums(ham.getHistogram("a", "New")) == free
