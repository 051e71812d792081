// The options that give the physics of Hammer 1.4.1. docs/hammer.md lists them.
#ifndef HAMMER_DETAIL_VERSION1_HH
#define HAMMER_DETAIL_VERSION1_HH

#include <Hammer/Detail/Calls.hh>

#include <cmath>
#include <cstdlib>
#include <string_view>

namespace Hammer::detail {

inline bool environmentAsksFor141() {
    const char *set = std::getenv("SWAGE_HAMMER_PHYSICS");
    const std::string version = set ? set : "";
    if (!version.empty() && version != "1.4.1" && version != "2.0.0")
        throw InitializationError("SWAGE_HAMMER_PHYSICS must be 1.4.1 or 2.0.0, not " + version);
    return version == "1.4.1";
}

// Whether the input scheme has form factors for one of the transitions.
inline bool inputSchemeHas(swage_run *run, std::initializer_list<const char *> transitions) {
    for (const char *transition : transitions) {
        for (const Vertex &vertex : expand(transition, swage_expand_transition)) {
            const std::vector<PdgId> codes = codesOf(vertex);
            const char *prefix = nullptr, *name = nullptr;
            if (swage_scheme_lookup(run, SWAGE_INPUT_SCHEME, codes.data(), codes.size(), &prefix,
                                    &name) == SWAGE_OK)
                return true;
        }
    }
    return false;
}

// Version 1 has no amplitude for the decay of the broad D1*, so its schemes do not name that.
inline bool lacksBroadDecay(swage_run *run) {
    return inputSchemeHas(run, {"BD**1*", "BsDs**1*"}) &&
           !inputSchemeHas(run, {"D**1*D*Pi", "Ds**1*Ds*Pi", "Ds**1*D*K"});
}

// Returns whether that is a change.
inline bool switchBroadDecay(swage_run *run, bool on) {
    bool changed = false;
    for (const char *name : {"D**1*toD*Pi(DPi)", "D**1*toD*Pi(DGamma)"}) {
        swage_value value{};
        if (swage_get_option(run, "Amplitudes", name, &value, nullptr, nullptr) == SWAGE_OK &&
            (value.numbers[0] != 0) != on)
            changed |= logged(swage_set_flag(run, "Amplitudes", name, on));
    }
    return changed;
}

// It covers duplicates and Var classes too, and can be repeated whenever options have been set.
inline void applyPhysicsOf141(swage_run *run) {
    switchBroadDecay(run, false);
    for (std::size_t i = 0;
         const char *group = swage_name(run, SWAGE_LIST_OPTION_GROUPS, nullptr, i); i++) {
        const auto is = [group](const char *start) {
            return std::string_view(group).rfind(start, 0) == 0;
        };
        swage_value mass{};
        if (is("BtoRhoBSZ") || is("BtoOmegaBSZ"))
            logged(swage_set_flag(run, group, "negateT2", true));
        else if (is("BtoDCLN") || is("BstoDsCLN"))
            logged(swage_set_flag(run, group, "isHQET2", false));
        else if (is("BtoPiGKvD") &&
                 logged(swage_get_option(run, group, "mu", &mass, nullptr, nullptr)))
            logged(swage_set_real(run, group, "mu", -std::abs(mass.numbers[0])));
    }
}

} // namespace Hammer::detail

#endif
