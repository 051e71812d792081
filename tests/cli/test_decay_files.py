"""The denominator from decay files and lines: the weights, against EvtGen's own."""

import gzip
import json
import pathlib
import re

import numpy as np
import pytest
from decay_samples import Sample, card, check_generic, weights

import swage
from swage.errors import InvalidError

pytestmark = pytest.mark.filterwarnings("ignore:.*(polarization|no amplitude|twice|ambiguous)")

DATA = pathlib.Path(__file__).resolve().parents[1] / "data"
FOLDER = DATA / "decay-files"
NAMES = ["hqet", "belle2-ground", "belle2-llsw", "btoxelnu", "slpole", "tau-decays", "lambda-b",
         "lambda-b-proton", "bc", "isgw2-more", "signal"]
DSTAR, BOTH = {"BD*": "CLN"}, {"BD": "CLN", "BD*": "CLN"}
TAU_EVENTS = DATA / "samples/dst-tau-isgw2.hepmc.gz"


def decay_file(folder, b="D*- tau+ nu_tau ISGW2", tau="mu+ nu_mu anti-nu_tau TAULNUNU",
               strong="VSS", more="", name="our.dec"):
    """By default, the lines that made TAU_EVENTS."""
    path = folder / name
    path.write_text(f"""Decay B0 1 {b}; Enddecay CDecay anti-B0
        Decay tau+ 1 {tau}; Enddecay CDecay tau-
        Decay D*- 1 anti-D0 pi- {strong}; 1 D- pi0 {strong};
                  1 D- gamma {"VSP_PWAVE" if strong == "VSS" else strong}; Enddecay CDecay D*+
        {more} End""")
    return str(path)


def flat(numerator=(), denominator=()):
    return {"PurePSVertices": {"Numerator": list(numerator), "Denominator": list(denominator)}}


# ---- EvtGen's weights ----

def check_sample(sample):
    found = weights(sample.events, sample.files)
    np.testing.assert_allclose(found, sample.expected(len(found)), rtol=sample.rows["rtol"])


@pytest.mark.parametrize("name", NAMES)
def test_samples_get_evtgens_weights(name):
    check_sample(Sample(FOLDER, name))


def test_whole_samples(extra_data):
    for name in NAMES:
        check_sample(Sample(extra_data / "generators/samples", name))
    generic = Sample(extra_data / "generators/samples", "generic")
    check_generic(generic, weights(generic.events, generic.files))


def test_what_a_scheme_does_not_name_stays_as_generated():
    sample = Sample(FOLDER, "hqet")
    both = card(sample.files, BOTH)
    both["FormFactors"]["NumeratorSchemes"].update(Muon={"BD*MuNu": "CLN"}, Nothing={})
    run = swage.Run(both)
    found = run.reweight(sample.events).weights
    n = len(found["New"])
    muons = sample.expected(n, lambda hadron, lepton: hadron in (413, 423) and lepton == 13)
    assert 0 < (muons != 1).sum() < n
    np.testing.assert_allclose(found["Muon"], muons, rtol=1e-7)
    np.testing.assert_allclose(found["New"], sample.expected(n, lambda h, _: h < 430), rtol=1e-7)
    moved = run.reweight(sample.events, {"BtoCEllNu:V_qRlL": 0.4, "BtoCTauNu:S_qLlL": 1}).weights
    np.testing.assert_allclose(moved["Nothing"], 1, rtol=1e-13)
    assert ((abs(moved["Muon"] - found["Muon"]) > 1e-9) == (muons != 1)).all()


@pytest.mark.parametrize("normalize", [False, True])
def test_a_decay_file_equals_the_card_by_hand(tmp_path, normalize):
    options = {"Options": {"Swage": {"Normalize": normalize}}}
    point = {"BtoCTauNu:T_qLlL": 0.2j, "BtoD*BLPRVar:delta_RhoSq": 0.1}
    by_file, by_hand = (weights(TAU_EVENTS, old, {"BD*": "BLPRVar"}, point, **options)
                        for old in (decay_file(tmp_path), {"BD*": "ISGW2"}))
    np.testing.assert_allclose(by_file, by_hand, rtol=1e-10)


def test_options_of_the_card_do_not_reach_a_line():
    sample = Sample(FOLDER, "lambda-b")
    scheme, options = {"LbLc": "PCR"}, {"LbtoLcPCR": {"mq": 1.5}}
    np.testing.assert_allclose(
        weights(sample.events, sample.files, scheme, Options=options)
        / weights(sample.events, sample.files, scheme),
        weights(sample.events, {"DecayFile": sample.files, "LbLc": "PCR_old"}, scheme,
                Options=options), rtol=1e-10)


def test_each_line_is_normalized_by_its_own_rate():
    """The sample has two models for one decay. Their sizes must then drop out of the weights."""
    sample = Sample(FOLDER, "signal")
    plain, normalized = (weights(sample.events, sample.files, {"BD*MuNu": "CLN"},
                                 Options={"Swage": {"Normalize": on}}) for on in (False, True))

    def ratio(line):
        run = swage.Run(card({"BD*": line}, DSTAR))
        return run.rate("B+D*0barMuNu", "Denominator") / run.rate("B+D*0barMuNu", "New")

    signal, generic = ratio("HQET 0.8 1.33 0.92"), ratio("HQET2 1.35 0.92 1.406 0.853")
    expected = np.array([1, signal, generic, signal * generic])
    matches = np.isclose((normalized / plain)[:, None], expected, rtol=1e-9)
    assert (matches.sum(axis=1) == 1).all() and matches.any(axis=0).all()


# ---- Lines in the card ----

def test_a_line_as_the_denominator_or_as_a_scheme():
    events, line = DATA / "samples/dst-mu-cln.hepmc.gz", "HQET2 1.122 0.908 1.270 0.852 1.15"
    np.testing.assert_allclose(weights(events, {"BD*": line}, DSTAR), 1, rtol=1e-12)
    np.testing.assert_allclose(weights(events, {"BD*": "ISGW2"}, {"BD*": line + ";"}),
                               weights(events, {"BD*": "ISGW2"}, DSTAR), rtol=1e-12)


def test_keys_override_the_file(tmp_path):
    wrong = decay_file(tmp_path, "D*- tau+ nu_tau OUR_MODEL")
    found = weights(TAU_EVENTS, {"DecayFile": wrong, "BD*TauNu": "ISGW2"}, DSTAR)
    np.testing.assert_allclose(found, weights(TAU_EVENTS, {"BD*": "ISGW2"}, DSTAR), rtol=1e-12)


@pytest.mark.parametrize("line, message", [
    ("HQET2 1.1", "argument"), ("HQET2 1.1 1x 1 1", "'1x' is not a number"),
    ("HQET9 1 2", "no plugin knows the model HQET9"), ("VSS", "no form factors"),
    ("HELAMP 1 0", "no plugin has the formulas")])
def test_bad_lines(line, message):
    with pytest.raises(swage.errors.SwageError, match=message):
        weights(TAU_EVENTS, {"BD*": line}, DSTAR)


@pytest.mark.parametrize("key, value", [("BK", "ISGW2"), ("DKPi", "PHSP"), ("Pi", "Spin")])
def test_a_key_must_cover_an_amplitude(key, value):
    with pytest.raises(swage.errors.SwageError, match="unknown transition"):
        swage.Run(card({"BD*": "ISGW2"}, {**DSTAR, key: value}))


def test_a_template_has_the_normalized_weights():
    """An event may have two lines of one vertex, or a decay that stays as generated."""
    sample, point = Sample(FOLDER, "signal"), {"BtoCTauNu:S_qLlL": 0.7}
    result = swage.reweight(card(
        sample.files, {"BD*": "BLPR"}, Options={"Swage": {"Normalize": True}},
        Histograms={"all": {"Axes": [{"Of": "q2", "Edges": [0, 12]}]}}), sample.events, point)
    template = result.run.template(floating=["BtoCTauNu:S_qLlL:re"])
    np.testing.assert_allclose(template.values([0.7]), result.weights["New"].sum(), rtol=1e-9)


# ---- Spin ----

@pytest.mark.parametrize("tau", ["mu+ nu_mu anti-nu_tau PHSP", "TAUOLA 0", "u anti-d PYTHIA 21"])
def test_a_tau_without_its_spin(tmp_path, tau):
    summed = weights(TAU_EVENTS, {"BD*": "ISGW2"}, DSTAR, **flat(["TauMuNuNu"], ["TauMuNuNu"]))
    np.testing.assert_allclose(weights(TAU_EVENTS, decay_file(tmp_path, tau=tau), DSTAR), summed,
                               rtol=1e-10)
    np.testing.assert_allclose(weights(TAU_EVENTS, {"BD*": "ISGW2", "Tau": "TAUOLA"}, DSTAR),
                               summed, rtol=1e-10)


def test_a_scheme_asks_for_the_spin_of_a_flat_decay(tmp_path):
    lines = decay_file(tmp_path, tau="mu+ nu_mu anti-nu_tau PHSP")
    np.testing.assert_allclose(
        weights(TAU_EVENTS, lines, {**DSTAR, "TauMuNuNu": "Spin"}),
        weights(TAU_EVENTS, {"BD*": "ISGW2"}, DSTAR, **flat([], ["TauMuNuNu"])), rtol=1e-10)


def test_asking_for_spin_gives_evtgens_spin_correlation(tmp_path):
    """If neither the D* nor the tau had its spin, the weight is the correlation alone."""
    entries = json.loads((DATA / "samples/evtgen-weights.json").read_text())["samples"]
    expected = next(entry for entry in entries if entry["file"] == TAU_EVENTS.name)
    lines = decay_file(tmp_path, tau="TAUOLA 0", strong="PHSP")
    found = weights(TAU_EVENTS, lines, {"Tau": "Spin", "D*": "Spin"})
    n = min(len(found), len(expected["spin_correlation"]))
    np.testing.assert_allclose(found[:n], expected["spin_correlation"][:n], rtol=1e-6)


def test_phase_space(tmp_path):
    events = DATA / "samples/dst-mu-phsp.hepmc.gz"
    lines = decay_file(tmp_path, "D*- mu+ nu_mu PHSP", strong="PHSP")
    np.testing.assert_allclose(
        weights(events, lines, DSTAR),
        weights(events, {"BD*": ""}, DSTAR, **flat(["D*DPi"], ["BD*MuNu", "D*DPi"])), rtol=1e-10)
    np.testing.assert_allclose(weights(events, lines, {**DSTAR, "D*": "Spin"}),
                               weights(events, {"BD*": "PHSP"}, DSTAR), rtol=1e-10)


def test_three_pions_by_tauola(tmp_path):
    events = DATA / "samples/dst-tau3pi-isgw2.hepmc.gz"
    lines, named = decay_file(tmp_path, tau="TAUOLA 5"), {"BD*": "ISGW2", "TauPiPiPi": "RCT"}
    np.testing.assert_allclose(weights(events, lines, {"BD*": "ISGW2"}), 1, rtol=1e-10)
    correlation = weights(events, lines, named)
    assert correlation.std() > 0.02 and 0 <= correlation.min() and correlation.max() <= 2
    np.testing.assert_allclose(weights(events, {"DecayFile": lines, "TauPiPiPi": "RCT"}, named),
                               correlation, rtol=1e-10)
    with pytest.raises(InvalidError, match="add 'Tauto3Pi: NAME'"):
        weights(events, lines, {"Tau": "Spin"})


# ---- Errors and ambiguities ----

@pytest.mark.parametrize("change, message", [
    ({"b": "D- tau+ nu_tau ISGW2"}, r"no line of .*our\.dec fits the decay B0.*D\*"),
    ({"b": "Dst- tau+ nu_tau ISGW2"}, r"our\.dec:1 has an unknown particle"),
    ({"b": "D*- tau+ nu_tau NEW 1"}, r"our\.dec:1, the line of B0.*no plugin knows the model NEW"),
    ({"b": "D*- tau+ nu_tau HQET slope 1 1"}, r"our\.dec:1.*'slope' of HQET is not a number"),
    ({"b": "D*- tau+ nu_tau HQET 1"}, r"our\.dec:1.*argument"),
    ({"b": "u anti-d PYTHIA 1"}, r"our\.dec:1.*PYTHIA has no form factors"),
    ({"tau": "pi+ anti-nu_tau TAUSCALARNU"}, "fits the decay Tau"),
    ({"strong": "HELAMP 1 0"}, r"our\.dec:[34], the line of D\*.*HELAMP")])
def test_a_needed_line_must_be_known(tmp_path, change, message):
    lines = decay_file(tmp_path, **change)
    with pytest.raises(InvalidError, match=message):
        weights(TAU_EVENTS, lines, DSTAR)
    assert (weights(TAU_EVENTS, lines, {"BD": "CLN"}) == 1).all()


SIGNAL = """Alias Sig B0  Alias Sigbar anti-B0  ChargeConj Sig Sigbar
            Decay Sig 1 D*- tau+ nu_tau ISGW2; Enddecay CDecay Sigbar"""


def test_the_signal_alias(tmp_path):
    lines = decay_file(tmp_path, "D*- tau+ nu_tau HQET 1 1 1", more=SIGNAL)
    summary = swage.Run(card(lines, DSTAR)).reweight(TAU_EVENTS).summary
    assert summary.ok == 0 and len(summary.failures) == 1
    assert re.search(r"ambiguous: our\.dec:1 and our\.dec:6 .*Signal", *summary.failures)
    np.testing.assert_allclose(weights(TAU_EVENTS, {"DecayFile": lines, "Signal": "Sig"}, DSTAR),
                               weights(TAU_EVENTS, {"BD*": "ISGW2"}, DSTAR), rtol=1e-10)
    with pytest.raises(InvalidError, match="did you mean 'Sig'"):
        swage.Run(card({"DecayFile": lines, "Signal": "sig"}, DSTAR))


def test_two_hadrons_that_fit_the_signal(tmp_path):
    """In this sample the signal is told by its D0's decay. Without that, both B may be it."""
    sample = Sample(FOLDER, "signal")
    user = tmp_path / "signal.dec"
    text = pathlib.Path(sample.files[1]).read_text()
    user.write_text(text.replace("Decay SigD0 1 K- pi+ PHSP;", "Decay SigD0"))
    run = swage.Run(card({"DecayFile": [sample.files[0], user], "Signal": ["Sig-"]}, BOTH))
    result = run.reweight(sample.events)
    assert list(result.summary.failures) == [
        "the line is ambiguous: two b hadrons fit the signal's alias"]
    assert 0 < result.summary.failed < result.summary.ok
    found = result.weights["New"]
    np.testing.assert_allclose(found[result.ok], sample.expected(len(found))[result.ok], rtol=1e-7)


def test_a_photon_is_the_lines_own_if_it_is_hard(tmp_path):
    sample = Sample(FOLDER, "tau-decays")
    lines = tmp_path / "both.dec"
    lines.write_text(pathlib.Path(sample.files[0]).read_text().replace("noPhotos", "").replace(
        "Decay tau-\n", "Decay tau-\n 1 e- anti-nu_e nu_tau PHOTOS TAULNUNU;\n"))
    hardness = []
    for event in gzip.decompress(sample.events.read_bytes()).decode().split("\nE ")[1:]:
        rows = [row.split() for row in event.splitlines() if row.startswith("P ")]
        pairs = [np.array([e[4:8], g[4:8]], float) for e in rows for g in rows
                 if e[3] in ("11", "-11") and g[3] == "22" and e[2] == g[2]]
        hardness.append(2 * pairs[0].prod(axis=0) @ [-1, -1, -1, 1] if pairs else np.nan)
    result = swage.Run(card(lines, BOTH)).reweight(sample.events)
    assert result.summary.settled == np.isfinite(hardness).sum() > 0
    is_right = np.isclose(result.weights["New"], sample.expected(len(hardness)), rtol=1e-7)
    assert (is_right == ~(np.array(hardness) < 0.02)).all()


def test_the_denominators_coefficients_cannot_change_a_line(tmp_path):
    with pytest.raises(InvalidError, match="only the Standard Model"):
        weights(TAU_EVENTS, decay_file(tmp_path), DSTAR,
                Options={"Denominator": {"BtoCTauNu": {"S_qLlL": 0.5}}})


# ---- Tables ----

def test_a_table_has_the_same_weights(tmp_path):
    """A table stops at the D, though the file has decays for it."""
    stems = {"B": None, "Dst": "B", "D": "Dst", "soft": "Dst", "tau": "B", "mu": "tau",
             "nu_mu": "tau", "nu_tau": "tau", "nu": "B"}
    rows = [row.split()[3:8] for row in gzip.decompress(TAU_EVENTS.read_bytes()).decode()
            .splitlines() if row.startswith("P ")]
    fields = np.array(rows, float).reshape(-1, len(stems), 5)
    table = {stem + suffix: fields[:, i, j] for i, stem in enumerate(stems)
             for j, suffix in enumerate(["_ID", "_X", "_Y", "_Z", "_E"])}
    columns = {"Units": "GeV", "Momentum": {"E": "_E", "px": "_X", "py": "_Y", "pz": "_Z"},
               "Code": "$_ID", "Particles": {stem: {"From": parent} if parent else {}
                                             for stem, parent in stems.items()}}
    lines = decay_file(tmp_path, more="Decay D0 1 K- pi+ PHSP; Enddecay CDecay anti-D0")
    np.testing.assert_allclose(weights(table, lines, DSTAR, Columns=columns),
                               weights(TAU_EVENTS, {"BD*": "ISGW2"}, DSTAR), rtol=1e-9)
