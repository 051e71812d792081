"""What fit.yml says, for the scripts that build the same model in other fitters."""

import numpy as np

import swage

TAU_TO_MU = 0.1739
SHIFTS = [f"BtoD*JLQCD2023Var:delta_e{i}" for i in range(1, 11)]
DSS_SLOPES = {"BtoD**1BLRVar:delta_tp": "dss_slope", "BtoD**2*BLRVar:delta_tp": "dss_slope"}
SIGMAS = {**dict.fromkeys(SHIFTS, 1.0), "dss_slope": 0.2}  # of the constraints around 0

# The other fitters take factors near 1, so each of these parameters is a factor times its unit.
UNITS = {"R": 0.3, "N_mu": 20000, "N_dss": 2000}
FACTORS = {"tau": ["R", "N_mu"], "mu": ["N_mu"], "dss": ["N_dss"]}
YIELDS = {"tau": TAU_TO_MU * UNITS["R"] * UNITS["N_mu"], "mu": UNITS["N_mu"], "dss": UNITS["N_dss"]}


def template(sample):
    """It adds up to 1 at every point."""
    return swage.load(f"{sample}.swage").template(
        floating=DSS_SLOPES if sample == "dss" else SHIFTS, normalization="sum")


def bins(name):
    """Flat and row-major."""
    return np.loadtxt(f"{name}.txt")


def report(results):
    """`results` maps names to values and errors."""
    for name in UNITS:
        print(f"{name} = {results[name][0]:.5g} +- {results[name][1]:.3g}")
