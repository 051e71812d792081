"""EvtGen's samples with their decay files, and the targets that their weights are for."""

import json

import numpy as np

import swage

CLN_D = {"RhoSq": 1.131, "G1": 1.035, "Delta": 0.38}
CLN_DSTAR = {"RhoSq": 1.122, "F1": 0.908, "R1": 1.270, "R2": 0.852, "R0": 1.15}
OPTIONS = {"BtoDCLN": CLN_D, "BstoDsCLN": CLN_D, "BtoD*CLN": CLN_DSTAR, "BstoDs*CLN": CLN_DSTAR}
TARGET = {
    **dict.fromkeys(["BD", "BD*", "BsDs", "BsDs*"], "CLN"),
    **dict.fromkeys(["BD**0*", "BD**1*", "BD**1", "BD**2*", "BPi", "BRho", "BOmega"], "ISGW2"),
    **dict.fromkeys(["LbLc", "LbLc*2595", "LbLc*2625"], "PCR"),
    "BcJpsi": "EFG",
    "BctoD": "BC_SMN 2", "BctoD*": "BC_VMN 2", "BcPsi2s": "BC_VMN 2",
    "LbtoP": "Lb2plnuLQCD 1 0 0 1",
}


def card(denominator, scheme=None, **more):
    if not isinstance(denominator, dict):
        denominator = {"DecayFile": denominator}
    scheme = TARGET if scheme is None else scheme
    options = {name: values for name, values in OPTIONS.items()
               if any(scheme.get(name[:-3].replace("to", "") + lepton) == "CLN"
                      for lepton in ("", "MuNu"))}
    return {"FormFactors": {"NumeratorSchemes": {"New": scheme}, "Denominator": denominator},
            **more, "Options": {**options, **more.get("Options", {})}}


def weights(events, denominator, scheme=None, point=None, **more):
    return swage.Run(card(denominator, scheme, **more)).reweight(events, point).weights["New"]


class Sample:
    def __init__(self, folder, name):
        entries = json.loads((folder / "weights.json").read_text())["samples"]
        self.rows = next(entry for entry in entries if entry["file"] == f"{name}.hepmc.gz")
        self.events = folder / self.rows["file"]
        self.files = [str(folder / file) for file in self.rows["decay_files"]]

    def expected(self, n, counts=lambda hadron, lepton: True):
        """EvtGen's weights of n events. A decay that has no target, or does not count, has 1."""
        product, rows = np.ones(n), self.rows
        for event, hadron, lepton, weight in zip(*map(rows.get, ("event", "hadron", "lepton",
                                                                 "weight"))):
            if weight is not None and counts(abs(hadron), abs(lepton)):
                product[event] *= weight
        return product


def check_generic(sample, found):
    """Its reference weights are for the momenta before radiation, which are not in the record."""
    deviation = abs(found / sample.expected(len(found)) - 1)
    has_target = sample.expected(len(found)) != 1
    assert np.median(deviation[has_target]) < 1e-8 and deviation.max() < 2e-3
    np.testing.assert_allclose(found[~has_target], 1, rtol=1e-12)
