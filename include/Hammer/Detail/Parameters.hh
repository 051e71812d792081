// Wilson coefficients and form-factor shifts: the run's, and each thread's own.
#ifndef HAMMER_DETAIL_PARAMETERS_HH
#define HAMMER_DETAIL_PARAMETERS_HH

#include <Hammer/Detail/Session.hh>
#include <Hammer/Detail/Values.hh>

namespace Hammer::detail {

class Parameters : public Session {
  public:
    void setWilsonCoefficients(const std::string &space, const Coefficients &values,
                               WTerm what = WTerm::NUMERATOR) {
        for (swage_point *point : pointsToChange(space, what))
            assign(point, space, values);
    }
    void setWilsonCoefficientsLocal(const std::string &space, const Coefficients &values) const {
        setLocal(space, values);
    }
    void resetWilsonCoefficients(const std::string &space, WTerm what = WTerm::NUMERATOR) {
        for (swage_point *point : pointsToChange(space, what))
            accepted(swage_point_reset(point, space.c_str()));
    }
    std::map<std::string, std::complex<double>>
    retrieveWilsonCoefficients(const std::string &space, WTerm what = WTerm::NUMERATOR) const {
        const bool denominator = what == WTerm::DENOMINATOR;
        const swage_point *point =
            swage_run_point(run(), denominator ? SWAGE_DENOMINATOR : SWAGE_NUMERATOR);
        std::map<std::string, std::complex<double>> values;
        for (const std::string &name : names(SWAGE_LIST_PARAMETERS, space.c_str())) {
            const swage_complex z = valueAt(point, space, name);
            values[name] = {z.re, z.im};
        }
        return values;
    }

    void setFFEigenvectors(const std::string &prefix, const std::string &name,
                           const Shifts &values) {
        assign(pointsToChange(prefix + name, WTerm::NUMERATOR)[0], prefix + name,
               padded(prefix + name, values));
    }
    void setFFEigenvectorsLocal(const std::string &prefix, const std::string &name,
                                const Shifts &values) const {
        setLocal(prefix + name, padded(prefix + name, values));
    }
    void resetFFEigenvectors(const std::string &prefix, const std::string &name) {
        resetWilsonCoefficients(prefix + name);
    }
    std::map<std::string, double> retrieveFFEigenvectors(const std::string &prefix,
                                                         const std::string &name) const {
        std::map<std::string, double> values;
        for (const auto &[shift, value] : retrieveWilsonCoefficients(prefix + name))
            values[shift] = value.real();
        return values;
    }
    void renameFFEigenvectors(const std::string &prefix, const std::string &name,
                              const Names &newNames) {
        accepted(swage_rename_variations(run(), (prefix + name).c_str(), pointers(newNames).data(),
                                         newNames.size()));
    }

  protected:
    using Point = Owned<swage_point, swage_point_free>;
    using Groups = std::map<std::string, Numbers>;

    // The run's values under the calling thread's local ones; null, for the run's, if it has none.
    Point localPoint() const {
        const Groups *groups = findLocal();
        if (!groups || groups->empty())
            return nullptr;
        Point point = newPoint();
        require(swage_point_copy(point.get(), swage_run_point(run(), SWAGE_NUMERATOR)));
        for (const auto &[group, values] : *groups)
            accepted(swage_point_set_all(point.get(), group.c_str(), values.data(), values.size()));
        return point;
    }

    void forgetLocalValues() const {
        if (Groups *groups = findLocal())
            groups->clear();
    }

    // All values of a group, those that are not given being the Standard Model's; none if they are
    // refused.
    template <class T> Numbers complete(const std::string &group, const Values<T> &values) const {
        const Point point = newPoint();
        Numbers all;
        if (assign(point.get(), group, values))
            for (const std::string &name : names(SWAGE_LIST_PARAMETERS, group.c_str()))
                all.push_back(valueAt(point.get(), group, name));
        return all;
    }

  private:
    struct Local {
        std::weak_ptr<const void> owner;
        Groups groups;
    };

    // Version 1 takes the shifts that a list lacks at its end as 0.
    Shifts padded(const std::string &group, Shifts values) const {
        while (!values.named &&
               swage_name(run(), SWAGE_LIST_PARAMETERS, group.c_str(), values.numbers.size()))
            values.numbers.push_back(0);
        return values;
    }

    // A thread keeps only numbers, so it may end before or after the object.
    static std::vector<Local> &locals() {
        static thread_local std::vector<Local> list;
        return list;
    }

    Groups *findLocal() const {
        for (Local &local : locals())
            if (!local.owner.owner_before(identity_) && !identity_.owner_before(local.owner))
                return &local.groups;
        return nullptr;
    }

    template <class T> void setLocal(const std::string &group, const Values<T> &values) const {
        Numbers all = complete(group, values);
        if (all.empty())
            return;
        Groups *groups = findLocal();
        if (!groups) {
            std::vector<Local> &list = locals();
            const auto orphaned = [](const Local &local) { return local.owner.expired(); };
            list.erase(std::remove_if(list.begin(), list.end(), orphaned), list.end());
            groups = &list.emplace_back(Local{identity_, {}}).groups;
        }
        (*groups)[group] = std::move(all);
    }

    // A global setter also ends the calling thread's local values of its group.
    std::vector<swage_point *> pointsToChange(const std::string &group, WTerm what) {
        std::vector<swage_point *> points;
        if (what != WTerm::DENOMINATOR) {
            points.push_back(swage_run_point(run(), SWAGE_NUMERATOR));
            if (Groups *groups = findLocal())
                groups->erase(group);
        }
        if (what != WTerm::NUMERATOR)
            points.push_back(swage_run_point(run(), SWAGE_DENOMINATOR));
        return points;
    }

    Point newPoint() const {
        swage_point *point = nullptr;
        require(swage_point_new(run(), &point));
        return Point(point);
    }

    // An unknown name is a warning.
    static bool accepted(swage_status status) {
        return logged(status, status == SWAGE_UNKNOWN ? Log::WARN : Log::ERROR);
    }

    static swage_complex valueAt(const swage_point *point, const std::string &group,
                                 const std::string &name) {
        swage_complex value{};
        require(swage_point_get(point, group.c_str(), name.c_str(), &value));
        return value;
    }

    template <class T>
    static bool assign(swage_point *point, const std::string &group, const Values<T> &values) {
        const Numbers z = numbersOf(values);
        if (!values.named)
            return accepted(swage_point_set_all(point, group.c_str(), z.data(), z.size()));
        for (std::size_t i = 0; i < z.size(); i++)
            accepted(
                swage_point_set(point, group.c_str(), values.names[i].c_str(), z[i].re, z[i].im));
        return true;
    }

    const std::shared_ptr<const void> identity_ = std::make_shared<char>();
};

} // namespace Hammer::detail

#endif
