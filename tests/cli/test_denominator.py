"""The check of a sample against its denominator."""

import gzip
import json
import math

import numpy as np
import pytest

import swage
from swage import denominator
from swage.denominator._statistics import chi_square_tail

CLN = {"FormFactors": {"Denominator": {"BD*": "CLN"}},
       "Options": {"BtoD*CLN": {"RhoSq": 1.122, "F1": 0.908, "R1": 1.27, "R2": 0.852, "R0": 1.15}}}
ISGW2 = {"FormFactors": {"Denominator": {"BD*": "ISGW2"}}}


def split_events(path):
    text, end, _ = gzip.open(path, "rt").read().partition("HepMC::Asciiv3-END_EVENT_LISTING\n")
    start, *events = text.split("\nE ")
    return start + "\n", ["E " + event.rstrip("\n") + "\n" for event in events], end


def test_the_right_model_passes_and_another_fails(extra_data):
    sample = extra_data / "samples/dst-mu-cln.hepmc.gz"
    right = denominator.check(CLN, sample)
    assert right.events == sum(decay.decays for decay in right.decays) == 5000
    assert right.p_value > 0.05 and "agrees with" in str(right)
    wrong = denominator.check(ISGW2, sample)
    assert wrong.p_value < 0.01 and "does NOT follow" in str(wrong)


def test_p_values_of_subsamples_are_uniform(extra_data, tmp_path):
    start, events, end = split_events(extra_data / "samples/dst-mu-cln.hepmc.gz")
    p_values = []
    for k in range(100):
        (tmp_path / "part.hepmc").write_text(start + "".join(events[50 * k:50 * k + 50]) + end)
        p_values.append(denominator.check(CLN, tmp_path / "part.hepmc", seed=k).p_value)
    distance = abs(np.sort(p_values) - (np.arange(100) + 0.5) / 100).max() + 0.005
    assert distance < 0.134  # Kolmogorov's limit at the 5% level


def test_phase_space_is_told_from_cln(data):
    sample = data / "samples/dst-mu-phsp.hepmc.gz"
    assert denominator.check(CLN, sample).p_value < 0.001
    assert denominator.check(data / "cards/dst-mu-phsp.yml", sample).p_value > 0.01


def test_a_tau_without_its_spin_is_noticed(data):
    sample = data / "samples/d-tau-isgw2.hepmc.gz"
    card = {"FormFactors": {"Denominator": {"BD": "ISGW2"}}}
    assert denominator.check(card, sample).p_value > 0.01
    flat = denominator.check({**card, "PurePSVertices": {"Denominator": ["TauPiNu", "TauEllNuNu"]}},
                             sample)
    assert flat.p_value < 0.001
    assert all(decay.p_values["phi_h"] < 0.01 for decay in flat.decays)


def test_distributions_hold_every_decay(data):
    check = denominator.check(ISGW2, data / "samples/dst-tau-isgw2.hepmc.gz", most_events=150)
    (decay,) = check.decays
    assert check.events == decay.decays == 150 and len(decay.distributions) == 6
    for bins in decay.distributions.values():
        assert bins.observed.sum() == 150 and bins.expected.sum() == pytest.approx(150, rel=1e-5)


def test_the_tail_of_chi_square():
    assert chi_square_tail(3.841458820694124, 1) == pytest.approx(0.05)
    assert chi_square_tail(11.344866730144373, 3) == pytest.approx(0.01)
    assert chi_square_tail(37.566234786625074, 20) == pytest.approx(0.01)
    assert chi_square_tail(3, 2) == pytest.approx(math.exp(-1.5))


def test_samples_that_cannot_be_checked(data, tmp_path):
    sample = data / "samples/dst-mu-cln.hepmc.gz"
    with pytest.raises(swage.InvalidError, match="none of the 200 events has a decay"):
        denominator.check({**CLN, "Include": ["BDTauNu"]}, sample)
    start, events, end = split_events(sample)
    weighted = ["\n".join([*(line for line in event.splitlines()[:2] if line[0] != "W"),
                           f"W {1 + k}",
                           *(line for line in event.splitlines()[2:] if line[0] != "W"), ""])
                for k, event in enumerate(events[:3])]
    (tmp_path / "weighted.hepmc").write_text(start + "".join(weighted) + end)
    with pytest.raises(swage.InvalidError, match="needs unweighted events, but event 1"):
        denominator.check(CLN, tmp_path / "weighted.hepmc")


def test_the_command(command, data, tmp_path):
    arguments = [data / "cards/dst-mu-cln.yml", data / "samples/dst-mu-cln.hepmc.gz"]
    done = command("check-denominator", *arguments, "--plot", tmp_path / "check.png")
    assert "Any cut voids this check" in done.stdout and "200 events" in done.stdout
    assert (tmp_path / "check.png").read_bytes().startswith(b"\x89PNG")
    found = json.loads(command("check-denominator", *arguments, arguments[1], "--format", "json",
                               "--events", "300", "--set", "BtoD*CLN_gen: {RhoSq: 2.2}").stdout)
    assert found["events"] == 300 and found["p_value"] < 0.01
