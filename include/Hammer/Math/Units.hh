// Units of energy, in GeV.
#ifndef HAMMER_MATH_UNITS_HH
#define HAMMER_MATH_UNITS_HH

#include <Hammer/Exceptions.hh>

#include <string>
#include <utility>

namespace Hammer {

inline constexpr double GeV = 1, eV = 1e-9, keV = 1e-6, MeV = 1e-3, TeV = 1e3;
inline constexpr double GeV2 = 1, eV2 = eV * eV, keV2 = keV * keV, MeV2 = MeV * MeV,
                        TeV2 = TeV * TeV;

class Units {
  public:
    static Units &instance() {
        static Units units;
        return units;
    }

    // The factor that takes a number in the second unit to the first.
    double getUnitsRescalingToMC(const std::string &ofEvents, const std::string &ofNumber) const {
        return inGeV(ofNumber) / inGeV(ofEvents);
    }

  private:
    static double inGeV(const std::string &name) {
        const std::pair<const char *, double> sizes[] = {
            {"eV", eV}, {"keV", keV}, {"MeV", MeV}, {"GeV", GeV}, {"TeV", TeV}};
        for (const auto &[known, size] : sizes)
            if (name == known)
                return size;
        throw Error("unknown unit '" + name + "'");
    }
};

} // namespace Hammer

#endif
