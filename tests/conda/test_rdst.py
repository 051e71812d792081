"""The example of R(D*): `swage fit`, pyhf and RooFit must agree."""

import importlib
import shutil
import sys

import numpy as np
import pyhf
import pytest
from swage.fit import read_card


@pytest.fixture(scope="module")
def example(prefix, tmp_path_factory):
    """Works in a prepared copy of the example, whose modules it gives by name."""
    folder = tmp_path_factory.mktemp("example") / "rdst"
    shutil.copytree(prefix / "share/swage/examples/rdst", folder)
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        patch.syspath_prepend(folder)
        importlib.import_module("prepare").main(prefix / "share/swage/demo/dst-tau-isgw2.hepmc.gz")
        (folder / "plain.yml").write_text(
            (folder / "fit.yml").read_text().replace("TemplateErrors: true", ""))
        yield importlib.import_module
    del sys.modules["inputs"]
    pyhf.set_backend("numpy")


@pytest.mark.parametrize("template_errors", [False, True])
@pytest.mark.parametrize("script", ["with_pyhf", "with_roofit"])
def test_the_fitters_agree(example, script, template_errors):
    card = read_card("fit.yml" if template_errors else "plain.yml")
    ours, other = card.fit(), example(script).Fit(template_errors)
    assert ours.valid and abs(ours.values["R"] - 0.3) < 2 * ours.errors["R"] < 0.1
    if not template_errors:
        moved = {name: value + 0.5 * ours.errors[name] for name, value in ours.values.items()}
        rises = [function(moved) - function(ours.values)
                 for function in (other.twice_nll, card.likelihood)]
        print(f"{script}: the rises {rises} differ by {rises[0] - rises[1]:.2g}")
        assert rises[0] == pytest.approx(rises[1], rel=0, abs=1e-8)
        other.twice_nll({**dict.fromkeys(ours.values, 0), **card.start})
    theirs = other.minimize()
    assert set(theirs) == set(ours.values)
    worst = np.max([np.abs(theirs[name] - [ours.values[name], error]) / error
                    for name, error in ours.errors.items()], axis=0)
    print(f"{script}: values and errors differ by up to {worst} of an error; R = {theirs['R']}")
    assert (worst < (0.1 if template_errors else 0.01)).all()
