"""The RooFit headers. roofit.cc makes most checks, and saves a workspace that is read here."""

import pathlib
import subprocess

import pytest
import swage
import swage.roofit

RE, SLOPE = "BtoCTauNu:T_qLlL:re", "BtoD*BLPRVar:delta_RhoSq"


@pytest.fixture(scope="module")
def run(data):
    axes = [{"Of": "q2", "Edges": [3, 5, 7, 11]}, {"Of": "cos_theta_l", "Edges": [-1, 0, 1]},
            {"Of": "cos_theta_v", "Edges": [-1, 0, 1]}]
    return swage.reweight({
        "FormFactors": {"NumeratorSchemes": {"New": {"BD*": "BLPRVar"}},
                        "Denominator": {"BD*": "ISGW2"}},
        "Histograms": {"fit": {"Axes": axes, "Errors": True}, "bare": {"Axes": axes},
                       "flow": {"Axes": [{"Of": "q2", "Edges": [5, 7, 9]}], "Flow": True}}},
        data / "samples/dst-tau-isgw2.hepmc.gz").run


def test_a_compiled_program_and_the_workspace_that_it_saves(command, prefix, run, tmp_path):
    def words(*question):
        return subprocess.check_output(question, text=True).split()

    subprocess.run([*words("root-config", "--cxx"), "-Wall", "-Wextra", "-Werror",
                    pathlib.Path(__file__).with_name("roofit.cc"), "-o", tmp_path / "roofit",
                    *words("root-config", "--cflags", "--libs"), "-Wno-error=cpp", "-lRooFitCore",
                    "-lHistFactory", *command("config", "--cflags", "--libs").stdout.split()],
                   check=True)
    run.save(tmp_path / "run.swage")
    subprocess.run([tmp_path / "roofit", "run.swage", "workspace.root"], check=True, cwd=tmp_path,
                   env={**command.env, "ROOT_INCLUDE_PATH": str(prefix / "include")})
    (tmp_path / "run.swage").unlink()

    root = swage.roofit.declare()
    template = run.template("fit", floating=[RE, SLOPE])
    with root.TFile(str(tmp_path / "workspace.root")) as file:
        workspace = file["combined"]
        workspace["tensor"].setVal(-0.1)
        observables = root.RooArgSet(root.swage.Observables(workspace, "sr"))
        assert workspace["sr_model"].expectedEvents(observables) == pytest.approx(
            2.1 * template.values([-0.1, 0]).sum(), rel=1e-12)
        workspace["re"].setVal(-0.1)
        bins = template.values([-0.1, 0.1]) * template.values([0.2, 0.1])
        assert workspace["model"].getVal() == pytest.approx(bins[2, 1, 0] / bins.sum() / 4, 1e-12)


def test_from_python_with_flow_bins(run):
    root = swage.roofit.declare()
    template = run.template("flow", floating=[RE], normalization="sum")
    q2, tensor = root.RooRealVar("q2", "", 0, 12), root.RooRealVar("tensor", "", 0.2)
    function = swage.roofit.function("function", template, [q2], [tensor], scale=10)
    for value, right in zip([4, 5, 8, 9], 10 * template.values([0.2])):
        q2.setVal(value)
        assert function.getVal() == pytest.approx(right, rel=1e-14)
    with pytest.raises(swage.InvalidError, match="needs 1 observables and 1 parameters"):
        swage.roofit.function("function", template, [q2], [])
