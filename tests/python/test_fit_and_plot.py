"""swage fit, swage plot, the fit card, and the figures."""

import json
import os
import shutil
import sys

import numpy as np
import pytest
import swage
import swage.plot
from numpy.testing import assert_allclose
from swage.fit import read_card

RE, IM, SLOPE = "BtoCTauNu:T_qLlL:re", "BtoCTauNu:T_qLlL:im", "BtoD*BLPRVar:delta_RhoSq"

CARD = """\
Parameters:
  BtoCTauNu:T_qLlL:re: {Start: 1e-2, Limits: [-1, 1]}
  b: {Constraint: [1, 0.2]}
  lumi: {Start: 2, Fixed: true}
Constraints: [{Of: [BtoD*BLPRVar:delta_RhoSq], Covariance: [[0.01]]}]
Point: {BtoCTauNu:S_qRlL: 0.2-0.1i}
TemplateErrors: true
Channels:
  one:
    Data: DATA
    Samples:
      background: {Values: background.txt, Scale: b}
      signal: {Run: run.swage, Histogram: fit, Scheme: Nominal, Scale: [10, lumi]}
"""


@pytest.fixture
def folder(run, run_file, tmp_path):
    """With the card's files, and data at T_qLlL = 0.15 in each form."""
    shutil.copy(run_file, tmp_path)
    np.savetxt(tmp_path / "background.txt", np.full(12, 7.0), header="flat")
    truth = run.histogram("fit", "Nominal", {RE: 0.15, "BtoCTauNu:S_qRlL": 0.2 - 0.1j})
    data = 20 * truth.values() + 7
    np.save(tmp_path / "data.npy", data)
    np.savetxt(tmp_path / "data.csv", data, delimiter=",")
    uhi = {**truth.to_uhi(), "storage": {"type": "double", "values": data.tolist()}}
    (tmp_path / "data.json").write_text(json.dumps({"data": uhi}))
    uhi["axes"][0]["edges"][1] = 4
    (tmp_path / "shifted.json").write_text(json.dumps({"data": uhi}))
    return tmp_path


def write_card(folder, *edits):
    text = CARD
    for old, new in (*edits, ("DATA", "data.npy")):
        text = text.replace(old, new)
    (folder / "fit.yml").write_text(text)
    return folder / "fit.yml"


@pytest.mark.parametrize("form", ["data.npy", "data.csv", "data.json", "inline"])
def test_a_card_with_each_form_of_data(folder, form):
    data = str(np.load(folder / "data.npy").ravel().tolist()) if form == "inline" else form
    result = read_card(write_card(folder, ("DATA", data))).fit()
    assert result.valid and result.values["lumi"] == 2
    assert result.values == pytest.approx({RE: 0.15, SLOPE: 0, "b": 1, "lumi": 2}, abs=2e-3)


@pytest.mark.parametrize("old, new, message", [
    ("Limits", "Limit", "Parameters: BtoCTauNu:T_qLlL:re: unknown key: 'Limit'; did you mean 'Lim"),
    ("1e-2", "small", "Start: expected a number, not 'small'"),
    ("  lumi:", "  b:", "fit.yml:4: 'b' comes twice"),
    ("  lumi:", "  lumy:", "did you mean 'lumi'"),
    ("T_qLlL:re", "T_qLl:re", "Channels: one: signal: .*T_qLlL"),
    ("BtoCTauNu:S", "BtoCTau:S", "no run file has the parameters of BtoCTau"),
    ("DATA", "shifted.json", "shifted.json: its bin edges"),
    ("DATA", "[1, 2]", "shape of the data"),
    ("DATA", "fit.yml", "does not hold the contents of bins"),
    ("DATA", "missing.txt", "cannot read .*missing.txt"),
    ("Scale: b", "Scheme: b", "Scheme does not go with Values"),
    ("TemplateErrors: true", "Truth: {b: 1}", "Data does not go with"),
    ("TemplateErrors: true", "Seed: 1", "need Truth"),
    ("Channels:", "Channels: [", "fit.yml:[0-9]+: not valid YAML"),
])
def test_mistakes_in_a_card(folder, old, new, message):
    with pytest.raises(swage.SwageError, match=message):
        read_card(write_card(folder, (old, new)))


def test_the_example_of_the_help(command, prefix, tmp_path):
    """A module in the working directory must not be imported."""
    (tmp_path / "numpy.py").write_text("raise SystemExit('imported from the working directory')")
    example = command("fit", "--help").stdout.split("Example:\n")[1]
    path = f"{prefix / 'bin'}:{os.environ['PATH']}"
    shell = type(command)("sh", tmp_path)
    assert RE in shell("-ec", example, cwd=tmp_path, env={"PATH": path}).stdout
    result = swage.fit.FitResult.load(tmp_path / "result.json")
    assert result.valid and result.values[RE] == pytest.approx(0.1, abs=1e-3)
    assert (tmp_path / "result.png").read_bytes().startswith(b"\x89PNG")

    toy = command.json("fit", tmp_path / "fit.yml", "--seed", 5)
    assert toy == json.loads(json.dumps(read_card(tmp_path / "fit.yml", seed=5).fit().to_dict()))
    command("plot", tmp_path / "result.json", "--axis=q2", "-o", tmp_path / "result.pdf")
    assert (tmp_path / "result.pdf").read_bytes().startswith(b"%PDF")


def test_plot_command(command, run_file, tmp_path):
    plot = ["plot", run_file, "--histogram=fit", "--scheme=Nominal", "-o", tmp_path / "a.svg"]
    done = command(*plot, "--point", "BtoCTauNu:T_qLlL=0.2i,BtoCMuNu:SM=2",
                   "--band", f"{SLOPE}=0.1", "--wc=BtoCTauNu:S_qLlL=1", "--unit-sum")
    assert done.stderr.startswith("swage: warning: BtoCMuNu:SM has no effect")
    for label in "Standard Model", "T_qLlL = 0.2i", "S_qLlL = 1", "form factors":
        assert label in (tmp_path / "a.svg").read_text()
    assert "write it like" in command(*plot, "--point", "0.2", status=2).stderr
    assert "did you mean 'q2'" in command(*plot, "--axis", "q", status=1).stderr
    assert "-o" in command("plot", run_file, status=2).stderr


def test_what_the_spectra_show(run):
    point = {"BtoCTauNu:T_qLlL": 0.2}
    top, bottom = swage.plot.spectra(run, "flow", "Nominal", {"SM": {}, "T": point}, axes="q2",
                                     band={SLOPE: 0.01}).axes

    def spectrum(at):
        return run.histogram("flow", "Nominal", at).project("q2").values()

    line, band, other, _ = (patch.get_data() for patch in top.patches)
    assert_allclose([line.values, other.values], [spectrum({}), spectrum(point)])
    assert_allclose(band.values - band.baseline,
                    abs(spectrum({SLOPE: 0.01}) - spectrum({SLOPE: -0.01})))
    assert_allclose(bottom.patches[2].get_data().values, other.values / line.values)


def test_what_a_fits_picture_shows(folder):
    result = read_card(write_card(folder)).fit()
    top, pulls, *_ = swage.plot.fit_result(result).axes
    stack = top.patches[-1].get_data().values
    assert_allclose(stack, np.load(folder / "data.npy").sum(axis=1), rtol=1e-3)
    assert np.abs(pulls.patches[0].get_data().values).max() < 0.05


def test_finding_an_interpreter(command, folder):
    """The first python3 on PATH has no site packages."""
    bare = folder / "bin/python3"
    bare.parent.mkdir()
    bare.write_text(f'#!/bin/sh\nexec {sys.executable} -S -I "$@"\n')
    bare.chmod(0o755)
    (folder / "good").mkdir()
    (folder / "good/python3").symlink_to(sys.executable)
    card = write_card(folder)
    command("fit", card, env={"PATH": f"{bare.parent}:{folder / 'good'}", "SWAGE_PYTHON": ""})
    message = command("fit", card, env={"SWAGE_PYTHON": str(bare)}, status=1).stderr
    assert "pip install iminuit numpy cffi" in message and "python3-iminuit" in message
    nowhere = {"SWAGE_PYTHON": str(folder / "missing")}
    assert "does not run" in command("plot", "x", "-o", "y", env=nowhere, status=1).stderr
    for name in "fit", "plot":
        assert "Example:" in command(name, "--help", env=nowhere).stdout
