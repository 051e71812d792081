#ifndef HAMMER_TOOLS_PDG_HH
#define HAMMER_TOOLS_PDG_HH

#include <Hammer/Detail/Calls.hh>

#include <cstdlib>
#include <tuple>

namespace Hammer {

namespace detail {
class Session;

// Those of the electron, the muon and the tau. As an int it is their sum, which version 1 gives.
struct LeptonNumbers : std::tuple<int, int, int> {
    using tuple::tuple;
    operator int() const { return std::get<0>(*this) + std::get<1>(*this) + std::get<2>(*this); }
};

} // namespace detail

// The particle table. A changed mass or width holds for the Hammer objects that are made later.
class PID {
  public:
    static constexpr PdgId ELECTRON = 11, POSITRON = -11, EMINUS = 11, EPLUS = -11, MUON = 13,
                           ANTIMUON = -13, TAU = 15, ANTITAU = -15, NU_E = 12, NU_EBAR = -12,
                           NU_MU = 14, NU_MUBAR = -14, NU_TAU = 16, NU_TAUBAR = -16, PHOTON = 22,
                           GAMMA = 22, WBOSON = 24, PROTON = 2212, ANTIPROTON = -2212, PBAR = -2212,
                           NEUTRON = 2112, ANTINEUTRON = -2112, PI0 = 111, RHO0 = 113, K0L = 130,
                           K0S = 310, K0 = 311, ETA = 221, ETAPRIME = 331, PHI = 333, OMEGA = 223,
                           ETAC = 441, JPSI = 443, PSI2S = 100443, D0 = 421, DSTAR = 423,
                           DSSD0STAR = 10421, DSSD1STAR = 20423, DSSD1 = 10423, DSSD2STAR = 425,
                           ETAB = 551, UPSILON1S = 553, UPSILON2S = 100553, UPSILON3S = 200553,
                           UPSILON4S = 300553, BZERO = 511, BS = 531, LAMBDA = 3122, SIGMA0 = 3212,
                           SIGMAPLUS = 3222, SIGMAMINUS = 3112, LAMBDAB = 5122, XI0 = 3322,
                           PIPLUS = 211, PIMINUS = -211, RHOPLUS = 213, RHOMINUS = -213,
                           KPLUS = 321, KMINUS = -321, DPLUS = 411, DMINUS = -411, DSTARPLUS = 413,
                           DSTARMINUS = -413, DSSD0STARPLUS = 10411, DSSD0STARMINUS = -10411,
                           DSSD1STARPLUS = 20413, DSSD1STARMINUS = -20413, DSSD1PLUS = 10413,
                           DSSD1MINUS = -10413, DSSD2STARPLUS = 415, DSSD2STARMINUS = -415,
                           DSPLUS = 431, DSMINUS = -431, DSSTARPLUS = 433, DSSTARMINUS = -433,
                           DSSDS0STARPLUS = 10431, DSSDS0STARMINUS = -10431, DSSDS1STARPLUS = 20433,
                           DSSDS1STARMINUS = -20433, DSSDS1PLUS = 10433, DSSDS1MINUS = -10433,
                           DSSDS2STARPLUS = 435, DSSDS2STARMINUS = -435, BPLUS = 521, BMINUS = -521,
                           BCPLUS = 541, BCMINUS = -541, LAMBDACPLUS = 4122, LAMBDACMINUS = -4122,
                           LAMBDACSTAR12PLUS = 14122, LAMBDACSTAR12MINUS = -14122,
                           LAMBDACSTAR32PLUS = 4124, LAMBDACSTAR32MINUS = -4124, XIPLUS = -3312,
                           XIMINUS = 3312, OMEGAPLUS = -3334, OMEGAMINUS = 3334;

    static PID &instance() {
        static PID table;
        return table;
    }

    // In GeV; -1 if there is no entry.
    double getMass(PdgId code) const { return find(masses_, code, swage_mass(nullptr, code)); }
    double getWidth(PdgId code) const { return find(widths_, code, swage_width(nullptr, code)); }
    void setMass(PdgId code, double value) { masses_[std::abs(code)] = value; }
    void setWidth(PdgId code, double value) { widths_[std::abs(code)] = value; }
    std::size_t getSpinMultiplicity(PdgId code) const { return swage_spin_states(code); }

    double getMass(const std::string &name) const { return getMass(toPdgCode(name)); }
    double getWidth(const std::string &name) const { return getWidth(toPdgCode(name)); }
    void setMass(const std::string &name, double value) { set(masses_, name, value); }
    void setWidth(const std::string &name, double value) { set(widths_, name, value); }
    std::size_t getSpinMultiplicity(const std::string &name) const {
        return getSpinMultiplicity(toPdgCode(name));
    }

    template <class Code = PdgId>
    std::size_t getSpinMultiplicities(const std::vector<Code> &particles) const {
        std::size_t product = 1;
        for (const Code &particle : particles)
            product *= getSpinMultiplicity(particle);
        return product;
    }

    std::vector<PdgId> toPdgList(const std::string &name) const {
        std::vector<PdgId> codes(swage_particle_codes(name.c_str(), nullptr, 0));
        swage_particle_codes(name.c_str(), codes.data(), codes.size());
        return codes;
    }
    // 0 unless the name stands for one code.
    PdgId toPdgCode(const std::string &name) const {
        PdgId code = 0;
        return swage_particle_codes(name.c_str(), &code, 1) == 1 ? code : 0;
    }
    std::vector<detail::Vertex> expandToValidVertices(const std::string &vertex) const {
        return detail::expand(vertex);
    }
    std::vector<HashId> expandToValidVertexUIDs(const std::string &vertex,
                                                bool hadronsOnly = false) const {
        std::vector<HashId> ids;
        for (const detail::Vertex &each :
             detail::expand(vertex, hadronsOnly ? swage_expand_transition : swage_expand_vertex)) {
            const std::vector<PdgId> codes = detail::codesOf(each);
            ids.push_back(swage_vertex_id(codes.data(), codes.size()));
        }
        return ids;
    }

    // By vertex ID, the widths in GeV that are a branching ratio times a total width.
    std::map<HashId, double> getPartialWidths() const {
        swage_run *made = nullptr;
        detail::require(swage_run_new(&made));
        const detail::Owned<swage_run, swage_run_free> run(made);
        detail::require(swage_load_plugins(made, nullptr));
        std::map<HashId, double> found;
        for (const char *decay : {"TauEllNuNu", "TauPiNu", "D*DPi", "D*DGamma", "Ds*DsPi",
                                  "Ds*DsGamma", "RhoPiPi", "OmegaPiPiPi", "JpsiEllEll"})
            for (const detail::Vertex &each : detail::expand(decay))
                if (each.first > 0)
                    addPartialWidth(made, detail::codesOf(each), found);
        return found;
    }

    static int getThreeCharge(PdgId code) { return swage_three_charge(code); }
    static int getBaryonNumber(PdgId code) { return swage_baryon_number(code); }
    static std::tuple<int, int, int> getLeptonFlavorNumber(PdgId code) {
        return getLeptonNumber(code);
    }
    static std::tuple<int, int, int> getLeptonFlavorNumber(const std::vector<PdgId> &codes) {
        return getLeptonNumber(codes);
    }
    static detail::LeptonNumbers getLeptonNumber(PdgId code) {
        return getLeptonNumber(std::vector<PdgId>{code});
    }
    static int getThreeCharge(const std::vector<PdgId> &codes) {
        return sum(codes, swage_three_charge);
    }
    static int getBaryonNumber(const std::vector<PdgId> &codes) {
        return sum(codes, swage_baryon_number);
    }
    static detail::LeptonNumbers getLeptonNumber(const std::vector<PdgId> &codes) {
        return {sum(codes, flavour<ELECTRON>), sum(codes, flavour<MUON>), sum(codes, flavour<TAU>)};
    }

    static bool isLepton(PdgId code) {
        return std::abs(code) >= ELECTRON && std::abs(code) <= NU_TAU;
    }
    static bool isNeutrino(PdgId code) { return isLepton(code) && code % 2 == 0; }
    static bool isBaryon(PdgId code) {
        return std::abs(code) < NUCLEI && getBaryonNumber(code) != 0;
    }
    // The last four digits are three quarks and the spin, and a meson lacks the first.
    static bool isMeson(PdgId code) {
        const int quarks = std::abs(code) % 10000 / 10;
        return std::abs(code) < NUCLEI && quarks > 10 && quarks < 100 && quarks % 10 != 0;
    }
    static bool isHadron(PdgId code) { return isMeson(code) || isBaryon(code); }

  private:
    friend class detail::Session;
    using Changes = std::map<PdgId, double>;
    static constexpr PdgId NUCLEI = 1000000000;

    PID() = default;

    void addPartialWidth(swage_run *run, const std::vector<PdgId> &codes,
                         std::map<HashId, double> &found) const {
        double width = 0;
        if (swage_compute_rate(run, codes.data(), codes.size()) == SWAGE_OK &&
            swage_rate(run, nullptr, codes.data(), codes.size(), SWAGE_INPUT_SCHEME, nullptr,
                       &width) == SWAGE_OK)
            found[swage_vertex_id(codes.data(), codes.size())] =
                width * getWidth(codes[0]) / swage_width(run, codes[0]);
    }
    static double find(const Changes &changes, PdgId code, double otherwise) {
        const auto found = changes.find(std::abs(code));
        return found == changes.end() ? otherwise : found->second;
    }
    void set(Changes &changes, const std::string &name, double value) const {
        if (!toPdgCode(name))
            return detail::refuse("'" + name + "' is not the name of one particle");
        changes[std::abs(toPdgCode(name))] = value;
    }
    template <PdgId lepton> static int flavour(PdgId code) {
        return (code == lepton || code == lepton + 1) - (code == -lepton || code == -lepton - 1);
    }
    static int sum(const std::vector<PdgId> &codes, int (*number)(PdgId)) {
        int total = 0;
        for (const PdgId code : codes)
            total += number(code);
        return total;
    }

    Changes masses_, widths_;
};

} // namespace Hammer

template <>
struct std::tuple_size<Hammer::detail::LeptonNumbers> : std::tuple_size<std::tuple<int, int, int>> {
};
template <std::size_t i> struct std::tuple_element<i, Hammer::detail::LeptonNumbers> {
    using type = int;
};

#endif
