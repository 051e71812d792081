#ifndef HAMMER_MATH_FOURMOMENTUM_HH
#define HAMMER_MATH_FOURMOMENTUM_HH

#include <Hammer/Exceptions.hh>

#include <algorithm>
#include <array>
#include <cmath>

namespace Hammer {

namespace detail {

using Vector3 = std::array<double, 3>;

inline double divide(double a, double b) {
    if (b == 0)
        throw Error("division by zero");
    return a / b;
}

} // namespace detail

inline double dot(const detail::Vector3 &a, const detail::Vector3 &b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

inline double costheta(const detail::Vector3 &a, const detail::Vector3 &b) {
    return std::clamp(detail::divide(dot(a, b), std::sqrt(dot(a, a) * dot(b, b))), -1.0, 1.0);
}

class FourMomentum {
  public:
    FourMomentum() = default;
    FourMomentum(double E, double px, double py, double pz) : e_(E), p_{px, py, pz} {}
    FourMomentum(const std::array<double, 4> &v) : e_(v[0]), p_{v[1], v[2], v[3]} {}

    static FourMomentum fromPM(double px, double py, double pz, double m) {
        return {std::sqrt(px * px + py * py + pz * pz + m * m), px, py, pz};
    }
    static FourMomentum fromPtEtaPhiM(double pt, double eta, double phi, double m) {
        return fromPM(pt * std::cos(phi), pt * std::sin(phi), pt * std::sinh(eta), m);
    }
    static FourMomentum fromEtaPhiME(double eta, double phi, double m, double E) {
        if (E <= m)
            throw RangeError("the energy must be above the mass");
        return fromPtEtaPhiM(std::sqrt(E * E - m * m) / std::cosh(eta), eta, phi, m).setE(E);
    }
    // From a TLorentzVector, or any of ROOT's other four-vectors.
    template <class Vector> static FourMomentum fromRoot(const Vector &v) {
        return FourMomentum(v.E(), v.Px(), v.Py(), v.Pz());
    }

    double E() const { return e_; }
    double px() const { return p_[0]; }
    double py() const { return p_[1]; }
    double pz() const { return p_[2]; }
    FourMomentum &setE(double value) { return set(e_, value); }
    FourMomentum &setPx(double value) { return set(p_[0], value); }
    FourMomentum &setPy(double value) { return set(p_[1], value); }
    FourMomentum &setPz(double value) { return set(p_[2], value); }

    std::array<double, 3> pVec() const { return p_; }
    double p2() const { return ::Hammer::dot(p_, p_); }
    double p() const { return std::sqrt(p2()); }
    double pt() const { return std::hypot(px(), py()); }
    double dot(const FourMomentum &v) const { return e_ * v.e_ - ::Hammer::dot(p_, v.p_); }
    double mass2() const { return dot(*this); }
    double mass() const {
        if (mass2() < -0.001)
            throw Error("the squared mass is negative");
        return std::sqrt(std::fabs(mass2()));
    }
    double theta() const { return std::atan2(pt(), pz()); }
    // Adding 0 turns -0 into +0, which keeps the angle in (-pi, pi].
    double phi() const { return std::atan2(py() + 0.0, px() + 0.0); }
    double eta() const { return pz() == 0 ? 0 : std::asinh(pz() / pt()); }
    // Along the momentum, not along z.
    double rapidity() const { return std::acosh(std::max(gamma(), 1.0)); }
    double gamma() const { return detail::divide(e_, mass()); }
    double beta() const { return detail::divide(p(), e_); }
    std::array<double, 3> boostVector() const { return (*this * detail::divide(1, e_)).p_; }

    FourMomentum PFlip() const { return {e_, -px(), -py(), -pz()}; }
    FourMomentum operator-() const { return *this * -1; }
    FourMomentum operator*(double a) const { return {a * e_, a * px(), a * py(), a * pz()}; }
    FourMomentum operator/(double a) const { return {e_ / a, px() / a, py() / a, pz() / a}; }
    FourMomentum operator+(const FourMomentum &v) const {
        return {e_ + v.e_, px() + v.px(), py() + v.py(), pz() + v.pz()};
    }
    FourMomentum operator-(const FourMomentum &v) const { return *this + -v; }
    double operator*(const FourMomentum &v) const { return dot(v); }
    FourMomentum &operator*=(double a) { return *this = *this * a; }
    FourMomentum &operator/=(double a) { return *this = *this / a; }
    FourMomentum &operator+=(const FourMomentum &v) { return *this = *this + v; }
    FourMomentum &operator-=(const FourMomentum &v) { return *this = *this - v; }

    FourMomentum &boostToRestFrameOf(const std::array<double, 3> &velocity) {
        const double v2 = ::Hammer::dot(velocity, velocity), vp = ::Hammer::dot(velocity, p_);
        if (!(v2 < 1))
            throw RangeError("a frame must be slower than light");
        const double g = 1 / std::sqrt(1 - v2), along = g * (g * vp / (g + 1) - e_);
        for (std::size_t i = 0; i < 3; i++)
            p_[i] += along * velocity[i];
        return setE(g * (e_ - vp));
    }
    FourMomentum &boostToRestFrameOf(const FourMomentum &v) {
        return boostToRestFrameOf(v.boostVector());
    }
    FourMomentum &boostFromRestFrameOf(const FourMomentum &v) {
        return boostToRestFrameOf(v.PFlip());
    }

  private:
    FourMomentum &set(double &component, double value) {
        component = value;
        return *this;
    }

    double e_ = 0;
    detail::Vector3 p_{};
};

inline FourMomentum operator*(double a, const FourMomentum &v) { return v * a; }

inline double dot(const FourMomentum &a, const FourMomentum &b) { return a.dot(b); }

inline FourMomentum boostToRestFrameOf(FourMomentum p, const FourMomentum &frame) {
    return p.boostToRestFrameOf(frame);
}

inline FourMomentum boostToRestFrameOf(FourMomentum p, const std::array<double, 3> &velocity) {
    return p.boostToRestFrameOf(velocity);
}

inline FourMomentum boostToRestFrameOf(FourMomentum p, double vx, double vy, double vz) {
    return p.boostToRestFrameOf(detail::Vector3{vx, vy, vz});
}

inline double angle(const FourMomentum &a, const FourMomentum &b) {
    return std::acos(costheta(a.pVec(), b.pVec()));
}

inline double deltaEta(const FourMomentum &a, const FourMomentum &b) {
    return std::fabs(a.eta() - b.eta());
}

// As in Hammer, it is not reduced to [0, pi].
inline double deltaPhi(const FourMomentum &a, const FourMomentum &b) {
    return std::fabs(a.phi() - b.phi());
}

inline double deltaR(const FourMomentum &a, const FourMomentum &b) {
    return std::hypot(deltaEta(a, b), deltaPhi(a, b));
}

// Minus the determinant of the four rows (E, px, py, pz).
inline double epsilon(const FourMomentum &a, const FourMomentum &b, const FourMomentum &c,
                      const FourMomentum &d) {
    const auto volume = [](const FourMomentum &u, const FourMomentum &v, const FourMomentum &w) {
        return u.px() * (v.py() * w.pz() - v.pz() * w.py()) +
               u.py() * (v.pz() * w.px() - v.px() * w.pz()) +
               u.pz() * (v.px() * w.py() - v.py() * w.px());
    };
    return b.E() * volume(a, c, d) - a.E() * volume(b, c, d) + d.E() * volume(a, b, c) -
           c.E() * volume(a, b, d);
}

} // namespace Hammer

#endif
