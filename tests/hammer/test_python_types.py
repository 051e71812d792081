"""Process, Particle, FourMomentum, PID, Log, hammer.pdg and hammer.hepmc."""

import copy
import gzip
import json
import math

import hammer
import pytest
from both_apis import SAMPLES, SnakeCase, near, sample
from hammer import PID, FourMomentum, Log, Particle, Process, hepmc


@pytest.fixture(params=["camelCase", "snake_case"])
def spelt(request, log):
    return SnakeCase if request.param == "snake_case" else lambda target: target


def codes(particles):
    return [particle.pdg_id for particle in particles]


def three_pions(process):
    """The head has the index 1, and each particle has its index as its energy."""
    for code in 16, -511, 411, 15, -16, 211, -211, -211:
        process.addParticle(Particle(FourMomentum(process.numParticles()), code))
    process.addVertex(3, [0, 6, 5, 7])
    process.addVertex(1, [2])
    process.addVertex(1, [3, 4, 2])
    return process


def test_the_tree_of_a_process(spelt, log):
    original = Process()
    process = three_pions(spelt(original))
    assert (process.getFirstVertex(), process.isParent(3), process.isParent(2)) == (1, True, False)
    assert (process.getParentId(5), process.getParentId(1)) == (3, 2**64 - 1)
    assert codes([process.getParticle(2), process.getParent(0)]) == [411, 15]
    assert (process.getDaughtersIds(1), process.getSiblingsIds()) == ([3, 4, 2], [6, 5, 7])
    assert codes(process.getDaughters(3)) == [16, -211, 211, -211]
    assert codes(process.getDaughters(3, sorted=True)) == [211, -211, -211, 16]
    assert codes(process.getSiblings(3, True)) == [411, -16]
    with pytest.raises(hammer.Error):
        process.getParticle(8)
    process.addVertex(2, [8])
    assert "index" in log() and [parent for parent, _ in process.begin()] == [1, 3]
    assert process.find(3) == (3, [0, 6, 5, 7]) and process.find(2) == process.end()

    pruned = spelt(copy.copy(original))
    pruned.removeVertex(1, prune=True)
    assert list(pruned.begin()) == []
    process.removeVertex(3)
    assert not process.isParent(3) and len(process.getDaughtersIds(1)) == 7
    process.addVertex(2, [4])
    assert not process.initialize() and process.getId() == 0


def test_the_ids_of_a_process(spelt):
    process = spelt(Process())
    for code in 511, -411, 16, -15, -16, 14, -13:
        process.addParticle(Particle(FourMomentum(), code))
    process.addVertex(0, [3, 2, 1])
    process.addVertex(3, [4, 5, 6])
    assert process.initialize() and process.getId() == 45376488651577609
    assert process.fullId() == {706245642097816, 706246409528779}
    assert (process.getVertexId("BDTauNu"), process.getVertexId("BDMuNu")) == (706245642097816, 0)

    process = three_pions(spelt(Process()))
    for vertex in ["TauPiPiPiNu"], [-15, [-16, 211, 211, -211]]:
        found = process.getParticlesByVertex(*vertex)
        assert (found[0].p.e, codes(found[1])) == (3, [211, -211, -211, 16])
    assert process.getParticlesByVertex("D*DPi")[1] == []


def test_names_that_are_a_method_in_one_binding_and_a_property_in_the_other():
    particle = Particle(FourMomentum(4, 1, 2, 3), pdg=13)
    assert particle.p.px == particle.p().px() == particle.momentum.px == 1
    assert (particle.p.p(), particle.pdgId(), particle.pdg_id) == (math.sqrt(14), 13, 13)
    particle.p.e = 6  # a copy
    particle.momentum().setPy(7)
    assert repr(particle) == "Particle(FourMomentum(4.0, 1.0, 7.0, 3.0), 13)"
    particle.p, particle.pdg_id = FourMomentum(e=2, pz=1), 11
    assert (particle.momentum, particle.pdgId()) == (FourMomentum(2, 0, 0, 1), 11)
    assert particle.setPdgId(15).setMomentum(FourMomentum(9)).p().E() == 9
    p = FourMomentum()
    p.e, p.px, p.py, p.pz = 4, 1, 2, 3
    assert (p.E(), p.px(), p.py(), p.pz(), len(p)) == (4, 1, 2, 3, 4)
    assert p.p_vec() == [1, 2, 3] and p.boost_vector() == [0.25, 0.5, 0.75]
    assert hammer.version() == "2.0.0"


def test_four_momenta():
    p, q = FourMomentum(85, 3, 4, 12), FourMomentum(2, 0, -1, 0)
    assert FourMomentum().setE(85).setPx(3).setPy(4).setPz(12) == p
    assert (p.p(), p.p2(), p.pt(), p.mass(), p.mass2()) == (13, 169, 5, 84, 84**2)
    assert [p.theta(), p.phi(), p.eta(), p.rapidity(), p.gamma(), p.beta()] == near(
        [math.acos(12 / 13), math.atan(4 / 3), math.log(5), math.atanh(13 / 85), 85 / 84, 13 / 85])
    for made in (FourMomentum.fromPM(3, 4, 12, 84),
                 FourMomentum.fromPtEtaPhiM(5, p.eta(), p.phi(), 84),
                 FourMomentum.fromEtaPhiME(p.eta(), p.phi(), 84, 85)):
        assert list(made) == near(list(p))
    with pytest.raises(hammer.RangeError):
        FourMomentum.fromEtaPhiME(0, 0, 1, 1)
    for method in FourMomentum(0, 0.04).mass, FourMomentum(1, 1).gamma, FourMomentum().beta:
        with pytest.raises(hammer.Error):
            method()
    assert [list(v) for v in (p.PFlip(), -q, p + q, p - q)] == [
        [85, -3, -4, -12], [-2, 0, 1, 0], [87, 3, 3, 12], [83, 3, 5, 12]]
    assert 2 * q == q * 2 == q / 0.5 == q + q
    assert p * q == p @ q == p.dot(q) == hammer.dot(p, q) == 174
    assert [hammer.costheta(p.pVec(), q.pVec()), hammer.angle(p, q), hammer.deltaEta(q, p)] == near(
        [-4 / 13, math.acos(-4 / 13), math.log(5)])
    assert hammer.deltaPhi(FourMomentum(1, -1, 1), FourMomentum(1, -1, -1)) == near(1.5 * math.pi)
    assert hammer.deltaR(p, q) == near(math.hypot(math.log(5), p.phi() + math.pi / 2))
    rows = [1, 2, 3, 4], [5, 6, 7, 8], [2, 6, 4, 8], [3, 1, 1, 2]
    assert hammer.epsilon(*map(FourMomentum, rows)) == -72


def test_boosts():
    p, frame = FourMomentum(3, 1, 2, 1), FourMomentum(5, 0, 0, 3)
    for given in [frame], [frame.boostVector()], [0, 0, 0.6]:
        assert list(hammer.boostToRestFrameOf(p, *given)) == near([3, 1, 2, -1])
    assert p.boostToRestFrameOf(frame) is p and p.pz == near(-1)
    assert list(p.boostFromRestFrameOf(frame)) == near([3, 1, 2, 1])


def test_the_particle_table(log, monkeypatch, data):
    monkeypatch.setattr(hammer._pid, "changes", {"Masses": {}, "Widths": {}})
    table = PID.instance()
    assert table.getMass("B+") == table.getMass(PID.BMINUS) == pytest.approx(5.279, abs=1e-3)
    table.setWidth("D*-", 1)
    table.setMass("D*", 1)
    assert "D*" in log() and table.getMass(413) > 2 and table.getWidth(413) == 1
    assert (table.getSpinMultiplicity(425), len(table.toPdgList("Pi"))) == (5, 3)
    assert (table.toPdgCode("D0bar"), table.toPdgCode("D")) == (-421, 0)
    assert table.expandToValidVertices("B0D*-MuNu") == [(511, [-413, 14, -13])]
    assert (PID.getThreeCharge([211, 4122]), PID.getBaryonNumber(-5122)) == (6, -1)
    assert PID.getLeptonNumber([11, 12, -16, 211]) == (2, 0, -1)
    kinds = PID.isLepton, PID.isNeutrino, PID.isHadron, PID.isMeson, PID.isBaryon
    assert [list(filter(kind, (-13, 16, 22, 130, -10411, 14122, 5, 2101))) for kind in kinds] == [
        [-13, 16], [16], [130, -10411, 14122], [130, -10411], [14122]]
    constants = json.loads((data / "reference/particles.json").read_text())["pdg_constants"]
    for owner in PID, hammer.pdg:
        assert {name: getattr(owner, name) for name in constants} == constants


@pytest.mark.parametrize("cython", [False, True])
def test_loggers(log, monkeypatch, cython):
    for name in "_levels", "_caps", "_shown":
        monkeypatch.setattr(Log, name, copy.copy(getattr(Log, name)))
    logger = Log.getLog("Hammer.RateBase")

    def everything():
        for method in logger.trace, logger.debug, logger.info, logger.warn, logger.error:
            method(method.__name__[0])
        return log().split("\n")[:-1]

    Log.resetWarningCounters()
    with Log.guard():
        logger.log(Log.INFO, "message")
    assert log() == "Hammer.RateBase: INFO  message\n"
    assert logger.getLevel() == Log.INFO and not logger.isActive(Log.DEBUG)
    (hammer.set_log_use_colors if cython else Log.setUseColors)(True)
    (hammer.set_log_show_logger_name if cython else Log.setShowLoggerName)(False)
    assert everything() == ["INFO  i", "WARN  w", "ERROR  e"]
    (hammer.set_log_show_level if cython else Log.setShowLevel)(False)
    (hammer.set_log_levels if cython else Log.setLevels)({"Hammer.Rate": hammer.LogLevel.TRACE})
    assert everything() == list("tdiwe")
    (hammer.set_log_level if cython else Log.setLevel)("Hammer", Log.WARN)
    (hammer.set_log_warning_max_count if cython else Log.setWarningMaxCount)("Hammer", 1)
    (hammer.reset_log_warning_counters if cython else Log.resetWarningCounters)()
    assert (everything(), everything()) == (["w", "e"], ["e"])
    (hammer.set_log_show_timestamp if cython else Log.setShowTimestamp)(True)
    assert ":" in everything()[0]


def test_hepmc2_events_have_the_particles_that_the_library_reads():
    parser = hepmc.HepMCParser(SAMPLES / "lhc-dst-tau-isgw2.hepmc.gz")
    for (tree,) in sample("lhc-dst-tau-isgw2"):
        event = parser.read_event()
        assert event.units == ["MEV", "MM"] and len(event.weights) == 1
        found = [(p.pdg, p.p.to_vector()[1:]) for p in event.particles.values()]
        assert all((code, near([1000 * x for x in p[1:]])) in found for p, code, _ in tree)
        for barcode, particle in event.particles.items():
            if end := particle.end_vertex(event):
                assert barcode in end.parents and particle in end.in_particles(event)
                assert particle.status_code != 1 and end.distance(end) == 0
                assert {p.start_vertex(event) for p in end.out_particles(event)} == {end}
    assert parser.read_event() is None


def test_hepmc2_momenta_and_a_file_that_is_cut(tmp_path):
    p = hepmc.FourMomentum(3, 4, 12, 85)
    assert (p.mass(), p.mass2(), p.p(), (p + p - p).to_vector()) == (84, 84**2, 13, [85, 3, 4, 12])
    lines = gzip.open(SAMPLES / "lhc-dst-tau-isgw2.hepmc.gz", "rt").readlines()
    (tmp_path / "cut.hepmc").write_text("".join(lines[:10]))
    with pytest.raises(ValueError, match="cut.hepmc, line 10"):
        hepmc.HepMCParser(tmp_path / "cut.hepmc").read_event()
