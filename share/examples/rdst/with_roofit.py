"""The fit of fit.yml in HistFactory and RooFit. Run prepare.py first."""

import sys

import inputs
import numpy as np
import ROOT

import swage.roofit

HistFactory = ROOT.RooStats.HistFactory


def histogram(name, axes, values, variances):
    edges = [item for axis in axes for item in (len(axis), np.array(axis.edges))]
    result = ROOT.TH3D(name, "", *edges)
    result.SetDirectory(ROOT.nullptr)
    ROOT.SetOwnership(result, False)  # HistFactory takes it
    for cell, value, variance in zip(np.ndindex(*map(len, axes)), values.flat, variances.flat):
        index = result.GetBin(*(i + 1 for i in cell))
        result.SetBinContent(index, value)
        result.SetBinError(index, np.sqrt(variance))
    return result


def from_file(name, axes):
    variances = inputs.bins("fakes_variances" if name == "fakes" else name)
    return histogram(name, axes, inputs.bins(name), variances)


def plain_workspace(templates, template_errors):
    """HistFactory's model, in which each template is still a fixed histogram."""
    axes = templates["mu"].axes
    samples = []
    for name, template in templates.items():
        size, sample = inputs.YIELDS[name], HistFactory.Sample(name)
        sample.SetHisto(histogram(name, axes, size * template.values(template.start),
                                  size ** 2 * template.variances(template.start)))
        for factor in inputs.FACTORS[name]:
            sample.AddNormFactor(factor, 1, -10, 10)
        samples.append(sample)
    fakes, shape = HistFactory.Sample("fakes"), HistFactory.HistoSys()
    shape.SetName("fakes_shape")
    fakes.SetHisto(from_file("fakes", axes))
    shape.SetHistoHigh(from_file("fakes_up", axes))
    shape.SetHistoLow(from_file("fakes_down", axes))
    fakes.AddHistoSys(shape)

    channel = HistFactory.Channel("sr")
    channel.SetData(from_file("data", axes))
    channel.SetStatErrorConfig(0, "Gaussian")
    for sample in *samples, fakes:
        sample.SetNormalizeByTheory(False)
        if template_errors:
            sample.ActivateStatError()
        channel.AddSample(sample)
    measurement = HistFactory.Measurement("R")
    measurement.SetPOI("R")
    measurement.SetLumi(1)
    measurement.SetLumiRelErr(0.1)
    measurement.AddConstantParam("Lumi")
    measurement.AddChannel(channel)
    return HistFactory.HistoToWorkspaceFactoryFast.MakeCombinedModel(measurement)


class Fit:
    def __init__(self, template_errors):
        ROOT.RooMsgService.instance().setGlobalKillBelow(ROOT.RooFit.WARNING)
        templates = {name: inputs.template(name) for name in inputs.YIELDS}
        self.workspace = workspace = plain_workspace(templates, template_errors)
        self.variables = {name: workspace.var(name) for name in inputs.UNITS}
        self.variables["fakes_shape"] = workspace.var("alpha_fakes_shape")
        constraints = ROOT.RooArgSet()
        for name, sigma in inputs.SIGMAS.items():
            short = name.split(":")[-1]
            workspace.factory(f"{short}[0, {-10 * sigma}, {10 * sigma}]")
            constraints.add(workspace.factory(f"Gaussian::{short}_constraint({short}, 0, {sigma})"))
            self.variables[name] = workspace.var(short)

        for name, template in templates.items():
            floating = [self.variables[inputs.DSS_SLOPES.get(parameter, parameter)]
                        for parameter in template.parameters]
            swage.roofit.attach(workspace, "sr", name, template, floating, inputs.YIELDS[name])
        self.nll = workspace["simPdf"].createNLL(
            workspace["obsData"], ExternalConstraints=constraints,
            GlobalObservables=workspace["ModelConfig"].GetGlobalObservables())

    def twice_nll(self, point):
        for name, value in point.items():
            self.variables[name].setVal(value / inputs.UNITS.get(name, 1))
        return 2 * self.nll.getVal()

    def minimize(self):
        """The values and errors by name."""
        minimizer = ROOT.RooMinimizer(self.nll)
        minimizer.setPrintLevel(-1)
        minimizer.setOffsetting(True)
        minimizer.setEps(0.001)
        if minimizer.migrad() or minimizer.hesse():
            sys.exit("the fit is not valid")
        return {name: inputs.UNITS.get(name, 1) * np.array([variable.getVal(), variable.getError()])
                for name, variable in self.variables.items()}


if __name__ == "__main__":
    inputs.report(Fit("--no-template-errors" not in sys.argv).minimize())
