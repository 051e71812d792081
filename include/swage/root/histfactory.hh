// Templates as the samples of HistFactory's workspaces.
//
//     RooSwageTemplate tau("tau", swage::Observables(workspace, "signal"), {slope}, {"tau.swage"});
//     swage::Attach(workspace, "signal", "tau", tau);
#ifndef SWAGE_ROOT_HISTFACTORY_HH
#define SWAGE_ROOT_HISTFACTORY_HH

#include <RooAbsBinning.h>
#include <RooDataHist.h>
#include <RooGlobalFunc.h>
#include <RooHistFunc.h>
#include <RooProduct.h>
#include <RooRealVar.h>
#include <RooWorkspace.h>
#include <swage/root/RooSwageTemplate.h>

namespace swage {

// The observables of a channel, in the order of its histograms' axes.
inline RooArgList Observables(const RooWorkspace &workspace, const std::string &channel) {
    RooArgList observables;
    for (const char *axis : {"obs_x_", "obs_y_", "obs_z_"})
        if (const RooRealVar *observable = workspace.var(axis + channel))
            observables.add(*observable);
    if (observables.empty())
        throw std::runtime_error("swage: the workspace has no channel '" + channel + "'");
    return observables;
}

namespace histfactory {

inline void checkObservables(const RooArgList &wanted, const RooSwageTemplate &function) {
    if (function.isDensity() || !wanted.hasSameLayout(function.observables()))
        throw std::runtime_error(
            std::string("swage: ") + function.GetName() + " must give counts in the observables (" +
            wanted.contentsString() + "), in that order; swage::Observables has them");
    for (std::size_t k = 0; k < wanted.size(); k++) {
        const RooAbsBinning &bins = static_cast<const RooRealVar &>(wanted[k]).getBinning();
        function.source().checkEdges(k, {bins.array(), bins.array() + bins.numBoundaries()},
                                     wanted[k].GetName());
    }
}

// Makes a function its own ratio to a histogram.
inline void divide(RooSwageTemplate &function, const RooDataHist &nominal) {
    const std::vector<double> values = function.values();
    std::vector<double> factors = function.binFactors(), coordinates;
    factors.resize(values.size(), 1);
    for (int i = 0; i < nominal.numEntries(); i++) {
        coordinates.clear();
        for (const RooAbsArg *observable : function.observables())
            coordinates.push_back(nominal.get(i)->getRealValue(observable->GetName()));
        const std::size_t bin = function.source().findBin(coordinates.data());
        const double content = nominal.weight(static_cast<std::size_t>(i));
        if (content == 0 && values.at(bin) != 0)
            throw std::runtime_error(std::string("swage: the sample of ") + function.GetName() +
                                     " has a HistoSys, so its histogram must not be empty where "
                                     "the template is not");
        factors.at(bin) = content == 0 ? 0 : factors.at(bin) / content;
    }
    function.setBinFactors(factors);
}

// Returns the workspace's own copy.
inline RooAbsReal &add(RooWorkspace &workspace, const RooAbsReal &function) {
    if (workspace.import(function, RooFit::RecycleConflictNodes(), RooFit::Silence()))
        throw std::runtime_error(std::string("swage: cannot import ") + function.GetName());
    return *workspace.function(function.GetName());
}

// Replaces a factor of one product only, since the channel's bin width may refer to it too.
inline void replace(RooWorkspace &workspace, RooAbsArg &product, const RooAbsArg &factor,
                    RooAbsReal &replacement) {
    const std::string mark = std::string("ORIGNAME:") + factor.GetName();
    replacement.setAttribute(mark.c_str());
    product.redirectServers(RooArgSet(replacement), false, true);
    replacement.setAttribute(mark.c_str(), false);
    // Integrals that were made earlier do not know the new parameters. Redirecting drops them.
    for (RooAbsArg *client : workspace.components())
        if (client->dependsOn(product))
            client->redirectServers(RooArgSet(client->servers().begin(), client->servers().end()));
}

} // namespace histfactory

// Puts a function in the place of the histogram of a sample, in a workspace that HistFactory has
// made. The sample keeps its factors. Its StatError and HistoSys keep their size relative to its
// histogram, so give HistFactory function.histogram(). The function's parameters join the
// workspace, or are those of their names there. Returns the workspace's copy of the function.
inline RooSwageTemplate &Attach(RooWorkspace &workspace, const std::string &channel,
                                const std::string &sample, const RooSwageTemplate &function) {
    histfactory::checkObservables(Observables(workspace, channel), function);
    const std::string stem = sample + "_" + channel;
    RooAbsArg *product = workspace.function(stem + "_shapes");
    auto *nominal = dynamic_cast<RooHistFunc *>(workspace.function(stem + "_Hist_alphanominal"));
    if (!product || !nominal)
        throw std::runtime_error("swage: the channel '" + channel + "' has no sample '" + sample +
                                 "'");
    if (workspace.arg(stem + "_swage"))
        throw std::runtime_error("swage: the sample '" + sample + "' has a template already");
    const RooAbsArg *varied = product->findServer((stem + "_Hist_alpha").c_str());
    if (!varied && !product->findServer(*nominal))
        throw std::runtime_error("swage: " + stem + "_shapes is not as HistFactory makes it");

    RooSwageTemplate own(function, (stem + "_swage").c_str());
    if (varied)
        histfactory::divide(own, nominal->dataHist());
    RooAbsReal &added = histfactory::add(workspace, own);
    if (varied) {
        const RooProduct both((stem + "_swage_alpha").c_str(), "", RooArgList(added, *varied));
        histfactory::replace(workspace, *product, *varied, histfactory::add(workspace, both));
    } else {
        histfactory::replace(workspace, *product, *nominal, added);
    }
    return static_cast<RooSwageTemplate &>(added);
}

} // namespace swage

#endif
