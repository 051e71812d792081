"""A limit on memory that leaves no room for the buffer of OpenBLAS, which would try forever."""

import resource

import pytest
from numpy.testing import assert_allclose

CARD = """\
FormFactors: {NumeratorSchemes: {N: {BD*: BLPRVar}}, Denominator: {BD*: ISGW2}}
Histograms:
  q2: {Axes: [{Of: q2, Bins: 2, Range: [3, 11]}], Errors: central}
"""


@pytest.mark.parametrize("limit", [resource.RLIMIT_AS, resource.RLIMIT_DATA])
def test_the_run_ends_with_the_same_sums(command, sample, tmp_path, limit):
    def confine():
        resource.setrlimit(limit, (120_000_000, 120_000_000))
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))

    (tmp_path / "card.yml").write_text(CARD)
    sums = []
    for options in {}, {"preexec_fn": confine}:
        command("reweight", tmp_path / "card.yml", sample.path, "-j", 1, "-o", tmp_path / "run",
                **options)
        bins = command.json("eval", tmp_path / "run", "--wc", "BtoCTauNu:T_qLlL=0.2i", **options)
        sums.append(bins["sum_w"] + bins["sum_w2"])
    assert_allclose(*sums, rtol=1e-12)
