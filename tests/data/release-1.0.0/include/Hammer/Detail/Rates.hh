// Partial widths and form-factor values.
#ifndef HAMMER_DETAIL_RATES_HH
#define HAMMER_DETAIL_RATES_HH

#include <Hammer/Detail/RootHistograms.hh>

namespace Hammer::detail {

class Rates : public RootHistograms {
  public:
    // In the unit of setUnits.
    double getRate(HashId vertexId, const std::string &scheme,
                   const std::string &specialization = "") const {
        double rate = 0;
        logged(swage_rate_by_id(run(), localPoint().get(), vertexId, scheme.c_str(),
                                specialization.c_str(), &rate));
        return rate / swage_unit(run());
    }
    double getRate(PdgId parent, const std::vector<PdgId> &daughters, const std::string &scheme,
                   const std::string &specialization = "") const {
        const std::vector<PdgId> codes = codesOf({parent, daughters});
        double rate = 0;
        logged(swage_rate(run(), localPoint().get(), codes.data(), codes.size(), scheme.c_str(),
                          specialization.c_str(), &rate));
        return rate / swage_unit(run());
    }
    double getRate(const std::string &vertex, const std::string &scheme,
                   const std::string &specialization = "") const {
        const std::vector<Vertex> found = expand(vertex);
        if (found.size() != 1)
            return refuse<double>("'" + vertex + "' does not stand for exactly one vertex");
        return getRate(found[0].first, found[0].second, scheme, specialization);
    }

    double getDenominatorRate(HashId vertexId) const {
        return getRate(vertexId, SWAGE_INPUT_SCHEME);
    }
    double getDenominatorRate(PdgId parent, const std::vector<PdgId> &daughters) const {
        return getRate(parent, daughters, SWAGE_INPUT_SCHEME);
    }
    double getDenominatorRate(const std::string &vertex) const {
        return getRate(vertex, SWAGE_INPUT_SCHEME);
    }

    // The real parts at point = {q2}: in the unit of setUnits with masses, and else in GeV.
    std::vector<double> evalFormFactors(const std::string &scheme, PdgId parent,
                                        const std::vector<PdgId> &hadrons,
                                        const std::vector<double> &point,
                                        const std::vector<double> &masses = {}) const {
        const std::vector<PdgId> codes = codesOf({parent, hadrons});
        const char *prefix = nullptr, *name = nullptr;
        if (!logged(swage_scheme_lookup(run(), scheme.c_str(), codes.data(), codes.size(), &prefix,
                                        &name)))
            return {};
        const Point local = scheme == SWAGE_INPUT_SCHEME ? nullptr : localPoint();
        const swage_side side = scheme == SWAGE_INPUT_SCHEME ? SWAGE_DENOMINATOR : SWAGE_NUMERATOR;
        const swage_ff_query query{point.data(),
                                   point.size(),
                                   codes.data(),
                                   codes.size(),
                                   masses.data(),
                                   masses.size(),
                                   masses.empty() ? 1 : swage_unit(run()),
                                   local ? local.get() : swage_run_point(run(), side)};
        swage_ff_values result{};
        logged(swage_form_factors(run(), prefix, name, &query, &result));
        const Owned<swage_complex> owned(result.values);
        std::vector<double> values(result.components);
        for (std::size_t i = 0; i < values.size(); i++)
            values[i] = result.values[i * result.columns].re;
        return values;
    }
    std::vector<double> evalFormFactors(const std::string &scheme, const std::string &transition,
                                        const std::vector<double> &point,
                                        const std::vector<double> &masses = {}) const {
        const std::vector<Vertex> found = expand(transition, swage_expand_transition);
        if (found.size() != 1)
            return refuse<std::vector<double>>("'" + transition +
                                               "' does not stand for exactly one transition");
        return evalFormFactors(scheme, found[0].first, found[0].second, point, masses);
    }
};

} // namespace Hammer::detail

#endif
