"""The methods of Hammer's interfaces that take or give ROOT's objects."""

import os
import pathlib
import re
import subprocess

import pytest
import ROOT

SOURCE = pathlib.Path(__file__).with_name("hammer_root.cc")


def test_cxx(command, data, tmp_path):
    tools = pathlib.Path(os.environ["CONDA_PREFIX"], "bin")
    root = subprocess.check_output([tools / "root-config", "--cflags", "--libs"], text=True).split()
    own = command("config", "--hammer-cflags", "--libs").stdout.split()
    (compiler,) = tools.glob("*-conda-*-g++")
    subprocess.run([compiler, SOURCE, "-o", "cases", *own, *root, "-lEG"], cwd=tmp_path, check=True)
    for case in re.findall(r"(?m)^CASE\((\w+)\)", SOURCE.read_text()):
        subprocess.run(["./cases", case], cwd=tmp_path, check=True,
                       env={**os.environ, "SWAGE_TEST_DATA": str(data)})


@pytest.fixture
def hammer(command, monkeypatch):
    monkeypatch.syspath_prepend(command("config", "--hammer-pythondir").stdout.strip())
    import hammer
    return hammer


def test_python_histograms(hammer, tmp_path):
    ham = hammer.Hammer()
    ham.addHistogram("one", [[1, 2, 4]], True)
    ham.addHistogram("two", [2, 3], False)
    ham.addHistogram("three", [2, 3, 4], True)
    ham.setOptions("Histos: {KeepErrors: true}")
    ham.addFFScheme("New", {"BD*": "BLPR"})
    ham.initRun()

    def holds(histogram, place):
        at = histogram.GetBin(*place)
        return (histogram.GetBinContent(at), histogram.GetBinError(at), histogram.GetEntries(),
                histogram.GetBinContent(1)) == (7, 5, 2, 0)

    for name, values, place, get, get_all, put, put_all in [
        ("one", [5], (3,), ham.getHistogram1D, ham.getHistograms1D,
         ham.setHistogram1D, ham.setHistograms1D),
        ("two", [0.5, 2.5], (1, 3), ham.getHistogram2D, ham.getHistograms2D,
         ham.setHistogram2D, ham.setHistograms2D),
        ("three", [-1, 1.5, 3.5], (0, 2, 4), ham.getHistogram3D, ham.getHistograms3D,
         ham.setHistogram3D, ham.setHistograms3D),
    ]:
        for weight in 3, 4:
            ham.initEvent(weight)
            ham.fillEventHistogram(name, values)
            ham.processEvent()
        whole, groups = get(name, "New"), get_all(name, "New")
        (part,) = groups.values()
        assert holds(whole, place) and holds(part, place) and whole.GetName() == name
        whole.SetBinContent(1, 99)
        part.SetBinContent(1, 99)
        put(name, "New", whole)
        put_all(name, "New", groups)
        assert holds(whole, place) and holds(part, place)
    assert ham.getHistogram1D("two", "New") is None

    with ROOT.TFile(str(tmp_path / "out.root"), "RECREATE") as file:
        kept = ham.get_histogram_1d("one", "New")
        assert holds(kept, (3,))
        file.Write()
    with ROOT.TFile(str(tmp_path / "out.root")) as file:
        assert holds(file.Get("one"), (3,))


def test_python_momenta(hammer):
    p = ROOT.TLorentzVector(1, 2, 3, 4)
    assert hammer.FourMomentum.fromRoot(p) == hammer.FourMomentum(4, 1, 2, 3)
    assert hammer.Particle.fromRoot(p, 11).p == hammer.FourMomentum(4, 1, 2, 3)
    particle = hammer.Particle.fromRoot(ROOT.TParticle(15, 1, 0, 0, 0, 0, p, ROOT.TLorentzVector()))
    assert (particle.pdg_id, particle.p.pz) == (15, 3)
