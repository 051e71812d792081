"""The amplitudes that belong to EvtGen's models, and the transitions that act only on request."""

import gzip
import json

import numpy as np
import pytest

import swage
from swage import denominator

pytestmark = pytest.mark.filterwarnings("ignore::swage.SwageWarning")

TARGETS = {"slpole": {"BD**": "ISGW2", "BRho": "ISGW2", "BPi": "ISGW2"},
           "tau-decays": {"BD": "CLN", "BD*": "CLN"},
           "lambda-b": {"LbLc": "PCR", "LbLc*2595": "PCR", "LbLc*2625": "PCR"},
           "bc": {"BcJpsi": "EFG", "BcPsi2s": "BC_VMN 2", "BcD": "BC_SMN 2", "BcD*": "BC_VMN 2"}}


def card(denominator, **schemes):
    return {"FormFactors": {"Denominator": denominator, "NumeratorSchemes": schemes}}


def particle_rows(text):
    return [[line.split() for line in event.splitlines() if line.startswith("P ")]
            for event in text.split("\nE ")[1:]]


def moved(text, matrix):
    """The events with a Lorentz transformation of their momenta."""
    lines = text.splitlines()
    for index, row in enumerate(line.split() for line in lines):
        if row[:1] == ["P"]:
            p = matrix @ np.array(row[4:8], dtype=float)
            lines[index] = " ".join([*row[:4], *(f"{x:.17g}" for x in p), *row[8:]])
    return "\n".join([*lines, ""])


@pytest.mark.parametrize("name", TARGETS)
def test_weights_do_not_depend_on_the_frame(data, tmp_path, name):
    rotation = np.eye(4)
    rotation[:3, :3] = np.linalg.qr(np.random.default_rng(1).normal(size=(3, 3)))[0]
    rotation[:3, :3] *= np.linalg.det(rotation)
    boost = np.array([[1.25, 0, 0, 0.75], [0, 1, 0, 0], [0, 0, 1, 0], [0.75, 0, 0, 1.25]])
    sample = data / f"decay-files/{name}.hepmc.gz"
    (tmp_path / "moved.hepmc").write_text(moved(gzip.open(sample, "rt").read(), boost @ rotation))
    run = card({"DecayFile": str(data / f"decay-files/{name}.dec")}, New=TARGETS[name])
    weights = swage.reweight(run, sample).weights["New"]
    assert np.ptp(weights) > 0.1
    assert swage.reweight(run, tmp_path / "moved.hepmc").weights["New"] == pytest.approx(
        weights, rel=1e-7)


def test_flatq2_is_one_over_the_recoil(data):
    sample = data / "samples/d-mu-hqet2.hepmc.gz"
    weights = swage.reweight(card({"BD": "PHSP"}, New={"BD": "FLATQ2"}), sample).weights["New"]
    for weight, rows in zip(weights, particle_rows(gzip.open(sample, "rt").read())):
        parent, hadron = (np.array([row[4:9] for row in rows if abs(int(row[3])) in codes][0],
                                   dtype=float) for codes in ((511, 521), (411, 421)))
        energy = (parent[3] * hadron[3] - parent[:3] @ hadron[:3]) / parent[4]
        assert weight == pytest.approx(1 / np.sqrt(energy ** 2 - hadron[4] ** 2), rel=1e-6)


def bs_to_k_tau(path, n):
    """Decays at rest, on a grid in q2 and the tau's angle."""
    M, m, tau = 5.36688, 0.493677, 1.77686
    lines = ["HepMC::Version 3.03.00", "HepMC::Asciiv3-START_EVENT_LISTING"]
    grid = (np.arange(n) + 0.5) / n
    for number, (x, y) in enumerate((x, y) for x in grid for y in grid):
        q2, cosine = tau ** 2 + x * ((M - m) ** 2 - tau ** 2), 2 * y - 1
        energy, k = (M * M + q2 - m * m) / (2 * M), (q2 - tau ** 2) / (2 * np.sqrt(q2))
        recoil = np.sqrt(energy ** 2 - q2)
        neutrino = np.array([k * np.sqrt(1 - cosine ** 2), 0,
                             k * (energy * cosine + recoil) / np.sqrt(q2),
                             k * (energy + recoil * cosine) / np.sqrt(q2)])
        lines += [f"E {number} 1 4", "U GEV MM", f"P 1 0 -531 0 0 0 {M} {M} 2"]
        for index, (code, p, mass) in enumerate([
                (321, [0, 0, -recoil, M - energy], m),
                (15, np.array([0, 0, recoil, energy]) - neutrino, tau), (-16, neutrino, 0)]):
            lines.append(f"P {index + 2} 1 {code} {' '.join(f'{x:.17g}' for x in p)} {mass} 1")
    path.write_text("\n".join([*lines, "HepMC::Asciiv3-END_EVENT_LISTING", ""]))
    return path


def test_isgw2_has_a_ceiling_for_bs_to_k_tau(tmp_path):
    (tmp_path / "k.dec").write_text(
        "Decay anti-B_s0\n1 K+ tau- anti-nu_tau ISGW2;\nEnddecay\nEnd\n")
    events = bs_to_k_tau(tmp_path / "events.hepmc", 20)
    run = card({"DecayFile": str(tmp_path / "k.dec")}, New={"BsK": "ISGW2"})
    weights = swage.reweight(run, events).weights["New"]
    squares = swage.reweight(card({"BsK": "PHSP"}, New={"BsK": "ISGW2"}), events).weights["New"]
    assert weights == pytest.approx(np.maximum(squares / (250 * 1.16638e-5 ** 2), 1), rel=1e-9)
    assert 1.12 < weights.max() < 1.15  # EvtGen's events pass the ceiling by up to 14%


def test_new_transitions_act_only_on_request(data):
    sample = data / "decay-files/lambda-b-proton.hepmc.gz"
    with pytest.raises(swage.InvalidError, match="50 unmatched"):
        swage.reweight(card({"LbLc": "PCR"}, New={"LbLc": "BLRS"}), sample)
    weights = swage.reweight(card({"LbP": "PCR"}, New={"LbP": "EvtGenLQCD"}), sample).weights["New"]
    assert np.all(weights != 1)


def test_samples_follow_their_decay_files(extra_data):
    folder = extra_data / "generators/samples"
    for sample in json.loads((folder / "weights.json").read_text())["samples"]:
        if sample["file"].split(".")[0] in ("slpole", "tau-decays", "lambda-b", "belle2-llsw"):
            files = [str(folder / name) for name in sample["decay_files"]]
            found = denominator.check(card({"DecayFile": files}), folder / sample["file"])
            assert found.p_value > 0.01, f"{sample['file']}\n{found}"


def test_models_and_corrections_are_listed(command):
    models = json.loads(command("list", "--models", "--format", "json").stdout)
    assert {"HQET2", "ISGW2", "BTOXELNU BGL", "TAUHADNU"} <= {model["name"] for model in models}
    assert "HELAMP" not in command("list", "--models").stdout
    assert "BreitWigner" in command("list", "--corrections").stdout
    command("list", "--models", "--plugins", status=2)
