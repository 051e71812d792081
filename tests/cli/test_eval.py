"""swage eval."""

import csv
import io
import json

import jsonschema
import numpy as np
import pytest
from numpy.testing import assert_allclose

COEFFICIENTS = ["SM", *(f"{kind}_q{quark}l{lepton}" for kind in "SV" for quark in "LR"
                        for lepton in "LR"), "T_qLlL", "T_qRlR"]


@pytest.fixture
def evaluate(command, run_file):
    def result(histogram, *flags, **options):
        return command.json("eval", run_file, "--histogram", histogram, "--scheme", "Nominal",
                            *flags, **options)

    return result


def test_a_histogram_is_the_sum_of_its_weights(evaluate, weights, card, sample):
    random = np.random.default_rng(1)
    point = [f"--wc=BtoCTauNu:{name}={random.normal()}{random.normal():+}i"
             for name in COEFFICIENTS]
    point += [f"--shift=BtoD*BLPRVar:delta_{name}={random.normal() / 5}"
              for name in ("RhoSq", "eta1", "etap", "chi21")]
    w = weights(card, sample.path, *point)["Nominal"]
    result = evaluate("q2", *point)
    assert (result["shape"], result["edges"]) == ([4], [[3, 5, 7, 9, 11]])
    for key, power in ("n", 0), ("sum_w", 1), ("sum_w2", 2):
        expected, _ = np.histogram(sample.q2(), result["edges"][0], weights=w ** power)
        assert_allclose(result[key], expected, rtol=1e-10)
    assert_allclose(evaluate("Total Sum of Weights", *point)["sum_w"], [w.sum()], rtol=1e-10)


def test_it_needs_no_plugins(evaluate, no_plugins, run_file):
    flags = "--wc", "BtoCTauNu:T_qLlL=0.2", "--set", "BtoD*BLPRVar: {delta_RhoSq: 0.1}"
    result = no_plugins.json("eval", run_file, "--histogram=q2", "--scheme=Nominal", *flags)
    assert result == evaluate("q2", *flags) != evaluate("q2")


def test_flow_and_projection(evaluate):
    full = evaluate("fit")
    assert full["shape"] == [4, 5] and full["sum_w2"] is None and sum(full["n"]) == 200
    bins = np.reshape(full["sum_w"], full["shape"])
    assert_allclose(evaluate("fit", "--project", "e_l")["sum_w"], bins.sum(axis=0), rtol=1e-12)
    assert_allclose(evaluate("fit", "--project", "0")["sum_w"], bins.sum(axis=1), rtol=1e-12)
    assert_allclose(evaluate("spectrum")["sum_w"], bins.sum(axis=1), rtol=1e-12)


def test_groups(evaluate):
    groups = evaluate("fit", "--groups")
    assert len(groups) == 6  # three decays of the D*, in two charges
    parts = [evaluate("fit", "--group", group["group"])["sum_w"] for group in groups]
    assert_allclose(np.sum(parts, axis=0), evaluate("fit")["sum_w"], rtol=1e-12)
    assert_allclose(np.sum(parts, axis=1), [group["sum_w"] for group in groups], rtol=1e-12)


def test_specialization_with_fixed_shifts(evaluate):
    special = evaluate("leptoquark", "--wc", "BtoCTauNu@LQ:g=0.8-0.4i")
    general = evaluate("q2", "--set", "BtoCTauNu: {S_qLlL: [0.8, -0.4], T_qLlL: [0.1, -0.05]}",
                       "--shift", "BtoD*BLPRVar:delta_RhoSq=0.2")
    assert evaluate("leptoquark")["specialization"] == "LQ"
    for key in "sum_w", "sum_w2":
        assert_allclose(special[key], general[key], rtol=1e-12)


def test_a_parameter_without_effect(command, run_file):
    def warnings(histogram, scheme, flag):
        return command("eval", run_file, "--histogram", histogram, "--scheme", scheme, flag).stderr

    tensor, shift = "--wc=BtoCTauNu:T_qLlL=1e-6", "--shift=BtoD*BLPRVar:delta_RhoSq=1"
    assert warnings("q2", "Nominal", tensor) == warnings("q2", "Nominal", shift) == ""
    assert "T_qLlL has no effect" in warnings("q2", "Check", tensor)
    assert "delta_RhoSq has no effect" in warnings("leptoquark", "Nominal", shift)


def test_normalization(evaluate, weights, card, sample):
    wc = "--wc=BtoCTauNu:T_qLlL=0.3"
    plain = np.array(evaluate("q2", wc)["sum_w"])
    assert_allclose(evaluate("q2", wc, "--unit-sum")["sum_w"], plain / plain.sum(), rtol=1e-12)
    total = weights(card, sample.path, wc, "--normalize")["Nominal"].sum()
    for flags in [wc, "--normalize"], ["--set={BtoCTauNu: {T_qLlL: 0.3}, Swage: {Normalize: on}}"]:
        assert sum(evaluate("fit", *flags)["sum_w"]) == pytest.approx(total, rel=1e-12)


def test_table_and_csv(command, evaluate, run_file):
    arguments = "eval", run_file, "--scheme", "Nominal", "--histogram"
    lines = command(*arguments, "q2").stdout.splitlines()[2:-1]
    sums = np.array(evaluate("q2")["sum_w"])
    assert [line.count("#") for line in lines] == list(np.round(36 * sums / sums.max()))
    assert_allclose([float(line.split(")")[1].split()[0]) for line in lines], sums, rtol=1e-5)
    rows = list(csv.DictReader(io.StringIO(command(*arguments, "fit", "--format=csv").stdout)))
    assert [float(row["sum_w"]) for row in rows] == evaluate("fit")["sum_w"]
    assert [rows[5][key] for key in ("q2_low", "q2_high", "e_l_low", "e_l_high", "sum_w2")] == [
        "5", "7", "-inf", "0.2", ""]


def test_uhi(evaluate):
    storage = evaluate("fit", format="uhi")["fit"]["storage"]
    assert storage == {"type": "double",
                       "values": np.reshape(evaluate("fit")["sum_w"], (4, 5)).tolist()}
    assert evaluate("q2", format="uhi")["q2"]["storage"]["variances"] == evaluate("q2")["sum_w2"]


@pytest.mark.parametrize("histogram", ["q2", "fit", "Total Sum of Weights"])
def test_uhi_follows_its_schema(evaluate, extra_data, histogram):
    schema = json.loads((extra_data / "compat/files/uhi-histogram.schema.json").read_text())
    jsonschema.validate(evaluate(histogram, format="uhi"), schema)


@pytest.mark.parametrize("flags, status, words", [
    ("--scheme Check", 2, "choose a histogram with --histogram: "),
    ("--histogram q2", 2, "--scheme: Nominal, Check"),
    ("--histogram Q2 --scheme Check", 1, "did you mean 'q2'"),
    ("--histogram q2 --scheme Chek", 1, "did you mean 'Check'"),
    ("--histogram q2 --scheme Check --specialization lq", 1, "did you mean 'LQ'"),
    ("--histogram fit --scheme Check --project el", 1, "did you mean 'e_l'"),
    ("--histogram q2 --scheme Check --group 9", 1, "group"),
    ("--histogram q2 --scheme Check --wc BtoCTauNu:SM=1e200", 1, "overflows"),
    ('--histogram q2 --scheme Check --set {"Masses":{"B0":5}}', 1, "swage reweight"),
    ('--histogram q2 --scheme Check --set {"BtoD*CLN":{"RhoSq":2}}', 1, "--set"),
])
def test_mistakes(command, run_file, flags, status, words):
    done = command("eval", run_file, *flags.split(), status=status)
    assert words in done.stderr and done.stdout == ""


def test_a_file_of_hammer(command, extra_data):
    folder = extra_data / "compat" / "files"
    for point in json.loads((folder / "hammer.expected.json").read_text())["contractions"]:
        flags = [f"--wc={point['space']}:{name}={re}{im:+}i"
                 for name, (re, im) in point["wilson_coefficients"].items()]
        result = command.json("eval", folder / "hammer.dat", *flags)
        assert_allclose(result["sum_w"], point["sumWi"], rtol=1e-12)
        assert (result["shape"], result["n"], result["sum_w2"]) == ([4, 2, 5], point["n"], None)
    assert "mmiss2_q2_el" in command("info", folder / "hammer.dat", "--verify").stdout
