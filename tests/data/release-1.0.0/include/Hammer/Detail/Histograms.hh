// Defining and evaluating histograms.
#ifndef HAMMER_DETAIL_HISTOGRAMS_HH
#define HAMMER_DETAIL_HISTOGRAMS_HH

#include <Hammer/Detail/Specializations.hh>
#include <Hammer/Tools/IOTypes.hh>

namespace Hammer::detail {

using Edges = std::vector<std::vector<double>>;
using Ranges = std::vector<std::pair<double, double>>;

// An event without a process has the ID {0}.
inline EventUIDGroup groupOf(const swage_event_id *ids, std::size_t n) {
    EventUIDGroup group;
    for (const swage_event_id *id = ids; id != ids + n; id++)
        group.insert(id->n ? EventUID(id->processes, id->processes + id->n) : EventUID{0});
    return group;
}

class Histograms : public Specializations {
  public:
    void addHistogram(const std::string &name, const Edges &edges, bool flow) {
        std::vector<swage_axis> axes;
        for (const std::vector<double> &axis : edges)
            axes.push_back({nullptr, axis.empty() ? 0 : axis.size() - 1, axis.data(), 0, 0});
        logged(swage_add_histogram(run(), name.c_str(), axes.data(), axes.size(),
                                   SWAGE_HISTOGRAM_UPPER_EDGE | (flow ? SWAGE_HISTOGRAM_FLOW : 0)));
    }
    // Edges come by repeated addition, so that they are Hammer's to the last bit.
    void addHistogram(const std::string &name, const IndexList &bins, bool flow = true,
                      const Ranges &ranges = {}) {
        if (!ranges.empty() && ranges.size() != bins.size())
            return refuse("histogram '" + name + "' needs one range for each axis");
        Edges edges(bins.size());
        for (std::size_t k = 0; k < bins.size(); k++) {
            const auto [low, high] = ranges.empty() ? Ranges::value_type(0, bins[k]) : ranges[k];
            for (edges[k] = {low}; edges[k].size() <= bins[k];)
                edges[k].push_back(edges[k].back() + (high - low) / bins[k]);
        }
        addHistogram(name, edges, flow);
    }
    // Brace lists would otherwise fit both.
    void addHistogram(const std::string &name, std::initializer_list<std::vector<double>> edges,
                      bool flow) {
        addHistogram(name, Edges(edges), flow);
    }
    void addHistogram(const std::string &name, std::initializer_list<IndexType> bins, bool flow) {
        addHistogram(name, IndexList(bins), flow);
    }
    void addTotalSumOfWeights(bool collapse = false, bool errors = false) {
        logged(swage_add_total_histogram(run(), SWAGE_HISTOGRAM_UPPER_EDGE |
                                                    (collapse ? SWAGE_HISTOGRAM_COLLAPSE : 0) |
                                                    (errors ? SWAGE_HISTOGRAM_ERRORS : 0)));
    }
    void keepErrorsInHistogram(const std::string &name, bool value = true) {
        setHistogramFlag(name, SWAGE_HISTOGRAM_ERRORS, value);
    }
    void collapseProcessesInHistogram(const std::string &name) {
        setHistogramFlag(name, SWAGE_HISTOGRAM_COLLAPSE, true);
    }
    void removeHistogram(const std::string &name) {
        logged(swage_remove_histogram(run(), name.c_str()));
    }
    void createProjectedHistogram(const std::string &oldName, const std::string &newName,
                                  const std::set<std::uint16_t> &summedAxes) {
        const std::vector<std::size_t> axes(summedAxes.begin(), summedAxes.end());
        logged(swage_project_histogram(run(), oldName.c_str(), newName.c_str(), axes.data(),
                                       axes.size()));
    }

    // Under- and overflow included.
    IndexList getHistogramShape(const std::string &name) const {
        const swage_histogram_info info = describe(name);
        const auto isLong = [](std::size_t n) { return n > std::numeric_limits<IndexType>::max(); };
        if (std::any_of(info.shape, info.shape + info.n_axes, isLong))
            throw RangeError("histogram '" + name + "' has an axis of over 65535 bins");
        return IndexList(info.shape, info.shape + info.n_axes);
    }
    Edges getHistogramBinEdges(const std::string &name) const {
        const swage_histogram_info info = describe(name);
        Edges edges;
        for (const swage_axis *axis = info.axes; axis != info.axes + info.n_axes; axis++)
            edges.emplace_back(axis->edges, axis->edges + axis->bins + 1);
        return edges;
    }
    bool histogramHasUnderOverFlows(const std::string &name) const {
        return describe(name).flags & SWAGE_HISTOGRAM_FLOW;
    }

    // Empty if no event was filled.
    IOHistogram getHistogram(const std::string &name, const std::string &scheme,
                             const std::string &specialization = "") const {
        const swage_histogram_query query = queryFor(name, scheme, specialization);
        return countGroups(query) ? evaluate(query) : IOHistogram();
    }
    EventIdGroupDict<IOHistogram> getHistograms(const std::string &name, const std::string &scheme,
                                                const std::string &specialization = "") const {
        swage_histogram_query query = queryFor(name, scheme, specialization);
        EventIdGroupDict<IOHistogram> result;
        for (query.group = countGroups(query); query.group > 0; query.group--) {
            // As sets, the IDs of an event with a process twice and of one with it once are equal.
            const IOHistogram part = evaluate(query);
            IOHistogram &sum = result[eventIds(query)];
            sum.resize(part.size());
            for (std::size_t i = 0; i < part.size(); i++)
                sum[i] = {sum[i].sumWi + part[i].sumWi, sum[i].sumWi2 + part[i].sumWi2,
                          sum[i].n + part[i].n};
        }
        return result;
    }
    EventUIDGroup getHistogramEventIds(const std::string &name, const std::string &scheme,
                                       const std::string &specialization = "") const {
        swage_histogram_query query = queryFor(name, scheme, specialization);
        EventUIDGroup all;
        for (query.group = countGroups(query); query.group > 0; query.group--)
            all.merge(eventIds(query));
        return all;
    }

  private:
    void setHistogramFlag(const std::string &name, unsigned flags, bool on) {
        whenEmpty([run = run(), name, flags, on] {
            return swage_set_histogram_flags(run, name.c_str(), flags, on);
        });
    }

    swage_histogram_info describe(const std::string &name) const {
        swage_histogram_info info{};
        logged(swage_describe_histogram(run(), name.c_str(), &info));
        return info;
    }

    swage_histogram_query queryFor(const std::string &name, const std::string &scheme,
                                   const std::string &specialization) const {
        return {name.c_str(), scheme.c_str(), meant(specialization, name.c_str()), 0,
                SWAGE_NORMALIZE_DEFAULT};
    }

    std::size_t countGroups(const swage_histogram_query &query) const {
        std::size_t n = 0;
        logged(swage_histogram_groups(run(), &query, &n));
        return n;
    }

    EventUIDGroup eventIds(const swage_histogram_query &query) const {
        const swage_event_id *ids = nullptr;
        std::size_t n = 0;
        require(swage_histogram_event_ids(run(), &query, &ids, &n));
        return groupOf(ids, n);
    }

    IOHistogram evaluate(const swage_histogram_query &query) const {
        const std::size_t n = describe(query.histogram).n_bins;
        std::vector<double> sums(n), squares(n);
        std::vector<std::uint64_t> counts(n);
        const Point point = localPoint();
        const auto call = [&](double *wanted) {
            return swage_evaluate_histogram(run(), &query, point.get(), sums.data(), wanted,
                                            counts.data());
        };
        const swage_status status = call(squares.data());
        if (!logged(status == SWAGE_STATE ? call(nullptr) : status)) // it may keep no squares
            return {};
        IOHistogram bins(n);
        for (std::size_t i = 0; i < n; i++)
            bins[i] = {sums[i], squares[i], counts[i]};
        return bins;
    }
};

} // namespace Hammer::detail

#endif
