"""The RDataFrame adapter, from C++ and from PyROOT."""

import io
import pathlib
import subprocess

import numpy as np
import pytest
import ROOT
import swage
import swage.dataframe
import swage.roofit
import uproot

TENSOR = {"BtoCTauNu:T_qLlL": 0.2}
COPIES = 20


@pytest.fixture(scope="module")
def ntuples(data):
    return data / "ntuples"


@pytest.fixture(scope="module")
def expected(ntuples):
    """The weights of the LHCb tree, from its columns as arrays."""
    run = swage.Run(ntuples / "lhcb.yml")
    columns = uproot.open(ntuples / "lhcb.root")["TupleB0/DecayTree"].arrays(run.columns,
                                                                             library="np")
    weights = [run.reweight(columns, point).weights["BLPR"] for point in ({}, TENSOR)]
    right = np.genfromtxt(ntuples / "weights.csv", delimiter=",", names=True)
    assert weights[1] == pytest.approx(right["lhc_tensor"], rel=5e-3)
    return weights


@pytest.fixture(scope="module")
def clustered(ntuples, tmp_path_factory):
    """That tree several times over in small clusters, which threads share. `key` is the old row."""
    path = str(tmp_path_factory.mktemp("frame") / "many.root")
    chain = ROOT.TChain("TupleB0/DecayTree")
    for _ in range(COPIES):
        chain.Add(str(ntuples / "lhcb.root"))
    key = np.zeros(1, np.int32)
    with ROOT.TFile(path, "recreate"):
        tree = chain.CloneTree(0)
        tree.Branch("key", key, "key/I")
        tree.SetAutoFlush(200)
        for entry in range(chain.GetEntries()):
            chain.GetEntry(entry)
            key[0] = entry % 300
            tree.Fill()
        tree.Write()
    return path


def test_from_cxx_on_two_threads(command, ntuples, clustered, expected, tmp_path):
    def words(*question):
        return subprocess.check_output(question, text=True).split()

    subprocess.run([*words("root-config", "--cxx"), "-Wall", "-Wextra", "-Werror",
                    pathlib.Path(__file__).with_name("dataframe.cc"), "-o", tmp_path / "frame",
                    *words("root-config", "--cflags", "--libs"), "-Wno-error=cpp",
                    *command("config", "--cflags", "--libs").stdout.split()], check=True)
    output = subprocess.check_output([tmp_path / "frame", ntuples / "lhcb.yml", clustered,
                                      "DecayTree"], env=command.env, text=True)
    keys, *weights = np.loadtxt(io.StringIO(output)).T
    assert len(keys) == 300 * COPIES
    for got, right in zip(weights, expected):
        assert np.array_equal(got, right[keys.astype(int)])


def test_from_python_on_two_threads(ntuples, clustered, expected):
    ROOT.EnableImplicitMT(2)
    try:
        frame = ROOT.RDataFrame("DecayTree", clustered).Redefine(
            "b0_TrueMu_PX", "key == 7 ? 1e9 : b0_TrueMu_PX")
        frame = swage.dataframe.define(frame, ntuples / "lhcb.yml", {"a tensor": TENSOR}, "w_")
        assert frame.GetNSlots() == 2
        assert {str(name) for name in frame.GetDefinedColumnNames()} == {
            "b0_TrueMu_PX", "w_BLPR", "w_BLPR_a_tensor", "w_status", "w_reason"}
        got = frame.AsNumpy(["key", "w_BLPR", "w_BLPR_a_tensor", "w_status", "w_reason"])
    finally:
        ROOT.DisableImplicitMT()
    good = got["key"] != 7
    assert np.array_equal(got["w_status"], np.where(good, 0, 2))
    assert [bool(str(reason)) for reason in got["w_reason"]] == list(~good)
    for name, right in zip(("w_BLPR", "w_BLPR_a_tensor"), expected):
        assert np.array_equal(got[name][good], right[got["key"][good]])
        assert np.isnan(got[name][~good]).sum() == COPIES


def test_mistakes_are_named(ntuples):
    frame = ROOT.RDataFrame("ntuple", str(ntuples / "belle2.root"))
    with pytest.raises(swage.InvalidError, match="needs the column '\\w+', which the data frame"):
        swage.dataframe.define(frame, ntuples / "lhcb.yml")
    with pytest.raises(swage.InvalidError, match="did you mean 'T_qLlL'"):
        swage.dataframe.define(frame, ntuples / "belle2.yml", {"t": {"BtoCTauNu:T_qLl": 1}})


def test_roofit_after_a_data_frame(ntuples):
    frame = ROOT.RDataFrame("ntuple", str(ntuples / "belle2.root"))
    assert swage.dataframe.define(frame, ntuples / "belle2.yml").Count().GetValue() == 300
    assert issubclass(swage.roofit.declare().RooSwageTemplate, ROOT.RooAbsReal)
