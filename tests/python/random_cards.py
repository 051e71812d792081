"""Seeded random cards, each valid for one of the samples, and a point to evaluate each at."""

import dataclasses
import random

PARTIAL_WAVES = ["D**1*toD*Pi", "D**1toD*Pi", "D**2*toD*Pi", "D**2*toDPi"]

# The prefixes that a sample needs, and some of its vertices.
SAMPLES = {
    "dst-tau-isgw2": (["BtoD*"], "BD*TauNu D*DPi D*DGamma TauMuNuNu"),
    "dst-mu-cln": (["BtoD*"], "BD*MuNu D*DPi B0D*MuNu"),
    "dst-e-cln-photos": (["BtoD*"], "BD*ENu D*DPi"),
    "d-tau-isgw2": (["BtoD"], "BDTauNu TauPiNu B+DTauNu"),
    "dst-tau3pi-isgw2": (["BtoD*", "Tauto3Pi"], "BD*TauNu D*DPi TauPiPiPiNu"),
    "dstst-mu-isgw2": (["BtoD**0*", "BtoD**1*", "BtoD**1", "BtoD**2*", *PARTIAL_WAVES],
                       "BD**0*MuNu BD**1MuNu BD**1*MuNu BD**2*MuNu D**1D*Pi D**2*DPi D**2*D*Pi "
                       "D*DPi D*DGamma"),
    "bs-ds-mu-cln": (["BstoDs", "BstoDs*"], "BsDsMuNu BsDs*MuNu Ds*DsGamma Ds*DsPi"),
    "lb-lc-tau-pcr": (["LbtoLc"], "LbLcTauNu TauMuNuNu"),
    "lb-lcst-mu-pcr": (["LbtoLc*2595", "LbtoLc*2625"], "LbLc*2595MuNu LbLc*2625MuNu"),
    "bc-jpsi-tau-efg": (["BctoJpsi"], "BcJpsiTauNu JpsiMuMu TauMuNuNu"),
    "pi-l-isgw2": (["BtoPi"], "BPiMuNu BPiENu"),
    "rho-l-isgw2": (["BtoRho"], "BRhoMuNu BRhoENu RhoPiPi"),
    "omega-l-isgw2": (["BtoOmega"], "BOmegaMuNu BOmegaENu OmegaPiPiPi"),
    "y4s-both-cln": (["BtoD", "BtoD*"], "BD*TauNu BD*MuNu BDMuNu BDENu BD*ENu BDTauNu D*DPi "
                                        "D*DGamma TauMuNuNu TauPiNu"),
}
COEFFICIENTS = ("SM S_qLlL S_qRlL V_qLlL V_qRlL T_qLlL S_qLlR S_qRlR V_qLlR V_qRlR "
                "T_qRlR").split()


@dataclasses.dataclass
class Offer:
    """What the plugins have."""

    classes: dict  # by prefix, as swage.parametrizations gives them
    options: dict  # the defaults, by group
    amplitudes: list  # their names


class Case:
    """A `card` for a `sample`, and a `point`. With a `specialization`, `general_point` is the same
    point in the coefficients themselves."""

    def __init__(self, seed, offer):
        self.random, self._offer = random.Random(seed), offer
        self.sample = self.random.choice([*SAMPLES, *["y4s-both-cln"] * 3, "dstst-mu-isgw2"])
        self._prefixes, vertices = SAMPLES[self.sample]
        self._vertices = vertices.split()
        quark = "U" if self.sample.split("-")[0] in ("pi", "rho", "omega") else "C"
        self._spaces = [f"Bto{quark}{lepton}Nu" for lepton in ("Tau", "Mu", "E")]
        self._shifts = {}  # the names in each group
        self.options = {}
        self.card = {"Options": self.options}
        self._choose_schemes()
        self._choose_processes()
        self._choose_point()
        self._choose_histogram()
        self.specialization = None
        if self._often(0.45):
            self._specialize()

    def some(self, items, probability):
        return [item for item in items if self._often(probability)]

    def _often(self, probability):
        return self.random.random() < probability

    def _pair(self):
        return [round(self.random.gauss(0, 0.3), 3) for _ in range(2)]

    def _class(self, prefix, copy, may_vary):
        entry = self.random.choice(self._offer.classes[prefix])
        name = entry["name"] + self.random.choice(["", "", "_" + copy])
        group = prefix + name
        if may_vary and entry["variations"]:
            self._shifts[group] = entry["variations"]
        elif may_vary and self._often(0.3) and group not in self.options:
            reals = [option for option, value in self._offer.options[prefix + entry["name"]].items()
                     if isinstance(value, float) and value]
            if varied := self.random.sample(reals, min(len(reals), self.random.choice([1, 2]))):
                self.options[group] = {"Vary": varied, "VaryOrder": self.random.choice([1, 2])}
                self._shifts[group] = ["delta_" + option for option in varied]
        return name

    def _scheme(self, copy, may_vary):
        scheme = {prefix: self._class(prefix, copy, may_vary) for prefix in self._prefixes}
        if "BtoD*" in scheme and self._often(0.25):
            key = self.random.choice(["BD*TauNu", "BD*EllNu", "B0D*"])
            scheme[key] = self._class("BtoD*", copy + "2", may_vary)
        return scheme

    def _choose_schemes(self):
        names = ["A", "B"][:self.random.choice([1, 2])]
        self.card["FormFactors"] = {
            "NumeratorSchemes": {name: self._scheme(name, True) for name in names},
            "Denominator": self._scheme("old", False)}
        self.scheme = self.random.choice(names)

    def _choose_processes(self):
        if self._often(0.4):
            self.card["PurePSVertices"] = {
                side: self.some(self._vertices, self.random.choice([0.15, 0.5]))
                for side in ("Numerator", "Denominator")}
        if self._often(0.3):
            self.card["Processes"] = {
                "Include": self.some(self._vertices, 0.6) or self._vertices[:1],
                "Forbid": self.some([self.random.sample(self._vertices, 2)], 0.4)}
        if self._often(0.2):
            self.options["Amplitudes"] = dict.fromkeys(self.some(self._offer.amplitudes, 0.15),
                                                       False)
        self.options["Swage"] = {"Normalize": self._often(0.25), "Bystanders": self._often(0.1),
                                 "FillUnmatched": self._often(0.15)}

    def _choose_point(self):
        if self._often(0.15):
            self.options["Denominator"] = {self.random.choice(self._spaces): {
                self.random.choice(COEFFICIENTS[1:]): self._pair()}}
        self.point = {f"{space}:{name}": complex(*self._pair())
                      for space in self._spaces for name in self.some(COEFFICIENTS, 0.3)}
        for group, names in self._shifts.items():
            for name in self.some(names, 0.5):
                self.point[f"{group}:{name}"] = self.random.gauss(
                    0, 1e-3 if "BGL" in group else 0.05)
        self.general_point = dict(self.point)

    def _choose_histogram(self):
        self.fixed = self.some(self._shifts, 0.2)
        self.histogram = {
            "Axes": [{"Of": "q2", "Bins": self.random.choice([1, 3]), "Range": [2, 9]},
                     *self.some([{"Of": "e_l", "Edges": [0.5, 1, 2]}], 0.5)],
            "Flow": True, "Errors": self._often(0.6), "Collapse": self._often(0.6),
            "UpperEdge": self._often(0.2),
            "Fix": {group: {name.partition(":")[2]: value for name, value in self.point.items()
                            if name.startswith(group + ":")} for group in self.fixed}}
        self.card["Histograms"] = {"h": self.histogram}

    def _specialize_space(self, space):
        origin = {"SM": [1, 0], **{name: self._pair()
                                   for name in self.some(COEFFICIENTS[1:], 0.15)}}
        coordinates = ["g", "h"][:self.random.choice([0, 1, 1, 2])]
        definition = {"Origin": origin, "Coords": coordinates}
        values = {name: complex(*origin.get(name, [0, 0])) for name in COEFFICIENTS}
        self.point = {name: value for name, value in self.point.items()
                      if not name.startswith(space + ":")}
        for coordinate in coordinates:
            vector = definition[coordinate] = {
                name: self._pair() for name in self.some(COEFFICIENTS, 0.25) or ["T_qLlL"]}
            size = self.point[f"{space}@LQ:{coordinate}"] = complex(*self._pair())
            for name, element in vector.items():
                values[name] += size * complex(*element)
        self.general_point.update({f"{space}:{name}": value for name, value in values.items()})
        return definition

    def _specialize(self):
        self.specialization = "LQ"
        self.card["WCSpecializations"] = {"LQ": {
            space: self._specialize_space(space)
            for space in self.some(self._spaces, 0.7) or self._spaces[:1]}}
        if self._often(0.7):
            self.histogram.update(Specialize=["LQ"], General=self._often(0.5))
        if self._often(0.4):
            self.card["Weights"] = {"Specialize": ["LQ"], "General": self._often(0.6)}
