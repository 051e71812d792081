"""The correction BreitWigner, against the masses that EvtGen draws."""

import gzip
import json
import pathlib

import numpy as np
import pytest

import swage

REFERENCE = pathlib.Path(__file__).parents[1] / "data/reference/evtgen-models.json"
CASES = json.loads(REFERENCE.read_text())["line_shapes"]
D0_STAR, D1, D1_IN_D_WAVE, NONRELATIVISTIC, MOVED = 0, 3, 4, 11, 12
RHO, SMALL_RHO, BARE_RHO = 7, 8, 9

KEYS = {10411: "D**0*", 20413: "D**1*", 10413: "D**1", 415: "D**2*", 213: "Rho"}
PARTICLES = {"D0": (421, 1.86483), "D+": (411, 1.86965), "D*0": (423, 2.00685),
             "pi+": (211, 0.13957061), "pi-": (-211, 0.13957061), "pi0": (111, 0.134977),
             "mu-": (13, 0.1056583745), "tau-": (15, 1.77686)}
B_MASS, DECILES = 5.27964, np.arange(1, 10) / 10


def split(parent, first, second, direction):
    m = np.sqrt(parent[0] ** 2 - parent[1:] @ parent[1:])
    k = np.sqrt(max((m * m - (first + second) ** 2) * (m * m - (first - second) ** 2), 0)) / (2 * m)
    own, vector = np.hypot(k, first), k * np.array(direction) / np.linalg.norm(direction)
    energy = (parent[0] * own + parent[1:] @ vector) / m
    p = np.r_[energy, vector + (own + energy) / (parent[0] + m) * parent[1:]]
    return p, parent - p


def decay(parent, masses):
    """Any one point inside phase space."""
    if len(masses) == 1:
        return [parent]
    free = np.sqrt(parent[0] ** 2 - parent[1:] @ parent[1:]) - sum(masses)
    rest = sum(masses[1:]) + (free / 2 if len(masses) > 2 else 0)
    first, others = split(parent, masses[0], rest, (1, len(masses), -1))
    return [first, *decay(others, masses[1:])]


def write_events(path, case, masses):
    """One decay of the case's chain for each mass of its resonance."""
    top, below = ([PARTICLES[word] for word in line.split() if word in PARTICLES]
                  for line in case["decay_file"].splitlines() if line.endswith(";"))
    codes = [-511, case["resonance"], top[0][0], -top[0][0] - 1, *(code for code, _ in below)]
    parents = [0, 1, 1, 1] + [2] * len(below)
    lines = ["HepMC::Version 3.03.00", "HepMC::Asciiv3-START_EVENT_LISTING"]
    for number, m in enumerate(masses):
        b = np.array([B_MASS, 0, 0, 0])
        momenta = [b, *decay(b, [m, top[0][1], 0])]
        momenta += decay(momenta[1], [mass for _, mass in below])
        lines += [f"E {number} 2 {len(codes)}", "U GEV MM"]
        for index, (code, parent, p) in enumerate(zip(codes, parents, momenta)):
            mass = np.sqrt(max(p[0] ** 2 - p[1:] @ p[1:], 0)) if index != 3 else 0
            numbers = " ".join(f"{x:.17g}" for x in (*p[1:], p[0], mass))
            lines.append(f"P {index + 1} {parent} {code} {numbers} {2 if index < 2 else 1}")
    path.write_text("\n".join([*lines, "HepMC::Asciiv3-END_EVENT_LISTING", ""]))
    return path


def reweight(folder, case, masses, schemes):
    (folder / "case.dec").write_text(case["decay_file"])
    card = {"FormFactors": {"NumeratorSchemes": schemes,
                            "Denominator": {"DecayFile": str(folder / "case.dec")}}}
    return swage.reweight(card, write_events(folder / "events.hepmc", case, masses)).weights


class Spectrum:
    """The generated shape, read off the weights that make it flat, on a grid that is dense at the
    peak. `shares` are those of the grid's intervals."""

    def __init__(self, folder, case, **schemes):
        low, high = case["range"]
        peak, width = case["formula_deciles"][4], np.ptp(case["formula_deciles"][3:6])
        steps = np.linspace(*np.arcsinh((np.array([low, high]) - peak) / width), 801)
        self.edges = peak + width * np.sinh(steps)
        self.masses = (self.edges[1:] + self.edges[:-1]) / 2
        flat = {KEYS[case["resonance"]]: "BreitWigner Shape=flat Width=10"}
        self.weights = reweight(folder, case, self.masses, {"Flat": flat, **schemes})
        self.shares = np.diff(self.edges) / ((high - low) * self.weights["Flat"])

    def below(self, masses, scheme=None):
        shares = self.shares * (self.weights[scheme] if scheme else 1)
        return np.interp(masses, self.edges, np.r_[0, np.cumsum(shares)])


def assert_like_evtgen(shares, case):
    """The largest distance is within Kolmogorov's limit at the 1% level."""
    assert abs(shares - DECILES).max() < 1.63 / np.sqrt(case["events"])


@pytest.mark.filterwarnings("ignore:.*outside the masses that were generated")
class TestAgainstEvtGen:
    @pytest.mark.parametrize("case", CASES, ids=range(len(CASES)))
    def test_the_generated_shape(self, tmp_path, case):
        spectrum = Spectrum(tmp_path, case)
        assert spectrum.shares.sum() == pytest.approx(1, abs=1e-4)
        assert spectrum.below(case["formula_deciles"]) == pytest.approx(DECILES, abs=3e-4)
        assert_like_evtgen(spectrum.below(case["evtgen_deciles"]), case)

    @pytest.mark.parametrize("start, end, options", [
        (D0_STAR, MOVED, "Mass=2.349 Width=0.221"), (MOVED, D0_STAR, "Mass=2.3 Width=0.27"),
        (D0_STAR, NONRELATIVISTIC, "Shape=nonrelativistic"), (D1, D1_IN_D_WAVE, "L=2"),
        (RHO, SMALL_RHO, "Radius=1.5"), (RHO, BARE_RHO, "DecayFactor=no")])
    def test_one_shape_becomes_another(self, tmp_path, start, end, options):
        key = KEYS[CASES[start]["resonance"]]
        spectrum = Spectrum(tmp_path, CASES[start], New={key: f"BreitWigner {options}"})
        assert_like_evtgen(spectrum.below(CASES[end]["evtgen_deciles"], "New"), CASES[end])


def test_both_spectra_follow_the_rates(tmp_path):
    masses, shape = np.array([2.05, 2.2, 2.35, 2.7, 3.6, 4.9]), "BreitWigner Mass=2.35"
    weights = reweight(tmp_path, CASES[D0_STAR], masses, {
        "Plain": {"BD**0*": "BLRVar"}, "Shape": {"D**0*": shape},
        "Generated": {"BD**0*": "BLRVar", "D**0*": shape},
        "Physical": {"BD**0*": "BLRVar", "D**0*": shape + " Spectrum=physical"}})
    old, new = (np.array([swage.rate("B0barD**0*+Mu-Nu", name,
                                     options={"Masses": {"B0": B_MASS, "D**0*+": m}})
                          for m in masses.tolist()]) for name in ("ISGW2", "BLR"))
    usual = weights["Plain"] * weights["Shape"]
    assert weights["Generated"] == pytest.approx(usual * old / new, rel=1e-4)
    physical = weights["Physical"] / (usual * old)
    assert physical == pytest.approx(physical[0], rel=1e-4)


@pytest.mark.filterwarnings("ignore:.*outside the masses that were generated")
def test_the_physical_spectrum_keeps_the_sum_of_weights(tmp_path):
    spectrum = Spectrum(tmp_path, CASES[RHO], New={"Rho": "BreitWigner Spectrum=physical"})
    assert spectrum.shares @ spectrum.weights["New"] == pytest.approx(1, abs=2e-4)


def rho_masses(path):
    rows = [line.split() for line in gzip.open(path, "rt") if line.startswith("P ")]
    return np.array([float(row[8]) for row in rows if row[3] in ("213", "-213", "113")])


def test_a_real_sample_gets_another_of_evtgens_shapes(extra_data):
    """There is no decay file here, so the card states the generated shape."""
    sample = extra_data / "samples/rho-l-isgw2.hepmc.gz"
    shape = "BreitWigner GeneratedMass=0.77526 GeneratedWidth=0.1491 MassMin=0.29526 DecayFactor=no"
    card = {"FormFactors": {"NumeratorSchemes": {"New": {"BRho": "BSZ", "Rho": shape}},
                            "Denominator": {"BRho": "ISGW2"}}}
    weights, masses = swage.reweight(card, sample).weights["New"], rho_masses(sample)
    assert weights.mean() == pytest.approx(1, abs=3 * weights.std() / np.sqrt(len(weights)))
    limit = 1.36 * np.sqrt(weights @ weights) / weights.sum()
    deciles = CASES[BARE_RHO]["evtgen_deciles"]
    assert abs([weights[masses < m].sum() / weights.sum() for m in deciles] - DECILES).max() < limit
    assert abs([(masses < m).mean() for m in deciles] - DECILES).max() > limit


def test_a_rho_from_a_tau_is_left_alone(data):
    folder = data / "decay-files"
    schemes = {"A": {"BD": "CLN"}, "B": {"BD": "CLN", "Rho": "BreitWigner Mass=0.7"}}
    card = {"FormFactors": {"Denominator": {"DecayFile": str(folder / "tau-decays.dec")},
                            "NumeratorSchemes": schemes}}
    weights = swage.reweight(card, folder / "tau-decays.hepmc.gz").weights
    assert list(weights["A"]) == list(weights["B"])


@pytest.mark.parametrize("key, text, words", [
    ("D**0*", "BreitWigner Widht=0.2", "did you mean 'Width'"),
    ("D**0*", "BreitWigner 0.2", "write NAME=VALUE"),
    ("D**0*", "BreitWigner Width=wide", "Width must be a number"),
    ("D**0*", "BreitWigner Width=-0.2", "each width at least"),
    ("D**0*", "BreitWigner Spectrum=true", "Spectrum must be generated or physical"),
    ("D**0*", "BreitWigner Mass=9 Width=0.01", "no mass that was generated"),
    ("BD**0*", "BreitWigner Width=0.2", "must be one particle")])
def test_bad_corrections_are_refused(tmp_path, key, text, words):
    with pytest.raises(swage.SwageError, match=words):
        reweight(tmp_path, CASES[D0_STAR], [2.3], {"New": {key: text}})


def test_the_generated_shape_must_be_known(data):
    schemes = {"NumeratorSchemes": {"New": {"BRho": "BSZ", "Rho": "BreitWigner Mass=0.7"}},
               "Denominator": {"BRho": "ISGW2"}}
    with pytest.raises(swage.InvalidError, match="needs GeneratedMass and GeneratedWidth"):
        swage.reweight({"FormFactors": schemes}, data / "samples/rho-l-isgw2.hepmc.gz")
    schemes["Denominator"]["Rho"] = "BreitWigner"
    with pytest.raises(swage.InvalidError, match="belongs in a numerator scheme"):
        swage.Run({"FormFactors": schemes})


def test_shards_with_other_shapes_do_not_merge(command, tmp_path):
    events = write_events(tmp_path / "events.hepmc", CASES[D0_STAR], [2.2, 2.4])
    for name, case, width in ("a", D0_STAR, 0.2), ("b", D0_STAR, 0.21), ("c", MOVED, 0.2):
        (tmp_path / f"{name}.dec").write_text(CASES[case]["decay_file"])
        (tmp_path / f"{name}.yml").write_text(
            f"FormFactors:\n  Denominator: {{DecayFile: {name}.dec}}\n"
            f"  NumeratorSchemes: {{New: {{D**0*: BreitWigner Width={width}}}}}\n"
            "Histograms: {q2: {Axes: [{Of: q2, Edges: [0, 12]}]}}\n")
        command("reweight", tmp_path / f"{name}.yml", events, "-o", tmp_path / f"{name}.swage")
    for other, words in ("b", "Width=0.21"), ("c", "line shape"):
        done = command("merge", "-o", tmp_path / "sum.swage", tmp_path / "a.swage",
                       tmp_path / f"{other}.swage", status=1)
        assert words in done.stderr
