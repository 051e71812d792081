"""Which decays a run takes, and how it reports those that it passes over."""

import re
import warnings

import pytest

CARD = """\
FormFactors:
  NumeratorSchemes:
    New: {BD: BLPR, BD*: BLPR}
  Denominator: {BD: ISGW2, BD*: ISGW2}
Histograms:
  q2: {Axes: [{Of: q2, Edges: [0, 6, 12]}], Collapse: false}
"""


@pytest.fixture
def reweight(command, data, tmp_path):
    """Runs the command with more lines of the card, into run.swage."""
    def run(events, more="", *flags, card=CARD, status=0, output="run.swage"):
        (tmp_path / "card.yml").write_text(card + more)
        return command("reweight", tmp_path / "card.yml", data / "passed-over" / events, "-o",
                       tmp_path / output, *flags, status=status)

    return run


@pytest.fixture
def bins(command, tmp_path):
    return lambda name="run.swage": command.json("eval", tmp_path / name, "--histogram", "q2")


def recode(sample, path, old, new, events):
    """Gives a particle another code in the first few events."""
    changed = [re.sub(rf"(?m)^(P \S+ \S+ -?){old} ", rf"\g<1>{new} ", event)
               for event in sample.events[:events]]
    assert all(a != b for a, b in zip(changed, sample.events))
    return sample.write(path, changed + sample.events[events:20])


@pytest.mark.parametrize("more", ["", "Processes: {Include: [BDMuNu]}"])
def test_a_hadronic_b_is_not_accepted(reweight, bins, more):
    assert "2 ok, 1 unmatched" in reweight("other-b.hepmc", more).stderr
    assert bins()["sum_w"] == pytest.approx([0, 1.7406], abs=1e-4)


@pytest.mark.parametrize("more", ["Options: {Swage: {Bystanders: true}}",
                                  "Processes: {Include: [BDMuNu, DsTauNu]}"])
def test_observables_come_from_the_b_with_an_amplitude(reweight, bins, tmp_path, more):
    assert "3 ok" in reweight("other-b.hepmc", more, "--keep-events").stderr
    reweight(tmp_path / "run.swage", more, output="again.swage")
    for name in "run.swage", "again.swage":
        assert bins(name)["sum_w"] == pytest.approx([1, 1.7406], abs=1e-4)


def test_the_starter_card_includes_what_it_reweights(command, reweight, data):
    card = command.json("info", data / "passed-over/hadronic-first.hepmc")["card"]
    assert "Processes:\n  Include:\n    - BD*MuNu\nFormFactors" in card
    assert "3 ok, 1 unmatched" in reweight("hadronic-first.hepmc", card=card).stderr


def test_a_b_decay_without_an_amplitude_is_counted(reweight, sample, tmp_path):
    events = recode(sample, tmp_path / "events.hepmc", 413, 9000413, 3)
    report = reweight(events).stderr
    assert "17 ok, 3 unmatched" in report
    assert "3  no amplitude: B0(-9000413)NutTau+\n" in report
    assert "warning: some semileptonic b decays have no amplitude" in report
    report = reweight(events, "Processes: {Include: [BD*TauNu]}").stderr
    assert "3  excluded by the card: B0(-9000413)NutTau+\n" in report and "warning" not in report


def test_an_ignored_tau_decay_is_counted(reweight, sample, tmp_path):
    events = recode(sample, tmp_path / "events.hepmc", 14, 12, 5)
    chain = "B0D*-NutTau+, Tau+NutbarMu+Nue"
    report = reweight(events).stderr
    assert "20 ok" in report and f"5  tau decay ignored: {chain}\n" in report
    assert "warning: some tau decays have no amplitude" in report


def test_a_switched_off_amplitude_is_no_surprise(command, reweight, sample):
    name = re.search(r"(?m)^(Tauto\S*(Ell|Lep)\S*)", command("list", "--amplitudes").stdout)[1]
    report = reweight(sample.path, f"Options: {{Amplitudes: {{{name}: false}}}}").stderr
    assert "200  excluded by the card: B0D*-NutTau+, Tau+" in report and "warning" not in report


def test_events_outside_a_histogram_are_counted(reweight, sample):
    n = ((sample.q2() < 6) | (sample.q2() >= 8)).sum()
    report = reweight(sample.path, "  part: {Axes: [{Of: q2, Edges: [6, 8]}]}").stderr
    assert f"{n}  outside the histogram: part\n" in report and "warning" not in report
    for flow in "true", "false":
        report = reweight(sample.path, f"  mev: {{Axes: [{{Of: q2, Edges: [3e6, 11e6]}}], "
                                       f"Flow: {flow}}}").stderr
        assert "histogram 'mev': every event is outside its edges" in report
        assert ("200  outside the histogram: mev" in report) == (flow == "false")


def test_python_gives_the_summary_of_the_command(reweight, sample, tmp_path):
    import swage

    events = recode(sample, tmp_path / "events.hepmc", 413, 9000413, 3)
    more = "  part: {Axes: [{Of: q2, Edges: [6, 8]}]}"
    report = reweight(events, more, "--full-summary").stderr
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        summary = swage.reweight(CARD + more, events).summary
    assert len(caught) == 1 and str(caught[0].message) in report
    assert summary.table() in report
    assert summary.no_amplitude == {"B0(-9000413)NutTau+": 3} and summary.reweighted == 17
    assert (summary + summary).outside == {"part": 2 * summary.outside["part"]}


def test_a_rule_that_forbids_nothing(reweight):
    rules = "Processes: {Include: [BDMuNu, BD*MuNu], Forbid: [BDMuNu]}"
    assert "Forbid: [BDMuNu] has no effect" in reweight("d-decays.hepmc", rules).stderr
    report = reweight("two.hepmc", rules).stderr
    assert "1  excluded by the card: B" in report and "warning" not in report


@pytest.mark.parametrize("saved, wanted, is_wider", [
    ("{Include: [BD*MuNu]}", "{Include: [BD*MuNu, BDMuNu]}", True),
    ("{Include: [BD*MuNu]}", "{Include: [BD*EllNu]}", True),
    ("{Include: [[BD*MuNu, D*DPi], BDMuNu]}", "{Include: [BD*MuNu]}", True),
    ("{Include: [BD*MuNu, BDMuNu], Forbid: [BDMuNu]}", "{Include: [BD*MuNu, BDMuNu]}", True),
    ("{Include: [BD*MuNu, BDMuNu]}", "{Include: [BDMuNu]}", False),
    ("{Include: [BD*MuNu, BD*ENu]}", "{Include: [BD*EllNu]}", False),
    ("{Include: [BDMuNu]}", "{Include: [BDNuMu, [BDMuNu, DKPi]]}", False),
    ("{Include: [BD*MuNu]}", "~", False),
    ("~", "{Include: [BD*MuNu]}", False)])
def test_saved_events_under_another_card(reweight, tmp_path, saved, wanted, is_wider):
    reweight("two.hepmc", f"Processes: {saved}", "--keep-events")
    done = reweight(tmp_path / "run.swage", f"Processes: {wanted}", output="again.swage",
                    status=int(is_wider))
    assert ("saved without some decays that the card accepts" in done.stderr) == is_wider


def test_saved_decays_that_a_card_leaves_out_are_counted(reweight, tmp_path):
    reweight("two.hepmc", "", "--keep-events")
    done = reweight(tmp_path / "run.swage", "Processes: {Include: [BD*MuNu]}", output="again.swage")
    assert "1  excluded by the card: B0D-NumMu+\n" in done.stderr
