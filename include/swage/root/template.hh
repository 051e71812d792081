// A template for C++: loading it, finding its bins, and showing it as a histogram of ROOT.
#ifndef SWAGE_ROOT_TEMPLATE_HH
#define SWAGE_ROOT_TEMPLATE_HH

#include <TError.h>
#include <TH1D.h>
#include <TH2D.h>
#include <TH3D.h>
#include <swage/swage.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace swage {

// Which contents of a histogram a template has. All of it may be left as it is.
struct TemplateOptions {
    // The names of the floating parameters, such as "BtoCTauNu:T_qLlL:re".
    std::vector<std::string> floating;
    // The values of those that do not float, by names such as "BtoCTauNu:T_qLlL".
    std::map<std::string, std::complex<double>> point;
    std::string specialization;
    swage_normalization normalization = SWAGE_NORMALIZE_DEFAULT;
    std::size_t group = 0; // counting from 1; 0 for the sum of all
};

// Copies share one swage_template, which never changes. A failure is a std::runtime_error.
class Template {
  public:
    using Bytes = std::vector<unsigned char>;
    static constexpr std::size_t noBin = static_cast<std::size_t>(-1);

    // From the sum of some run files. An empty `histogram` or `scheme` stands for the only one.
    Template(const std::vector<std::string> &files, const std::string &histogram,
             const std::string &scheme, const TemplateOptions &options) {
        const Run run = load(files, histogram);
        const std::string chosen[] = {only(run, SWAGE_LIST_HISTOGRAMS, "histogram", histogram),
                                      only(run, SWAGE_LIST_SCHEMES, "scheme", scheme)};
        const swage_histogram_query query = {chosen[0].c_str(), chosen[1].c_str(),
                                             options.specialization.c_str(), options.group,
                                             options.normalization};
        for (const auto &[name, value] : options.point)
            set(run, name, value);
        std::vector<const char *> names;
        names.reserve(options.floating.size());
        for (const std::string &name : options.floating)
            names.push_back(name.c_str());
        swage_template *made = nullptr;
        check(swage_template_new(run.get(), &query, nullptr, names.data(), names.size(), &made));
        handle.reset(made, swage_template_free);
        swage_check_point(run.get(), swage_run_point(run.get(), SWAGE_NUMERATOR));
    }

    // From what `bytes` has given, or Template.to_bytes in Python.
    Template(const unsigned char *bytes, std::size_t size) {
        swage_template *made = nullptr;
        check(swage_template_load(bytes, size, &made));
        handle.reset(made, swage_template_free);
    }

    Bytes bytes() const {
        void *saved = nullptr;
        std::size_t size = 0;
        check(swage_template_save(get(), &saved, &size));
        const std::unique_ptr<unsigned char, void (*)(void *)> owner(
            static_cast<unsigned char *>(saved), swage_free);
        return Bytes(owner.get(), owner.get() + size);
    }

    const swage_template *get() const { return handle.get(); }
    const swage_template_info &info() const { return *swage_template_describe(get()); }
    const swage_histogram_info &binning() const { return info().histogram; }
    bool hasFlow() const { return (binning().flags & SWAGE_HISTOGRAM_FLOW) != 0; }

    std::vector<double> edges(std::size_t axis) const {
        const swage_axis &own = binning().axes[axis];
        return std::vector<double>(own.edges, own.edges + own.bins + 1);
    }

    // The flat, row-major bin of one coordinate for each axis, or noBin. Without flow bins, the
    // outer edges belong to the histogram, as they do to the range of a RooFit variable.
    std::size_t findBin(const double *coordinates) const {
        const bool hasUpperEdge = (binning().flags & SWAGE_HISTOGRAM_UPPER_EDGE) != 0;
        std::size_t flat = 0;
        for (std::size_t k = 0; k < binning().n_axes; k++) {
            const swage_axis &axis = binning().axes[k];
            const double x = coordinates[k], *end = axis.edges + axis.bins + 1;
            if (std::isnan(x) || (!hasFlow() && (x < axis.edges[0] || x > end[-1])))
                return noBin;
            const auto below =
                static_cast<std::size_t>((hasUpperEdge ? std::lower_bound(axis.edges, end, x)
                                                       : std::upper_bound(axis.edges, end, x)) -
                                         axis.edges);
            flat = flat * binning().shape[k] +
                   (hasFlow() ? below : std::clamp<std::size_t>(below, 1, axis.bins) - 1);
        }
        return flat;
    }

    // A bin's number on each axis as ROOT counts them, where the underflow is 0.
    std::vector<int> rootIndices(std::size_t flat) const {
        std::vector<int> indices(std::max<std::size_t>(binning().n_axes, 3));
        for (std::size_t k = binning().n_axes; k-- > 0; flat /= binning().shape[k])
            indices[k] = static_cast<int>(flat % binning().shape[k]) + (hasFlow() ? 0 : 1);
        return indices;
    }

    // The product of a bin's widths. That of an under- or overflow bin is infinite.
    double volume(std::size_t flat) const {
        const std::vector<int> indices = rootIndices(flat);
        double product = 1;
        for (std::size_t k = 0; k < binning().n_axes; k++) {
            const swage_axis &axis = binning().axes[k];
            const auto i = static_cast<std::size_t>(indices[k]);
            product *= i < 1 || i > axis.bins ? HUGE_VAL : axis.edges[i] - axis.edges[i - 1];
        }
        return product;
    }

    // An empty histogram with the same bins, which belongs to no file.
    std::unique_ptr<TH1> emptyHistogram(const char *name) const {
        const swage_axis *axes = binning().axes;
        const auto n = [axes](int k) { return static_cast<int>(axes[k].bins); };
        const TDirectory::TContext inNoFile(nullptr);
        switch (binning().n_axes) {
        case 1:
            return std::make_unique<TH1D>(name, "", n(0), axes[0].edges);
        case 2:
            return std::make_unique<TH2D>(name, "", n(0), axes[0].edges, n(1), axes[1].edges);
        case 3:
            return std::make_unique<TH3D>(name, "", n(0), axes[0].edges, n(1), axes[1].edges, n(2),
                                          axes[2].edges);
        default:
            throw std::runtime_error("swage: a histogram of ROOT has at most three axes");
        }
    }

    // Throws unless these are the edges of an axis. `what` says whose they are.
    void checkEdges(std::size_t axis, const std::vector<double> &given,
                    const std::string &what) const {
        const std::vector<double> own = edges(axis);
        const double tolerance =
            1e-6 * (own.back() - own.front()) / static_cast<double>(own.size());
        if (!std::equal(own.begin(), own.end(), given.begin(), given.end(),
                        [tolerance](double a, double b) { return std::abs(a - b) <= tolerance; }))
            throw std::runtime_error("swage: the bins of " + what + " are not those of axis " +
                                     std::to_string(axis + 1) + " of the template of '" +
                                     binning().name + "'");
    }

    // The contents of a histogram with the same bins, flat and row-major.
    std::vector<double> flatten(const TH1 &histogram) const {
        if (static_cast<std::size_t>(histogram.GetDimension()) != binning().n_axes)
            throw std::runtime_error(std::string("swage: ") + histogram.GetName() + " needs " +
                                     std::to_string(binning().n_axes) + " axes");
        const TAxis *axes[] = {histogram.GetXaxis(), histogram.GetYaxis(), histogram.GetZaxis()};
        for (int k = 0; k < histogram.GetDimension(); k++) {
            std::vector<double> given;
            for (int i = 0; i <= axes[k]->GetNbins(); i++)
                given.push_back(axes[k]->GetBinLowEdge(i + 1));
            checkEdges(static_cast<std::size_t>(k), given, histogram.GetName());
        }
        std::vector<double> contents(binning().n_bins);
        for (std::size_t bin = 0; bin < contents.size(); bin++) {
            const std::vector<int> at = rootIndices(bin);
            contents[bin] = histogram.GetBinContent(histogram.GetBin(at[0], at[1], at[2]));
        }
        return contents;
    }

    static void check(swage_status status) {
        if (status != SWAGE_OK)
            throw std::runtime_error(std::string("swage: ") + swage_error());
    }

  private:
    using Run = std::unique_ptr<swage_run, void (*)(swage_run *)>;
    static constexpr unsigned warningRepeats = 10;

    static void log(void *, swage_level, const char *message) { ::Warning("swage", "%s", message); }

    static Run load(const std::vector<std::string> &files, const std::string &histogram) {
        if (files.empty())
            throw std::runtime_error("swage: the list of files is empty");
        swage_run *made = nullptr;
        check(swage_run_new(&made));
        Run run(made, swage_run_free);
        swage_set_log(made, log, nullptr, SWAGE_WARNING, warningRepeats);
        for (const std::string &file : files)
            check(swage_load_file(made, file.c_str(),
                                  histogram.empty() ? nullptr : histogram.c_str(),
                                  &file != files.data()));
        return run;
    }

    static std::string only(const Run &run, swage_list list, const std::string &kind,
                            const std::string &given) {
        if (!given.empty())
            return given;
        const char *first = swage_name(run.get(), list, nullptr, 0);
        if (!first || swage_name(run.get(), list, nullptr, 1))
            throw std::runtime_error("swage: name the " + kind + ", since the files have " +
                                     (first ? "several" : "none"));
        return first;
    }

    static void set(const Run &run, const std::string &name, std::complex<double> value) {
        const std::size_t colon = name.find(':');
        if (colon == std::string::npos)
            throw std::runtime_error("swage: write '" + name + "' like BtoCTauNu:T_qLlL");
        check(swage_point_set(swage_run_point(run.get(), SWAGE_NUMERATOR),
                              name.substr(0, colon).c_str(), name.substr(colon + 1).c_str(),
                              value.real(), value.imag()));
    }

    std::shared_ptr<const swage_template> handle;
};

} // namespace swage

#endif
