"""Hammer takes a process as it is given, so its interfaces make none of the readers' repairs."""

import pytest

B, D = (5.27964, 0, 0, 0), (2.213237, -0.605740, -1.000356, -0.187600)
MU, NU = (2.114857, 0.851015, 1.918267, 0.239752), (0.951546, -0.245275, -0.917911, -0.052152)
W = tuple(a + b for a, b in zip(MU, NU))


@pytest.mark.parametrize("head, has_w_boson, is_accepted",
                         [(-511, False, True), (511, False, False), (-511, True, False)])
def test_a_process_stays_as_it_is(log, head, has_w_boson, is_accepted):
    import hammer

    ham, process = hammer.Hammer(), hammer.Process()
    ham.includeDecay("BDMuNu")
    ham.addFFScheme("New", {"BD": "BLPR"})
    ham.setFFInputScheme({"BD": "ISGW2"})
    ham.setUnits("GeV")
    ham.initRun()

    def add(p, code):
        return process.addParticle(hammer.Particle(hammer.FourMomentum(*p), code))

    b, d, below = add(B, head), add(D, 411), [add(MU, 13), add(NU, -14)]
    if has_w_boson:
        w = add(W, -24)
        process.addVertex(w, below)
        below = [w]
    process.addVertex(b, [d, *below])
    ham.initEvent()
    assert bool(ham.addProcess(process)) == is_accepted
