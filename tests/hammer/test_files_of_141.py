"""Files that Hammer 1.4.1 wrote, and the values that it gave after loading them."""

import gzip
import json
import pathlib
import warnings

import hammer
import numpy as np
import pytest
import swage
from hammer import RecordType
from numpy.testing import assert_allclose

FOLDER = pathlib.Path(__file__).resolve().parents[1] / "data/hammer-1.4.1"
CASES = json.loads((FOLDER / "expected.json").read_text())["cases"]


@pytest.fixture
def files(request, name, tmp_path):
    folder = FOLDER
    if not (FOLDER / CASES[name]["files"][0]).exists():  # its events are from Hammer's own sample
        folder = request.getfixturevalue("extra_data") / "hammer/files"
    for file in CASES[name]["files"]:
        (tmp_path / file[:-3]).write_bytes(gzip.decompress((folder / file).read_bytes()))
    return [tmp_path / file[:-3] for file in CASES[name]["files"]]


def records_of(paths):
    for path in paths:
        with open(path, "rb") as file:
            while (buffer := hammer.IOBuffer()).load(file):
                yield buffer


def same(found, expected, what):
    expected = np.array(expected, float)
    assert_allclose(found, expected, 1e-9, 1e-13 * abs(expected).max(initial=0), err_msg=what)


def results_at(case, records, point):
    ham, found = hammer.Hammer(), {}
    merge = len(case["files"]) > 1
    ham.setUnits(case["units"])
    for index, record in enumerate(each for each in records if each.kind == RecordType.HEADER):
        assert ham.loadRunHeader(record, index > 0)
    ham.initRun()
    for space, values in point["coefficients"].items():
        ham.setWilsonCoefficients(space, {name: complex(*z) for name, z in values.items()})
    for shifts in point["shifts"]:
        ham.setFFEigenvectors(*shifts)
    for record in records:
        if record.kind == RecordType.EVENT:
            ham.initEvent()
            assert ham.loadEventWeights(record)
            for scheme in case["schemes"]:
                weights = ham.getWeights(scheme)
                found.setdefault(f"weights/{scheme}", []).append(ham.getWeight(scheme))
                found.setdefault(f"process_weights/{scheme}", []).extend(weights.values())
                found.setdefault(f"process_ids/{scheme}", []).extend(map(str, weights))
        elif record.kind != RecordType.HEADER:
            {"d": ham.loadHistogramDefinition, "h": ham.loadHistogram,
             "r": ham.loadRates}[str(record.kind)](record, merge)
    for scheme in case["schemes"]:
        found[f"rates/{scheme}"] = [ham.getRate(vertex, scheme) for vertex in case["rates"]]
        for name in case["histograms"]:
            bins = ham.getHistogram(name, scheme)
            found[f"shape/{name}"] = ham.getHistogramShape(name)
            for member in "sum_wi", "sum_wi2", "n":
                found[f"{member}/{scheme}/{name}"] = [getattr(each, member) for each in bins]
    found["rates/Denominator"] = [ham.getDenominatorRate(vertex) for vertex in case["rates"]]
    return found


@pytest.mark.parametrize("name", CASES)
def test_through_the_layer(name, files, log):
    records = list(records_of(files))
    for point in CASES[name]["points"]:
        found = results_at(CASES[name], records, point)
        for key, expected in point["expected"].items():
            if key.startswith("process_ids"):
                assert found[key] == expected
            else:
                same(found[key], expected, key)


def point_of(point):
    values = {f"{space}:{name}": complex(*z) for space, given in point["coefficients"].items()
              for name, z in given.items()}
    return values | {f"{prefix}{group}:{name}": x for prefix, group, given in point["shifts"]
                     for name, x in given.items()}


@pytest.mark.parametrize("name", [name for name, case in CASES.items()
                                  if not case.get("stored_point")])
def test_through_swage_and_after_conversion(name, files, tmp_path):
    case, point = CASES[name], CASES[name]["points"][-1]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the points also move what a file does not depend on
        swage.merge(tmp_path / "run.swage", files)
        for source in files, [tmp_path / "run.swage"]:
            run = swage.load(source)
            for scheme in case["schemes"]:
                for histogram in case["histograms"]:
                    key = f"sum_wi/{scheme}/{histogram}"
                    bins = run.histogram(histogram, scheme, point_of(point))
                    same(bins.values(bins.binning.flow).ravel(), point["expected"][key], key)
            if case["events"]:
                card = {"FormFactors": case["form_factors"]}
                done = swage.reweight(card, source, point_of(point))
                for scheme in case["schemes"]:
                    same(done.weights[scheme], point["expected"][f"weights/{scheme}"], scheme)


@pytest.mark.parametrize("name", ["hist-stored-point"])
def test_a_stored_point_is_reported(name, files):
    with pytest.warns(swage.SwageWarning, match=r"at a point that is not used \(BtoC.*:.* = "):
        swage.load(files)


@pytest.mark.parametrize("name", ["merge"])
def test_edges_that_differ_by_rounding_merge(name, files, data, tmp_path):
    old = swage.load(files[0]).histogram("q2_E")
    assert old.axes[0].edges[-1] == 10.000000000000002

    def merged(high):
        card = f"""
            Processes: {{Include: [BDLepNu, BD*LepNu]}}
            FormFactors:
              NumeratorSchemes: {{S: {{BD: BLPR, BD*: BLPR}}}}
              Denominator: {{BD: ISGW2, BD*: ISGW2}}
            Histograms:
              q2: {{Axes: [{{Of: q2, Bins: 3, Range: [0, 12]}}], UpperEdge: true, Collapse: false}}
              q2_E:
                Axes: [{{Of: q2, Bins: 3, Range: [3, {high}]}},
                       {{Of: e_l, Bins: 2, Range: [1.8, 2.6]}}]
                UpperEdge: true
              Total Sum of Weights: {{UpperEdge: true, Collapse: false}}
        """
        run = swage.reweight(card, data / "samples/dst-mu-cln.hepmc.gz").run
        run.save(tmp_path / "new.swage")
        swage.merge(tmp_path / "sum.swage", [files[0], tmp_path / "new.swage"])
        return run.histogram("q2_E").values(), swage.load(tmp_path / "sum.swage").histogram("q2_E")

    new, both = merged(10)
    assert new.any() and old.values().any()
    assert_allclose(both.values(), old.values() + new, 1e-13)
    with pytest.raises(swage.MismatchError, match="binning of axis 1 differs"):
        merged(10.000000001)


def test_two_varied_processes_with_errors(tmp_path):
    """Three events of y4s-both-cln, with the sums that Hammer gave for this file."""
    path = tmp_path / "hammer.dat"
    path.write_bytes(gzip.decompress((FOLDER / "hist-two-var-errors.dat.gz").read_bytes()))
    point = {f"BtoC{lepton}Nu:{name}": value for lepton in ("E", "Mu", "Tau")
             for name, value in (("S_qLlL", 0.3j), ("V_qRlL", 0.2))}
    point |= {"BtoD*CLNVar:delta_R1": 0.3, "BtoD*CLNVar:delta_RhoSq": -0.2}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # not all three leptons are among the events
        total = swage.load(path).histogram(point=point)
    same([*total.values(), *total.variances()], [2.3583564133313404, 2.2108868416819667], "sums")
