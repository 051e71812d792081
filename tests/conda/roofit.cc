// Checks of the RooFit classes against the library itself. Usage: roofit RUN WORKSPACE
#include <RooDataSet.h>
#include <RooFitResult.h>
#include <RooStats/HistFactory/HistoToWorkspaceFactoryFast.h>
#include <RooStats/HistFactory/Measurement.h>
#include <TInterpreter.h>
#include <swage/root/RooHammerModel.h>
#include <swage/root/histfactory.hh>

#include <cstdio>
#include <functional>
#include <numeric>

namespace {

namespace HistFactory = RooStats::HistFactory;

const char *const tensorName = "BtoCTauNu:T_qLlL:re";
const char *const slopeName = "BtoD*BLPRVar:delta_RhoSq";

void expectNear(const char *what, double found, double right, double tolerance = 1e-12) {
    if (!(std::abs(found - right) <= tolerance * std::abs(right)))
        throw std::logic_error(std::string(what) + ": " + std::to_string(found) + " is not " +
                               std::to_string(right));
}

void expectError(const char *words, const std::function<void()> &call) {
    try {
        call();
    } catch (const std::runtime_error &error) {
        if (std::strstr(error.what(), words))
            return;
        throw;
    }
    throw std::logic_error(std::string("no error with '") + words + "'");
}

// What the library gives for the histogram "fit" without RooFit.
std::vector<double> sums(const std::string &file, swage_sum sum, double tensor, double slope) {
    swage::TemplateOptions options;
    options.floating = {tensorName, slopeName};
    const swage::Template source({file}, "fit", "", options);
    std::vector<double> bins(source.binning().n_bins);
    const double x[] = {tensor, slope};
    swage::Template::check(swage_template_evaluate(source.get(), sum, x, 1, bins.data(), nullptr));
    return bins;
}

double total(const std::vector<double> &bins) {
    return std::accumulate(bins.begin(), bins.end(), 0.0);
}

// The bins are 3 x 2 x 2, and the one at (8, 0.5, -0.5) has this place.
const std::size_t someBin = 10;

void checkFunction(const std::string &file) {
    RooRealVar q2("q2", "", 8, 0, 20), l("l", "", 0.5, -1, 1), v("v", "", -0.5, -1, 1);
    const RooRealVar tensor("tensor", tensorName, 0.2, -1, 1), slope(slopeName, "", 0.1, -1, 1);
    const RooArgList observables(q2, l, v), parameters(tensor, slope);
    RooSwageTemplate twice("twice", observables, parameters, {file, file}, "fit");
    const double right = 2 * sums(file, SWAGE_SUM_W, 0.2, 0.1)[someBin];
    expectNear("a bin", twice.getVal(), right);
    twice.setBinFactors(std::vector<double>(12, 3));
    expectNear("a bin with a factor", twice.getVal(), 3 * right);
    expectNear("its error", twice.histogram()->GetBinError(3, 2, 1),
               3 * std::sqrt(2 * sums(file, SWAGE_SUM_W2, 0.2, 0.1)[someBin]));
    q2.setVal(15);
    expectNear("outside", twice.getVal(), 0);
    expectError("needs 3 observables", [&] {
        const RooSwageTemplate wrong("wrong", RooArgList(q2), parameters, {file}, "fit");
    });
    expectError("name the histogram",
                [&] { const RooSwageTemplate wrong("wrong", observables, parameters, {file}); });
    expectError("needs 3 axes", [&] { twice.setBinFactors(TH1D("h", "", 12, 0, 1)); });
}

void checkHammerModel(const std::string &file, RooWorkspace &workspace) {
    RooRealVar re("re", "", 0.2, -1, 1);
    const RooRealVar im("im", "", 0), shift("shift", "", 0.1);
    const std::vector<std::string> coefficients = {"T_qLlL"}, files = {file};
    RooHammerModel model("model", "", "BtoCTauNu", &coefficients, RooArgList(re), RooArgList(im),
                         "BtoD*", "BLPRVar", {"delta_RhoSq"}, RooArgList(shift), files, "bare",
                         "fit", "New");
    expectNear("its own range", static_cast<RooRealVar &>(model.observables()[0]).getMax(), 11);
    const RooRealVar x("x", "", 8, 3, 11), y("y", "", 0.5, -1, 1), z("z", "", -0.5, -1, 1);
    model.SetObservables(RooArgList(x, y, z));
    const RooArgSet observables(x, y, z);
    std::vector<double> bins = sums(file, SWAGE_SUM_W, 0.2, 0.1);
    expectNear("the density", model.getVal(observables), bins[someBin] / total(bins) / 4);
    const std::unique_ptr<TH3D> seed(model.getHistogramWithErrors("seed"));
    expectNear("the seed's error", seed->GetBinError(3, 2, 1),
               std::sqrt(sums(file, SWAGE_SUM_W2, 0.2, 0.1)[someBin]));

    // Each bin is weighted by its own density, so the fit must come back to the same point.
    RooDataSet data("data", "", observables, RooFit::WeightVar());
    const std::unique_ptr<RooArgSet> row(observables.snapshot());
    for (std::size_t bin = 0; bin < bins.size(); bin++) {
        row->setRealValue("x", std::vector<double>{4, 6, 8}[bin / 4]);
        row->setRealValue("y", bin / 2 % 2 ? 0.5 : -0.5);
        row->setRealValue("z", bin % 2 ? 0.5 : -0.5);
        data.add(*row, 1000 * bins[bin]);
    }
    re.setVal(0.15);
    const std::unique_ptr<RooFitResult> result(
        model.fitTo(data, RooFit::SumW2Error(false), RooFit::PrintLevel(-1), RooFit::Save()));
    expectNear("the fitted coefficient", re.getVal(), 0.2, 1e-3);

    re.setVal(0.2);
    model.SetExternalMultiplicativeHistogram(seed.get());
    for (double &bin : bins)
        bin *= bin;
    expectNear("the corrected density", model.getVal(observables), bins[someBin] / total(bins) / 4);
    workspace.import(model);
}

// Its two samples have the template's histogram at the Standard Model. One has a HistoSys of 10%.
std::unique_ptr<RooWorkspace> makeWorkspace(const RooSwageTemplate &function) {
    const auto scaled = [&function](const char *name, double factor) {
        TH1 *histogram = function.histogram(name).release();
        histogram->Scale(factor);
        return histogram;
    };
    HistFactory::Channel channel("sr");
    channel.SetData(scaled("data", 2));
    for (const std::string name : {"plain", "varied"}) {
        HistFactory::Sample sample(name);
        sample.SetHisto(scaled(name.c_str(), 1));
        sample.ActivateStatError();
        HistFactory::HistoSys size;
        size.SetName("size");
        size.SetHistoHigh(scaled("high", 1.1));
        size.SetHistoLow(scaled("low", 0.9));
        if (name == "varied")
            sample.AddHistoSys(size);
        sample.AddNormFactor("mu", 1, 0, 5);
        channel.AddSample(sample);
    }
    HistFactory::Measurement measurement("measurement");
    measurement.SetPOI("mu");
    measurement.AddChannel(channel);
    return std::unique_ptr<RooWorkspace>(
        HistFactory::HistoToWorkspaceFactoryFast::MakeCombinedModel(measurement));
}

std::unique_ptr<RooWorkspace> checkAttaching(const std::string &file) {
    const RooRealVar x("x", "", 0, 1), y("y", "", 0, 1), z("z", "", 0, 1);
    const RooRealVar tensor("tensor", tensorName, 0, -1, 1), slope("slope", slopeName, 0, -1, 1);
    const RooArgList parameters(tensor, slope);
    const RooSwageTemplate seed("seed", RooArgList(x, y, z), parameters, {file}, "fit");
    std::unique_ptr<RooWorkspace> workspace = makeWorkspace(seed);
    const RooArgList observables = swage::Observables(*workspace, "sr");
    const auto expected = [&] {
        return workspace->pdf("sr_model")->expectedEvents(RooArgSet(observables));
    };
    expectNear("the fixed samples", expected(), 2 * total(sums(file, SWAGE_SUM_W, 0, 0)));

    const RooSwageTemplate function("function", observables, parameters, seed.source());
    expectError("has no sample", [&] { swage::Attach(*workspace, "sr", "plane", function); });
    expectError("in that order", [&] { swage::Attach(*workspace, "sr", "plain", seed); });
    swage::Attach(*workspace, "sr", "plain", function);
    swage::Attach(*workspace, "sr", "varied", function);
    expectError("already", [&] { swage::Attach(*workspace, "sr", "plain", function); });
    expectNear("the templates at their start", expected(),
               2 * total(sums(file, SWAGE_SUM_W, 0, 0)));
    workspace->var("tensor")->setVal(0.2);
    expectNear("the templates", expected(), 2 * total(sums(file, SWAGE_SUM_W, 0.2, 0)));
    workspace->var("alpha_size")->setVal(1);
    expectNear("their HistoSys", expected(), 2.1 * total(sums(file, SWAGE_SUM_W, 0.2, 0)));
    return workspace;
}

} // namespace

int main(int argc, char **argv) try {
    if (argc != 3)
        return 2;
    // ROOT's files need the members of the classes, from the interpreter or from a dictionary.
    gInterpreter->Declare("#include <swage/root/RooHammerModel.h>");
    RooMsgService::instance().setGlobalKillBelow(RooFit::WARNING);
    checkFunction(argv[1]);
    const std::unique_ptr<RooWorkspace> workspace = checkAttaching(argv[1]);
    checkHammerModel(argv[1], *workspace);
    return workspace->writeToFile(argv[2]) ? 0 : 1;
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
