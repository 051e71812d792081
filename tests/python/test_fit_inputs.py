"""Fit cards and fit data: as people save them, and with the mistakes that must not pass."""

import gzip
import json
import shutil
import warnings

import pytest
import swage
from numpy.testing import assert_allclose
from swage.fit import Channel, Likelihood, Sample, read_card

RUN_CARD = """\
FormFactors:
  NumeratorSchemes: {BLPR: {BD*: BLPR}, CLN: {BD*: CLN}}
  Denominator: {BD*: ISGW2}
Histograms:
  q2: {Axes: [{Of: q2, Edges: [0, 6, 12]}]}
  flow: {Axes: [{Of: q2, Edges: [5, 7, 9]}], Flow: true, Errors: true}
  lv: {Axes: [&l {Of: cos_theta_l, Bins: 2, Range: [-1, 1]},
              &v {Of: cos_theta_v, Bins: 2, Range: [-1, 1]}]}
  vl: {Axes: [*v, *l]}
  l: {Axes: [*l]}
  v: {Axes: [*v]}
"""
CARD = """\
Channels:
  all:
    Data: {data}
    Samples:
      signal: {{Run: run.swage, Histogram: {histogram}, Scheme: BLPR, Yield: {scale}}}
{more}"""
AXIS = {"type": "regular", "lower": 0, "upper": 12, "bins": 2, "underflow": False,
        "overflow": False, "circular": False}


@pytest.fixture(scope="module")
def saved_run(events, tmp_path_factory):
    path = tmp_path_factory.mktemp("inputs") / "run.swage"
    swage.reweight(RUN_CARD, events).run.save(path)
    return path


@pytest.fixture
def write(saved_run, tmp_path):
    """Writes a card beside the run file, and gives its path."""
    shutil.copy(saved_run, tmp_path)

    def write(data="[30, 70]", histogram="q2", scale="N", more=""):
        if isinstance(data, (bytes, dict)):
            (tmp_path / "DATA.TXT").write_bytes(data if isinstance(data, bytes)
                                                else json.dumps(data).encode())
            data = "DATA.TXT"
        (tmp_path / "fit.yml").write_text(CARD.format(**locals()))
        return tmp_path / "fit.yml"

    return write


def data_of(card):
    return read_card(card).likelihood.channels[0].data


def uhi(storage, axis=AXIS, schema=1):
    return {"data": {"uhi_schema": schema, "axes": [axis], "storage": storage}}


@pytest.mark.parametrize("change", [
    lambda text: f"```yaml\n{text}```\n".encode(),
    lambda text: text.replace("Yield: ", "Yield:\xa0").encode(),
    lambda text: text.replace("  ", "\t").encode(),
    lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    lambda text: b"\xef\xbb\xbf# \xe9\n" + text.encode() + b"Minos: off",
])
def test_cards_as_people_save_them(write, change):
    card = write()
    card.write_bytes(change(card.read_text()))
    assert read_card(card).fit().values["N"] == pytest.approx(100, rel=1e-4)


def test_cards_have_the_limits_of_run_cards(write, events):
    nested = "&a0 [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]"
    for level in range(8):
        nested = f"&a{level + 1} [{nested}{f', *a{level}' * 9}]"
    with pytest.raises(swage.LimitError, match="fit.yml:3: with its aliases expanded"):
        read_card(write(nested))
    with pytest.raises(swage.InvalidError, match="fit.yml:3: '30,5' may be a number with a deci"):
        read_card(write("[30,5, 70]"))
    card = write()
    card.write_bytes(gzip.decompress(events.read_bytes()))
    with pytest.raises(swage.InvalidError, match="a file of events") as error:
        read_card(card)
    assert len(str(error.value)) < 400


@pytest.mark.parametrize("content", [
    b"30 70", b"30\r\n70\r\n\r\n", "30;70;\n".encode("utf-16"), b"30,0\t70,0", b'"30","70"',
    b"counts\n30\n70", b"Observed events, 2024\n\nbin,Counts\n1,30\n2,70\n,\n",
    b"sep=;\nq2_low;q2_high;counts\n6;12;70,0\n0;6;30\n", gzip.compress(b"[30, 70]", mtime=0),
    uhi({"type": "int", "values": [30, 70]}),
    uhi({"type": "double", "index": [[1, 0]], "values": [70, 30]}),
    uhi({"type": "weighted", "index": [[2, 0, 1]], "values": [70, 9, 30], "variances": [1, 1, 1]},
        {**AXIS, "underflow": True}),
])
def test_forms_of_data(write, content):
    assert data_of(write(content)).tolist() == [30, 70]


@pytest.mark.parametrize("content, message", [
    (uhi({"type": "mean", "counts": [30, 70], "values": [1, 2], "variances": [1, 1]}), "means"),
    (uhi({"type": "weighted_mean", "values": [1, 2]}), "means and not counts"),
    (uhi({"type": "double", "values": [30, 70]}, schema=2), "version 2 of UHI's schema"),
    (uhi({"type": "double", "index": [[0, 2]], "values": [30, 70]}), "axes do not have"),
    (uhi({"type": "double", "index": [[0, 0]], "values": [30, 70]}), "a bin twice"),
    (uhi({"type": "double", "values": "values.npy"}), "in another file"),
    (uhi({"type": "double", "values": [1, 30, 70]}), r"shape \(2,\), but its contents \(3,\)"),
    (uhi({"type": "double", "values": [30, 70]}, {**AXIS, "upper": 11}), "edges in q2 are"),
    ({"a": {}, "b": {}}, "choose one"),
    (b"30\n7O\n", "line 2 has '7O' in place of a number"),
    (b"3O\n70\n", "line 1 has '3O'"),
    (b"1,030;2,070", "separators of thousands"),
    (b"1.030;2.070", "separators of thousands"),
    (b"#DIV/0!\n70", "line 1 has '#DIV/0!'"),
    (b"bin\n1\n2", "none of its headings"),
    (b"30,,70", "an empty cell"),
    (b"x,y\n1,30\n2,70", "none of its headings"),
    (b"q2_low,q2_high,n\n0,6,30\n0,6,70", "one row each"),
    (b"[30, 70", "line 1 is not valid JSON"),
    (bytes(range(256)), "it is not text"),
])
def test_mistakes_in_data(write, content, message):
    with pytest.raises(swage.SwageError, match=f"fit.yml:3: .*Data: .*DATA.TXT.*{message}"):
        read_card(write(content))


def test_an_empty_storage_has_no_events(write):
    assert data_of(write(uhi({"type": "double"}))).tolist() == [0, 0]


@pytest.mark.parametrize("form", ["csv", "json", "uhi"])
def test_what_eval_writes(command, write, saved_run, form):
    def saved(name):
        return command("eval", saved_run, "--histogram", name, "--scheme=BLPR", "--format",
                       form).stdout.encode()

    run = swage.load(saved_run)
    for name in "lv", "flow":
        assert_allclose(data_of(write(saved(name), name)),
                        run.histogram(name, "BLPR").values(name == "flow"), rtol=1e-14)
    with pytest.raises(swage.MismatchError, match=r"\(cos_theta_v, cos_theta_l\), but the "
                                                  r"templates have \(cos_theta_l, cos_theta_v\)"):
        read_card(write(saved("vl"), "lv"))


def test_the_axes_of_samples_are_matched_by_name(saved_run):
    run = swage.load(saved_run)
    lv, vl, only_l, only_v = (run.histogram(name, "BLPR") for name in ("lv", "vl", "l", "v"))
    for first, second in (lv, vl), (only_l, only_v):
        for make in (lambda: Channel([Sample(first), Sample(second)]),
                     lambda: Channel([Sample(first)], second),
                     lambda: Sample(first, systematics={"a": (first, second)})):
            with pytest.raises(swage.MismatchError, match=r"the axes are \(cos_theta_v"):
                make()
    assert_allclose(Channel([Sample(lv)], vl.project(1, 0)).data, lv.values())


@pytest.mark.parametrize("scale, value", [
    ("N*0.5", 200), ("[N, 0.5]", 200), ("N / 2", 200), ("0.5 × N", 200), ("N-20", 120),
    ("N^2", 10)])
def test_an_expression_is_not_a_name(write, scale, value):
    assert read_card(write(scale=scale)).fit().values == pytest.approx({"N": value}, rel=1e-3)


@pytest.mark.parametrize("scale, more", [
    ("N_D*", ""), ("signal yield", ""), ("R(D*)", ""), ("N-sig", ""),
    ("N-sig", "Parameters: {N-sig: {}}")])
def test_names_with_signs_in_them(write, scale, more):
    assert read_card(write(scale=scale, more=more)).likelihood.parameters == (scale,)


@pytest.mark.parametrize("scale, more, message", [
    ("N*(1-f", "", "do not fit together"), ("2N", "", "do not fit"), ("N x 0.5", "", "do not fit"),
    ("N*", "", "do not fit"), ("sqr(N)", "", "did you mean 'sqrt'"),
    ("__import__('os')", "", "unknown function"), ("N*BtoD*X:a", "", "unknown parameter"),
    ("N*0.5", "Parameters: {N*0.5: {Start: 1}}", "a formula, and not the name"),
    ("[N, f, N*f]", "Parameters: {N*f: {}}", "reads as a formula"),
    ("[N, M, N-M]", "", "write the formula with spaces"),
    ("N", "Parameters: {N: {Fixed: true}}", "fit.yml:6: Parameters: N: N is fixed, but has no"),
])
def test_mistakes_in_scales(write, scale, more, message):
    with pytest.raises(swage.InvalidError, match=message):
        read_card(write(scale=scale, more=more))


def test_a_fixed_yield_needs_a_value_in_python_too():
    likelihood = Likelihood(Channel([Sample([1, 0], "N"), Sample([0.5, 0.5], "M")], [30, 10]))
    with pytest.raises(swage.InvalidError, match="M is fixed, but has no value"):
        likelihood.fit(fixed=["M"])
    assert likelihood.fit({"M": 20}, fixed=["M"]).values["N"] == pytest.approx(20, rel=1e-3)


def test_a_class_stands_for_its_shifts(write, events, tmp_path):
    name = "BtoD*JLQCD2023Var"
    swage.reweight({"FormFactors": {"NumeratorSchemes": {"BLPR": {"BD*": "JLQCD2023Var"}},
                                    "Denominator": {"BD*": "ISGW2"}},
                    "Options": {name: {"Keep": 3}},
                    "Histograms": {"q2": {"Axes": [{"Of": "q2", "Edges": [0, 7, 12]}]}}},
                   events).run.save(tmp_path / "run.swage")
    shifts = [f"{name}:delta_e{i}" for i in (1, 2, 3)]
    whole = read_card(write(more=f"Constraints: [{{Of: [{name}]}}]")).fit()
    listed = read_card(write(more=f"Constraints: [{{Of: [{', '.join(shifts)}]}}]")).fit()
    assert set(whole.values) == {"N", *shifts}
    assert whole.values == listed.values and whole.errors == listed.errors
    with pytest.raises(swage.InvalidError, match="this is a class; to constrain all its shifts"):
        read_card(write(more=f"Parameters: {{{name}: {{Constraint: [0, 1]}}}}"))


def test_a_floating_coefficient_that_a_sample_ignores(write):
    more = ("      other: {Run: run.swage, Histogram: q2, Scheme: CLN, Yield: N}\n"
            "Parameters: {BtoCTauNu:T_qLlL:re: {Start: 0.1}, BtoCMuNu:T_qLlL:re: {}}")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        read_card(write(more=more))
    message, = (str(warning.message) for warning in caught)
    assert "fit.yml:6: Channels: all: other: BtoCTauNu:T_qLlL has no effect" in message


def test_no_output_replaces_an_input(command, write, tmp_path):
    card = write(b"30 70")
    for flag, name in ("-o", "DATA.TXT"), ("--plot", "run.swage"):
        before = (tmp_path / name).read_bytes()
        assert "also an input" in command("fit", card, flag, tmp_path / name, status=1).stderr
        assert (tmp_path / name).read_bytes() == before
