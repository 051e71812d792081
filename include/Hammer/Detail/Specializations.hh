// Specializations of Wilson coefficients and of form-factor shifts.
#ifndef HAMMER_DETAIL_SPECIALIZATIONS_HH
#define HAMMER_DETAIL_SPECIALIZATIONS_HH

#include <Hammer/Detail/Parameters.hh>

namespace Hammer::detail {

class Specializations : public Parameters {
  public:
    void createWCSpecialization(const std::string &name, const std::string &space,
                                const Names &coordinates = {}) {
        logged(swage_add_specialization(run(), name.c_str(), space.c_str(),
                                        pointers(coordinates).data(), coordinates.size()));
    }
    void setWCSpecializationOrigin(const std::string &name, const std::string &space,
                                   const Coefficients &values) {
        if (!has(SWAGE_LIST_PARAMETER_GROUPS, space + "@" + name))
            throw Error("'" + space + "' has no specialization '" + name + "'");
        setVector(name, space, "", values);
    }
    void setWCSpecializationCoord(const std::string &name, const std::string &space,
                                  const std::string &coordinate, const Coefficients &values) {
        if (coordinate.empty())
            return refuse("a coordinate needs a name");
        setVector(name, space, coordinate, values);
    }
    void setWCSpecializationBasis(
        const std::string &name, const std::string &space,
        const std::vector<std::map<std::string, std::complex<double>>> &basis) {
        const std::string group = space + "@" + name;
        const Names coordinates = names(SWAGE_LIST_PARAMETERS, group.c_str());
        if (basis.size() != coordinates.size())
            return refuse(group + " has " + std::to_string(coordinates.size()) +
                          " coordinates, not " + std::to_string(basis.size()));
        for (std::size_t j = 0; j < basis.size(); j++)
            setVector(name, space, coordinates[j], basis[j]);
    }
    void removeWCSpecialization(const std::string &name, bool removeData = false) {
        logged(swage_remove_specialization(run(), name.c_str(), removeData));
    }
    void removeAllWCSpecializations(bool removeData = false) {
        logged(swage_remove_specialization(run(), nullptr, removeData));
        fixedInWeights_.clear();
        fixedInHistograms_.clear();
    }

    void applyWCSpecializationInWeights(const std::string &name) {
        logged(swage_specialize_weights(run(), name.c_str(), true));
    }
    void removeWCSpecializationInWeights(const std::string &name) {
        logged(swage_specialize_weights(run(), name.c_str(), false));
    }
    void applyWCSpecializationInHistogram(const std::string &histogram, const std::string &name) {
        logged(swage_specialize_histogram(run(), histogram.c_str(), name.c_str(), true));
    }
    void applyWCSpecializationInAllHistograms(const std::string &name) {
        logged(swage_specialize_histogram(run(), nullptr, name.c_str(), true));
    }
    void removeWCSpecializationInHistogram(const std::string &histogram, const std::string &name) {
        logged(swage_specialize_histogram(run(), histogram.c_str(), name.c_str(), false));
    }

    std::set<std::string> availableWCSpecializationIds() const {
        return nameSet(SWAGE_LIST_SPECIALIZATIONS);
    }
    std::set<std::string> appliedWCSpecializationsInWeights() const {
        return nameSet(SWAGE_LIST_WEIGHT_SPECIALIZATIONS);
    }
    std::set<std::string> appliedWCSpecializationsInHistogram(const std::string &histogram) const {
        return nameSet(SWAGE_LIST_HISTOGRAM_SPECIALIZATIONS, histogram.c_str());
    }

    void saveEventGeneralWeights(bool save = true) {
        setFlag("Hammer", "SaveGeneralWeights", save);
        if (save)
            setFlag("Hammer", "CalcGeneralWeights", true);
    }
    void reconcileSpecializations() { swage_reconcile_specializations(run()); }
    void reconcileGeneralWeightSetting() {
        if (appliedWCSpecializationsInWeights().empty())
            setFlag("Hammer", "CalcGeneralWeights", true);
    }
    void reconcileGeneralHistogramSetting(const std::string &histogram) {
        if (appliedWCSpecializationsInHistogram(histogram).empty())
            setFlag("Histos", "CalcGeneralHistogram_" + histogram, true);
    }

    // A vector has all K shifts, or a leading 1 and then those.
    void specializeFFInHistogram(const std::string &histogram, const std::string &prefix,
                                 const std::string &name, Shifts values) {
        const std::string group = prefix + name;
        std::vector<double> &x = values.numbers;
        if (!values.named && x.size() == names(SWAGE_LIST_PARAMETERS, group.c_str()).size() + 1 &&
            x[0] == 1)
            x.erase(x.begin());
        whenEmpty([run = run(), histogram, group, values] {
            return swage_fix_shifts(run, histogram.c_str(), group.c_str(),
                                    values.named ? pointers(values.names).data() : nullptr,
                                    values.numbers.data(), values.numbers.size());
        });
    }
    void removeFFSpecializationInHistogram(const std::string &histogram) {
        whenEmpty([run = run(), histogram] {
            return swage_unfix_shifts(run, histogram.c_str(), nullptr);
        });
    }

    // Version 1. Each makes a full specialization, which stands in wherever a call names none.
    void specializeWCInWeights(const std::string &space, const Coefficients &values) {
        const Numbers all = complete(space, values);
        if (!all.empty())
            fixInWeights(space, all);
    }
    void resetSpecializeWCInWeights(const std::string &space) {
        if (fixedInWeights_.erase(space) == 0)
            return;
        // A specialization cannot give up one space, so all are made again without it.
        for (const std::string &name : names(SWAGE_LIST_SPECIALIZATIONS))
            if (isVersion1(name))
                removeWCSpecialization(name);
        for (const auto &[other, all] : Groups(fixedInWeights_))
            fixInWeights(other, all);
        for (const auto &[histogram, groups] : fixedInHistograms_)
            for (const auto &[other, all] : groups)
                fixInHistogram(histogram, other, all);
        reconcileSpecializations();
    }
    void specializeWCInHistogram(const std::string &histogram, const std::string &space,
                                 const Coefficients &values) {
        const Numbers all = complete(space, values);
        if (!all.empty() && fixInHistogram(histogram, space, all))
            fixedInHistograms_[histogram][space] = all;
    }
    void resetSpecializationInHistogram(const std::string &histogram) {
        const std::string name = version1 + ("_" + histogram);
        if (has(SWAGE_LIST_SPECIALIZATIONS, name))
            removeWCSpecialization(name);
        fixedInHistograms_.erase(histogram);
        removeFFSpecializationInHistogram(histogram);
    }

  protected:
    // The specialization that a call means, for weights or for a histogram.
    const char *meant(const std::string &name, const char *histogram = nullptr) const {
        if (!name.empty())
            return name.c_str();
        const swage_list list = SWAGE_LIST_HISTOGRAM_SPECIALIZATIONS;
        for (std::size_t i = 0;
             const char *each = histogram ? swage_name(run(), list, histogram, i) : nullptr; i++)
            if (isVersion1(each))
                return each;
        return has(SWAGE_LIST_WEIGHT_SPECIALIZATIONS, version1) ? version1 : "";
    }

  private:
    static constexpr const char *version1 = "HammerV1";

    static bool isVersion1(std::string_view name) { return name.rfind(version1, 0) == 0; }

    // "" stands for the origin.
    void setVector(const std::string &name, const std::string &space, const std::string &coordinate,
                   const Coefficients &values) {
        whenEmpty([run = run(), name, space, coordinate, values] {
            return swage_set_specialization(run, name.c_str(), space.c_str(),
                                            coordinate.empty() ? nullptr : coordinate.c_str(),
                                            values.named ? pointers(values.names).data() : nullptr,
                                            numbersOf(values).data(), values.numbers.size());
        });
    }

    bool fix(const std::string &name, const std::string &space, const Numbers &all) {
        const swage_status status =
            swage_add_specialization(run(), name.c_str(), space.c_str(), nullptr, 0);
        if (status != SWAGE_STATE && !logged(status)) // it may be there already
            return false;
        whenEmpty([run = run(), name, space, all] {
            return swage_set_specialization(run, name.c_str(), space.c_str(), nullptr, nullptr,
                                            all.data(), all.size());
        });
        return true;
    }

    void fixInWeights(const std::string &space, const Numbers &all) {
        if (!fix(version1, space, all))
            return;
        fixedInWeights_[space] = all;
        for (const std::string &name : names(SWAGE_LIST_SPECIALIZATIONS))
            if (isVersion1(name) && name != version1)
                fix(name, space, all);
        applyWCSpecializationInWeights(version1);
        reconcileSpecializations();
    }

    bool fixInHistogram(const std::string &histogram, const std::string &space,
                        const Numbers &all) {
        const std::string name = version1 + ("_" + histogram);
        if (!fix(name, space, all))
            return false;
        for (const auto &[other, fixed] : fixedInWeights_)
            fix(name, other, fixed);
        applyWCSpecializationInHistogram(histogram, name);
        reconcileSpecializations();
        return true;
    }

    Groups fixedInWeights_;
    std::map<std::string, Groups> fixedInHistograms_;
};

} // namespace Hammer::detail

#endif
