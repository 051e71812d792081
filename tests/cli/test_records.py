"""Event records as generators write them, and tables that hold whole records or lack something."""

import collections
import copy
import csv
import gzip
import io
import re

import numpy as np
import pytest

import toy_records as toy

TENSOR = [f"--wc=BtoC{lepton}Nu:T_qLlL=0.2+0.1i" for lepton in ("E", "Mu", "Tau")]
NANOAOD = toy.CARD + "Columns: {Layout: NanoAOD}\n"
D_STAR = "FormFactors: {NumeratorSchemes: {New: {BD*: BLPR}}, Denominator: {BD*: ISGW2}}\n"


@pytest.fixture
def reweight(command, tmp_path):
    """Gives the finished process, with `w`, `statuses` and the counts of `repairs`."""
    def run(card, events, *flags, **options):
        if not hasattr(events, "exists"):
            (tmp_path / "events").write_text(events if isinstance(events, str)
                                             else toy.as_csv(events))
            events = "events"
        (tmp_path / "card.yml").write_text(card)
        done = command("reweight", "card.yml", events, "--weights", "-", *flags, cwd=tmp_path,
                       **options)
        rows = list(csv.reader(io.StringIO(done.stdout)))[1:]
        done.statuses = [row[1] for row in rows]
        done.w = np.array([float(row[2] or "nan") for row in rows])
        done.repairs = {name: int(n) for n, name in re.findall(r"(\d+) +repaired: (\w+)",
                                                               done.stderr)}
        return done

    return run


@pytest.fixture(scope="module")
def records(data):
    return data / "records"


def check(done, wanted, rtol):
    assert done.statuses == ["ok"] * len(wanted)
    np.testing.assert_allclose(done.w, wanted, rtol=rtol)


def right(records, name):
    return np.loadtxt(records / f"{name}.right.csv", delimiter=",", skiprows=1)[:, 1]


# ---- Generators' records ----

@pytest.mark.parametrize("name, repair, count", [
    ("pythia-mixing", "MixedHead", 4), ("w-boson", "WBosons", 4), ("tau-a1", "Resonances", 4),
    ("detector", "Interactions", 5), ("lc-codes", "OtherCodes", 4), ("pair", "RadiatedPairs", 3),
    ("sherpa-loop", "Loops", 3)])
def test_each_repair_gives_the_independent_weights(reweight, records, name, repair, count):
    card, (events,) = (records / f"{name}.yml").read_text(), records.glob(f"{name}.hepmc*")
    done = reweight(card, events)
    check(done, right(records, name), 1e-6)
    assert done.repairs == {repair: count}
    without = reweight(card, events, "--set", f"Repairs: {{{repair}: false}}", status=None)
    assert not without.repairs and not np.allclose(without.w, done.w, rtol=1e-4)


@pytest.mark.parametrize("name, wanted", [
    ("two-events.hepevt", [1.07102, 1.06889]), ("named-weights.hepmc", [0.8703868]),
    ("run-info.hepmc", [0.5 * 0.8703868, 0.5 * 0.8057645])])
def test_forms_of_files(reweight, records, name, wanted):
    check(reweight(toy.CARD, records / name), wanted, 5e-6)


def test_lhcb_code_for_the_lc_2625(reweight, records):
    check(reweight(toy.CARD, records / "lc2625.hepmc"), [1.0706889] * 2, 1e-7)


def test_weights_of_which_none_is_nominal(reweight, records):
    text = (records / "named-weights.hepmc").read_text().replace('"Weight"', '"other"')
    done = reweight(toy.CARD, text)
    check(done, [2 * 0.8703868], 1e-6)
    assert "the base weight is the first, 'AUX_muR=0.5'" in done.stderr


def test_resonances_stay_if_the_card_has_no_form_factors_for_the_pions(reweight, records):
    done = reweight(D_STAR, records / "tau-a1.hepmc")
    assert done.statuses == ["ok"] * 4 and not done.repairs


def test_decay_files_describe_the_resonances_as_they_are(reweight, data):
    files = data / "decay-files"
    card = ("FormFactors:\n  NumeratorSchemes: {New: {BD: BLPR, BD*: BLPR}}\n"
            f"  Denominator: {{DecayFile: {files / 'tau-decays.dec'}}}\n")
    assert "Resonances" not in reweight(card, files / "tau-decays.hepmc.gz").repairs
    assert "Resonances" in reweight(toy.CARD, files / "tau-decays.hepmc.gz").repairs


def test_the_photon_of_a_resonance_is_no_radiation(reweight):
    events = toy.clean_events(5, 4, [(-521, 421, (15, (223, 111, 22), -211, 16), -16)])
    done = reweight(toy.CARD, toy.as_hepmc(events), *TENSOR)
    for event in events:
        event.among(15)[0].daughters = []
    check(done, reweight(toy.CARD, toy.as_hepmc(events), *TENSOR).w, 1e-12)


def test_a_rho_that_decays_to_four_pions(reweight):
    """tau -> rho nu has an amplitude of its own, which knows nothing of these pions."""
    card = toy.CARD.replace("TauPiPiPi: RCT", "TauPiPiPiPi: Novosibirsk")
    events = toy.clean_events(17, 4, [(-521, 421, (15, 211, -211, 111, -211, 16), -16)])
    wanted = reweight(card, toy.as_hepmc(events), *TENSOR).w
    for tau in [event.among(15)[0] for event in events]:
        pions = tau.among(111, 211)
        toy.group(toy.group(tau, pions, 213 * toy.charge(pions)), pions[:3], 223)
    done = reweight(card, toy.as_hepmc(events), *TENSOR)
    check(done, wanted, 1e-9)
    assert done.repairs["Resonances"] == 4


@pytest.mark.parametrize("form", ["hepmc", "nanoaod", "edm4hep", "slots"])
def test_rewritten_events_get_the_clean_weights(reweight, form):
    """Each chain is rewritten in each way alone, in all ways at once, and in random sets."""
    random = np.random.default_rng(13)
    ways = [name for name in toy.REWRITES if (form, name) != ("slots", "Interactions")]
    ways += ["Loops"] * (form == "hepmc")
    sets = [[way] for way in ways] + [ways]
    sets += [[way for way in ways if random.random() < 0.5] for _ in range(12)]
    sets = [names for names in sets for _ in toy.CHAINS]
    clean = toy.clean_events(1, len(sets), photon_mass=0.002)
    wanted = reweight(toy.CARD, toy.as_hepmc(clean), *TENSOR)
    assert not set(wanted.repairs) & set(ways) and wanted.w.std() > 0.1

    events, changes = zip(*(toy.rewrite(random, *pair) for pair in zip(clean, sets)))
    counts = collections.Counter(name for names in changes for name in names)
    if form == "hepmc":
        loops = ["Loops" in names for names in sets]
        counts["Loops"] = sum(loops)
        done = reweight(toy.CARD, toy.as_hepmc(events, loops), *TENSOR)
    elif form == "slots":
        rows = [toy.slots_row(event) for event in events]
        done = reweight(toy.CARD + toy.slots_section(rows), rows, *TENSOR)
    elif form == "nanoaod":
        done = reweight(NANOAOD, [toy.nanoaod_row(event) for event in events], *TENSOR)
    else:
        done = reweight(toy.CARD + "Columns: {Layout: EDM4hep}",
                        [toy.edm4hep_row(event) for event in events], *TENSOR)
    check(done, wanted.w, 1e-7)
    assert {way: done.repairs[way] for way in ways} == counts


# ---- Whole records in a row ----

def test_a_record_with_other_names_and_two_b_hadrons(reweight):
    events = toy.clean_events(2, 20)
    single = reweight(toy.CARD, toy.as_hepmc(events)).w
    rows = []
    for heads in zip(events[:10], events[10:]):
        particles, mothers = toy.flatten(*heads)
        rows.append({"id": [x.pdg for x in particles] + [-999], "w": -2,
                     "mother": [i + 1 for i in mothers] + [-999],
                     **{k: [1000 * float(x.p[i]) for x in particles] + [-999]
                        for i, k in enumerate("EXYZ")}})
    rows.append({**dict.fromkeys(rows[0], []), "w": 3})
    done = reweight(toy.CARD + "Columns:\n  Units: MeV\n  Weight: w\n  Empty: -999\n  Record: "
                    "{Momentum: {E: E, px: X, py: Y, pz: Z}, Code: id, Mother: mother, "
                    "FirstIndex: 1}", rows)
    assert done.statuses == ["ok"] * 10 + ["unmatched"]
    np.testing.assert_allclose(done.w, [*(-2 * single[:10] * single[10:]), 3], rtol=1e-8)


def test_a_pruned_record(reweight):
    """A D* without its pion is undecayed, a photon is put back, and a lost hadron is noticed."""
    events = toy.clean_events(3, 20, toy.CHAINS[:3], photon_mass=0)
    pruned = copy.deepcopy(events)
    for whole, cut in zip(events, pruned):
        whole.daughters[0].daughters = []
        del cut.daughters[0].daughters[1]
        for particle in cut.walk():
            particle.daughters = [d for d in particle.daughters if d.pdg != 22]
    others = toy.clean_events(4, 4, [(-511, 411, 13, -14, 111), (-521, 411, 13, -14, -211)])
    for event in others:
        event.daughters.pop()
    rows = [toy.nanoaod_row(event, zero_masses=toy.MASSES) for event in pruned + others]
    done = reweight(NANOAOD, rows, *TENSOR)
    assert done.statuses == ["ok"] * 20 + ["unmatched"] * 4 and done.repairs["PrunedDecays"] == 24
    np.testing.assert_allclose(done.w[:20], reweight(toy.CARD, toy.as_hepmc(events), *TENSOR).w,
                               rtol=1e-7)
    strict = reweight(toy.CARD + "Columns: {Layout: NanoAOD, LostPhotons: false}", rows)
    assert any("set LostPhotons: true" in status for status in strict.statuses)


def test_a_broad_mass_that_is_zero_comes_from_the_balance(reweight):
    events = toy.clean_events(6, 10, [(-521, 10423, 13, -14)])
    rows = [toy.nanoaod_row(event, zero_masses=toy.MASSES) for event in events]
    check(reweight(NANOAOD, rows), reweight(toy.CARD, toy.as_hepmc(events)).w, 1e-4)


@pytest.mark.parametrize("pt", [(1, 10), (50, 150)])
def test_with_8_bits_no_row_fails(reweight, pt):
    events = toy.clean_events(7, 300, pt=pt, photon_mass=0)
    rows = [toy.nanoaod_row(event, bits=8) for event in events]
    wanted = reweight(toy.CARD, toy.as_hepmc(events)).w
    done = reweight(NANOAOD, rows)
    assert done.statuses == ["ok"] * 300 and done.repairs["RoundedMomenta"] == 300
    assert done.stderr.count("a precision of only 8 bits") == 1
    assert np.median(abs(done.w / wanted - 1)) < (2e-3 if pt[0] == 1 else 2e-2)
    rows = [toy.flat_nanoaod_row(event, bits=8) for event in events]
    section = toy.slots_section(rows, momentum="{pt: _pt, eta: _eta, phi: _phi, m: _m}")
    check(reweight(toy.CARD + section, rows), done.w, 1e-12)


@pytest.mark.parametrize("change, reason", [
    ({"GenPart_eta": [1]}, "the array GenPart_eta is not as long as GenPart_pdgId"),
    ({"GenPart_genPartIdxMother": [-1, 0, 0, 4]}, "no index within the row: check FirstIndex"),
    ({"GenPart_genPartIdxMother": [1, 0, 0, 0]}, "the decay tree has a cycle"),
    ({"GenPart_pdgId": [531, 0.5, 1, 1]}, "the array GenPart_pdgId has an entry that is no PDG"),
    ({"GenPart_pt": [1, "nan", 1, 1]}, "the column GenPart_pt is empty or not finite"),
    ({"GenPart_pt": [1, 30.1, 1, 1]}, "not conserved in the decay of a particle 531")])
def test_a_bad_record_fails_alone(reweight, change, reason):
    row = toy.nanoaod_row(*toy.clean_events(8, 1, [(-531, 431, 13, -14)]))
    done = reweight(NANOAOD, [{**row, **change}, row])
    assert reason in done.statuses[0] and done.statuses[1] == "ok"


MOMENTUM = "Momentum: {pt: a, eta: b, phi: c}"


@pytest.mark.parametrize("section, words", [
    ("{Layout: nanoAOD}", "did you mean 'NanoAOD'"),
    ("{Layout: NanoAOD, Particles: {B: {}}}", "Particles does not go with Layout"),
    ("{Layout: NanoAOD, Record: {Stem: Gen}}", "'Gen_pt'"),
    ("{Layout: NanoAOD, Record: {FirstIndex: 2}}", "FirstIndex must be 0 or 1"),
    (f"{{Record: {{{MOMENTUM}, Mother: m}}}}", "Record needs Code"),
    (f"{{Record: {{{MOMENTUM}, Code: id, Daughters: {{Begin: d}}}}}}", "needs either Mother"),
    ("{Layout: NanoAOD, Empty: [none]}", "number"),
    ("{Particles: {B: {Code: 511, Momentum: Rest}}}", "or Missing"),
    (f"{{{MOMENTUM}, Code: 511, Particles: {{B: {{Momentum: Missing}}, D: {{From: B}}}}}}",
     "B has no parent"),
    ("{Code: 511, Particles: {B: {Momentum: Sum}, D: {From: B, Momentum: Missing}}}",
     "cannot give the momenta of both B and D")])
def test_a_bad_section(reweight, section, words):
    rows = [toy.nanoaod_row(*toy.clean_events(8, 1))]
    done = reweight(f"{D_STAR}Columns: {section}\n", rows, status=1)
    assert words in done.stderr and "card.yml:2" in done.stderr


# ---- Tables that lack something ----

@pytest.mark.parametrize("name, key, addition, rtol", [
    ("no-photons", "LostPhotons: true", "  LostPhotons: true\n", 1e-4),
    ("no-neutrino", "Momentum: Missing", "    nu: {From: bc, Code: 16, Momentum: Missing}\n", 1e-3),
    ("other-b-cut-short", None, "", 1e-6)])
def test_the_reason_names_the_key_that_helps(reweight, records, name, key, addition, rtol):
    card, table = (records / f"{name}.yml").read_text(), records / f"{name}.csv"
    check(reweight(card + addition, table), right(records, name), rtol)
    if key:
        statuses = reweight(card, table, status=None).statuses
        assert sum(key in status for status in statuses) == 5


def test_empty_slots(reweight, records):
    slots = re.findall(r"(\w+)_mcPDG", (records / "empty-slots.csv").read_text())
    card = (D_STAR + "Columns:\n  Momentum: {E: _mcE, px: _mcPX, py: _mcPY, pz: _mcPZ}\n"
            "  Code: $_mcPDG\n  Particles:\n    B: {}\n"
            + "".join(f"    {slot}: {{From: {slot[:-3]}}}\n" for slot in slots[1:]))
    done = reweight(card, records / "empty-slots.csv", status=1)
    assert all("set Empty: [-9999]" in status for status in done.statuses)
    check(reweight(card + "  Empty: [-999, -9999]\n", records / "empty-slots.csv"),
          [1.07102, 1.068886, 1.009228, 0.961815, 0.956737], 1e-3)


def test_an_unknown_mark_of_an_empty_slot_fails_its_row(reweight):
    row = toy.slots_row(*toy.clean_events(9, 1))
    row.update({f"B3_{k}": -1000 for k in ("id", "E", "px", "py", "pz")})
    done = reweight(toy.CARD + toy.slots_section([row]), [row], status=1)
    assert "filled with -1000" in done.statuses[0] and "Empty" in done.statuses[0]


def test_lost_photons_of_every_chain(reweight):
    events = toy.clean_events(10, 40, photon_mass=0)
    wanted = reweight(toy.CARD, toy.as_hepmc(events), *TENSOR).w
    radiating = sum(any(x.pdg == 22 for x in event.walk()) for event in events)
    for particle in [x for event in events for x in event.walk()]:
        particle.daughters = [d for d in particle.daughters if d.pdg != 22]
    rows = [toy.slots_row(event) for event in events]
    done = reweight(toy.CARD + toy.slots_section(rows, "  LostPhotons: true\n"), rows, *TENSOR)
    check(done, wanted, 1e-8)
    assert done.repairs["LostPhotons"] == radiating


@pytest.mark.parametrize("derived", [{"B": "Sum", "B1": "Sum"}, {"B2": "Missing", "B12": "Missing"},
                                     {"B1": "Missing", "B10": "Missing", "B0": "Sum"}])
def test_derived_momenta(reweight, derived):
    events = toy.clean_events(11, 10, toy.CHAINS[2:3])
    rows = [{k: v for k, v in toy.slots_row(event).items()
             if k.endswith("_id") or k.split("_")[0] not in derived} for event in events]
    section = toy.slots_section(rows)
    for name, way in derived.items():
        section = section.replace(f"    {name}: {{", f"    {name}: {{Momentum: {way}, ")
    check(reweight(toy.CARD + section, rows, *TENSOR),
          reweight(toy.CARD, toy.as_hepmc(events), *TENSOR).w, 1e-8)


@pytest.mark.parametrize("damage", [{"C0_px": ""}, {"C00_id": 0, "C000_id": 0, "C001_id": 0},
                                    {"C00_id": 0}, {"C2_id": 0}, {"C1_E": 900}])
def test_only_an_accepted_process_can_fail_its_row(reweight, damage):
    signal, other = toy.clean_events(12, 2, [toy.CHAINS[6], toy.CHAINS[0]])
    whole = {**toy.slots_row(signal), **toy.slots_row(other, "C")}
    rows, card = [{**whole, **damage}, whole], toy.CARD + toy.slots_section([whole])
    alone = reweight(toy.CARD, toy.as_hepmc([signal] * 2)).w
    check(reweight(card + "Processes: {Include: [BsDsMuNu]}", rows), alone, 1e-9)
    statuses = reweight(card, rows).statuses
    assert statuses[0].startswith("failed: ") and statuses[1] == "ok"


def test_only_an_accepted_process_can_fail_by_its_photon(reweight):
    signal, other = toy.clean_events(14, 2, [toy.CHAINS[6], toy.CHAINS[0]])
    other.daughters.append(toy.Particle(22, np.array([1., 0, 0, 1])))
    other.daughters[0].p[0] += 30
    card = toy.CARD + "Options: {Swage: {MaxImbalance: 0}}\n"
    row = {**toy.slots_row(signal), **toy.slots_row(other, "C")}
    card += toy.slots_section([row])
    assert "without its photon" in reweight(card, [row], status=1).statuses[0]
    check(reweight(card + "Processes: {Include: [BsDsMuNu]}", [row]),
          reweight(toy.CARD, toy.as_hepmc([signal])).w, 1e-9)


@pytest.mark.parametrize("tagged", [slice(0, 1), slice(-1, None), slice(0, 0)])
def test_an_attribute_that_most_events_lack(reweight, command, tmp_path, tagged):
    """The file has several chunks. If no event has the attribute, its name may be misspelt."""
    start, event = toy.as_hepmc(toy.clean_events(15, 1)).split("HepMC::Asciiv3-END")[0].split("\nE")
    events = ["E" + event] * 700
    events[tagged] = [text + "A 0 tag 0.5\n" for text in events[tagged]]
    text = f"{start}\n{''.join(events)}HepMC::Asciiv3-END_EVENT_LISTING\n"
    card = toy.CARD + "Histograms: {h: {Axes: [{Of: tag, Bins: 1, Range: [0, 1]}]}}"
    done = reweight(card, text, "-o", "run.swage", status=0 if "tag" in text else 1)
    if "tag" in text:
        result = command.json("eval", tmp_path / "run.swage", "--histogram", "h")
        assert result["n"] == [1] and result["sum_w"] == pytest.approx([done.w[0]], rel=1e-12)
    else:
        assert "'tag'" in done.stderr and not (tmp_path / "run.swage").exists()


def test_plain_text_after_gzip_data(reweight, tmp_path):
    text = toy.as_hepmc(toy.clean_events(16, 1)).encode()
    for mixture in gzip.compress(text) + text, text + gzip.compress(text):
        (tmp_path / "mixed").write_bytes(mixture)
        assert "all be compressed, or none" in reweight(toy.CARD, tmp_path / "mixed",
                                                        status=1).stderr


def test_a_last_row_without_a_line_end(reweight):
    rows = [toy.slots_row(event) for event in toy.clean_events(13, 3)]
    card = toy.CARD + toy.slots_section(rows)
    for text in toy.as_csv(rows), toy.as_csv(rows * 200):
        assert "line end" not in reweight(card, text).stderr
        assert "the last row has no line end" in reweight(card, text[:-1]).stderr
