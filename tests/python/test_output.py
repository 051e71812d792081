"""Many results for each event in one pass: points, variations, single decays and observables."""

import gzip
import io

import numpy as np
import pandas as pd
import pytest
import swage
from event_tables import SECTION, STEMS, read_columns
from numpy.testing import assert_allclose, assert_array_equal

CLASS = "BtoD*BLPRVar"
FORM_FACTORS = {"NumeratorSchemes": {"New": {"BD*": "BLPRVar"}, "Old": {"BD*": "CLN"}},
                "Denominator": {"BD*": "ISGW2"}}
CARD = {"FormFactors": FORM_FACTORS, "Columns": SECTION}
TENSOR, SCALAR = {"BtoCTauNu:T_qLlL": 0.1 - 0.2j}, {"BtoCTauNu:S_qLlL": 0.3}

pytestmark = pytest.mark.filterwarnings("ignore:.*(has no effect|left out so far)")


def histogram(of):
    return {"Histograms": {"h": {"Axes": [{"Of": of, "Edges": [1, 1.1, 1.2, 1.6]}]}}}


@pytest.fixture(scope="module")
def columns(events):
    return read_columns(events)


@pytest.mark.parametrize("normalize", [False, True])
def test_many_points_are_as_one_after_another(columns, normalize):
    card = {**CARD, **histogram("w"), "Options": {"Swage": {"Normalize": normalize}},
            "Output": {"Points": {"card": {"BtoCTauNu": {"T_qLlL": [0.1, -0.2]}}}}}
    base = {**SCALAR, f"{CLASS}:delta_RhoSq": 0.1}
    result = swage.reweight(card, columns, base, points={"python": TENSOR}, variations={CLASS: 0.5})

    def alone(point):
        return swage.reweight(card, columns, {**base, **point}).weights

    assert list(result.weights) == ["New", "Old"]
    for found, point in (result.weights, {}), (result.at("card"), TENSOR), (result.at("python"),
                                                                            TENSOR):
        for scheme, weights in alone(point).items():
            assert_array_equal(found[scheme], weights)
    varied = result.variations(CLASS)
    assert list(varied) == [f"New_{name}_{side}" for name in result.run.parameters[CLASS]
                            for side in ("up", "down")]
    for side, shift in ("up", 0.1 + 0.5), ("down", 0.1 - 0.5):
        assert_array_equal(varied[f"New_delta_RhoSq_{side}"],
                           alone({f"{CLASS}:delta_RhoSq": shift})["New"])
    assert result.run.histogram(scheme="New").entries().sum() == 200


def test_a_point_may_lie_in_a_specialization(columns):
    line = {"Coords": ["g"], "g": {"S_qLlL": 1, "T_qLlL": 0.25}}
    card = {**CARD, "WCSpecializations": {"LQ": {"BtoCTauNu": line}}}
    inside, same = {"BtoCTauNu@LQ:g": 0.3}, {**SCALAR, "BtoCTauNu:T_qLlL": 0.075}
    result = swage.reweight(card, columns, points=[inside, same])
    assert_allclose(result.at(0)["New"], result.at(1)["New"], rtol=1e-12)
    with pytest.raises(swage.InvalidError, match="no effect within the specialization LQ"):
        swage.reweight(card, columns, points=[{**inside, **SCALAR}])


def test_classes_with_the_same_variations_are_told_apart(columns):
    schemes = {"New": {"BD*": "BLPRVar", "BD": "BLPRVar"}}
    result = swage.reweight({**CARD, "FormFactors": {**FORM_FACTORS, "NumeratorSchemes": schemes}},
                            columns, variations=[CLASS, "BtoDBLPRVar"])
    assert_array_equal(result.columns["New_BtoDBLPRVar_delta_RhoSq_up"], result.weights["New"])
    assert (result.columns["New_delta_RhoSq_up"] != result.weights["New"]).all()


@pytest.fixture(scope="module")
def pairs(columns):
    """Each row has the decay `tag` and then `B`; in row 3, `tag` has no amplitude."""
    tag = {f"tag{name}": values[::-1].copy() for name, values in columns.items()}
    for stem in STEMS[1:]:
        tag[f"tag{stem}_ID"][3] = 0
    particles = {f"tag{stem}": {key: f"tag{parent}" for key, parent in entry.items()}
                 for stem, entry in SECTION["Particles"].items()}
    section = {**SECTION, "Particles": {**particles, **SECTION["Particles"]}, "Weight": "base"}
    return {**CARD, "Columns": section}, {**columns, **tag, "base": np.full(200, 3.0)}


def test_each_b_has_its_weight_and_its_observables(columns, pairs, tmp_path):
    card, table = pairs
    one = swage.reweight(CARD, columns, points=[TENSOR], observables=["w", "chi"])
    wanted = {"points": [TENSOR], "weights_of": ["B", "tagB"], "observables": ["B:w", "2:chi", "w"]}
    both = swage.reweight({**card, **histogram("B:w")}, table, **wanted,
                          keep_events=tmp_path / "kept.swage")
    saved = swage.reweight(histogram("tagB:w"), tmp_path / "kept.swage", **wanted)
    row_3 = np.arange(200) == 3
    for result in both, saved:
        assert_array_equal(result.weights_of("B", 0)["New"], one.at(0)["New"])
        assert_array_equal(result.weights_of("tagB")["New"],
                           np.where(row_3, 1, one.weights["New"][::-1]))
        assert_allclose(3 * result.columns["New_B"] * result.columns["New_tagB"],
                        result.weights["New"], rtol=1e-15)
        assert_array_equal(result.observables("w", of="B"), one.observables("w"))
        assert_array_equal(result.observables("chi", of=2),
                           np.where(row_3, np.nan, one.observables("chi")))
    w = one.observables("w")
    for result, values in (both, w), (saved, np.where(row_3, 0, w[::-1])):
        expected = np.histogram(values, [1, 1.1, 1.2, 1.6], weights=both.weights["New"])[0]
        assert_allclose(result.run.histogram(scheme="New").values(), expected, rtol=1e-12)


def test_a_vertex_names_a_decay_of_a_hepmc_event(data):
    card, events = data / "cards/y4s-both-cln.yml", data / "samples/y4s-both-cln.hepmc.gz"
    result = swage.reweight(card, events, weights_of=[1, 2, "BD*LepNu", "BDLepNu"])
    first, second, vector, scalar = (result.weights_of(name)["BGL"]
                                     for name in (1, 2, "BD*LepNu", "BDLepNu"))
    assert_allclose([first * second, vector * scalar], [result.weights["BGL"]] * 2, rtol=1e-15)
    assert (second != 1).all() and 0 < (scalar == 1).sum() < 200
    with pytest.raises(swage.UnknownError, match="'Bsig' names no decay"):
        swage.reweight(card, events, weights_of="Bsig")


@pytest.mark.parametrize("output, message", [
    ({"Point": {}}, "did you mean 'Points'"),
    ({"Points": {"a": {"T_qLlL": 1}}}, "card:1: 'T_qLlL' is not a parameter"),
    ({"Points": {"a": {"BtoCTauNu:T_qLL": 1}}}, "card:1: .*did you mean 'T_qLlL'"),
    ({"Points": {"B": {}}, "WeightsOf": "B"}, "two columns .* 'New_B'"),
    ({"Variations": "BtoD*BGLVar"}, "did you mean 'BtoD.BLPRVar'"),
    ({"Variations": {CLASS: 0}}, "must be positive"),
    ({"WeightsOf": "Bsig"}, "'Bsig'; did you mean 'B'"),
    ({"Observables": "B:q"}, "did you mean 'q2'|did you mean 'w'"),
    ({"Observables": "Dst:w"}, "unknown head")])
def test_mistakes_in_the_section_are_named(columns, output, message):
    with pytest.raises(swage.SwageError, match=message):
        swage.reweight({**CARD, "Output": output}, columns)


def test_mistakes_in_the_arguments_are_named(columns):
    with pytest.raises(swage.InvalidError, match="points="):
        swage.reweight(CARD, columns, [TENSOR, SCALAR])
    with pytest.raises(swage.InvalidError, match="a dict for each name"):
        swage.reweight(CARD, columns, points=TENSOR)
    with pytest.raises(swage.UnknownError, match="no results for 'tensor'.*It has 0"):
        swage.reweight(CARD, columns, points=[TENSOR]).at("tensor")
    with pytest.warns(swage.SwageWarning, match="T_qLlL is set, but has no effect"):
        swage.reweight(CARD, columns, points=[TENSOR])


def test_the_command_writes_csv_for_each_input_and_with_gzip(command, events, tmp_path):
    (tmp_path / "card.yml").write_text(
        "FormFactors:\n  NumeratorSchemes: {status: {BD*: BLPRVar}, event: {BD*: CLN}}\n"
        f"  Denominator: {{BD*: ISGW2}}\nOutput: {{Variations: {CLASS}, Observables: [q2]}}\n")
    (tmp_path / "b.hepmc").write_bytes(gzip.decompress(events.read_bytes()))
    command("reweight", "card.yml", events, "b.hepmc", "--weights", "{n}-{name}.csv.gz",
            cwd=tmp_path)
    texts = [gzip.decompress(path.read_bytes()) for path in sorted(tmp_path.glob("?-*.csv.gz"))]
    assert (tmp_path / "1-b.csv.gz").exists() and len(texts) == 2 and texts[0] == texts[1]
    written = pd.read_csv(io.BytesIO(texts[1]), float_precision="round_trip")
    assert list(written)[:4] == ["event", "status", "scheme:status", "scheme:event"]
    result = swage.reweight(tmp_path / "card.yml", events, weights_file=tmp_path / "python.csv")
    assert_array_equal(written.iloc[:, 2:].T, list(result.columns.values()))
    pd.testing.assert_frame_equal(
        pd.read_csv(tmp_path / "python.csv", float_precision="round_trip"), written)
    done = command("reweight", "card.yml", "b.hepmc", "./b.hepmc", "--weights", "{name}.csv",
                   status=2, cwd=tmp_path)
    assert "two inputs would have their weights in b.csv" in done.stderr


def chunks_of(columns):
    return [{name: values[rows] for name, values in columns.items()}
            for rows in (slice(20), slice(20, 50), slice(50, 200))]


def test_all_chunks_reach_the_file_of_kept_events(columns, tmp_path):
    card, paths = {**CARD, **histogram("w")}, [tmp_path / "each.swage", tmp_path / "once.swage"]
    each, once = swage.Run(card), swage.Run(card)
    with once.keeping_events(paths[1]):
        for chunk in chunks_of(columns):
            each.reweight(chunk, keep_events=paths[0])
            once.reweight(chunk)
    for path in paths:
        assert swage.load(path).histogram(scheme="New").entries().sum() == 200
        assert_array_equal(swage.reweight(histogram("w"), path).weights["New"],
                           swage.reweight(CARD, columns).weights["New"])


def test_a_file_that_lacks_events_of_its_run_is_warned_of(columns, tmp_path):
    run, (first, second, _) = swage.Run(CARD), chunks_of(columns)
    run.reweight(first, keep_events=tmp_path / "1.swage")
    with pytest.warns(swage.SwageWarning, match="2.swage lacks the events of 1 of the run's 2"):
        run.reweight(second, keep_events=tmp_path / "2.swage")
    with pytest.raises(ZeroDivisionError), run.keeping_events(tmp_path / "3.swage"):
        run.reweight(first)
        1 / 0
    assert not (tmp_path / "3.swage").exists()
