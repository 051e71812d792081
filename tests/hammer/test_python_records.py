"""The methods of hammer.Hammer for histograms and records, and the buffers."""

import io
import math
import pickle

import hammer
import pytest
import swage
from both_apis import Reference, add, load, near, sample, start, sums, to_tau, two_decays, weigh
from hammer import EventUIDGroup, HistoInfo, IOBuffer, PAction, RecordType

TOTAL = "Total Sum of Weights"


def fill(ham, name, values, weight):
    """An event without a process, which has its base weight."""
    ham.initEvent(weight=weight)
    ham.fillEventHistogram(name, values)
    ham.processEvent()


def filled(ham, collapse=False):
    """A decay to a tau in the first bin, its conjugate in the second, and no decay in the third."""
    ham.addHistogram("h", [3], False)
    ham.keepErrorsInHistogram("h")
    if collapse:
        ham.collapseProcessesInHistogram("h")
    start(ham)
    weights, ids = [], []
    for index, event in enumerate([*sample("dst-tau-isgw2")[:2], []]):
        ids.append(frozenset(add(ham, event, 2) or [0]))
        ham.setEventHistogramBin("h", [index])
        ham.processEvent()
        weights.append(2 * Reference().weight(event, "New"))
    return ham, weights, ids


def test_defining_histograms(new, log):
    ham = new()
    ham.addHistogram("plain", [2, 3], True)
    ham.addHistogram("ranged", [10], False, [[0, 1]])
    ham.addHistogram("edges", [[1, 2, 4]], True)
    ham.addHistogram("plain", [7], False)
    assert "plain" in log() and ham.getHistogramShape("plain") == [4, 5]
    assert ham.getHistogramBinEdges("plain") == [[0, 1, 2], [0, 1, 2, 3]]
    assert ham.getHistogramBinEdges("ranged")[0][-1] == 0.9999999999999999
    assert ham.histogramHasUnderOverFlows("edges") and not ham.histogramHasUnderOverFlows("ranged")
    for arguments in ([2, 2], True, [[0, 1]]), ([[2, 1]], True), ([0], True):
        ham.addHistogram("bad", *arguments)
        assert "bad" in log()
    assert start(ham).getHistogram("edges", "New") == [] and ham.getHistograms("edges", "New") == {}
    ham.removeHistogram("edges")
    assert ham.getHistogramShape("edges") == [] and "edges" in log()
    ham.fillEventHistogram("edges", [1])
    assert "edges" in log()


def test_bins(new, log):
    ham = new()
    ham.addHistogram("flow", [2], True)
    ham.addHistogram("grid", [2, 3], False)
    ham.addTotalSumOfWeights(compress=False, with_errors=True)
    start(ham)
    for i, x in enumerate([0, 1, 2, 2.5, math.nan]):
        fill(ham, "flow", [x], 2**i)
    bins = ham.getHistogram("flow", "New")
    assert [(b.sum_wi, b.sum_wi2, b.n) for b in bins] == [(17, 0, 2), (2, 0, 1), (4, 0, 1),
                                                          (8, 0, 1)]
    assert ham.getHistogram(TOTAL, "New") == [hammer.BinContents(31, 341, 5)]
    array = ham.getNumpyHistogram("flow", "New")
    assert array.dtype == object and list(array) == bins
    assert [list(each) for each in ham.getNumpyHistograms("flow", "New").values()] == [bins]

    fill(ham, "grid", [1.5, 3.5], 1)
    ham.initEvent(3)
    for values in [0.5, 0.5], [1.5, 0.5], [9, 9]:
        ham.fillEventHistogram("grid", values)
    ham.processEvent()
    assert sums(ham.getHistogram("grid", "New")) == [0, 0, 0, 3, 0, 0]
    ham.createProjectedHistogram("grid", "rows", {1})
    assert sums(ham.getHistogram("rows", "Var")) == [0, 3]
    assert ham.getHistogram("grid", "Unknown") == [] and "Unknown" in log()
    ham.initRun()
    assert ham.getHistogram("grid", "New") == []


def test_the_two_steps_of_an_event(new, log):
    ham = new()
    ham.addTotalSumOfWeights()
    add(start(ham), to_tau())
    ham.processEvent(PAction.HISTOGRAMS)
    assert "no weights" in log()
    ham.processEvent(what=PAction.WEIGHTS)
    assert ham.getHistogram(TOTAL, "New") == []
    ham.processEvent(PAction.HISTOGRAMS)
    assert sums(ham.getHistogram(TOTAL, "New")) == near([ham.getWeight("New")])


def test_groups_of_events(new):
    (ham, w, ids), collapsed = filled(new()), filled(new(), True)[0]
    assert [b.sumWi2 for b in ham.getHistogram("h", "New")] == near([x * x for x in w])
    assert ham.getHistogramEventIds("h", "New") == set(ids)
    groups = ham.getHistograms("h", "New")
    assert len(groups) == 3 and sums(groups[frozenset(ids[1:2])]) == near([0, w[1], 0])
    groups = collapsed.getHistograms("h", "New")
    assert len(groups) == 2 and sums(groups[frozenset(ids[:2])]) == near([*w[:2], 0])


def test_saving_histograms(new, log):
    (ham, w, ids), reader = filled(new()), start(new())
    first, empty = EventUIDGroup(ids[:1]), EventUIDGroup([[0]])
    for which, size in ([], 7), (["New"], 4), (["New", ""], 4), ([first], 3), (["New", first], 2):
        assert len(ham.saveHistogram("h", *which)) == size
    assert ham.saveHistogram("nothing").empty() and "nothing" in log()

    definition, contents = ham.saveHistogram("h", "New", "", first)
    assert reader.loadHistogram(contents) == HistoInfo() and "definition" in log()
    assert reader.loadHistogramDefinition(contents) == "" and "kind" in log()
    assert reader.loadHistogramDefinition(definition) == "h"
    info = reader.loadHistogram(contents)
    assert (info.name, info.scheme, info.event_group_id) == ("h", "New", first)
    load(reader, ham.saveHistogram(HistoInfo("h", "New", "", empty)))
    load(reader, ham.saveHistogram(info))
    assert sums(reader.getHistogram("h", "New")) == near([w[0], 0, 2])
    load(reader, ham.saveHistogram("h"), merge=True)
    assert sums(reader.getHistogram("h", "New")) == near([2 * w[0], w[1], 4])

    spanning = filled(new(), True)[0].saveHistogram("h", "New", ids[:2])
    with pytest.raises(hammer.Error):
        reader.loadHistogram(spanning[1], merge=True)
    definition[len(definition) // 2] ^= 1
    assert reader.loadHistogramDefinition(definition) == "" and "damaged" in log()


def test_headers_events_and_rates(new, log):
    ham, more, reader, vertex = start(new()), new(), new(), "B0D*-TauNu"
    more.addFFScheme("More", {"BD*": "CLN"})
    more.setFFInputScheme({"BD*": "ISGW2"})
    more.initRun()
    for each in ham, more:
        add(each, two_decays(), 2)
        each.processEvent()
        assert reader.loadRunHeader(each.saveRunHeader(), merge=True)
    assert reader.getFFSchemeNames() == ["More", "New", "Var"]
    reader.addHistogram("h", [2], False)
    reader.initRun()
    for method in reader.loadRunHeader, reader.loadEventWeights:
        assert not method(ham.saveRates()) and "kind" in log()
    reader.initEvent()
    reader.fillEventHistogram("h", [1.5])
    assert reader.loadEventWeights(ham.saveEventWeights())
    assert reader.loadEventWeights(more.saveEventWeights(), merge=True)
    assert not reader.loadEventWeights(more.saveEventWeights(), True) and "ERROR" in log()
    reader.processEvent()
    assert reader.getWeight("New") == near(ham.getWeight("New"))
    assert sums(reader.getHistogram("h", "More")) == near([0, more.getWeight("More")])

    assert reader.loadRates(ham.saveRates()) and reader.loadRates(more.saveRates(), merge=True)
    assert reader.getRate(vertex, "New") == near(ham.getRate(vertex, "New"))
    assert reader.getRate(vertex, "More") == near(more.getRate(vertex, "More"))
    assert reader.loadRates(more.saveRates())
    assert reader.getRate(vertex, "New") == 0 and "New" in log()


def test_written_records_make_a_file(new):
    ham, w, _ = filled(new())
    weight = weigh(ham, to_tau(), "New")
    with open("run.dat", "wb") as file:
        ham.writeRunHeader(file)
        ham.writeHistogram(file, "h", "New")
        ham.writeRates(file)
        ham.writeEventWeights(file)
    assert list(swage.load("run.dat").histogram("h", "New").values()) == near(w)
    buffer, kinds = IOBuffer(RecordType.UNDEFINED), ""
    with open("run.dat", "rb") as file:
        while buffer.load(file):
            kinds += buffer.kind
            if buffer.kind == RecordType.EVENT:
                ham.initEvent()
                assert ham.loadEventWeights(buffer) and ham.getWeight("New") == near(weight)
    assert kinds == "bdhhhre" and buffer.kind == RecordType.UNDEFINED


def test_buffers(log):
    records = filled(hammer.Hammer())[0].saveHistogram("h", "New")
    first = records.at(0)
    assert first.kind == RecordType.HISTOGRAM_DEFINITION == ord(first.kind)
    assert records.back().kind == chr(RecordType.HISTOGRAM) and records.front() is first
    assert (records.size(), list(records.rbegin())) == (4, list(records.begin())[::-1])
    assert first.length == first.len == len(first) == len(memoryview(first)) == len(first.start)
    assert pickle.loads(pickle.dumps(first)).kind == "d"
    stream, one = io.BytesIO(), io.BytesIO()
    records.save(stream)
    first.save(one)
    assert stream.getvalue().startswith(one.getvalue())
    assert one.getvalue() == b"d" + len(first).to_bytes(4, "little") + first
    records.clear()
    assert records.empty()

    buffer = IOBuffer()
    buffer.init(5)
    assert buffer.length == 5
    buffer.init_from_size(7)
    assert buffer.len == 7
    assert not buffer.load(io.BytesIO(one.getvalue()[:20])) and "ends within" in log()
    assert not buffer.load(io.BytesIO(b"Text")) and "no record" in log()

    branch = hammer.RootIOBuffer()
    branch.init(10000)
    branch.assign(first)
    copy = IOBuffer(branch.kind, branch.maxLength, branch.start)
    assert start(hammer.Hammer()).loadHistogramDefinition(copy) == "h"
    branch.init(10)
    with pytest.raises(IndexError):
        branch.assign(first)


def test_a_file_of_hammer(hammer_file, log):
    from hammer.hammerlib import Hammer, IOBuffer, RecordType

    path, points = hammer_file
    ham, buffer = Hammer(), IOBuffer(RecordType.UNDEFINED)
    with open(path, "rb") as file:
        assert buffer.load(file) and ham.load_run_header(buffer)
        ham.init_run()
        assert buffer.load(file) and ham.load_histogram_definition(buffer) == "mmiss2_q2_el"
        assert buffer.load(file)
        info = ham.load_histogram(buffer)
    for point in points:
        ham.reset_wilson_coefficients(point["space"])
        ham.set_wilson_coefficients(
            point["space"], {name: complex(*z) for name, z in point["wilson_coefficients"].items()})
        bins = ham.get_histogram(info.name, info.scheme)
        assert [b.sum_wi for b in bins] == pytest.approx(point["sumWi"], rel=1e-12, abs=0)
        assert [b.n for b in bins] == point["n"]
