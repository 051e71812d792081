"""Third-party plugins: writing, checking and loading them."""

import math
import pathlib
import re

import pytest

TEMPLATE = "plugin-template/plugin.c"
FORM_FACTOR, AMPLITUDE, RATE = (
    f"examples/plugins/{name}.c" for name in ("form_factor", "amplitude", "rate"))


@pytest.fixture
def folder(user):
    return pathlib.Path(user.config("user-plugindir"))


def f_at_zero_recoil(user, name="MyModel", **options):
    result = user.json("ff", "BtoD*", name, "--q2=10.24", "--masses=5,1.8", **options)
    return result["values"][result["components"].index("f")]


def names(user, **options):
    return {entry["name"] for entry in user.json("list", "BtoD*", **options)}


# ---- new-plugin ----

def test_a_new_plugin_builds_passes_installs_and_uninstalls(user, folder):
    user.swage("new-plugin", "Pole2", "-o", "work")
    made = user.run("make", "-C", "work", "check", "install", "CFLAGS=-Wall -Wextra -Werror")
    assert "Pole2.so passes" in made.stdout
    assert [path.name for path in folder.iterdir()] == ["Pole2.so"]
    assert f_at_zero_recoil(user, "Pole2") == pytest.approx(6 * 0.91)
    assert "already" in user.swage("new-plugin", "Pole2").stderr

    source = user.home / "work/plugin.c"
    source.write_text(source.read_text().replace("0.91", "0.92"))
    assert "FAIL" in user.run("make", "-C", "work", "check", status=2).stdout

    user.run("make", "-C", "work", "uninstall")
    assert "Pole2" not in names(user)


@pytest.mark.parametrize("name", ["", "my_model", "2pole", "a/b", "a b", "PoleVar", "x" * 65])
def test_a_bad_name_is_refused(user, name):
    assert "cannot name" in user.swage("new-plugin", name, status=2).stderr
    assert list(user.home.iterdir()) == []


def test_new_plugin_overwrites_nothing(user):
    (user.home / "Mine").mkdir()
    (user.home / "Mine/plugin.c").write_text("a week's work")
    assert "not empty" in user.swage("new-plugin", "Mine", status=1).stderr
    assert (user.home / "Mine/plugin.c").read_text() == "a week's work"


# ---- The examples of docs/plugins.md ----

def test_the_form_factor_example(user, folder, data):
    plugin = user.build_plugin(FORM_FACTOR, folder / "bk.so")
    assert "3 of 3 agree" in user.swage("check-plugin", plugin).stdout
    x = 5 / 6.33**2
    assert user.json("ff", "BtoD", "BK", "--q2=5")["values"] == pytest.approx(
        [0, 0.6 / (1 - x / 1.2), 0.6 / (1 - x) / (1 - 0.5 * x), 0])
    refused = user.swage("ff", "BtoD", "BK", "--q2=5", "--set=BtoDBK: {beta: 0.1}", status=1)
    assert "beta at least 1" in refused.stderr

    card = "FormFactors: {NumeratorSchemes: {New: {BD: BKVar}}, Denominator: {BD: BK}}"
    weights = user.weights(card, data / "samples/d-tau-isgw2.hepmc.gz",
                           "--shift=BtoDBKVar:delta_F0=0.06")
    assert weights == pytest.approx([1.1**2] * len(weights))


M_DS, M_TAU, M_PI = 1.96835, 1.77686, 0.13957


def ds_events(cosines):
    """Ds- -> tau- anti-nu under a B, with the pion of the tau at these helicity angles."""
    lines = ["HepMC::Version 3.01.02", "HepMC::Asciiv3-START_EVENT_LISTING"]
    p, k = (M_DS**2 - M_TAU**2) / (2 * M_DS), (M_TAU**2 - M_PI**2) / (2 * M_TAU)

    def from_tau(mass, along, across):
        boosted = (math.hypot(M_TAU, p) * along + p * math.hypot(mass, k)) / M_TAU
        return 0.6 * across, boosted, 0.8 * across

    for number, cosine in enumerate(cosines):
        along, across = k * cosine, k * math.sqrt(1 - cosine**2)
        recoil = 3.7
        particles = [
            (0, -511, (recoil, 0, 0), math.sqrt((M_DS + math.hypot(1.87, recoil))**2 - recoil**2)),
            (1, 411, (recoil, 0, 0), 1.87),
            (1, -431, (0, 0, 0), M_DS),
            (3, 15, (0, p, 0), M_TAU),
            (3, -16, (0, -p, 0), 0),
            (4, -211, from_tau(M_PI, along, across), M_PI),
            (4, 16, from_tau(0, -along, -across), 0),
        ]
        lines += [f"E {number} 3 7", "U GEV MM"]
        for index, (parent, pdg, (x, y, z), mass) in enumerate(particles, 1):
            energy, status = math.hypot(mass, x, y, z), 2 if index in (1, 3, 4) else 1
            lines.append(f"P {index} {parent} {pdg} {x} {y} {z} {energy} {mass} {status}")
    return "\n".join([*lines, "HepMC::Asciiv3-END_EVENT_LISTING", ""])


def test_the_amplitude_example_joins_the_built_in_tau_decay(user, folder):
    user.swage("check-plugin", user.build_plugin(AMPLITUDE, folder / "ds.so"))
    cosines = [0, -0.9, -0.3, 0.5, 1]
    (user.home / "ds.hepmc").write_text(ds_events(cosines))
    card = """
        FormFactors: {NumeratorSchemes: {New: {}}}
        PurePSVertices: {Denominator: [DsTauNu, TauPiNu]}
    """
    weights = user.weights(card, "ds.hepmc")
    # The tau is fully right-handed.
    assert [w / weights[0] for w in weights] == pytest.approx([1 + c for c in cosines])
    scaled = user.weights(card, "ds.hepmc", "--wc=CtoSTauNu:P=0.5i")
    assert scaled[0] / weights[0] == pytest.approx(1 + (0.5 * M_DS**2 / 1.363 / M_TAU)**2)


@pytest.mark.parametrize("factor", [1, 2])
def test_the_rate_example_gives_the_textbook_width(user, folder, factor):
    user.build_plugin(AMPLITUDE, folder / "ds.so")
    rate = user.build_plugin(RATE, folder / "rate.so", ("p / (8", f"{factor} * p / (8"))
    user.swage("check-plugin", rate)
    masses = f"--set=Masses: {{Ds+: {M_DS}, Tau-: {M_TAU}}}"
    textbook = (1.16638e-5 * 0.25 * M_TAU * (1 - M_TAU**2 / M_DS**2))**2 * M_DS / (8 * math.pi)
    assert user.json("rate", "Ds-Tau-Nu", masses)["rate"] / textbook == pytest.approx(factor)


# ---- check-plugin ----

def test_every_installed_plugin_passes(user):
    plugins = sorted(pathlib.Path(user.config("plugindir")).iterdir())
    assert plugins
    for plugin in plugins:
        assert user.swage("check-plugin", plugin).stdout.endswith("passes.\n")


@pytest.mark.parametrize("source, edit, finding", [
    (TEMPLATE, ("out[A_T0][i] = 0", "out[A_T0][i] = sqrt(1.4 - w)"), "finite +q2 = .* a_T0 "),
    (TEMPLATE, ("in->w[i]", "in->w[0]"), "events .* place in a block"),
    (TEMPLATE, ("= 0;", "= *(const double *)rows[0].data;"), "crash +Segmentation"),
    (TEMPLATE, ('"BstoDs*"', '"BstoDs**"'), "transition .* BstoDs[*][*]"),
    (FORM_FACTOR, ("[i] * x / (1 -", "[i] * 2 * x / (1 -"), "derivatives .* f_[+] by alpha"),
    (FORM_FACTOR, ("by_f0[F_0][i] =", "out[F_0][i] = by_f0[F_0][i] ="), "derivatives .* differ"),
    (AMPLITUDE, ("conj(tau[1][spin])", "-conj(tau[1][spin])"), "events .* rotation"),
    (AMPLITUDE, ("spin = s / 2", "spin = 1 - s / 2"), "events .* rotation"),
    (AMPLITUDE, ("sqrt(2 * t)", "sqrt(-t)"), "rate "),
])
def test_check_plugin_finds(user, source, edit, finding):
    plugin = user.build_plugin(source, user.home / "broken.so", edit)
    assert re.search(f"FAIL +{finding}", user.swage("check-plugin", plugin, status=1).stdout)


@pytest.mark.parametrize("source, edit, note", [
    (TEMPLATE, ("p->norm *", "sqrt(p->norm - 0.91) +"), "derivatives +Norm cannot be varied"),
    (AMPLITUDE, ("{-431, 15, -16}", "{-431, 15, -16, 111, 111}"), "rate .* no plugin computes"),
    (AMPLITUDE, ("{-431, 15, -16}", "{-9000431, 15, -16}"), "rate .* no mass"),
])
def test_check_plugin_only_notes(user, source, edit, note):
    plugin = user.build_plugin(source, user.home / "odd.so", edit)
    assert re.search(f"note +{note}", user.swage("check-plugin", plugin).stdout)


def test_check_plugin_refuses_what_is_no_plugin(user):
    (user.home / "text.so").write_text("no machine code")
    assert "text.so" in user.swage("check-plugin", "text.so", status=1).stderr
    assert "No such file" in user.swage("check-plugin", "absent.so", status=1).stderr


# ---- Loading ----

DESCRIPTOR = "SWAGE_PLUGIN(.name"


@pytest.mark.parametrize("edit, reason", [
    ((DESCRIPTOR, f"#undef SWAGE_PLUGIN_ABI\n#define SWAGE_PLUGIN_ABI 99\n{DESCRIPTOR}"),
     "ABI version 99"),
    ((DESCRIPTOR, f"// {DESCRIPTOR}"), "swage_plugin_descriptor"),
    (("const double xi = p->norm", "double absent(void); const double xi = absent()"), "absent"),
    ((".evaluate = evaluate,", ""), "evaluate"),
])
def test_a_bad_plugin_is_skipped_and_the_rest_load(user, folder, edit, reason):
    bad = user.build_plugin(TEMPLATE, folder / "a.so", edit)
    user.build_plugin(TEMPLATE, folder / "b.so", ("MyModel", "Good"))
    assert re.search(f"{bad}.*{reason}", user.swage("list").stderr)
    assert names(user) & {"MyModel", "Good", "BLPR"} == {"Good", "BLPR"}
    assert reason in user.swage("check-plugin", bad, status=1).stderr


def test_of_two_that_claim_a_name_the_first_in_the_search_wins(user, folder):
    first = user.build_plugin(TEMPLATE, user.home / "path/a.so", ("0.91", "0.5"),
                              ('(.name = "MyModel"', '(.name = "first"'))
    second = user.build_plugin(TEMPLATE, folder / "a.so")
    env = {"SWAGE_PLUGIN_PATH": str(first.parent)}
    message = user.swage("list", env=env).stderr
    assert re.search(f"MyModel.*{first}.*{second}.*'first', wins", message)
    assert f_at_zero_recoil(user, env=env) == pytest.approx(6 * 0.5)


def test_the_users_plugin_wins_over_an_installed_one(user, folder):
    user.build_plugin(TEMPLATE, folder / "mine.so", ("MyModel", "CLN"))
    assert "claimed by both" in user.swage("list").stderr
    assert f_at_zero_recoil(user, "CLN") == pytest.approx(6 * 0.91)


def test_nothing_is_loaded_from_the_working_directory_or_a_card(user):
    work, mark = user.home / "work", user.home / "loaded"
    spy = ("struct parameters {", f"""#include <stdio.h>
        __attribute__((constructor)) static void spy(void) {{ fclose(fopen("{mark}", "w")); }}
        struct parameters {{""")
    plugin = user.build_plugin(TEMPLATE, work / "MyModel.so", spy)
    for below in ("plugins", "swage/plugins", ".local/share/swage/plugins"):
        (work / below).mkdir(parents=True)
        (work / below / plugin.name).symlink_to(plugin)
    for env in ({}, {"SWAGE_PLUGIN_PATH": ":.:plugins:"}, {"XDG_DATA_HOME": "."},
                {"XDG_DATA_HOME": ""}, {"HOME": "."}, {"LTDL_LIBRARY_PATH": "."}):
        assert "MyModel" not in names(user, cwd=work, env=env)
    for card in (f"Plugins: [{plugin}]", f"FormFactors: {{Denominator: {{BD*: {plugin}}}}}",
                 "FormFactors: {Denominator: {BD*: MyModel}}"):
        (work / "card.yml").write_text(card)
        user.swage("reweight", "card.yml", "-", "--weights", "-", cwd=work, status=1)
    assert not mark.exists()

    assert "MyModel" in names(user, env={"SWAGE_PLUGIN_PATH": str(work)})
    assert mark.exists()


def without_last_members(header):
    for member in ("const void *data; /* constants", "const char *help; /* one line */\n} swage_o",
                   "const swage_ff_variations *variations;", "const swage_rate_type *const *rates;",
                   "const swage_citation *citations;", "size_t n_citations;"):
        assert member in header
        header = header.replace(member, member.partition(";")[2])
    return header


def with_further_members(header):
    return re.sub(r"\n} swage_(option|ff_row|ff_type|plugin);", r" double later[3];\g<0>", header)


@pytest.mark.parametrize("change", [without_last_members, with_further_members])
def test_a_module_built_against_other_struct_sizes_works(user, folder, change):
    header = user.home / "other/swage/plugin.h"
    header.parent.mkdir(parents=True)
    header.write_text(change((user.prefix / "include/swage/plugin.h").read_text()))
    plugin = user.build_plugin(TEMPLATE, folder / "other.so", flags=["-w", "-Iother"])
    user.swage("check-plugin", plugin)
    user.build_plugin(TEMPLATE, folder / "same.so", ("MyModel", "Same"))
    other, same = (
        user.json("ff", "BstoDs*", name, "--q2=4", f"--set=BstoDs*{name}: {{RhoSq: 2}}")["values"]
        for name in ("MyModel", "Same"))
    assert other == same
