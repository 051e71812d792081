"""Histograms to and from hist, uproot and mplhep."""

import hist
import numpy as np
import pytest
import swage
import swage.plot
import uproot
from numpy.testing import assert_allclose, assert_array_equal
from swage.fit import Channel, Sample, read_card


@pytest.fixture(scope="module")
def run(data):
    axes = [{"Of": "q2", "Edges": [4, 5, 7, 9]}, {"Of": "e_l", "Bins": 2, "Range": [0.2, 1.8]}]
    return swage.reweight({
        "FormFactors": {"NumeratorSchemes": {"New": {"BD*": "BLPR"}},
                        "Denominator": {"BD*": "ISGW2"}},
        "Histograms": {"flow": {"Axes": axes, "Flow": True, "Errors": True},
                       "bare": {"Axes": axes}}},
        data / "samples/dst-tau-isgw2.hepmc.gz").run


@pytest.mark.parametrize("name", ["flow", "bare"])
def test_to_hist(run, name):
    ours = run.histogram(name)
    for theirs in ours.to_hist(), hist.Hist(ours):
        assert theirs.axes.name == ("q2", "e_l")
        assert_array_equal(theirs.values(flow=True), ours.values(name == "flow"))
        for found, right in zip(theirs.to_numpy(), ours.to_numpy(), strict=True):
            assert_allclose(found, right, rtol=1e-15)  # hist moves its last edge by one bit
        assert name == "bare" or (theirs.variances() == ours.variances()).all()
        assert_allclose(theirs.project("e_l").values(), ours.project("e_l").values())
    assert ours.to_hist().name == name


@pytest.mark.parametrize("name", ["flow", "bare"])
def test_data_from_hist_and_from_root_files(run, name, tmp_path):
    def filled(*order):
        axes = {"q2": hist.axis.Variable([4, 5, 7, 9], name="q2"),
                "e_l": hist.axis.Regular(2, 0.2, 1.8, name="e_l")}
        return hist.Hist(*map(axes.get, order)).fill(q2=[3, 4.5, 8, 8], e_l=[1.5, 0.5, 1.5, 1.5])

    counts = filled("q2", "e_l")
    right = counts.values(flow=name == "flow")
    assert_array_equal(Channel([Sample(run.histogram(name))], counts).data, right)
    with pytest.raises(swage.MismatchError, match="same order"):
        Channel([Sample(run.histogram(name))], filled("e_l", "q2"))

    run.save(tmp_path / "run.swage")
    with uproot.recreate(tmp_path / "data.root") as file:
        file["folder/counts"], file["other"] = counts, np.histogram([1, 2])

    def read(source):
        (tmp_path / "fit.yml").write_text(f"Channels: {{a: {{Data: '{source}', Samples: "
                                          f"{{s: {{Run: run.swage, Histogram: {name}}}}}}}}}")
        return read_card(tmp_path / "fit.yml").likelihood.channels[0].data

    assert_array_equal(read("data.root:folder/counts"), right)
    with pytest.raises(swage.InvalidError, match="2 histograms; choose one, as in data.root:"):
        read("data.root")


def test_a_style_of_mplhep(run, tmp_path):
    plain, styled = (swage.plot.spectra(run, "bare", axes="q2", style=style)
                     for style in (None, "LHCb2"))
    assert styled.axes[1].xaxis.label.get_size() > 2 * plain.axes[1].xaxis.label.get_size()
    swage.plot.save(styled, tmp_path / "styled.pdf")
    with pytest.raises(swage.UnknownError, match="did you mean 'LHCb2'"):
        swage.plot.spectra(run, "bare", style="LHCb22")
