// Mathematical constants, and the two physical ones at Hammer's values.
#ifndef HAMMER_MATH_CONSTANTS_HH
#define HAMMER_MATH_CONSTANTS_HH

#include <Hammer/Math/Units.hh>

namespace Hammer {

inline constexpr double pi = 3.14159265358979323846;
inline constexpr double twoPi = 2 * pi, halfPi = pi / 2, pi2 = pi * pi, pi3 = pi2 * pi;
inline constexpr double sqrt2 = 1.41421356237309504880, sqrt3 = 1.73205080756887729353;

inline constexpr double GFermi = 1.16638e-5 / GeV2;
inline constexpr double TwoSqTwoGFermi = 2 * sqrt2 * GFermi;
inline constexpr double FPion = 0.093 * GeV;

} // namespace Hammer

#endif
