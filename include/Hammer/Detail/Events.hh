// The event loop, on a batch that always holds one event.
#ifndef HAMMER_DETAIL_EVENTS_HH
#define HAMMER_DETAIL_EVENTS_HH

#include <Hammer/Detail/Rates.hh>
#include <Hammer/Process.hh>

namespace Hammer {

enum class PAction { ALL, WEIGHTS, HISTOGRAMS };

namespace detail {

class Events : public Rates {
  public:
    void initEvent(double weight = 1) {
        swage_batch_clear(batch());
        nChoices_ = 0;
        reported_ = false;
        require(swage_batch_add_event(batch(), weight));
    }
    void setEventBaseWeight(double weight) {
        require(swage_batch_set_base_weight(batch(), 0, weight));
    }

    // The process ID, or 0 if it is rejected. The caller's process loses its radiative photons.
    HashId addProcess(Process &process) {
        std::uint64_t id = 0;
        if (process.disabled_)
            return 0;
        if (!process.prepare(tree_)) {
            require(swage_batch_fail_event(batch(), 0, "a particle is a daughter twice"));
        } else if (!tree_.empty()) {
            const swage_status status =
                swage_batch_add_process(batch(), tree_.data(), tree_.size(), &id);
            if (status == SWAGE_STATE)
                throw InitializationError("addProcess needs initRun first");
            logged(status);
        }
        if (!id) // the caller may take this for a rejection, and never process the event
            reported_ = failed();
        return id;
    }
    void removeProcess(HashId id) { logged(swage_batch_remove_process(batch(), 0, id)); }

    void fillEventHistogram(const std::string &name, const std::vector<double> &values) {
        chooseByValues(name, values);
    }
    void fillEventHistogram(const std::string &name, std::initializer_list<double> values) {
        chooseByValues(name, values);
    }
    void setEventHistogramBin(const std::string &name, const IndexList &bins) {
        Choice &choice = nextChoice(name);
        choice.indices.assign(bins.begin(), bins.end());
        nChoices_ += apply(choice);
    }

    // An event that fails fills nothing and has the weight 0. It is logged, or with
    // `ProcessCalc: {CheckForNaNs: true}` thrown as a NumericalError.
    void processEvent(PAction what = PAction::ALL) {
        if (what != PAction::HISTOGRAMS)
            logged(swage_batch_compute(batch()));
        if (const char *reason = failure()) {
            if (flag("ProcessCalc", "CheckForNaNs"))
                throw NumericalError(std::string("the event has failed: ") + reason);
            reported_ = failed();
        } else if (what != PAction::WEIGHTS) {
            logged(swage_batch_fill(batch()));
        }
    }

    // The base weight times the weights of all processes, or of some.
    double getWeight(const std::string &scheme, const std::string &specialization = "") const {
        double weight = 0;
        if (isApplied(specialization) && !failed())
            require(swage_batch_weights(batch(), localPoint().get(), scheme.c_str(),
                                        meant(specialization), &weight));
        return orZero(weight);
    }
    double getWeight(const std::string &scheme, const std::vector<HashId> &ids,
                     const std::string &specialization = "") const {
        if (ids.empty())
            return getWeight(scheme, specialization);
        if (!isApplied(specialization) || failed())
            return 0;
        const std::map<HashId, double> weights = getWeights(scheme, specialization);
        double product = swage_batch_base_weight(batch(), 0);
        for (const HashId id : std::set<HashId>(ids.begin(), ids.end())) {
            if (!weights.count(id))
                throw Error("the event has no process " + std::to_string(id));
            product *= weights.at(id);
        }
        return product;
    }
    // Those that have all vertices of one of the lists; all if none does.
    double getWeight(const std::string &scheme, const std::vector<Names> &decays,
                     const std::string &specialization = "") const {
        const std::vector<std::uint64_t> all = processIds();
        const auto matched = std::make_unique<bool[]>(all.size());
        std::vector<HashId> ids;
        for (const Names &vertices : decays)
            if (logged(swage_batch_match(batch(), 0, pointers(vertices).data(), vertices.size(),
                                         matched.get()),
                       Log::WARN))
                for (std::size_t i = 0; i < all.size(); i++)
                    if (matched[i])
                        ids.push_back(all[i]);
        return getWeight(scheme, ids, specialization);
    }
    // Brace lists would otherwise fit several. The second is a template so that {} means the first.
    double getWeight(const std::string &scheme, std::initializer_list<HashId> ids,
                     const std::string &specialization = "") const {
        return getWeight(scheme, std::vector<HashId>(ids), specialization);
    }
    template <class = void>
    double getWeight(const std::string &scheme, std::initializer_list<Names> decays,
                     const std::string &specialization = "") const {
        return getWeight(scheme, std::vector<Names>(decays), specialization);
    }

    // Without the base weight. Processes with one ID have the product of their weights.
    std::map<HashId, double> getWeights(const std::string &scheme,
                                        const std::string &specialization = "") const {
        const std::vector<std::uint64_t> ids = processIds();
        std::vector<double> weights(ids.size());
        if (isApplied(specialization) && !failed())
            require(swage_batch_process_weights(batch(), 0, localPoint().get(), scheme.c_str(),
                                                meant(specialization), weights.data()));
        std::map<HashId, double> result;
        for (std::size_t i = 0; i < ids.size(); i++)
            result.try_emplace(ids[i], 1).first->second *= orZero(weights[i]);
        return result;
    }

  protected:
    Events() {
        swage_batch *made = nullptr;
        require(swage_batch_new(run(), &made));
        batch_.reset(made);
        initEvent();
    }

    swage_batch *batch() const { return batch_.get(); }

    // Bins that were chosen before stay chosen.
    bool loadEvent(const swage_record &record, bool merge) {
        if (merge && !processIds().empty())
            return logged(swage_load_events(batch(), &record, true));
        swage_batch_clear(batch());
        reported_ = false;
        if (!logged(swage_load_events(batch(), &record, false)) ||
            (swage_batch_size(batch()) != 1 && !refuse<bool>("the record is not of one event"))) {
            initEvent();
            require(swage_batch_fail_event(batch(), 0, "its record could not be loaded"));
            return false;
        }
        for (std::size_t i = 0; i < nChoices_; i++)
            apply(choices_[i]);
        return true;
    }

  private:
    struct Choice {
        std::string histogram;
        std::vector<double> values;
        std::vector<std::size_t> indices;
    };

    // The entries are reused from event to event, with their memory.
    Choice &nextChoice(const std::string &histogram) {
        Choice &choice =
            nChoices_ < choices_.size() ? choices_[nChoices_] : choices_.emplace_back();
        choice.histogram = histogram;
        choice.values.clear();
        choice.indices.clear();
        return choice;
    }

    template <class List> void chooseByValues(const std::string &histogram, const List &values) {
        Choice &choice = nextChoice(histogram);
        choice.values.assign(values.begin(), values.end());
        nChoices_ += apply(choice);
    }

    bool apply(const Choice &c) {
        const char *name = c.histogram.c_str();
        return logged(
            c.indices.empty()
                ? swage_batch_bin_values(batch(), 0, name, c.values.data(), c.values.size())
                : swage_batch_bin_indices(batch(), 0, name, c.indices.data(), c.indices.size()));
    }

    std::vector<std::uint64_t> processIds() const {
        std::vector<std::uint64_t> ids(swage_batch_processes(batch(), 0, nullptr, 0));
        swage_batch_processes(batch(), 0, ids.data(), ids.size());
        return ids;
    }

    const char *failure() const {
        const char *reason = nullptr;
        swage_batch_outcome(batch(), 0, &reason);
        return reason;
    }

    // Logs the reason, unless that has been done.
    bool failed() const {
        const char *reason = failure();
        if (reason && !reported_)
            refuse(std::string("the event has failed, and has the weight 0: ") + reason);
        return reason;
    }

    // The run has warned of the transition that the scheme lacks.
    static double orZero(double weight) { return std::isnan(weight) ? 0 : weight; }

    bool isApplied(const std::string &specialization) const {
        return specialization.empty() || has(SWAGE_LIST_WEIGHT_SPECIALIZATIONS, specialization) ||
               refuse<bool>("the specialization '" + specialization +
                            "' is not applied to weights");
    }

    Owned<swage_batch, swage_batch_free> batch_;
    Process::Tree tree_;
    std::vector<Choice> choices_;
    std::size_t nChoices_ = 0;
    bool reported_ = false;
};

} // namespace detail
} // namespace Hammer

#endif
