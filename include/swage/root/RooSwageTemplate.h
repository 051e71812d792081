// A template as a function for RooFit. This header needs ROOT 6.32 and C++17; the library does not.
//
//     RooRealVar tensor("tensor", "BtoCTauNu:T_qLlL:re", 0, -1, 1);
//     RooSwageTemplate signal("signal", {q2, angle}, {tensor}, {"run.swage"}, "fit", "Nominal");
#ifndef SWAGE_ROOT_ROOSWAGETEMPLATE_H
#define SWAGE_ROOT_ROOSWAGETEMPLATE_H

#include <RooAbsReal.h>
#include <RooArgList.h>
#include <RooCurve.h>
#include <RooListProxy.h>
#include <swage/root/template.hh>

#include <cstring>
#include <limits>
#include <list>
#include <optional>

// The interpreter compiles the class at once, before any use of RooFit has loaded its library.
R__LOAD_LIBRARY(libRooFitCore)

// Its value is the sum of weights in the bin of the observables, at the present parameters. It
// holds the whole template, so a workspace that is saved with it needs no run file.
class RooSwageTemplate : public RooAbsReal {
  public:
    RooSwageTemplate() = default; // for reading files

    // There is one of `observables` for each axis of the histogram, in order. Unless the options
    // list the floating parameters, each of `parameters` has one as its name or as its title.
    RooSwageTemplate(const char *name, const RooArgList &observables, const RooArgList &parameters,
                     const std::vector<std::string> &files, const std::string &histogram = "",
                     const std::string &scheme = "", const swage::TemplateOptions &options = {})
        : RooSwageTemplate(name, observables, parameters,
                           swage::Template(files, histogram, scheme, named(options, parameters))) {}

    // There is one of `parameters` for each of the template's, in order.
    RooSwageTemplate(const char *name, const RooArgList &observables, const RooArgList &parameters,
                     const swage::Template &source)
        : RooAbsReal(name, name), _observables("observables", "observables", this),
          _parameters("parameters", "parameters", this), _bytes(source.bytes()), _source(source) {
        addReals(_observables, observables, source.binning().n_axes);
        addReals(_parameters, parameters, source.info().n_parameters);
    }

    RooSwageTemplate(const RooSwageTemplate &other, const char *name = nullptr)
        : RooAbsReal(other, name), _observables("observables", this, other._observables),
          _parameters("parameters", this, other._parameters), _bytes(other._bytes),
          _factors(other._factors), _isDensity(other._isDensity), _floor(other._floor),
          _source(other._source) {}

    TObject *clone(const char *name = nullptr) const override {
        return new RooSwageTemplate(*this, name);
    }

    const RooArgList &observables() const { return _observables; }
    const RooArgList &parameters() const { return _parameters; }

    const swage::Template &source() const {
        if (!_source)
            _source.emplace(_bytes.data(), _bytes.size());
        return *_source;
    }

    // Multiplies each bin by a factor from now on, in place of any earlier ones. The list is flat
    // and row-major, and an empty one stands for none. Call it before RooFit has made its copies.
    void setBinFactors(const std::vector<double> &factors) {
        if (!factors.empty() && factors.size() != source().binning().n_bins)
            fail("it needs " + std::to_string(source().binning().n_bins) + " factors");
        if (!std::all_of(factors.begin(), factors.end(), [](double f) { return std::isfinite(f); }))
            fail("a factor is not finite");
        _factors = factors;
        forget();
    }
    void setBinFactors(const TH1 &factors) { setBinFactors(source().flatten(factors)); }
    const std::vector<double> &binFactors() const { return _factors; }

    // Makes the value a density: each bin over its volume and over the sum of the bins within the
    // axes, but at least `floor`.
    void setDensity(double floor = 0) {
        _isDensity = true;
        _floor = floor;
        forget();
    }
    bool isDensity() const { return _isDensity; }

    // The sums of weights times the factors, at the present parameters. Its errors are those of the
    // simulation, or 0 if they were not kept. HistFactory takes it as a sample's histogram.
    std::unique_ptr<TH1> histogram(const char *name = nullptr) const {
        const std::vector<double> x = presentValues(_parameters);
        std::vector<double> values, variances(source().binning().n_bins);
        swage::Template::check(sums(SWAGE_SUM_W, x, values));
        if (source().info().has_errors)
            swage::Template::check(sums(SWAGE_SUM_W2, x, variances));
        std::unique_ptr<TH1> result = source().emptyHistogram(name ? name : GetName());
        for (std::size_t bin = 0; bin < values.size(); bin++) {
            const std::vector<int> at = source().rootIndices(bin);
            const int global = result->GetBin(at[0], at[1], at[2]);
            result->SetBinContent(global, values[bin]);
            result->SetBinError(global, std::sqrt(std::max(variances[bin], 0.0)));
        }
        return result;
    }

    // The function's value in each bin at the present parameters, flat and row-major.
    std::vector<double> values() const {
        const std::vector<double> &bins = binsAt(presentValues(_parameters));
        return std::vector<double>(bins.begin(), bins.end() - 1);
    }

    bool isBinnedDistribution(const RooArgSet &) const override { return true; }

    std::list<double> *binBoundaries(RooAbsRealLValue &observable, double low,
                                     double high) const override {
        const int axis = _observables.index(observable.GetName());
        if (axis < 0)
            return nullptr;
        auto *boundaries = new std::list<double>{low};
        const double rounding = 1e-12 * (high - low);
        for (const double edge : source().edges(static_cast<std::size_t>(axis)))
            if (edge > low + rounding && edge < high - rounding)
                boundaries->push_back(edge);
        boundaries->push_back(high);
        return boundaries;
    }

    std::list<double> *plotSamplingHint(RooAbsRealLValue &observable, double low,
                                        double high) const override {
        const int axis = _observables.index(observable.GetName());
        if (axis < 0)
            return nullptr;
        const std::vector<double> edges = source().edges(static_cast<std::size_t>(axis));
        return RooCurve::plotSamplingHintForBinBoundaries(edges, low, high);
    }

    // All entries of a data set at once.
    void doEval(RooFit::EvalContext &context) const override {
        std::vector<double> x;
        x.reserve(_parameters.size());
        for (const RooAbsArg *parameter : _parameters) {
            if (context.at(parameter).size() != 1)
                fail(std::string("its parameter ") + parameter->GetName() + " depends on the data");
            x.push_back(context.at(parameter)[0]);
        }
        const std::vector<double> &bins = binsAt(x);
        const std::vector<std::size_t> &places = placesOf(context);
        const auto output = context.output();
        for (std::size_t i = 0; i < output.size(); i++)
            output[i] = bins[places[i]];
    }

  protected:
    double evaluate() const override {
        return binsAt(presentValues(_parameters))[placeOf(presentValues(_observables).data())];
    }

  private:
    [[noreturn]] void fail(const std::string &reason) const {
        throw std::runtime_error(std::string("swage: ") + GetName() + ": " + reason);
    }

    static swage::TemplateOptions named(swage::TemplateOptions options,
                                        const RooArgList &parameters) {
        if (options.floating.empty())
            for (const RooAbsArg *parameter : parameters)
                options.floating.emplace_back(std::strchr(parameter->GetName(), ':')
                                                  ? parameter->GetName()
                                                  : parameter->GetTitle());
        return options;
    }

    void addReals(RooListProxy &proxy, const RooArgList &given, std::size_t wanted) {
        if (given.size() != wanted)
            fail("it needs " + std::to_string(wanted) + " " + proxy.GetName() + ", not " +
                 std::to_string(given.size()));
        for (const RooAbsArg *argument : given) {
            if (!dynamic_cast<const RooAbsReal *>(argument))
                fail(std::string(argument->GetName()) + " is not a real number");
            proxy.add(*argument);
        }
    }

    static std::vector<double> presentValues(const RooArgList &list) {
        std::vector<double> values;
        values.reserve(list.size());
        for (const RooAbsArg *argument : list)
            values.push_back(static_cast<const RooAbsReal *>(argument)->getVal());
        return values;
    }

    void forget() {
        _bins.clear();
        setValueDirty();
        setShapeDirty();
    }

    swage_status sums(swage_sum sum, const std::vector<double> &x,
                      std::vector<double> &bins) const {
        bins.resize(source().binning().n_bins);
        const swage_status status =
            swage_template_evaluate(source().get(), sum, x.data(), 1, bins.data(), nullptr);
        for (std::size_t bin = 0; bin < std::min(_factors.size(), bins.size()); bin++)
            bins[bin] *= sum == SWAGE_SUM_W ? _factors[bin] : _factors[bin] * _factors[bin];
        return status;
    }

    void divideBySumAndVolumes() const {
        for (std::size_t bin = _volumes.size(); bin < _bins.size(); bin++)
            _volumes.push_back(source().volume(bin));
        double total = 0;
        for (std::size_t bin = 0; bin < _bins.size(); bin++)
            total += std::isinf(_volumes[bin]) ? 0 : _bins[bin];
        for (std::size_t bin = 0; bin < _bins.size(); bin++)
            _bins[bin] = std::max(_bins[bin] / (total * _volumes[bin]), _floor);
    }

    // The bins, and after them a 0 for what is outside. Where the template has no value they are
    // NaN, and RooFit is told, so that its minimizer turns back.
    const std::vector<double> &binsAt(const std::vector<double> &x) const {
        if (!_bins.empty() && x == _point)
            return _bins;
        _point = x;
        if (sums(SWAGE_SUM_W, x, _bins) != SWAGE_OK) {
            logEvalError(swage_error());
            std::fill(_bins.begin(), _bins.end(), std::numeric_limits<double>::quiet_NaN());
            _point.clear();
        } else if (_isDensity) {
            divideBySumAndVolumes();
        }
        _bins.push_back(0);
        return _bins;
    }

    std::size_t placeOf(const double *coordinates) const {
        return std::min(source().findBin(coordinates), source().binning().n_bins);
    }

    // The bin of each entry. Comparing the entries with the last ones is faster than searching.
    const std::vector<std::size_t> &placesOf(RooFit::EvalContext &context) const {
        bool same = _places.size() == context.output().size();
        _entries.resize(_observables.size());
        for (std::size_t k = 0; k < _entries.size(); k++) {
            const auto column = context.at(&_observables[k]);
            if (column.size() != _entries[k].size() ||
                std::memcmp(column.data(), _entries[k].data(), column.size() * sizeof(double)) !=
                    0) {
                _entries[k].assign(column.begin(), column.end());
                same = false;
            }
        }
        _places.resize(context.output().size());
        std::vector<double> coordinates(_entries.size());
        for (std::size_t i = 0; !same && i < _places.size(); i++) {
            for (std::size_t k = 0; k < _entries.size(); k++)
                coordinates[k] = _entries[k][_entries[k].size() > 1 ? i : 0];
            _places[i] = placeOf(coordinates.data());
        }
        return _places;
    }

    // These are saved in files, by their names.
    RooListProxy _observables;
    RooListProxy _parameters;
    std::vector<unsigned char> _bytes;
    std::vector<double> _factors;
    bool _isDensity = false;
    double _floor = 0;

    // ROOT reads the marks after these, and leaves them out of files.
    mutable std::optional<swage::Template> _source;    //!
    mutable std::vector<double> _point;                //! at which _bins are
    mutable std::vector<double> _bins;                 //!
    mutable std::vector<double> _volumes;              //!
    mutable std::vector<std::vector<double>> _entries; //! of each observable
    mutable std::vector<std::size_t> _places;          //! of those entries in _bins

    ClassDefInlineOverride(RooSwageTemplate, 1)
};

#endif
