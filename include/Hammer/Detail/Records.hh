// Saving and loading. What is saved is in Swage's format; Hammer's own records load too.
#ifndef HAMMER_DETAIL_RECORDS_HH
#define HAMMER_DETAIL_RECORDS_HH

#include <Hammer/Detail/Events.hh>

namespace Hammer::detail {

class Records : public Events {
  public:
    // The bytes last until the next call of the same method.
    IOBuffer saveRunHeader() const { return save(swage_save_header, run()); }
    IOBuffer saveRates() const { return save(swage_save_rates, run()); }
    IOBuffer saveEventWeights() const { return save(swage_save_events, batch()); }

    // The definition, then the histograms that match.
    IOBuffers saveHistogram(const std::string &name, const EventUIDGroup &group = {}) const {
        return saveMatching(name, nullptr, nullptr, group);
    }
    IOBuffers saveHistogram(const std::string &name, const std::string &scheme,
                            const EventUIDGroup &group = {}) const {
        return saveMatching(name, scheme.c_str(), nullptr, group);
    }
    IOBuffers saveHistogram(const std::string &name, const std::string &scheme,
                            const std::string &specialization,
                            const EventUIDGroup &group = {}) const {
        return saveMatching(name, scheme.c_str(), specialization.c_str(), group);
    }
    IOBuffers saveHistogram(const HistoInfo &info) const {
        return saveHistogram(info.name, info.scheme, info.specialization, info.eventGroupId);
    }

    bool loadRunHeader(const IOBuffer &buffer, bool merge = false) {
        std::map<std::string, bool> kept; // how this object behaves is not for a file to say
        for (const auto &option : behaviour)
            kept[option.first] = flag("Swage", option.first);
        const bool loaded = isOfKind(buffer, HEADER) && logged(load(buffer, merge));
        for (const auto &[name, value] : kept)
            setFlag("Swage", name, value);
        return loaded;
    }
    bool loadRates(const IOBuffer &buffer, bool merge = false) {
        return isOfKind(buffer, RATE) && logged(load(buffer, merge));
    }
    bool loadEventWeights(const IOBuffer &buffer, bool merge = false) {
        return isOfKind(buffer, EVENT) && loadEvent(recordOf(buffer), merge);
    }
    // Its name, or "".
    std::string loadHistogramDefinition(const IOBuffer &buffer, bool merge = false) {
        HistoInfo info;
        if (isOfKind(buffer, HISTOGRAM_DEFINITION))
            logged(load(buffer, merge, &info));
        return info.name;
    }
    // Contents that do not fit those that are there throw.
    HistoInfo loadHistogram(const IOBuffer &buffer, bool merge = false) {
        HistoInfo info;
        if (isOfKind(buffer, HISTOGRAM)) {
            const swage_status status = load(buffer, merge, &info);
            if (status == SWAGE_MISMATCH)
                require(status);
            logged(status);
        }
        return info;
    }

  private:
    template <class Function, class Source> IOBuffer save(Function function, Source source) const {
        swage_record record{};
        if (!logged(function(source, &record)))
            return {};
        saved_[record.kind].reset(record.bytes);
        return view(record);
    }

    IOBuffers saveMatching(const std::string &name, const char *scheme, const char *specialization,
                           const EventUIDGroup &group) const {
        std::vector<std::vector<std::uint64_t>> processes;
        std::vector<swage_event_id> ids;
        processes.reserve(group.size());
        for (const EventUID &id : group)
            ids.push_back({processes.emplace_back(id.begin(), id.end()).data(), id.size()});
        const swage_record_key key{name.c_str(), scheme, specialization,
                                   ids.empty() ? nullptr : ids.data(), ids.size()};
        swage_record *records = nullptr;
        std::size_t n = 0;
        logged(swage_save_histogram(run(), &key, &records, &n));
        return {Owned<swage_record>(records).get(), n};
    }

    static bool isOfKind(const IOBuffer &buffer, char kind) {
        return buffer.kind == kind || refuse<bool>(std::string("the record is of the kind '") +
                                                   buffer.kind + "', not '" + kind + "'");
    }

    // Hammer never reads the length, so programs that fill the memory from a ROOT tree leave it at
    // 0. The record then says itself where it ends.
    static swage_record recordOf(const IOBuffer &buffer) {
        const std::size_t unknown = std::numeric_limits<std::int32_t>::max();
        return {static_cast<swage_record_kind>(buffer.kind),
                buffer.length == 0 && buffer.start ? unknown : buffer.length, buffer.start};
    }

    swage_status load(const IOBuffer &buffer, bool merge, HistoInfo *info = nullptr) {
        const swage_record record = recordOf(buffer);
        swage_record_key *key = nullptr;
        const swage_status status = swage_load_record(run(), &record, merge, &key);
        const Owned<swage_record_key> owned(key);
        if (key && info)
            *info = {key->histogram, key->scheme, key->specialization,
                     groupOf(key->ids, key->n_ids)};
        return status;
    }

    mutable std::map<int, Owned<void>> saved_; // by kind
};

} // namespace Hammer::detail

#endif
