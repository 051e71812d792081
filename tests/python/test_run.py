"""Reweighting files, and run files, against the reference weights and the command."""

import json
import pickle
import threading

import numpy as np
import pytest
import swage
import yaml
from event_tables import split
from numpy.testing import assert_allclose, assert_array_equal

pytestmark = pytest.mark.filterwarnings("error::swage.SwageWarning", "ignore:.*is set, but has no")

POINT = {"BtoCTauNu:T_qLlL": 0.1 - 0.2j, "BtoD*BLPRVar:delta_RhoSq": 0.3}
FLAGS = ["--wc=BtoCTauNu:T_qLlL=0.1-0.2i", "--shift=BtoD*BLPRVar:delta_RhoSq=0.3"]


@pytest.mark.parametrize("sample", ["dst-tau-isgw2", "y4s-both-cln", "lb-lc-tau-pcr"])
def test_reference_weights(data, sample):
    cases = json.loads((data / "reference/weights.json").read_text())
    case, = (case for case in cases if case["sample"] == sample)
    point = {flag.split("=")[1]: complex(flag.split("=")[2].replace("i", "j"))
             for flag in case["flags"]}
    card, events = data / f"cards/{sample}.yml", data / f"samples/{sample}.hepmc.gz"
    for at, expected in (None, case["standard_model"]), (point, case["with_flags"]):
        result = swage.reweight(card, events, at)
        assert list(result.weights) == list(expected)
        for scheme, weights in expected.items():
            assert_allclose(result.weights[scheme][:len(weights)], weights, rtol=case["rtol"])
        assert result.ok.all() and result.summary.events == len(result.outcomes) == 200


def test_a_card_is_a_path_or_text_or_a_dict(card, events, tmp_path):
    (tmp_path / "card.yml").write_text(card)
    weights = [swage.reweight(form, events, options=more).weights["Check"] for form, more in (
        (card, "BtoD*CLN: {RhoSq: 1.3}"),
        (tmp_path / "card.yml", {"BtoD*CLN": {"RhoSq": np.float64(1.3)}}),
        (yaml.safe_load(card), {"BtoD*CLN": {"RhoSq": 1.3}}), (card, None))]
    assert_array_equal(weights[0], weights[1])
    assert_array_equal(weights[0], weights[2])
    assert np.abs(weights[0] - weights[3]).max() > 0.01


def test_outcomes_of_several_files_for_any_threads(card, events, data, tmp_path):
    start, texts, end = split(events)
    fields = texts[3].split("\nP 2 ")[1].split(" ")
    texts[3] = texts[3].replace(fields[2], "nan", 1)
    (tmp_path / "bad.hepmc").write_text(start + "".join(texts) + end)
    files = [events, data / "samples/pi-l-isgw2.hepmc.gz", tmp_path / "bad.hepmc"]
    card += "Processes: {Include: [BD*TauNu]}\n"
    with pytest.warns(swage.SwageWarning, match="399 ok, 200 unmatched, 1 failed") as seen:
        one, two = (swage.reweight(card, files, threads=n) for n in (1, 2))
    assert seen[0].filename == __file__
    expected = np.repeat([swage.Outcome.OK, swage.Outcome.UNMATCHED, swage.Outcome.OK], 200)
    expected[403] = swage.Outcome.FAILED
    assert_array_equal(one.outcomes, expected)
    assert one.summary.failures == {one.reasons[403]: 1} and list(one.reasons) == [403]
    weights = one.weights["Nominal"]
    assert np.isnan(weights[403]) and (weights[200:400] == 1).all()
    assert_array_equal(weights, two.weights["Nominal"])
    assert_allclose(one.run.histogram("fit", "Nominal").values().sum(), weights[one.ok].sum())


def test_histograms_add_up_over_calls_loads_and_merges(card, events, run, run_file, tmp_path):
    twice = swage.Run(card)
    assert twice.reweight(events, weights=False).weights == {}
    with pytest.warns(swage.SwageWarning, match="counted twice"):
        twice.reweight(events)
        loaded = swage.load([run_file, run_file])
    with pytest.warns(swage.SwageWarning, match="counted twice"):
        swage.merge(tmp_path / "sum.swage", [run_file, run_file])
        merged = swage.load(tmp_path / "sum.swage", "fit")
    single = run.histogram("fit", "Nominal", POINT)
    for other in twice, loaded, merged:
        double = other.histogram("fit", "Nominal", POINT)
        assert_allclose(double.values(), 2 * single.values(), rtol=1e-12)
        assert_allclose(double.variances(), 2 * single.variances(), rtol=1e-12)
    assert swage.info(tmp_path / "sum.swage", verify=True)["verified"]


def test_saved_events_fill_new_histograms(card, events, tmp_path):
    first = swage.reweight(card, events, POINT, keep_events=tmp_path / "events.swage")
    again = swage.reweight("Histograms: {w: {Axes: [{Of: w, Edges: [1, 1.2, 2]}]}}",
                           tmp_path / "events.swage", POINT)
    assert_allclose(again.weights["Nominal"], first.weights["Nominal"], rtol=1e-12)
    assert_allclose(again.run.histogram("w", "Nominal", POINT).values().sum(),
                    first.weights["Nominal"].sum())
    with pytest.raises(swage.InvalidError, match="also an input"):
        swage.reweight(card, tmp_path / "events.swage", keep_events=tmp_path / "events.swage")


@pytest.mark.parametrize("name", ["fit", "flow", "Total Sum of Weights"])
def test_histograms_are_the_commands(run, run_file, command, name):
    expected = command.json("eval", run_file, "--histogram", name, "--scheme", "Nominal", *FLAGS)
    histogram = run.histogram(name, "Nominal", POINT)
    flow = histogram.binning.flow
    assert_array_equal(histogram.values(flow).ravel(), expected["sum_w"])
    assert_array_equal(histogram.entries(flow).ravel(), expected["n"])
    assert (histogram.variances() is None) == (expected["sum_w2"] is None)
    uhi = command.json("eval", run_file, "--histogram", name, "--scheme", "Nominal", *FLAGS,
                       format="uhi")[name]
    assert {key: histogram.to_uhi()[key] for key in ("axes", "storage")} == {
        key: uhi[key] for key in ("axes", "storage")}


def test_the_plottable_protocol(run):
    fit, flow = (run.histogram(name, "Nominal") for name in ("fit", "flow"))
    q2 = fit.axes[0]
    assert fit.kind == "COUNT" and (q2.name, q2.label) == ("q2", "q2")
    assert list(q2) == [(3, 5), (5, 7), (7, 9), (9, 11)] and len(q2) == 4 and q2[-1] == (9, 11)
    assert q2 == run.histogram("leptoquark", "Check").axes[0] != flow.axes[0]
    assert not q2.traits.circular and not q2.traits.discrete
    with pytest.raises(IndexError):
        q2[4]
    filled = fit.entries() > 0
    assert_allclose(fit.counts()[filled], fit.values()[filled] ** 2 / fit.variances()[filled])
    assert fit.values(flow=True).shape == (6, 5) and not fit.counts(flow=True)[0].any()
    assert flow.variances() is None and flow.counts() is None
    assert_array_equal(flow.values(flow=True)[1:-1, 1:-1], flow.values())
    assert_allclose(flow.project("q2").values(), fit.project(0).values()[1:3])
    assert_array_equal(fit.project("e_l", "q2").values(), fit.values().T)
    assert_array_equal(pickle.loads(pickle.dumps(fit)).variances(), fit.variances())


def test_uhi_json_follows_the_schema(run, run_file, command, extra_data):
    import jsonschema

    schema = json.loads((extra_data / "compat/files/uhi-histogram.schema.json").read_text())
    for name in run.histograms:
        ours = json.loads(json.dumps({name: run.histogram(name, "Nominal").to_uhi()}))
        jsonschema.validate(ours, schema)
        jsonschema.validate(command.json("eval", run_file, "--histogram", name, "--scheme",
                                         "Nominal", format="uhi"), schema)
    del ours[name]["storage"]["values"], ours[name]["axes"]
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(ours, schema)


def test_a_file_of_hammer(extra_data):
    run = swage.load(extra_data / "compat/files/hammer.dat")
    expected = json.loads((extra_data / "compat/files/hammer.expected.json").read_text())
    for case in expected["contractions"]:
        point = {f"{case['space']}:{name}": complex(*value)
                 for name, value in case["wilson_coefficients"].items()}
        assert_allclose(run.histogram(point=point).values().ravel(), case["sumWi"], rtol=1e-10)
        template = run.template(floating=[name + part for name in point for part in (":re", ":im")])
        x = [part for z in point.values() for part in (z.real, z.imag)]
        assert_allclose(template.values(x).ravel(), case["sumWi"], rtol=1e-10)


def test_specializations_and_groups(run, card, events):
    general = {"BtoCTauNu:S_qLlL": 0.4j, "BtoCTauNu:T_qLlL": 0.05j}
    expected = run.histogram("fit", "Nominal", general).project("q2").values()
    special = {"BtoCTauNu@LQ:g": 0.4j}
    assert_allclose(run.histogram("leptoquark", "Nominal", special).values(), expected)
    assert_allclose(run.histogram("fit", "Nominal", special).project(0).values(), expected)
    assert_allclose(swage.reweight(card, events, special).weights["Nominal"].sum(), expected.sum())
    assert run.parameters["BtoCTauNu@LQ"] == ("g",)
    groups = run.groups("fit", "Nominal")
    assert list(groups) == [1] and len(groups[1]) == 6


def test_parameters_without_effect_are_warned_of(run, card, events):
    with pytest.warns(swage.SwageWarning, match="T_qLlL has no effect on the histogram fit"):
        run.histogram("fit", "Check", {"BtoCTauNu:T_qLlL": 0.1})
    with pytest.warns(swage.SwageWarning, match="delta_RhoSq has no effect"):
        run.template("fit", "Check", [], {"BtoD*BLPRVar:delta_RhoSq": 0.1})
    with pytest.warns(swage.SwageWarning, match="T_qLlL is set, but has no effect"):
        swage.reweight(card, events, {"BtoCTauNu:T_qLlL": 0.1})


def test_rates(run, command):
    expected = command.json("rate", "B0barD*+Tau-Nu", "BLPRVar", *FLAGS)["rate"]
    assert swage.rate("B0barD*+Tau-Nu", "BLPRVar", POINT) == expected
    assert run.rate([-511, 413, 15, -16], "Nominal", POINT) == pytest.approx(expected, 1e-12, 0)
    assert max(run.rates("Denominator").values()) > 0
    assert swage.rate("Tau-Mu-NuNu") == command.json("rate", "Tau-Mu-NuNu")["rate"]
    for arguments, message in ((["BD*TauNu", "BLPR"], "different widths"),
                               (["B0barD*+Tau-Nu"], "has form factors")):
        with pytest.raises(swage.InvalidError, match=message):
            swage.rate(*arguments)


def test_form_factors_and_parametrizations(command):
    expected = command.json("ff", "BtoD*", "BLPRVar", "--q2", 5, FLAGS[1])
    ff = swage.form_factors("BtoD*", "BLPRVar", [4, 5], {"BtoD*BLPRVar:delta_RhoSq": 0.3})
    assert list(ff.components) == expected["components"]
    assert list(ff.variations) == expected["variations"]
    assert_array_equal(ff.values[:, 1], np.ravel(expected["shifted"]))
    assert_array_equal(ff.changes[..., 1], np.array(expected["values"])[:, 1:])
    plain = swage.form_factors("BtoD", "CLN", 5, masses=[5.3, 1.9], options="BtoDCLN: {RhoSq: 1.3}")
    expected = command.json("ff", "BtoD", "CLN", "--q2=5", "--masses=5.3,1.9",
                            "--set=BtoDCLN: {RhoSq: 1.3}")
    assert [plain[name] for name in plain.components] == expected["values"]
    listed = {(entry["prefix"], entry["name"]) for entry in command.json("list", "BtoD*")}
    assert {(entry["prefix"], entry["name"]) for entry in swage.parametrizations("BtoD*")} == listed


def test_errors_have_the_librarys_message(run, card, events, data, tmp_path):
    for error, message, call in [
        (swage.UnknownError, "did you mean 'Nominal'", lambda: run.histogram("fit", "Nominl")),
        (swage.InvalidError, "choose a scheme: Nominal, Check", lambda: run.histogram("fit")),
        (LookupError, "T_qLlL", lambda: run.histogram("fit", "Check", {"BtoCTauNu:T_qLl": 1})),
        (ValueError, "is not a parameter", lambda: run.histogram("fit", "Check", {"T_qLlL": 1})),
        (ValueError, "cannot be nan", lambda: run.rates("Check", {"BtoCTauNu:SM": np.nan})),
        (swage.UnknownError, "card:1.*FormFactors", lambda: swage.Run("FormFactor: {}")),
        (OSError, "missing.swage", lambda: swage.load(tmp_path / "missing.swage")),
        (swage.FileError, "no.hepmc", lambda: swage.reweight(card, tmp_path / "no.hepmc")),
        (swage.InvalidError, "NUL", lambda: run.histogram("fit\0x", "Nominal")),
        (swage.InvalidError, "empty", lambda: swage.reweight(card, [])),
        (swage.StateError, "loaded run", lambda: run.reweight(events)),
        (swage.UnknownError, "BtoD", lambda: swage.parametrizations("BtoDx")),
        (swage.InvalidError, "no event is ok", lambda: swage.reweight(
            card + "Processes: {Include: [BDTauNu]}", events)),
    ]:
        with pytest.raises(error, match=message):
            call()


def test_progress_and_cancelling(card, events):
    reports = []
    swage.reweight(card, events, progress=lambda *report: reports.append(report))
    assert reports[-1] == (200, 1.0)

    def interrupt(*_):
        raise KeyboardInterrupt

    # Far more than can be read before the first report.
    for progress, error in ((interrupt, KeyboardInterrupt),
                            (lambda *_: run.schemes, swage.StateError)):
        run = swage.Run(card.split("Histograms")[0])
        with pytest.raises(error):
            run.reweight([events] * 20000, progress=progress, weights=False, threads=1)
    assert run.reweight(events).summary.ok == 200
    for thread in threading.enumerate():
        if thread.name == "swage":
            thread.join(60)
            assert not thread.is_alive()
