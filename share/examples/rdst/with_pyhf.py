"""The fit of fit.yml in pyhf. Run prepare.py first."""

import json
import sys

import iminuit
import inputs
import jax
import numpy as np
import pyhf

import swage


def specification(template_errors):
    staterror = "staterror_sr" if template_errors else None
    samples = []
    for name, size in inputs.YIELDS.items():
        template = inputs.template(name)
        rename = inputs.DSS_SLOPES if name == "dss" else {}
        own = [rename.get(parameter, parameter) for parameter in template.parameters]
        sample = swage.pyhf.sample(template, name, scale=size, staterror=staterror, rename=rename,
                                   constraints={key: (0, inputs.SIGMAS[key]) for key in own})
        sample["modifiers"] += [{"name": factor, "type": "normfactor", "data": None}
                                for factor in inputs.FACTORS[name]]
        samples.append(sample)

    modifiers = [{"name": "fakes_shape", "type": "histosys",
                  "data": {"hi_data": inputs.bins("fakes_up").tolist(),
                           "lo_data": inputs.bins("fakes_down").tolist()}}]
    if template_errors:
        modifiers.append({"name": staterror, "type": "staterror",
                          "data": np.sqrt(inputs.bins("fakes_variances")).tolist()})
    samples.append({"name": "fakes", "data": inputs.bins("fakes").tolist(), "modifiers": modifiers})
    return {"version": "1.0.0", "channels": [{"name": "sr", "samples": samples}],
            "observations": [{"name": "sr", "data": inputs.bins("data").tolist()}],
            "measurements": [{"name": "R", "config": {"poi": "R", "parameters": []}}]}


class Fit:
    def __init__(self, template_errors):
        pyhf.set_backend("jax")
        with open("workspace.json", "w") as file:  # it holds the templates, and needs no run file
            json.dump(specification(template_errors), file)
        with open("workspace.json") as file:
            workspace = swage.pyhf.workspace(json.load(file))
        self.model = workspace.model()
        data = workspace.data(self.model)
        self.function = jax.jit(jax.value_and_grad(lambda x: -2 * self.model.logpdf(x, data)[0]))
        self.places = {name: self.model.config.par_slice(name).start
                       for name in (*inputs.UNITS, *inputs.SIGMAS, "fakes_shape")}

    def twice_nll(self, point):
        x = np.array(self.model.config.suggested_init())
        for name, value in point.items():
            x[self.places[name]] = value / inputs.UNITS.get(name, 1)
        return float(self.function(x)[0])

    def minimize(self):
        """The values and errors by name."""
        minuit = iminuit.Minuit(lambda x: float(self.function(x)[0]),
                                self.model.config.suggested_init(),
                                grad=lambda x: np.array(self.function(x)[1]))
        minuit.errordef, minuit.tol, minuit.errors = 1, 0.001, 0.01
        if not minuit.migrad().hesse().valid:
            sys.exit("the fit is not valid")
        return {name: inputs.UNITS.get(name, 1) * np.array([minuit.values[i], minuit.errors[i]])
                for name, i in self.places.items()}


if __name__ == "__main__":
    inputs.report(Fit("--no-template-errors" not in sys.argv).minimize())
