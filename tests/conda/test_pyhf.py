"""Templates as samples of the real pyhf, under NumPy and JAX."""

import json
import pickle

import jax
import numpy as np
import pyhf
import pytest
import swage
from numpy.testing import assert_allclose
from swage.fit import Channel, Likelihood, Sample

RE, IM, SLOPE = "BtoCTauNu:T_qLlL:re", "BtoCTauNu:T_qLlL:im", "BtoD*BLPRVar:delta_RhoSq"
TWO_B = ["BtoCMuNu:T_qLlL:re", "BtoCENu:V_qRlL:im", SLOPE]
MU = {"name": "mu", "type": "normfactor", "data": None}


@pytest.fixture(scope="module")
def run(data):
    return swage.reweight({
        "FormFactors": {"NumeratorSchemes": {"New": {"BD*": "BLPRVar"}},
                        "Denominator": {"BD*": "ISGW2"}},
        "Histograms": {"fit": {"Errors": "central", "Axes": [
            {"Of": "q2", "Edges": [0, 3, 5, 7, 9, 11]}, {"Of": "e_l", "Edges": [0, 0.7, 2.5]}]}}},
        data / "samples/dst-tau-isgw2.hepmc.gz").run


@pytest.fixture(scope="module")
def two_b(data):
    return swage.reweight({
        "FormFactors": {"NumeratorSchemes": {"New": {"BD*": "BLPRVar", "BD": "BLPR"}},
                        "Denominator": {"BD*": "CLN", "BD": "CLN"}},
        "Options": {"Swage": {"Normalize": True}},
        "Processes": {"Include": [["BD*MuNu"], ["BD*ENu"]]},
        "Histograms": {"w": {"Axes": [{"Of": "w", "Bins": 5, "Range": [1, 1.6]}]}}},
        data / "samples/y4s-both-cln.hepmc.gz").run


@pytest.fixture(autouse=True)
def numpy_afterwards():
    yield
    pyhf.set_backend("numpy")


def spec_of(*samples):
    return {"channels": [{"name": "fit", "samples": list(samples)}]}


def vector(model, values):
    x = np.array(model.config.suggested_init())
    for name, value in values.items():
        x[model.config.par_slice(name)] = value
    return x


@pytest.mark.parametrize("decays, normalization", [(1, "none"), (1, "sum"), (2, "none"),
                                                   (2, "rates")])
def test_values_and_the_jacobian_of_jax(run, two_b, decays, normalization):
    template = (run if decays == 1 else two_b).template(
        floating=[RE, IM, SLOPE] if decays == 1 else TWO_B, normalization=normalization)
    assert decays == 1 or template.rational().fractions[0].numerator.exponents.max() >= 2
    model = swage.pyhf.model(json.loads(json.dumps(spec_of(swage.pyhf.sample(template, "s")))))
    places = [model.config.par_slice(name).start for name in template.parameters]
    points = [np.zeros(3), np.array([0.2, -0.1, 0.3])]
    for x in points:
        assert_allclose(model.expected_actualdata(vector(model, dict(zip(template.parameters, x)))),
                        template.values(x).ravel(), rtol=1e-12)
    pyhf.set_backend("jax")
    jacobian = jax.jit(jax.jacfwd(model.expected_actualdata))
    for x in points:
        right = template.jacobian(x).reshape(3, -1)
        found = np.array(jacobian(vector(model, dict(zip(template.parameters, x))))).T[places]
        assert_allclose(found, right, rtol=0, atol=1e-12 * np.abs(right).max())


def test_beside_the_modifiers_of_pyhf_in_two_channels(run):
    template = run.template(floating=[RE, SLOPE])
    nominal = template.values([0, 0])
    tilt = np.linspace(0.9, 1.2, 10).reshape(5, 2)
    signal = swage.pyhf.sample(template, "signal", scale=3, staterror="stat",
                               constraints={SLOPE: (0.1, 0.2)})
    signal["modifiers"] += [MU, {"name": "a", "type": "histosys", "data": {
        "hi_data": (3 * nominal * tilt).ravel().tolist(),
        "lo_data": (3 * nominal).ravel().tolist()}}]
    flat = {"name": "flat", "data": [2.0] * 10, "modifiers": []}
    other = swage.pyhf.sample(template, "signal", rename={RE: "c"})
    spec = {"channels": [{"name": "b", "samples": [other]},
                         {"name": "a", "samples": [signal, flat]}]}
    model = swage.pyhf.model(spec, batch_size=2, poi_name=RE)
    assert model.config.param_set(SLOPE).width() == [0.2] and model.config.poi_name == RE
    ours = Likelihood([
        Channel([Sample(template, [3, "mu"], systematics={"a": (nominal * tilt, nominal)}),
                 Sample(np.full((5, 2), 2.0))]), Channel([Sample(template, rename={RE: "c"})])])
    points = [{RE: 0.1, SLOPE: 0.2, "mu": 1.5, "a": a, "c": -0.2} for a in (0.4, -1.5)]
    assert_allclose(model.expected_actualdata([vector(model, point) for point in points]),
                    [np.ravel(ours.expected(point)) for point in points], rtol=1e-12)
    signal["modifiers"].append({"name": "b", "type": "normsis", "data": None})
    with pytest.raises(pyhf.exceptions.InvalidSpecification):
        swage.pyhf.model(spec)


def test_a_bin_that_is_empty_at_the_start(run):
    template = run.template(floating=[RE], point={"BtoCTauNu:SM": 0})
    model = swage.pyhf.model(spec_of(swage.pyhf.sample(template, "s")))
    assert_allclose(model.expected_actualdata([0.3]), template.values([0.3]).ravel(), rtol=1e-12)


def test_workspaces_are_saved_combined_and_fitted(run):
    template = run.template(floating=[RE])

    def saved(channel):
        signal = swage.pyhf.sample(template, "signal", scale=100, bounds={RE: (-0.1, 0.2)})
        flat = {"name": "flat", "data": [1.0] * 10, "modifiers": []}
        return json.dumps({
            "version": "1.0.0", "channels": [{"name": channel, "samples": [signal, flat]}],
            "observations": [{"name": channel,
                              "data": (100 * template.values([0.05]) + 1).ravel().tolist()}],
            "measurements": [{"name": channel, "config": {"poi": RE, "parameters": []}}]})

    first, second = (swage.pyhf.workspace(json.loads(saved(name))) for name in "ab")
    both = pickle.loads(pickle.dumps(first.combine(first, second)))
    model = both.model(measurement_name="a")
    assert pyhf.infer.mle.fit(both.data(model), model) == pytest.approx([0.05], abs=1e-4)
    assert swage.pyhf.model(json.loads(saved("a"))).config.poi_name == RE


def test_a_plain_sample_states_its_largest_error(run):
    template, steps = run.template(floating=[RE, IM, SLOPE]), {RE: 0.1, SLOPE: 0.2}
    plain = swage.pyhf.plain_sample(template, "s", steps)
    model = pyhf.Model(spec_of(plain.sample), poi_name=None)

    def error(alphas):
        true = template.values([0.1 * alphas[0], 0, 0.2 * alphas[1]]).ravel()
        found = model.expected_actualdata(vector(model, dict(zip(steps, alphas))))
        return np.abs(found - true) / np.maximum(np.maximum(true, plain.sample["data"]), 1e-300)

    stated = error([plain.point[name] / step for name, step in steps.items()])
    assert stated.reshape(5, 2)[plain.bin] == pytest.approx(plain.error, rel=1e-9)
    assert 0.01 < max(error(alphas).max() for alphas in np.random.default_rng(1).uniform(
        -1, 1, (100, 2))) < 1.01 * plain.error
