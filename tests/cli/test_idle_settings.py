"""A setting either acts or is reported, in the same words by the command and by Python."""

import os
import subprocess
import warnings

import pytest

import swage

VERTEX = "B0barD*+Tau-Nu"
CARD = """\
FormFactors:
  NumeratorSchemes:
    New: {BD*: BLPRVar, BD: BLPRVar}
  Denominator: {BD*: ISGW2, BD: ISGW2}
"""


def of_command(done):
    return [line.partition("warning: ")[2].replace("--set:1: ", "")
            for line in done.stderr.splitlines() if "warning: " in line]


def of_python(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call()
    return [str(warning.message).replace("options:1: ", "") for warning in caught]


def flags(point, options):
    words = [word for name, value in point.items()
             for word in ("--shift" if "delta" in name else "--wc", f"{name}={value}")]
    return words + (["--set", options] if options else [])


@pytest.fixture
def reweight(command, sample, tmp_path):
    def run(card, *more, status=0):
        (tmp_path / "card.yml").write_text(card)
        return command("reweight", tmp_path / "card.yml", sample.path, "--weights", "-", *more,
                       status=status)

    return run


@pytest.mark.parametrize("name, point, options, words", [
    ("CLN", {"BtoCTauNu:T_qLlL": 0.3}, None, "the form factors that it needs are zero"),
    ("BLPRVar", {}, "BtoD*BLPR: {RhoSq: 2}", "no scheme uses it; did you mean 'BtoD*BLPRVar'?"),
    ("BLPR", {}, "BtoD*BLPR_1: {RhoSq: 2}", "no scheme uses it; did you mean 'BtoD*BLPR'?"),
    ("BLPR", {"BtoCMuNu:T_qLlL": 0.3}, None, "none of the decays depends on BtoCMuNu"),
    ("BLPR", {"BtoD*BLPRVar:delta_RhoSq": 1}, None, "the shifts of BtoD*BLPRVar have no effect"),
    ("BLPRVar", {"BtoCTauNu:T_qLlL": 0.3, "BtoD*BLPRVar:delta_RhoSq": 1},
     "BtoD*BLPRVar: {RhoSq: 2}", None)])
def test_rates(command, name, point, options, words):
    said = of_command(command("rate", VERTEX, name, *flags(point, options)))
    assert said == of_python(lambda: swage.rate(VERTEX, name, point, options=options))
    assert [words in line for line in said] == ([True] if words else [])


@pytest.mark.parametrize("options, words", [
    ("BtoD*BLPR: {RhoSq: 2}", "it is not evaluated; did you mean 'BtoD*BLPRVar'?"),
    ("BtoCTauNu: {T_qLlL: 0.3}", "BtoCTauNu:T_qLlL is set, but has no effect on BtoD*BLPRVar"),
    ("BtoD*BLPRVar: {RhoSq: 2}", None)])
def test_form_factors(command, options, words):
    said = of_command(command("ff", "BtoD*", "BLPRVar", "--q2", 5, "--set", options))
    assert said == of_python(lambda: swage.form_factors("BtoD*", "BLPRVar", 5, options=options))
    assert [words in line for line in said] == ([True] if words else [])


@pytest.mark.parametrize("point, options, words", [
    ({"BtoCMuNu:T_qLlL": 0.3}, None, "none of the decays depends on BtoCMuNu"),
    ({}, "Denominator: {BtoUTauNu: {S_qLlL: 1}}", "none of the decays depends on BtoUTauNu"),
    ({"BtoDBLPRVar:delta_RhoSq": 1}, None, "none of the decays depends on BtoDBLPRVar"),
    ({"BtoCTauNu:T_qLlL": 0.3, "BtoD*BLPRVar:delta_RhoSq": 1}, "ProcessCalc: {Rates: no}", None)])
def test_events(reweight, sample, point, options, words):
    said = of_command(reweight(CARD, *flags(point, options)))
    assert said == of_python(lambda: swage.reweight(CARD, sample.path, point, options=options))
    assert [words in line for line in said] == ([True] if words else [])


def test_saved_events(command, reweight, tmp_path):
    reweight(CARD, "-o", tmp_path / "run.swage", "--keep-events")
    for space, n in ("BtoCTauNu", 0), ("BtoCMuNu", 1):
        done = command("reweight", tmp_path / "card.yml", tmp_path / "run.swage", "--weights", "-",
                       "--wc", f"{space}:T_qLlL=0.3")
        assert len(of_command(done)) == n


def test_phase_space_without_an_amplitude(reweight):
    said = of_command(reweight(CARD + "PurePSVertices: {Numerator: [DKPi, D*DGamma]}"))
    assert said == ["pure phase space for DKPi has no effect in the numerator: no amplitude has "
                    "that decay"]


@pytest.mark.parametrize("choice, wanted, unwanted", [
    ("BD*: HQET2", "swage manual generator", "ISGW2"),
    ("BD*: ISGW", "'ISGW'", "did you mean"),
    ("BD*: BLR", "serves other transitions", "did you mean"),
    ("BD*: Lattice", "has BGL, ", "did you mean"),
    ("BD*: isgw2", "did you mean 'ISGW2'?", " has "),
    ("BDst: ISGW2", "did you mean 'BD*'?", "BsDs"),
    ("BtoDstar: ISGW2", "did you mean 'BtoD*'?", "Bsto"),
    ("BDs: BLPR", "no plugin has form factors for it", "did you mean")])
def test_suggestions_do_not_change_the_physics(reweight, choice, wanted, unwanted):
    error = reweight(CARD.replace("BD*: ISGW2", choice), status=1).stderr
    assert wanted in error and unwanted not in error


def test_options_are_sent_to_a_copy_of_their_own_class(reweight):
    card = CARD.replace("BD*: ISGW2", "BD*: CLN_gen")
    assert "did you mean 'BtoD*CLN_gen'?" in reweight(card, "--set", "BtoD*CLN: {R1: 1}").stderr
    assert "did you mean" not in reweight(CARD, "--set", "BtoD*CLN: {R1: 1}").stderr


def test_merge_keys(reweight):
    def schemes(*lines):
        return CARD.replace("    New:", "".join(f"    {line}\n" for line in lines) + "    New:")

    merged = schemes("A: &a {BD: BLPR, BD*: BLPR}", "B: &b {<<: *a, BD*: CLN}",
                     "C: {BD: CLN, <<: [*b, *a]}", "<<: {D: *a, A: *b}")
    plain = schemes("A: {BD: BLPR, BD*: BLPR}", "B: {BD: BLPR, BD*: CLN}",
                    "C: {BD: CLN, BD*: CLN}", "D: {BD: BLPR, BD*: BLPR}")
    assert reweight(merged).stdout == reweight(plain).stdout
    assert "card.yml:3: the merge key << takes a map" in reweight(schemes("<<: A"), status=1).stderr


@pytest.mark.parametrize("value", [0, 1e-3, 1e-4, 1e-5, 2e-6, -1e-9])
def test_vary_near_zero(value):
    """The second derivative is the change of the first over a wide step."""
    def changes(at):
        options = {"BtoD*BLPR": {"chi2p": at, "Vary": ["chi2p"], "VaryOrder": 2}}
        return swage.form_factors("BtoD*", "BLPR", 5, options=options).changes[1]

    expected = (changes(0.1)[0] - changes(-0.1)[0]) / 0.4
    assert expected == pytest.approx(0.0207, abs=1e-4)
    assert changes(value)[1] == pytest.approx(expected, rel=2e-3)


def test_vary_of_a_small_normalization():
    """f_+ goes with the root of ChiT, which a step of a fixed size would take below zero."""
    chi = 2e-5
    ff = swage.form_factors("BtoD", "BGL", 5, options={
        "BtoDBGL": {"ChiT": chi, "Vary": ["ChiT"], "VaryOrder": 2}})
    first, second = ff.changes[ff.components.index("f_+")] / ff["f_+"]
    assert (first * chi, second * chi ** 2) == pytest.approx((1 / 2, -1 / 8), rel=1e-4)


def test_a_changed_plugin_file(command, prefix, tmp_path, monkeypatch):
    source = (prefix / "share/swage/examples/plugins/transition.c").read_text()
    path = tmp_path / "etac.so"
    monkeypatch.setenv("SWAGE_PLUGIN_PATH", str(tmp_path))

    def install(norm):
        subprocess.run(["cc", "-fPIC", "-shared", *command("config", "--cflags").stdout.split(),
                        "-x", "c", "-", "-o", tmp_path / "new"], text=True, check=True,
                       input=source.replace("0.6", str(norm)))
        os.replace(tmp_path / "new", path)
        return swage.Run("FormFactors: {NumeratorSchemes: {A: {BcEtac: Pole}}}")

    runs = [install(norm) for norm in (1, 2, 3)]
    first, *others = (run.rate("Bc+EtacMuNu") for run in runs)
    assert others == pytest.approx([4 * first, 9 * first], rel=1e-12)


def test_axes_of_uhi_and_of_projections(command, sample, tmp_path):
    events = [event.replace("\nU ", "\nA 0 x,y 0.5\nU ", 1) for event in sample.events[:10]]
    (tmp_path / "card.yml").write_text(CARD + """\
Histograms:
  h: {Axes: [{Of: q2, Edges: [0, 6, 12]}, {Of: "x,y", Bins: 3, Range: [0, 3]}]}
""")
    path = tmp_path / "run.swage"
    command("reweight", tmp_path / "card.yml", sample.write(tmp_path / "a.hepmc", events), "-o",
            path)
    axes = command.json("eval", path, format="uhi")["h"]["axes"]
    assert (axes[0]["type"], axes[0]["edges"]) == ("variable", [0, 6, 12])
    assert [axes[1][key] for key in ("type", "bins", "lower", "upper")] == ["regular", 3, 0, 3]
    assert swage.load(path).histogram().to_uhi()["axes"] == axes
    for names, kept in ("x,y", axes[1:]), ("x,y,q2", axes), ("0,x,y", axes):
        assert command.json("eval", path, "--project", names, format="uhi")["h"]["axes"] == kept
