// Histograms as ROOT's. These are templates, so only a program that calls them needs ROOT.
// As in Hammer, a new one belongs to ROOT's current directory too, so it must be destroyed or
// released before that file is closed.
#ifndef HAMMER_DETAIL_ROOTHISTOGRAMS_HH
#define HAMMER_DETAIL_ROOTHISTOGRAMS_HH

#include <Hammer/Detail/Histograms.hh>

#include <array>

class TH1D;
class TH2D;
class TH3D;

// getHistogram1D, getHistograms1D, setHistogram1D and setHistograms1D, for n = 1.
#define HAMMER_ROOT_METHODS(n)                                                                     \
    template <class H = TH##n##D>                                                                  \
    std::unique_ptr<H> getHistogram##n##D(Text name, Text scheme, Text specialization = "")        \
        const {                                                                                    \
        return toRoot<H, n>(name, getHistogram(name, scheme, specialization));                     \
    }                                                                                              \
    template <class H = TH##n##D>                                                                  \
    Dict<H> getHistograms##n##D(Text name, Text scheme, Text specialization = "") const {          \
        Dict<H> targets;                                                                           \
        setHistograms##n##D(name, scheme, targets, specialization);                                \
        return targets;                                                                            \
    }                                                                                              \
    template <class H>                                                                             \
    void setHistogram##n##D(Text name, Text scheme, H &target, Text specialization = "") const {   \
        copyTo(target, n, name, getHistogram(name, scheme, specialization));                       \
    }                                                                                              \
    template <class H>                                                                             \
    void setHistograms##n##D(Text name, Text scheme, Dict<H> &targets, Text specialization = "")   \
        const {                                                                                    \
        copyAll<H, n>(targets, name, getHistograms(name, scheme, specialization));                 \
    }

namespace Hammer::detail {

class RootHistograms : public Histograms {
    using Text = const std::string &;
    template <class H> using Dict = EventIdGroupDict<std::unique_ptr<H>>;

  public:
    HAMMER_ROOT_METHODS(1)
    HAMMER_ROOT_METHODS(2)
    HAMMER_ROOT_METHODS(3)

  private:
    template <class H, std::size_t n>
    std::unique_ptr<H> toRoot(Text name, const IOHistogram &bins) const {
        const Edges edges = getHistogramBinEdges(name);
        if (edges.size() != n)
            return refuse<std::unique_ptr<H>>("there is no histogram '" + name + "' of " +
                                              std::to_string(n) + " axes");
        const auto size = [&](std::size_t k) { return static_cast<int>(edges[k].size() - 1); };
        const char *title = name.c_str();
        std::unique_ptr<H> made;
        if constexpr (n == 1)
            made = std::make_unique<H>(title, title, size(0), edges[0].data());
        else if constexpr (n == 2)
            made = std::make_unique<H>(title, title, size(0), edges[0].data(), size(1),
                                       edges[1].data());
        else
            made = std::make_unique<H>(title, title, size(0), edges[0].data(), size(1),
                                       edges[1].data(), size(2), edges[2].data());
        copyTo(*made, n, name, bins);
        return made;
    }

    template <class H>
    void copyTo(H &target, std::size_t n, Text name, const IOHistogram &bins) const {
        const IndexList shape = getHistogramShape(name);
        const int flow = !shape.empty() && histogramHasUnderOverFlows(name);
        const std::array<int, 3> sizes{target.GetNbinsX(), target.GetNbinsY(), target.GetNbinsZ()};
        const auto fits = [=](int own, int size) { return own == size + 2 * flow; };
        if (!std::equal(shape.begin(), shape.end(), sizes.begin(), sizes.begin() + n, fits))
            return refuse("the ROOT histogram does not have the bins of '" + name + "'");
        target.Reset();
        double entries = 0;
        for (std::size_t i = 0; i < bins.size(); i++) {
            std::array<int, 3> at{};
            for (std::size_t k = n, rest = i; k-- > 0; rest /= shape[k])
                at[k] = static_cast<int>(rest % shape[k]) + 1 - flow;
            const int bin = target.GetBin(at[0], at[1], at[2]);
            target.SetBinContent(bin, bins[i].sumWi);
            target.SetBinError(bin, std::sqrt(std::max(bins[i].sumWi2, 0.0)));
            entries += static_cast<double>(bins[i].n);
        }
        target.SetEntries(entries);
    }

    template <class H, std::size_t n>
    void copyAll(Dict<H> &targets, Text name, const EventIdGroupDict<IOHistogram> &groups) const {
        for (const auto &[group, bins] : groups) {
            if (const auto old = targets.find(group); old != targets.end() && old->second)
                copyTo(*old->second, n, name, bins);
            else if (std::unique_ptr<H> made = toRoot<H, n>(name, bins))
                targets[group] = std::move(made);
        }
    }
};

} // namespace Hammer::detail

#undef HAMMER_ROOT_METHODS

#endif
