"""What programs for Hammer 1.4.1 do and call, in Python."""

import io

import hammer
import pytest
from both_apis import Reference, add, near, process_of, sample, start, sums, to_tau, weigh


def test_a_scheme_that_lacks_a_transition_fails_alone(log):
    ham = hammer.Hammer()
    ham.addFFScheme("Nominal", {"BD": "BLPR", "BD*": "BLPR"})
    ham.addFFScheme("Var", {"BD*": "CLN"})
    ham.setFFInputScheme({"BD": "ISGW2", "BD*": "ISGW2"})
    ham.addTotalSumOfWeights()
    ham.initRun()
    to_d = sample("d-mu-hqet2")[0]
    expected = Reference("FormFactors: {NumeratorSchemes: {N: {BD: BLPR}}, "
                         "Denominator: {BD: ISGW2}}").weight(to_d, "N")
    (id,) = add(ham, to_d)
    ham.processEvent()
    assert id and "scheme Var has no form factors for the transition BD" in log()
    record = ham.saveEventWeights()
    for _ in "computed", "loaded":
        assert (ham.getWeight("Nominal"), ham.getWeight("Var")) == (near(expected), 0)
        assert ham.getWeights("Var") == {id: 0}
        assert ham.loadEventWeights(record)
    both = weigh(ham, to_tau(), "Var"), ham.getWeight("Nominal")
    assert sums(ham.getHistogram("Total Sum of Weights", "Var")) == [near(both[0])]
    assert sums(ham.getHistogram("Total Sum of Weights", "Nominal")) == [near(expected + both[1])]


def test_bytes_and_keywords(log):
    ham = hammer.Hammer()
    ham.include_decay(name_or_names=b"BD*TauNu")
    ham.add_ff_scheme(scheme_name=b"Var", schemes={b"BD*": b"BGLVar"})
    ham.set_ff_input_scheme({b"BD*": b"ISGW2"})
    ham.init_run()
    ham.set_wilson_coefficients(b"BtoCTauNu", values_or_settings={b"T_qLlL": 0.1j})
    ham.set_ff_eigenvectors("BtoD*", b"BGLVar", {b"delta_b0": 1})
    ham.set_ff_eigenvectors(b"BtoD*", "BGLVar", [1e-3])  # the others become 0
    expected = Reference().set("BtoCTauNu", T_qLlL=0.1j).set("BtoD*BGLVar", delta_a0=1e-3)
    ham.init_event()
    id = ham.add_process(proc=process_of(to_tau()[0]))
    ham.process_event()
    assert ham.get_weight(b"Var") == near(expected.weight(to_tau(), "Var"))
    assert ham.get_denominator_rate(vertex=b"B0D*-TauNu") > 0
    ham.write_event_weights(file_handler=(file := io.BytesIO()))
    ham.remove_process(proc_id=id)
    buffer = hammer.IOBuffer()
    assert buffer.load(file_handler=io.BytesIO(file.getvalue()))
    unsized = hammer.IOBuffer(buffer.kind, 0, bytes(buffer) + bytes(100))
    assert ham.load_event_weights(buf=unsized) and ham.get_weights("Var").keys() == {id}


def test_a_specialization_in_weights_can_be_taken_back(log):
    ham = start(hammer.Hammer())
    ham.specialize_WC_in_weights("BtoCTauNu", {"S_qLlL": 0.5})
    ham.specialize_WC_in_weights("BtoCMuNu", {"S_qLlL": 0.5})
    ham.set_wilson_coefficients("BtoCTauNu", {"T_qLlL": 0.2})
    fixed = Reference().set("BtoCTauNu", S_qLlL=0.5).set("BtoCMuNu", S_qLlL=0.5)
    assert weigh(ham, to_tau(), "New") == near(fixed.weight(to_tau(), "New"))
    ham.reset_specialize_WC_in_weights("BtoCTauNu")
    free = near(Reference().set("BtoCTauNu", T_qLlL=0.2).weight(to_tau(), "New"))
    to_muon = sample("dst-mu-cln")[0]
    assert weigh(ham, to_tau(), "New") == free
    assert weigh(ham, to_muon, "New") == near(fixed.weight(to_muon, "New"))
    ham.reset_specialize_WC_in_weights("BtoCMuNu")
    assert weigh(ham, to_tau(), "New") == free and not ham.appliedWCSpecializationsInWeights()


def test_the_switch_gives_the_flow_bins_of_version_1(log, monkeypatch):
    ham = hammer.Hammer()
    ham.add_histogram("new", hammer.BinSizes([2]))
    ham.use_physics_of_141()
    ham.add_histogram("old", hammer.BinSizes([2]))
    assert [ham.get_histogram_shape(name) for name in ("new", "old")] == [[2], [4]]
    monkeypatch.setenv("SWAGE_HAMMER_PHYSICS", "1.4")
    with pytest.raises(hammer.InitializationError, match="must be 1.4.1 or 2.0.0"):
        hammer.Hammer()


def test_small_names(data, log):
    process = process_of(to_tau()[0])
    process.disable()
    assert process.getId() == 0 and start(hammer.Hammer()).addProcess(process) == 0
    assert hammer.PID.getSpinMultiplicities([413, 13, 14]) == 12
    assert hammer.PID.expandToValidVertexUIDs("B0D*-MuNu") == [706245641156605]
    event = hammer.hepmc.HepMCParser(data / "samples/lhc-dst-tau-isgw2.hepmc.gz").read_event()
    stable = next(p for p in event.particles.values() if p.status_code == 1)
    assert stable.end_vertex(event).children == set() and not stable.end_vertex(event)
    vertex = hammer.hepmc.Vertex(hammer.hepmc.FourPosition(1, 2, 2, 7))
    vertex.add_children([3])
    vertex.add_parents([1])
    assert (vertex.parents, vertex.children, vertex.pos.distance()) == ({1}, {3}, 3)
