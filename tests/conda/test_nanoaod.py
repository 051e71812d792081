"""Whole event records in ROOT files, against the weights of the same events in HepMC."""

import awkward as ak
import numpy as np
import pytest
import uproot

from ntuple_files import NTUPLES, RIGHT, SCHEMES, read_weights, write_card

TENSOR = ["--wc", "BtoCTauNu:T_qLlL=0.2"]


# The median and the largest deviation, without and with the tensor coefficient. They are what the
# same decays give in a flat table with the known masses and no fit, where 4 and 2 of the rounded
# rows fail.
@pytest.mark.parametrize("name, column, limits", [
    ("nanoaod-precise", "lhc", [(3e-5, 1.2e-3), (6e-5, 6e-3)]),
    ("nanoaod-rntuple", "lhc", [(3e-5, 1.2e-3), (6e-5, 6e-3)]),
    ("nanoaod", "lhc", [(0.0016, 0.018), (0.022, 0.74)]),
    ("nanoaod-pruned", "undecayed", [(0.0013, 0.026), (0.004, 0.094)])])
def test_nanoaod(command, tmp_path, name, column, limits):
    card = write_card(tmp_path, SCHEMES + "Columns: {Layout: NanoAOD}")
    for point, flags, (median, largest) in zip(["sm", "tensor"], [[], TENSOR], limits):
        done = command("reweight", card, NTUPLES / f"{name}.root", "--weights", "-", *flags)
        result = read_weights(done.stdout)
        assert list(result.status) == ["ok"] * 300
        deviations = abs(result.BLPR / RIGHT[f"{column}_{point}"] - 1)
        assert deviations.median() < median and deviations.max() < largest
        assert ("only 8 bits" in done.stderr) == (name in ("nanoaod", "nanoaod-pruned"))


def test_edm4hep(command, tmp_path):
    source = uproot.open(NTUPLES / "nanoaod-precise.root")["Events"].arrays()
    pt, eta, phi = (ak.values_astype(source[f"GenPart_{k}"], float) for k in ("pt", "eta", "phi"))
    mothers = source.GenPart_genPartIdxMother
    counts = ak.Array([[row.count(i) for i in range(len(row))] for row in mothers.tolist()])
    ends = ak.Array([np.cumsum(row) for row in counts.tolist()])
    order = ak.argsort(mothers, stable=True)
    members = {"PDG": source.GenPart_pdgId, "generatorStatus": source.GenPart_status,
               "mass": source.GenPart_mass, "momentum.x": pt * np.cos(phi),
               "momentum.y": pt * np.sin(phi), "momentum.z": pt * np.sinh(eta),
               "daughters_begin": ends - counts, "daughters_end": ends}
    columns = {**{f"MCParticles.{key}": cells for key, cells in members.items()},
               "_MCParticles_daughters.index": order[mothers[order] >= 0]}
    with uproot.recreate(tmp_path / "edm.root") as file:
        file.mktree("events", {key: cells.type.content for key, cells in columns.items()})
        file["events"].extend(columns)
    card = write_card(tmp_path, SCHEMES + "Columns: {Layout: EDM4hep, Record: {Stem: MCParticles}}")
    done = command("reweight", card, tmp_path / "edm.root", "--weights", "-", *TENSOR)
    np.testing.assert_allclose(read_weights(done.stdout).BLPR, RIGHT.lhc_tensor, rtol=1e-3)
