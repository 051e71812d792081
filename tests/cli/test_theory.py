"""swage predict, list, ff and cite, and --wcxf."""

import csv
import io
import json
import re

import numpy as np
import pytest
import swage

TAU = "B0barD*+Tau-Nu"
LATTICE = ["FNALMILC2021Var", "JLQCD2023Var", "HPQCD2023Var"]
WCXF = """\
eft: WET
basis: flavio
scale: 4.18
values:
  CSR_bctaunutau: 3e-1
  CT_bctaunutau: {Im: 0.1}
  CVL_bctaunue: 0
  C9_bsmumu: -1
"""
# Its coefficients at the scale of BLPR, by the factors of the reference for 4.18 to 2.484 GeV.
SAME = ["--wc", f"BtoCTauNu:S_qRlL={0.3 * 1.094676 / 1.0066}",
        "--wc", f"BtoCTauNu:T_qLlL={0.1 * 0.970297 / 1.0066}i"]
CARD = """\
FormFactors:
  NumeratorSchemes: {HQET: {BD*: BLPRVar}, Lattice: {BD*: HPQCD2023Var}}
  Denominator: {BD*: ISGW2}
Options: {BtoD*HPQCD2023Var: {Keep: 4}}
Histograms: {q2: {Axes: [{Of: q2, Bins: 4, Range: [3, 11]}]}}
"""


@pytest.fixture(scope="module")
def folder(command, data, tmp_path_factory):
    made = tmp_path_factory.mktemp("theory")
    (made / "point.yml").write_text(WCXF)
    (made / "card.yml").write_text(CARD)
    (made / "events.hepmc.gz").write_bytes((data / "samples/dst-tau-isgw2.hepmc.gz").read_bytes())
    command("reweight", "card.yml", "events.hepmc.gz", "-o", "run.swage", cwd=made)
    return made


def rows_of(done):
    return list(csv.DictReader(io.StringIO(done.stdout)))


def test_predict(command, data):
    result = command.json("predict", TAU, "HPQCD2023Var")
    assert (round(result["R"], 3), round(result["errors"]["R"], 3)) == (0.274, 0.015)
    assert result["errors"].keys() == {"rate", "R", "A_FB", "P_l", "F_L", "J_over_rate"}
    assert result["errors"]["J_over_rate"].keys() == result["J_over_rate"].keys()
    assert result["covariance"]["matrix"][1][1] == pytest.approx(result["errors"]["R"] ** 2)
    table = command("predict", TAU, "HPQCD2023Var").stdout
    assert re.search(r"\nR +0\.274\d* +0\.015", table) and "tensor form factors" in table
    case = json.loads((data / "reference/theory.json").read_text())["observables"][0]
    one = command.json("predict", TAU, "BLPR", "--q2", "5:8")
    assert one["J_over_rate"] == pytest.approx(case["bin"]["J_over_rate"], abs=1e-7)
    assert one["errors"]["R"] is None
    bins = rows_of(command("predict", TAU, "BLPR", "--q2=2:11:3", "--format=csv"))
    assert (bins[1]["q2_low"], float(bins[1]["F_L"])) == ("5.0", pytest.approx(one["F_L"]))


@pytest.mark.parametrize("flags, message", [
    (["--q2", "5"], "use --at"), (["--q2", "4,5"], "point for decimals"),
    (["--eta-ew", "1"], "goes with --wcxf")])
def test_bad_usage_of_predict(command, flags, message):
    assert message in command("predict", TAU, "BLPR", *flags, status=2).stderr


def test_list_says_where_errors_come_from(command):
    classes = {known["name"]: known for known in command.json("list", "BtoD*")}
    assert [classes[name]["errors"] for name in ("BGL", "BGLVar", "JLQCD2023Var")] == [
        "none", "identity", "published"]
    assert "T_qLlL" in classes["HPQCD2023"]["coefficients"]
    assert "T_qLlL" not in classes["JLQCD2023"]["coefficients"]
    assert re.search(r"BtoD\* +BGLVar +10 +IDENTITY +S V ", command("list", "BGL").stdout)
    text = command("list", "BctoJpsiHPQCD2025").stdout
    assert "arXiv:2503.15090" in text and "not the paper's" in text and "unverified" in text
    assert re.search(r"S_qRlL.*C_SR", command("options", "BtoCTauNu").stdout)


def test_ff_over_a_range(command, tmp_path):
    rows = rows_of(command("ff", "BtoD*", "CLN", "JLQCD2023Var", "--w", "1:1.5:3", "--basis=ratios",
                           "--format=csv"))
    assert [row["class"] for row in rows] == 3 * ["CLN"] + 3 * ["JLQCD2023Var"]
    assert float(rows[2]["R1"]) == pytest.approx(1.401 - 0.12 / 2 + 0.05 / 4)
    assert not rows[0]["R1_error"] and 0.01 < float(rows[3]["h_A1_error"]) < 0.02
    both = command.json("ff", "BtoD*", "CLNVar", "--q2", "0", "--q2", "8")
    single = command.json("ff", "BtoD*", "CLNVar", "--q2", "8")
    assert [row[1] for row in both["values"]] == pytest.approx([r[0] for r in single["values"]])
    assert both["values"][both["components"].index("a_-")][0] is None  # its pole
    assert "did you mean 'hqet'" in command("ff", "BtoD", "CLN", "--w=1", "--basis=HQET",
                                            status=1).stderr


def test_figures_name_the_source_of_their_bands(command, folder):
    def text_of(*arguments):
        done = command(*arguments, "figure.svg", cwd=folder)
        return done.stderr, (folder / "figure.svg").read_text()

    _, figure = text_of("ff", "BtoD*", *LATTICE, "--plot")
    assert all(paper in figure for paper in ("2105.14019", "2306.05657", "2304.03137"))
    assert figure.count('id="PolyCollection') + figure.count('id="FillBetween') == 3 * 5
    warning, figure = text_of("plot", "run.swage", "--scheme=HQET", "--band=BtoD*BLPRVar", "-o")
    assert "only the identity" in warning and "unit shifts, not errors" in figure
    warning, figure = text_of("plot", "run.swage", "--scheme=Lattice", "--wcxf=point.yml",
                              "--band=BtoD*HPQCD2023Var", "-o")
    assert "warning" not in warning and "2304.03137" in figure and "point.yml" in figure
    warning, figure = text_of("predict", TAU, "JLQCD2023Var", "CLNVar", "--plot")
    assert "only the identity" in warning and "CLNVar (no errors)" in figure


@pytest.mark.parametrize("arguments, key", [
    (["rate", TAU, "BLPR"], "rate"), (["predict", TAU, "BLPR"], "P_l"),
    (["eval", "run.swage", "--scheme=HQET"], "sum_w")])
def test_wcxf_is_run_to_the_scale_of_the_class(command, folder, arguments, key):
    done = command(*arguments, "--wcxf", "point.yml", "--format=json", cwd=folder)
    assert "run from 4.18 to 2.484 GeV" in done.stderr
    assert json.loads(done.stdout)[key] == pytest.approx(
        command.json(*arguments, *SAME, cwd=folder)[key], rel=1e-5, abs=0)


def test_wcxf_in_reweight_and_fit(command, folder):
    arguments = ["reweight", "card.yml", "events.hepmc.gz", "--weights", "-"]
    refusal = command(*arguments, "--wcxf=point.yml", status=1, cwd=folder).stderr
    assert "BLPRVar has 2.484 GeV" in refusal and "HPQCD2023Var has 4.18 GeV" in refusal
    same, named, plain = (rows_of(command(*arguments, *flags, cwd=folder)) for flags in (
        SAME, ["--wcxf=new=point.yml", "--wcxf-scale=2.484"],
        ["--wcxf=point.yml", "--wcxf-scale=2.484"]))
    for rows, column in (named, "HQET_new"), (plain, "HQET"):
        np.testing.assert_allclose([float(row[column]) for row in rows],
                                   [float(row["HQET"]) for row in same], 1e-5)
    assert named[0]["HQET"] != named[0]["HQET_new"]
    (folder / "fit.yml").write_text("""\
Channels:
  all: {Data: [20, 60, 80, 40], Samples: {signal: {Run: run.swage, Scheme: HQET, Scale: N}}}
""")
    ours, same = (command.json("fit", "fit.yml", *flags, cwd=folder)["parameters"][0]["value"]
                  for flags in (["--wcxf=point.yml"], SAME))
    assert ours == pytest.approx(same, 1e-3)


@pytest.mark.parametrize("old, new, message", [
    ("WET", "SMEFT", "wilson can match"), ("flavio", "formflavor", "wilson can translate"),
    ("bctaunue: 0", "bctaunue: 0.1", "another final state"), ("scale: 4.18\n", "", "has the keys"),
    ("CSR_", "CSRp_", "is none of the basis"), ("3e-1", ".nan", "finite number"),
    ("{Im:", "{im:", "did you mean 'Im'"), ("4.18", "0.2", "between 1 GeV"),
    ("C9_bsmumu", "CT_bctaunutau", "twice|repeat")])
def test_what_one_point_cannot_hold_is_refused(tmp_path, old, new, message):
    (tmp_path / "bad.yml").write_text(WCXF.replace(old, new))
    with pytest.raises(swage.SwageError, match=f"bad.yml.*({message})"):
        swage.wcxf.read(tmp_path / "bad.yml", scale=4.18)


def test_cite_gives_whole_entries(command, folder, data):
    for source in folder / "run.swage", folder / "card.yml", data / "format-1.swage":
        entries = command("cite", source).stdout.strip().split("\n\n")
        assert len(entries) > 1
        for entry in entries:
            assert entry.count("{") == entry.count("}")
            assert all(f"\n    {field} = " in entry for field in ("author", "title", "year")), entry
    assert "@article{Harrison:2023dzh," in command("cite", folder / "run.swage").stdout
