// A density in three observables with the constructor of RooHammerModel, the class with which LHCb
// has used Hammer in RooFit. It is written from descriptions of that class and not from its source,
// so a program may need small changes. RooSwageTemplate is the more general class.
#ifndef SWAGE_ROOT_ROOHAMMERMODEL_H
#define SWAGE_ROOT_ROOHAMMERMODEL_H

#include <RooAbsPdf.h>
#include <RooBinning.h>
#include <RooRealProxy.h>
#include <RooRealVar.h>
#include <swage/root/RooSwageTemplate.h>

// Its value is a bin over the sum of all bins and over its volume, but at least 1e-10.
class RooHammerModel : public RooAbsPdf {
  public:
    // A list of names, or a pointer to one.
    struct Names : std::vector<std::string> {
        using std::vector<std::string>::vector;
        Names(const std::vector<std::string> &names) : std::vector<std::string>(names) {}
        Names(const std::vector<std::string> *names)
            : std::vector<std::string>(names ? *names : std::vector<std::string>()) {}
    };

    RooHammerModel() = default; // for reading files

    // `space` is such as "BtoCTauNu", and each of its `coefficients` has a real and an imaginary
    // part. `prefix` and `parametrization` are such as "BtoD*" and "BGLVar", and each of the
    // `shifts` has a value. The `files` are Swage's or Hammer's, and are added. The density comes
    // from `histogram`; `histogramWithErrors` is read only by getHistogramWithErrors. The
    // observables are NAME_x, NAME_y and NAME_z, until SetObservables gives others.
    RooHammerModel(const char *name, const char *title, const std::string &space,
                   const Names &coefficients, const RooArgList &realParts,
                   const RooArgList &imaginaryParts, const std::string &prefix,
                   const std::string &parametrization, const Names &shifts,
                   const RooArgList &shiftValues, const Names &files, const std::string &histogram,
                   const std::string &histogramWithErrors, const std::string &scheme)
        : RooAbsPdf(name, title), _density("density", "density", this),
          _files(files.begin(), files.end()), _histogramWithErrors(histogramWithErrors),
          _scheme(scheme) {
        swage::TemplateOptions options;
        RooArgList parameters;
        addParameters(space, coefficients, ":re", realParts, options, parameters);
        addParameters(space, coefficients, ":im", imaginaryParts, options, parameters);
        addParameters(prefix + parametrization, shifts, "", shiftValues, options, parameters);
        const swage::Template source(_files, histogram, scheme, options);
        auto density = std::make_unique<RooSwageTemplate>(
            (std::string(name) + "_density").c_str(), makeObservables(source), parameters, source);
        density->setDensity(leastDensity);
        _density.setArg(*density);
        addOwnedComponents(std::move(density));
    }

    RooHammerModel(const RooHammerModel &other, const char *name = nullptr)
        : RooAbsPdf(other, name), _density("density", this, other._density), _files(other._files),
          _histogramWithErrors(other._histogramWithErrors), _scheme(other._scheme) {}

    TObject *clone(const char *name = nullptr) const override {
        return new RooHammerModel(*this, name);
    }

    const RooArgList &observables() const { return density().observables(); }

    // Puts three variables in the place of the observables, such as those of a HistFactory channel.
    void SetObservables(const RooArgList &variables) {
        if (variables.size() != nAxes)
            throw std::runtime_error("swage: RooHammerModel needs three observables");
        auto renewed = std::make_unique<RooSwageTemplate>(
            (std::string(density().GetName()) + "_in_" + variables[0].GetName()).c_str(), variables,
            density().parameters(), density().source());
        renewed->setDensity(leastDensity);
        renewed->setBinFactors(density().binFactors());
        const std::string mark = std::string("ORIGNAME:") + density().GetName();
        renewed->setAttribute(mark.c_str());
        redirectServers(RooArgSet(*renewed), false, true);
        renewed->setAttribute(mark.c_str(), false);
        addOwnedComponents(std::move(renewed));
    }

    // Multiplies the bins by those of a histogram, before they are normalized. NULL stands for
    // none.
    void SetExternalMultiplicativeHistogram(const TH1 *factors) {
        static_cast<RooSwageTemplate *>(_density.absArg())
            ->setBinFactors(factors ? density().source().flatten(*factors) : std::vector<double>());
    }

    // These two give the sums of weights at the present parameters, for the caller to delete.
    TH3D *getHistogram(const std::string &name = "") const {
        return static_cast<TH3D *>(density().histogram(orOwn(name)).release());
    }

    TH3D *getHistogramWithErrors(const std::string &name = "") const {
        const swage_template_info &info = density().source().info();
        swage::TemplateOptions options;
        options.floating.assign(info.parameters, info.parameters + info.n_parameters);
        const swage::Template source(_files, _histogramWithErrors, _scheme, options);
        if (!source.info().has_errors)
            throw std::runtime_error("swage: '" + _histogramWithErrors + "' has no errors");
        RooSwageTemplate withErrors("withErrors", observables(), density().parameters(), source);
        for (std::size_t k = 0; k < nAxes; k++)
            source.checkEdges(k, density().source().edges(k), density().source().binning().name);
        withErrors.setBinFactors(density().binFactors());
        return static_cast<TH3D *>(withErrors.histogram(orOwn(name)).release());
    }

    // The integral over all three observables is known if they span the histogram.
    Int_t getAnalyticalIntegral(RooArgSet &all, RooArgSet &known,
                                const char *range) const override {
        for (std::size_t k = 0; k < nAxes; k++) {
            const auto *variable = dynamic_cast<const RooRealVar *>(&observables()[k]);
            const swage_axis &axis = density().source().binning().axes[k];
            if (!variable || variable->getMin(range) != axis.low ||
                variable->getMax(range) != axis.high)
                return 0;
        }
        return matchArgs(all, known, RooArgSet(observables())) ? 1 : 0;
    }
    double analyticalIntegral(Int_t, const char *) const override { return 1; }

    bool isBinnedDistribution(const RooArgSet &) const override { return true; }

    std::list<double> *binBoundaries(RooAbsRealLValue &observable, double low,
                                     double high) const override {
        return density().binBoundaries(observable, low, high);
    }

    std::list<double> *plotSamplingHint(RooAbsRealLValue &observable, double low,
                                        double high) const override {
        return density().plotSamplingHint(observable, low, high);
    }

    void doEval(RooFit::EvalContext &context) const override {
        const auto values = context.at(_density);
        std::copy(values.begin(), values.end(), context.output().begin());
    }

  protected:
    double evaluate() const override { return _density; }

  private:
    static constexpr std::size_t nAxes = 3;
    static constexpr double leastDensity = 1e-10;

    const RooSwageTemplate &density() const {
        return static_cast<const RooSwageTemplate &>(_density.arg());
    }

    const char *orOwn(const std::string &name) const {
        return name.empty() ? GetName() : name.c_str();
    }

    static void addParameters(const std::string &group, const Names &names, const char *part,
                              const RooArgList &values, swage::TemplateOptions &options,
                              RooArgList &parameters) {
        if (values.size() != names.size())
            throw std::runtime_error("swage: " + group + " has " + std::to_string(names.size()) +
                                     " names, but a list of " + std::to_string(values.size()) +
                                     " values");
        for (const std::string &name : names)
            options.floating.push_back(std::string(group).append(":").append(name).append(part));
        parameters.add(values);
    }

    RooArgList makeObservables(const swage::Template &source) {
        if (source.binning().n_axes != nAxes)
            throw std::runtime_error(std::string("swage: RooHammerModel needs three axes, and '") +
                                     source.binning().name + "' has " +
                                     std::to_string(source.binning().n_axes));
        RooArgList made;
        for (std::size_t k = 0; k < nAxes; k++) {
            const swage_axis &axis = source.binning().axes[k];
            const std::string name = std::string(GetName()) + "_" + "xyz"[k];
            auto variable = std::make_unique<RooRealVar>(name.c_str(), axis.of ? axis.of : "",
                                                         axis.low, axis.high);
            variable->setBinning(RooBinning(static_cast<int>(axis.bins), axis.edges));
            made.add(*variable);
            addOwnedComponents(std::move(variable));
        }
        return made;
    }

    RooRealProxy _density;
    std::vector<std::string> _files;
    std::string _histogramWithErrors;
    std::string _scheme;

    ClassDefInlineOverride(RooHammerModel, 1)
};

#endif
