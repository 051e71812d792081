#ifndef HAMMER_PARTICLE_HH
#define HAMMER_PARTICLE_HH

#include <Hammer/IndexTypes.hh>
#include <Hammer/Math/FourMomentum.hh>

namespace Hammer {

class Particle {
  public:
    Particle() = default;
    Particle(const FourMomentum &p, PdgId code) : p_(p), code_(code) {}

    // From one of ROOT's four-vectors, or from a TParticle.
    template <class Vector> static Particle fromRoot(const Vector &p, PdgId code) {
        return {FourMomentum::fromRoot(p), code};
    }
    template <class RootParticle> static Particle fromRoot(const RootParticle &p) {
        return {FourMomentum(p.Energy(), p.Px(), p.Py(), p.Pz()), p.GetPdgCode()};
    }

    PdgId pdgId() const { return code_; }
    const FourMomentum &momentum() const { return p_; }
    FourMomentum &momentum() { return p_; }
    const FourMomentum &p() const { return p_; }
    FourMomentum &p() { return p_; }

    Particle &setMomentum(const FourMomentum &p) {
        p_ = p;
        return *this;
    }
    Particle &setPdgId(PdgId code) {
        code_ = code;
        return *this;
    }

  private:
    FourMomentum p_;
    PdgId code_ = 0;
};

using ParticleList = std::vector<Particle>;

} // namespace Hammer

#endif
