"""Seeded decay trees, the ways in which generators rewrite them, and files that hold them."""

import copy
import csv
import io
from dataclasses import dataclass, field

import numpy as np

MASSES = {11: 0.000511, 12: 0, 13: 0.1056583745, 14: 0, 15: 1.77686, 16: 0, 22: 0, 111: 0.134977,
          211: 0.13957061, 223: 0.78265, 321: 0.493677, 411: 1.86959, 413: 2.01026, 421: 1.86483,
          431: 1.96828, 511: 5.27963, 521: 5.27932, 531: 5.36689, 4122: 2.286, 4124: 2.628,
          5122: 5.62, 14122: 2.592, 10423: 2.44}
OWN_CONJUGATES = {22, 111, 113, 223}
D_STAR = (413, (421, -321, 211), 211)
CHAINS = [
    (-511, D_STAR, 13, -14),
    (-511, D_STAR, 11, -12),
    (-511, D_STAR, (15, 13, -14, 16), -16),
    (-511, 411, (15, -211, -211, 211, 16), -16),
    (-521, 421, (15, -211, 111, 16), -16),
    (-521, (223, 211, -211, 111), 13, -14),
    (-531, 431, 13, -14),
    (5122, 4122, (15, 11, -12, 16), -16),
    (5122, 4124, 13, -14),
    (5122, 14122, 11, -12),
]
CARD = """\
FormFactors:
  NumeratorSchemes:
    New: {BD: BLPR, BD*: BLPR, BsDs: BLPR, BOmega: BSZ, BD**1: BLR, LbLc: BLRS, LbLc*2595: LSPR,
          LbLc*2625: LSPR, TauPiPiPi: RCT}
  Denominator: {BD: ISGW2, BD*: ISGW2, BsDs: ISGW2, BOmega: ISGW2, BD**1: ISGW2, LbLc: PCR,
                LbLc*2595: PCR, LbLc*2625: PCR, TauPiPiPi: RCT}
"""


@dataclass(eq=False)
class Particle:
    pdg: int
    p: np.ndarray  # E, px, py, pz
    daughters: list = field(default_factory=list)
    is_stable: bool = False  # though it has daughters

    @property
    def mass(self):
        square = self.p[0] ** 2 - self.p[1:] @ self.p[1:]
        known = MASSES.get(abs(self.pdg), -1)
        return known if abs(square - known ** 2) < 1e-8 else float(np.sqrt(square))

    @property
    def status(self):
        return 2 if self.daughters and not self.is_stable else 1

    def walk(self):
        yield self
        for daughter in self.daughters:
            yield from daughter.walk()

    def among(self, *codes):
        return [d for d in self.daughters if abs(d.pdg) in codes]


def split(random, p, first, second):
    """The momenta of an isotropic decay to two masses."""
    m = np.sqrt(p[0] ** 2 - p[1:] @ p[1:])
    k = np.sqrt((m * m - (first + second) ** 2) * (m * m - (first - second) ** 2)) / (2 * m)
    direction = random.normal(size=3)
    rest = k * direction / np.linalg.norm(direction)
    e_rest = np.hypot(k, first)
    e = (e_rest * p[0] + rest @ p[1:]) / m
    one = np.array([e, *(rest + p[1:] * (e_rest + e) / (p[0] + m))])
    return one, p - one


def decay(random, chain, p, sign, photon_mass=None):
    """With `photon_mass`, half of the decays that have a neutrino radiate such a photon."""
    code, *below = chain if isinstance(chain, tuple) else (chain,)
    particle = Particle(code if code in OWN_CONJUGATES else sign * code, p)
    masses = [MASSES[abs(c[0] if isinstance(c, tuple) else c)] for c in below]
    if photon_mass is not None and {-12, -14, -16, 16} & set(below) and random.random() < 0.5:
        m = particle.mass
        p, radiated = split(random, p, m - random.uniform(0.02, 0.1) * (m - sum(masses)),
                            photon_mass)
        particle.daughters.append(Particle(22, radiated))
    for i, branch in enumerate(below):
        own = p
        if i + 1 < len(below):
            free = np.sqrt(p[0] ** 2 - p[1:] @ p[1:]) - sum(masses[i:])
            rest = sum(masses[i + 1:]) + (i + 2 < len(below)) * free * random.uniform(0.1, 0.9)
            own, p = split(random, p, masses[i], rest)
        particle.daughters.insert(i, decay(random, branch, own, sign, photon_mass))
    return particle


def clean_events(seed, n, chains=CHAINS, pt=(1, 10), photon_mass=None):
    random = np.random.default_rng(seed)
    events = []
    for i in range(n):
        chain = chains[i % len(chains)]
        eta, phi = random.uniform(-2.4, 2.4), random.uniform(-np.pi, np.pi)
        three = random.uniform(*pt) * np.array([np.cos(phi), np.sin(phi), np.sinh(eta)])
        p = np.array([np.sqrt(MASSES[abs(chain[0])] ** 2 + three @ three), *three])
        events.append(decay(random, chain, p, int(random.choice([-1, 1])), photon_mass))
    return events


# ---- What generators do. Each function changes a tree, and says whether it has. ----

def group(parent, members, code):
    joined = Particle(code, sum(member.p for member in members), members)
    parent.daughters = [d for d in parent.daughters if d not in members] + [joined]
    return joined


def charge(particles):
    return sum({11: -1, 13: -1, 15: -1, 211: 1}.get(abs(x.pdg), 0) * int(np.sign(x.pdg))
               for x in particles)


def add_pairs(random, head):
    parents = [x for x in head.walk() if x.among(22)]
    for parent in parents:
        photon, = parent.among(22)
        parent.daughters.remove(photon)
        parent.daughters += map(Particle, (11, -11), split(random, photon.p, *[MASSES[11]] * 2))
    return bool(parents)


def add_resonances(random, head):
    changed = False
    for parent in [x for x in head.walk() if abs(x.pdg) in (15, 223)]:
        pions = parent.among(111, 211)
        if len(pions) == 3:
            above = parent if parent.pdg == 223 else group(parent, pions, 20213 * charge(pions))
            pair = pions[1:] if charge(pions[1:]) == 0 else pions[:2]
            group(above, pair, 113)
        elif len(pions) == 2:
            group(parent, pions, 100213 * charge(pions))
        changed |= len(pions) > 1
    return changed


def add_w_bosons(random, head):
    for parent in [x for x in head.walk() if x is head or abs(x.pdg) == 15]:
        for neutrino in parent.among(12, 14, 16):
            partner = neutrino.pdg - int(np.sign(neutrino.pdg))
            lepton = next((d for d in parent.daughters if d.pdg == -partner), None)
            if lepton:
                group(parent, [lepton, neutrino], 24 * charge([lepton]))
    return True


def hide_mixing(random, head):
    head.pdg *= -1 if abs(head.pdg) in (511, 531) else 1
    return abs(head.pdg) in (511, 531)


def use_other_codes(random, head):
    others = {4124: [104124, 101244, 102144], 14122: [101242, 102142]}
    found = head.among(*others)
    for baryon in found:
        baryon.pdg = int(np.sign(baryon.pdg) * random.choice(others[abs(baryon.pdg)]))
    return bool(found)


def add_interactions(random, head):
    found = [x for x in head.walk() if abs(x.pdg) in (11, 13, 211)]
    for particle in found:
        bent = particle.p[1:] * 0.7 + random.normal(size=3) * 0.01
        after = np.array([np.sqrt(particle.mass ** 2 + bent @ bent), *bent])
        particle.daughters = [Particle(particle.pdg, after), Particle(22, np.array([1., 0, 1, 0]))]
        particle.is_stable = True
    return bool(found)


REWRITES = {"RadiatedPairs": add_pairs, "Resonances": add_resonances, "WBosons": add_w_bosons,
            "MixedHead": hide_mixing, "OtherCodes": use_other_codes,
            "Interactions": add_interactions}


def rewrite(random, head, names):
    """Returns a rewritten copy with its daughters shuffled, and the names that have changed it."""
    head = copy.deepcopy(head)
    changed = [name for name, change in REWRITES.items() if name in names and change(random, head)]
    for particle in list(head.walk()):
        random.shuffle(particle.daughters)
    return head, changed


# ---- Files ----

def flatten(*heads):
    """The particles, and the index of each one's mother, or -1."""
    particles = [x for head in heads for x in head.walk()]
    mothers = {id(d): i for i, x in enumerate(particles) for d in x.daughters}
    return particles, [mothers.get(id(x), -1) for x in particles]


def as_hepmc(events, loops=None):
    """An event of `loops` has Sherpa's: its b hadron enters the vertex that has made it."""
    lines = ["HepMC::Version 3.02.05", "HepMC::Asciiv3-START_EVENT_LISTING"]
    for number, head in enumerate(events):
        particles, mothers = flatten(head)
        before = []
        if loops and loops[number]:
            before = ["P 1 0 11 0 0 1 1 0 4", "V -1 0 [1,3]", "P 2 -1 11 0 0 1 1 0 3",
                      f"P 3 2 {head.pdg} 0 0 0 5 5 3"]
        skipped = 3 if before else 0
        lines += [f"E {number} {len(particles) + skipped} {len(particles) + skipped}", "U GEV MM",
                  *before]
        for i, (x, mother) in enumerate(zip(particles, mothers)):
            parent = mother + skipped + 1 if mother >= 0 else -1 if before else 0
            numbers = " ".join(f"{v:.16e}" for v in (*x.p[1:], x.p[0], x.mass))
            lines.append(f"P {i + skipped + 1} {parent} {x.pdg} {numbers} {x.status}")
    return "\n".join(lines + ["HepMC::Asciiv3-END_EVENT_LISTING", ""])


def as_csv(rows):
    """A list in a cell is an array."""
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(k for row in rows for k in row)),
                            lineterminator="\n")
    writer.writeheader()
    writer.writerows({k: ";".join(map(str, v)) if isinstance(v, list) else v
                      for k, v in row.items()} for row in rows)
    return text.getvalue()


def rounded(x, bits):
    mantissa, exponent = np.frexp(x)
    return float(np.ldexp(np.round(mantissa * 2 ** (bits + 1)), exponent - bits - 1))


def nanoaod_row(*heads, bits=52, zero_masses=(11, 13, 15, 111, 211, 411, 421)):
    particles, mothers = flatten(*heads)
    pt = [np.hypot(x.p[1], x.p[2]) for x in particles]
    columns = {"pt": pt, "eta": [np.arcsinh(x.p[3] / t) for x, t in zip(particles, pt)],
               "phi": [np.arctan2(x.p[2], x.p[1]) for x in particles],
               "mass": [0 if abs(x.pdg) in zero_masses else x.mass for x in particles]}
    return {"GenPart_pdgId": [x.pdg for x in particles], "GenPart_genPartIdxMother": mothers,
            "GenPart_status": [x.status for x in particles],
            **{f"GenPart_{k}": [rounded(x, bits) for x in v] for k, v in columns.items()}}


def edm4hep_row(*heads):
    particles, _ = flatten(*heads)
    ends = np.cumsum([len(x.daughters) for x in particles]).tolist()
    columns = {"PDG": [x.pdg for x in particles], "mass": [x.mass for x in particles],
               "generatorStatus": [x.status for x in particles],
               "daughters_begin": [0] + ends[:-1], "daughters_end": ends,
               **{f"momentum.{k}": [x.p[i + 1] for x in particles] for i, k in enumerate("xyz")}}
    return {**{f"Particle.{k}": v for k, v in columns.items()},
            "_Particle_daughters.index": [particles.index(d) for x in particles
                                          for d in x.daughters]}


def slots_row(particle, name="B"):
    row = {f"{name}_id": particle.pdg,
           **{f"{name}_{k}": float(x) for k, x in zip(["E", "px", "py", "pz"], particle.p)}}
    for i, daughter in enumerate(particle.daughters):
        row.update(slots_row(daughter, f"{name}{i}"))
    return row


def flat_nanoaod_row(head, name="B", **options):
    """The arrays of `nanoaod_row`, as slots."""
    arrays = nanoaod_row(head, **options)
    names = [k[:-3] for k in slots_row(head, name) if k.endswith("_id")]
    return {f"{slot}_{key}": arrays[f"GenPart_{array}"][i] for i, slot in enumerate(names)
            for key, array in zip("id pt eta phi m".split(), "pdgId pt eta phi mass".split())}


def slots_section(rows, extra="", momentum="{E: _E, px: _px, py: _py, pz: _pz}"):
    names = sorted({k[:-3] for row in rows for k in row if k.endswith("_id")})
    return f"Columns:\n  Momentum: {momentum}\n  Code: $_id\n{extra}  Particles:\n" + "".join(
        f"    {name}: {{{f'From: {name[:-1]}' if name[1:] else ''}}}\n" for name in names)
