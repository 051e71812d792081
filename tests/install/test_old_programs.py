"""Programs and plugins that were built with the headers of 1.0.0 run on today's library."""

import pytest

COMPILERS = {".c": ["cc", "-std=c11"], ".cc": ["c++", "-std=c++17"]}


@pytest.fixture
def release(data):
    return data / "release-1.0.0"


def build(user, source, headers, name, *flags):
    user.run(*COMPILERS[source.suffix], "-O0", *(f"-I{folder}" for folder in headers), source,
             "-o", name, *flags)
    return user.home / name


@pytest.mark.parametrize("name", ["host.c", "ratio.cc", "reweight.c"])
def test_a_host_prints_what_it_does_with_todays_headers(user, moved, release, name):
    arguments = {"host.c": [moved / "lib/libswage.so.1"], "ratio.cc": [],
                 "reweight.c": [moved / "share/swage/demo/dst-tau-isgw2.hepmc.gz", "out.swage"]}
    outputs = []
    for root in release, moved:
        program = build(user, release / "share/examples" / name, [root / "include"], "host",
                        *user.config("libs").split(), "-ldl")
        outputs.append(user.run(program, *arguments[name]).stdout)
    assert outputs[0] == outputs[1] and any(letter.isdigit() for letter in outputs[0])


def test_the_plugins_load_and_give_their_numbers(user, release, data):
    sources = [*(release / "share/examples/plugins").glob("*.c"),
               release / "share/plugin-template/plugin.c"]
    for source in sources:
        build(user, source, [release / "include"], f"{source.stem}.so", "-shared", "-fPIC", "-lm")
    env = {"SWAGE_PLUGIN_PATH": str(user.home)}
    for name in "amplitude", "form_factor", "plugin":
        assert "passes" in user.swage("check-plugin", f"./{name}.so").stdout
    listed = user.swage("list", "--plugins", env=env).stdout
    assert all(f"{user.home}/{source.stem}.so" in listed for source in sources)
    assert "skipped" not in listed

    card = "FormFactors: {NumeratorSchemes: {New: {BD: BKVar}}, Denominator: {BD: BK}}"
    weights = user.weights(card, data / "samples/d-tau-isgw2.hepmc.gz",
                           "--shift=BtoDBKVar:delta_F0=0.06", env=env)
    assert weights == pytest.approx([1.1**2] * 200)


HAMMER_PROGRAM = """
#include <Hammer/Hammer.hh>
#include <iostream>

int main() {
    Hammer::Hammer ham;
    ham.addFFScheme("New", {{"BD", "BLPR"}});
    ham.setFFInputScheme({{"BD", "BLPR"}});
    ham.setUnits("GeV");
    ham.initRun();
    Hammer::Process process;
    const auto b = process.addParticle({{5.27964, 0, 0, 0}, -511});
    const auto d = process.addParticle({{2.21323704, -0.60573987, -1.00035616, -0.18760025}, 411});
    const auto mu = process.addParticle({{2.11485686, 0.85101506, 1.91826695, 0.23975231}, 13});
    const auto nu = process.addParticle({{0.9515461, -0.2452752, -0.91791079, -0.05215206}, -14});
    process.addVertex(b, {d, mu, nu});
    ham.initEvent();
    ham.addProcess(process);
    ham.processEvent();
    ham.setWilsonCoefficients("BtoCMuNu", {{"V_qLlL", 1.0}});
    std::cout << ham.getWeight("New");
}
"""


def test_hammers_classes_of_that_release_work(user, release):
    (user.home / "old.cc").write_text(HAMMER_PROGRAM)
    program = build(user, user.home / "old.cc", [release / "include"], "old",
                    *user.config("libs").split())
    assert float(user.run(program).stdout) == pytest.approx(4)
