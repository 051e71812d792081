"""swage list, options, ff, rate and cite."""

import json

import numpy as np
import pytest


def test_list(command):
    classes = command.json("list")
    assert len({(c["prefix"], c["name"]) for c in classes}) == len(classes) >= 117
    vector = {c["name"]: c for c in command.json("list", "BtoD*")}
    assert {c["prefix"] for c in vector.values()} == {"BtoD*"}
    assert vector["CLN"]["variations"] == []
    assert "delta_RhoSq" in vector["CLNVar"]["variations"]
    assert vector["CLN"]["plugin"] in [p["name"] for p in command.json("list", "--plugins")]
    assert "BLPRVar" in command("list", "BtoD*").stdout
    assert "did you mean 'BtoD*'" in command("list", "btod*", status=1).stderr


def test_list_amplitudes(command):
    names = [amplitude["name"] for amplitude in command.json("list", "--amplitudes")]
    table = command("list", "--amplitudes").stdout
    assert "TautoKNu" in names and all(name in table for name in names)
    assert 0 < len(command.json("list", "--amplitudes", "BtoD*")) < len(names)


def test_options(command):
    lines = command("options", "BtoD*CLN").stdout.splitlines()
    assert lines[0] == "BtoD*CLN:"
    assert any(line.split()[:3] == ["RhoSq:", "1.207", "#"] for line in lines)
    assert "RhoSq: 2 " in command("options", "BtoD*CLN", "--set", "BtoD*CLN: {RhoSq: 2}").stdout
    assert "did you mean 'BtoD*CLN'" in command("options", "BtoD*CNL", status=1).stderr


def test_all_options_read_back(command, tmp_path):
    text = command("options").stdout
    card = tmp_path / "card.yml"
    card.write_text("Options:\n" + "".join("  " + line for line in text.splitlines(True)))
    done = command("options", "--card", card)
    assert (done.stdout, done.stderr) == (text, "")


@pytest.mark.parametrize("family, index", [("cln", 0), ("cln", -1), ("rct", 0), ("rct", -1)])
def test_ff(command, data, family, index):
    case = json.loads((data / "reference" / "ff" / f"{family}.json").read_text())[index]
    arguments = ["ff", case["prefix"], case["name"],
                 *(f"--{key}={case[key]}" for key in ("q2", "s1", "s2") if key in case),
                 "--masses", f"{case['m_parent']},{case['m_daughter']}",
                 "--pdg", ",".join(map(str, case["pdg"])),
                 "--set", json.dumps({case["prefix"] + case["name"]: case["options"]})]
    result = command.json(*arguments)
    expected = np.array(case["values"])
    assert np.abs(np.array(result["values"]) - expected).max() <= case["rtol"] * abs(expected).max()
    table = command(*arguments).stdout.splitlines()[1:]
    assert [line.split()[0] for line in table] == result["components"]


def test_ff_with_a_shift(command):
    result = command.json("ff", "BtoD", "CLNVar", "--q2", 4, "--shift=BtoDCLNVar:delta_RhoSq=0.5")
    rows = np.array(result["values"])
    column = 1 + result["variations"].index("delta_RhoSq")
    assert result["shifted"] == pytest.approx(rows[:, 0] + 0.5 * rows[:, column], rel=1e-13)


@pytest.mark.parametrize("vertex, name, published", [
    ("B0barD+%s-Nu", "BLPR", 0.299), ("B0barD*+%s-Nu", "BLPR", 0.257), ("LbLc%sNu", "BLRS", 0.324)])
def test_published_ratios(command, vertex, name, published):
    tau, muon = (command.json("rate", vertex % lepton, name)["rate"] for lepton in ("Tau", "Mu"))
    assert tau / muon == pytest.approx(published, abs=1e-3)


@pytest.mark.parametrize("value, z", [
    ("0.5", 0.5), ("-2i", -2j), ("1e-1-2E-1i", 0.1 - 0.2j), ("i", 1j), ("(+1-j)", 1 - 1j)])
def test_rate_with_a_coefficient(command, value, z):
    rate = ["rate", "B0barD*+Tau-Nu", "CLN"]
    changed = command.json(*rate, "--wc", f"BtoCTauNu:V_qLlL={value}")["rate"]
    assert changed == pytest.approx(abs(1 + z) ** 2 * command.json(*rate)["rate"], 1e-12, abs=0)


def test_rate_in_a_specialization(command, card):
    rate = ["rate", "B0barD*+Tau-Nu", "BLPR"]
    special = command.json(*rate, "--card", card, "--wc", "BtoCTauNu@LQ:g=0.8i")["rate"]
    general = command.json(*rate, "--wc=BtoCTauNu:S_qLlL=0.8i", "--wc=BtoCTauNu:T_qLlL=0.1i")
    assert special == pytest.approx(general["rate"], 1e-12, abs=0)


def test_rate_of_several_vertices(command):
    assert len(command("rate", "BDMuNu", "CLN").stdout.splitlines()) == 1 + 4
    assert "D*+D0Pi+ " in command("rate", "D*DPi").stdout
    assert "name one" in command("rate", "BDMuNu", "CLN", "--format=json", status=1).stderr


@pytest.mark.parametrize("arguments, words", [
    ("rate B0barD*+Tau-Nu BLRP", "'BLPR'"),
    ("rate B0barD*+Tau-Nu", "NAME"),
    ("rate B0barD*+Tua-Nu BLPR", "Tua"),
    ("rate B0barD*+Tau-Nu BLPR --wc BtoCTauNu:T_qLL=1", "'T_qLlL'"),
    ("rate B0barD*+Tau-Nu BLPR --wc BtoCTauNu:T_qLlL=1e300", "too large"),
    ("ff BtoD CNL --q2 1", "'CLN'"),
    ("ff Btod CLN --q2 1", "'BtoD'"),
    ("ff BtoD BGL --q2 1000", "finite"),
])
def test_bad_input(command, arguments, words):
    done = command(*arguments.split(), status=1)
    assert words in done.stderr and done.stdout == ""


def test_cite(command, no_plugins, card, run_file):
    of_run = command("cite", run_file).stdout
    assert "{Caprini:1997mu," in of_run
    assert no_plugins("cite", run_file).stdout == of_run
    assert "{Caprini:1997mu," in command("cite", card).stdout


@pytest.mark.parametrize("name, vertices", [
    ("d-mu-hqet2", "BDMuNu"), ("y4s-both-cln", "BDMuNu, BDENu, BDTauNu, TauPiNu, TauEllNuNu")])
def test_a_numerator_of_pure_phase_space_is_the_inverse_of_such_a_denominator(
        weights, data, tmp_path, name, vertices):
    results = []
    for side in "Numerator", "Denominator":
        (tmp_path / "card.yml").write_text(
            "FormFactors:\n  NumeratorSchemes: {New: {BD: CLN, BD*: CLN}}\n"
            "  Denominator: {BD: CLN, BD*: CLN}\n" f"PurePSVertices: {{{side}: [{vertices}]}}")
        results.append(weights(tmp_path / "card.yml", data / f"samples/{name}.hepmc.gz")["New"])
    assert results[0] * results[1] == pytest.approx(1, rel=1e-12)
    assert results[0].max() > 2 * results[0].min()
