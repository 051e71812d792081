"""Particles that plugins and cards declare, and transitions that take another's amplitudes."""

import gzip
import re
import subprocess

import pytest

# B -> D* under other codes. The form factors are the same, so the weights must be.
TWIN = """
#include <swage/plugin.h>
static const swage_particle_type particles[] = {
    {.name = "Twin", .pdg = 9000413, .mass = 2.01026, .other_codes = {-9100413}}};
static const swage_transition twin = {.prefix = "BtoTwin", .modes = {{MODE}}, .like = LIKE};
static void evaluate(const void *parameters, const swage_recoil *in, swage_row *out) {
    for (size_t c = 0; c < 8; c++)
        for (size_t i = 0; i < in->n; i++)
            out[c][i] = 1 + 0.1 * c * in->w[i];
}
static const swage_ff_row rows[] = {{"BtoTwin"}, {"BtoD*"}};
static const swage_ff_type type = {.name = "Toy", .rows = rows, .n_rows = 2, .evaluate = evaluate};
static const swage_transition *const transitions[] = {&twin, NULL};
static const swage_ff_type *const types[] = {&type, NULL};
SWAGE_PLUGIN(.name = "twin", .particles = particles, .n_particles = 1, .transitions = transitions,
             .form_factors = types);
"""

TWIN_CARD = """\
Processes: {{Include: [B{0}TauNu]}}
FormFactors: {{NumeratorSchemes: {{A: {{B{0}: Toy}}}}, Denominator: {{B{0}: Toy}}}}
Histograms: {{q2: {{Axes: [{{Of: q2, Edges: [3, 7, 11]}}]}}}}
"""


def build(command, folder, source, *flags):
    """Gives the environment in which the plugin is found."""
    cflags = command("config", "--cflags").stdout.split()
    subprocess.run(["cc", "-fPIC", "-shared", *cflags, *flags, "-x", "c", "-", "-o",
                    folder / "mine.so"], input=source, text=True, check=True)
    return {"SWAGE_PLUGIN_PATH": str(folder)}


@pytest.fixture(scope="module")
def etac(command, prefix, tmp_path_factory):
    source = (prefix / "share/swage/examples/plugins/transition.c").read_text()
    return build(command, tmp_path_factory.mktemp("etac"), source)


@pytest.fixture(scope="module")
def twin(command, tmp_path_factory):
    return build(command, tmp_path_factory.mktemp("twin"), TWIN, "-DMODE=511,-9000413",
                 '-DLIKE="BtoD*"')


@pytest.mark.parametrize("lepton, width", [("Tau", 1.264273e-12), ("Mu", 4.546155e-12)])
def test_a_new_transition_has_rates(command, etac, lepton, width):
    """The widths are those of B -> D with these masses and form factors."""
    rate = command.json("rate", f"BcEtac{lepton}Nu", "Pole", "--set", "Masses: {Bc+: 6.27447}",
                        env=etac)
    assert rate["rate"] == pytest.approx(width, rel=1e-6)
    assert rate["vertices"][0].startswith("Bc+Etac")


def test_the_example_passes_its_check(command, etac):
    report = command("check-plugin", etac["SWAGE_PLUGIN_PATH"] + "/mine.so").stdout
    assert re.search(r"ok +events", report) and re.search(r"ok +rate", report)


@pytest.mark.parametrize("name", ["Etac", "Etac0", "441", "(441)"])
def test_masses_take_names_and_codes(command, etac, name):
    assert command.json("rate", "BcEtacTauNu", "Pole", "--set", f"Masses: {{{name}: 4.6}}",
                        env=etac)["rate"] == 0


def test_borrowed_amplitudes_give_the_same_weights(command, weights, twin, sample, tmp_path):
    text = gzip.open(sample.path, "rt").read()
    renamed = re.sub(r"(?m)^(P \S+ \S+ -?)413 ", r"\g<1>9000413 ", text)
    assert renamed != text
    (tmp_path / "twin.hepmc").write_text(renamed)
    point = ["--wc", "BtoCTauNu:T_qLlL=0.2+0.3i", "--wc", "BtoCTauNu:V_qRlL=0.4i"]
    found = []
    for name, events in ("D*", sample.path), ("Twin", tmp_path / "twin.hepmc"):
        (tmp_path / "card.yml").write_text(TWIN_CARD.format(name))
        found.append(weights(tmp_path / "card.yml", events, *point, "-o", tmp_path / "run.swage",
                             env=twin)["A"])
    assert found[0].std() > 0.1
    assert found[1] == pytest.approx(found[0], rel=1e-12)

    # The file has the name that its card used, so it needs no plugin.
    done = command("eval", tmp_path / "run.swage", "--histogram", "q2", "--scheme", "A")
    (warning,) = done.stderr.splitlines()
    assert "was saved at a point that is not used" in warning
    assert "BTwinTauNu" in command("info", tmp_path / "run.swage").stdout


@pytest.mark.parametrize("mode, like, words", [
    ("511,-9000413", "BtoD", "their spins differ"),
    ("521,9000413", "BtoD*", "would not conserve charge"),
    ("511,9000413", "BtoD*", "its lepton would have the wrong charge"),
    ("511,-9000413", "BtoNothing", "is like BtoNothing, which no plugin declares")])
def test_an_unfit_model_is_reported(command, tmp_path, mode, like, words):
    env = build(command, tmp_path, TWIN, f"-DMODE={mode}", f'-DLIKE="{like}"')
    done = command("list", "--amplitudes", env=env)
    assert words in done.stderr and "BtoTwin" not in done.stdout


PARTICLES = """\
Particles:
  Dx: [{Code: 9000411, Mass: 2.5}, {Code: 9000421, Mass: 2.6, Width: 0.1}]
  D*+: {OtherCodes: [9100413]}
"""


def header_card(run):
    from swage._ffi import lib, take_text

    return take_text(lib.swage_write_card, run._handle.run)


def test_a_card_declares_particles(command, card, sample, tmp_path):
    import swage

    text = card.read_text() + PARTICLES + "Processes: {Include: [BD*TauNu, B-Dx0MuNu, BDxTauNu]}"
    (tmp_path / "card.yml").write_text(text)
    command("reweight", tmp_path / "card.yml", sample.path, "-o", tmp_path / "a.swage")
    written = header_card(swage.load(tmp_path / "a.swage"))
    assert "{Code: 9000421}" in written and "{OtherCodes: 9100413}" in written
    assert header_card(swage.Run(written)) == written

    for old, new, words in [("9000411", "9200411", "Masses differs"),
                            ("D*+:", "D*0:", "the particles differ: 9100413 cannot be")]:
        (tmp_path / "card.yml").write_text(text.replace(old, new))
        command("reweight", tmp_path / "card.yml", sample.path, "-o", tmp_path / "b.swage")
        assert words in command("merge", "-o", tmp_path / "sum.swage", tmp_path / "a.swage",
                                tmp_path / "b.swage", status=1).stderr


@pytest.mark.parametrize("entry, words", [
    ("etaC: {Code: 9000441}", "cannot name a particle"),
    ("Dx: {Mass: 2}", "needs a Code"),
    ("Dx: {Code: -9000411}", "positive code"),
    ("Dx: {Code: 1.5}", "no PDG code"),
    ("Dx: {Code: 9000411, Mass: -1}", "cannot be negative"),
    ("Dx: {Code: 9000411, Mas: 1}", "did you mean 'Mass'"),
    ("Dx: [{Code: 9000411}, {Code: 9100411}]", "Dx+ stands for the code 9000411"),
    ("Ds: {Code: 9000431}", "Ds stands for the code 431"),
    ("D*: {OtherCodes: 9000413}", "several particles"),
    ("D*+: {OtherCodes: [423]}", "a particle of its own")])
def test_bad_declarations(command, sample, tmp_path, entry, words):
    (tmp_path / "card.yml").write_text(f"Particles:\n  {entry}\n")
    error = command("reweight", tmp_path / "card.yml", sample.path, "--weights", "-",
                    status=1).stderr
    assert words in error and "card.yml:2" in error
