#ifndef HAMMER_PROCESS_HH
#define HAMMER_PROCESS_HH

#include <Hammer/Particle.hh>
#include <Hammer/Tools/Pdg.hh>

#include <limits>
#include <utility>

namespace Hammer {

namespace detail {
class Events;
}

// A decay tree. Particles that are not below its head are ignored.
class Process {
    using Decay = std::pair<ParticleIndex, ParticleIndices>;
    using Decays = std::vector<Decay>; // by parent

  public:
    using TreeMap = Decays; // it is iterated as Hammer's map is
    using const_iterator = Decays::const_iterator;

    ParticleIndex addParticle(const Particle &particle) {
        if (particles_.empty()) {
            particles_.reserve(16);
            decays_.reserve(8);
        }
        particles_.push_back(particle);
        return particles_.size() - 1;
    }

    void addVertex(ParticleIndex parent, ParticleIndices daughters) {
        const auto unknown = [this](ParticleIndex i) { return i >= particles_.size(); };
        if (unknown(parent) || std::any_of(daughters.begin(), daughters.end(), unknown))
            return detail::refuse("a vertex has the index of no particle, and is left out");
        if (decays_.empty() || decays_.back().first < parent)
            decays_.emplace_back(parent, std::move(daughters));
        else
            daughtersOf(parent) = std::move(daughters);
    }

    // Without pruning, the daughters join the vertex above.
    void removeVertex(ParticleIndex parent, bool prune = false) {
        const ParticleIndex above = getParentId(parent);
        if (!isParent(parent))
            return detail::refuse("particle " + std::to_string(parent) + " has no vertex");
        if (!prune && above == none)
            return detail::refuse("the first vertex can only be removed by pruning");
        const ParticleIndices daughters = std::move(daughtersOf(parent));
        decays_.erase(find(parent));
        for (const ParticleIndex daughter : daughters) {
            if (!prune)
                daughtersOf(above).push_back(daughter);
            else if (isParent(daughter))
                removeVertex(daughter, true);
        }
    }

    const_iterator begin() const { return decays_.begin(); }
    const_iterator end() const { return decays_.end(); }
    const_iterator find(ParticleIndex parent) const {
        return std::find_if(begin(), end(), [=](const Decay &d) { return d.first == parent; });
    }
    bool isParent(ParticleIndex index) const { return find(index) != end(); }
    std::size_t numParticles(bool withoutPhotons = false) const {
        return particles_.size() - (withoutPhotons ? removed_ : 0);
    }

    ParticleIndex getFirstVertex() const {
        for (const Decay &decay : decays_)
            if (getParentId(decay.first) == none)
                return decay.first;
        return 0;
    }
    ParticleIndex getParentId(ParticleIndex index) const {
        for (const auto &[parent, daughters] : decays_)
            if (std::find(daughters.begin(), daughters.end(), index) != daughters.end())
                return parent;
        return none;
    }
    const ParticleIndices &getDaughtersIds(ParticleIndex parent = 0) const {
        if (!isParent(parent))
            throw Error("particle " + std::to_string(parent) + " has no daughters");
        return find(parent)->second;
    }
    ParticleIndices getSiblingsIds(ParticleIndex index = 0) const {
        const ParticleIndex parent = getParentId(index);
        ParticleIndices others = parent == none ? ParticleIndices() : getDaughtersIds(parent);
        others.erase(std::remove(others.begin(), others.end(), index), others.end());
        return others;
    }

    const Particle &getParticle(ParticleIndex index) const {
        if (index >= particles_.size())
            throw Error("the process has no particle " + std::to_string(index));
        return particles_[index];
    }
    const Particle &getParent(ParticleIndex index) const { return getParticle(getParentId(index)); }
    ParticleList getDaughters(ParticleIndex parent = 0, bool sorted = false) const {
        return gather(getDaughtersIds(parent), sorted ? parent : none);
    }
    ParticleList getSiblings(ParticleIndex index = 0, bool sorted = false) const {
        return gather(getSiblingsIds(index), sorted ? getParentId(index) : none);
    }

    // Removes the radiative photons. False if the tree is malformed.
    bool initialize() {
        Tree tree;
        return prepare(tree) && idOf(tree) != 0;
    }

    // The process then has the ID 0, and no event accepts it.
    void disable() { disabled_ = true; }

    // 0 if the tree is malformed.
    HashId getId() const {
        Tree tree;
        return !disabled_ && flatten(tree) ? idOf(tree) : 0;
    }
    std::set<HashId> fullId() const {
        std::set<HashId> ids;
        for (const Decay &decay : decays_) {
            const std::vector<PdgId> codes = codesOf(decay);
            if (std::count(codes.begin(), codes.end(), codes[0]) == 1)
                ids.insert(swage_vertex_id(codes.data(), codes.size()));
        }
        return ids;
    }
    HashId getVertexId(const std::string &vertex) const {
        const const_iterator found = search(detail::expandOften(vertex));
        const std::vector<PdgId> codes = found == end() ? std::vector<PdgId>() : codesOf(*found);
        return swage_vertex_id(codes.data(), codes.size());
    }
    std::pair<Particle, ParticleList> getParticlesByVertex(const std::string &vertex) const {
        return particlesOf(search(detail::expandOften(vertex)));
    }
    std::pair<Particle, ParticleList>
    getParticlesByVertex(PdgId parent, const std::vector<PdgId> &daughters) const {
        detail::Vertex conjugate{swage_conjugate(parent), daughters};
        for (PdgId &code : conjugate.second)
            code = swage_conjugate(code);
        return particlesOf(search({{parent, daughters}, conjugate}));
    }

  private:
    friend class detail::Events;
    using Tree = std::vector<swage_particle>;
    static constexpr ParticleIndex none = std::numeric_limits<ParticleIndex>::max();

    ParticleIndices &daughtersOf(ParticleIndex parent) {
        const auto at = std::find_if(decays_.begin(), decays_.end(),
                                     [=](const Decay &d) { return d.first >= parent; });
        return (at != end() && at->first == parent ? at : decays_.insert(at, {parent, {}}))->second;
    }

    // Sorted if there is a parent: by decreasing size of the code, then the parent's sign first.
    ParticleList gather(const ParticleIndices &indices, ParticleIndex parent) const {
        ParticleList list;
        list.reserve(indices.size());
        for (const ParticleIndex i : indices)
            list.push_back(particles_[i]);
        if (parent != none) {
            const bool negative = particles_[parent].pdgId() < 0;
            const auto rank = [=](const Particle &p) {
                return 2 * std::llabs(p.pdgId()) + ((p.pdgId() < 0) == negative);
            };
            std::stable_sort(list.begin(), list.end(), [&](const Particle &a, const Particle &b) {
                return rank(a) > rank(b);
            });
        }
        return list;
    }

    std::vector<PdgId> codesOf(const Decay &decay) const {
        std::vector<PdgId> codes{particles_[decay.first].pdgId()};
        for (const ParticleIndex i : decay.second)
            codes.push_back(particles_[i].pdgId());
        return codes;
    }

    // By codes, because IDs can collide.
    const_iterator search(const std::vector<detail::Vertex> &vertices) const {
        for (const detail::Vertex &vertex : vertices)
            for (auto at = begin(); at != end(); ++at)
                if (matches(*at, vertex))
                    return at;
        return end();
    }

    bool matches(const Decay &decay, const detail::Vertex &vertex) const {
        const ParticleIndices &own = decay.second;
        const std::vector<PdgId> &codes = vertex.second;
        const auto isAsOften = [&](PdgId code) {
            const auto hasCode = [&](ParticleIndex i) { return particles_[i].pdgId() == code; };
            return std::count_if(own.begin(), own.end(), hasCode) ==
                   std::count(codes.begin(), codes.end(), code);
        };
        return particles_[decay.first].pdgId() == vertex.first && own.size() == codes.size() &&
               std::all_of(codes.begin(), codes.end(), isAsOften);
    }

    std::pair<Particle, ParticleList> particlesOf(const_iterator decay) const {
        if (decay == end())
            return {};
        return {particles_[decay->first], gather(decay->second, decay->first)};
    }

    // False if a particle is reached twice.
    bool attach(Tree &tree, ParticleIndex index, std::int32_t parent) const {
        if (tree[index].parent != SWAGE_DETACHED)
            return false;
        tree[index].parent = parent;
        if (const const_iterator decay = find(index); decay != end())
            for (const ParticleIndex daughter : decay->second)
                if (!attach(tree, daughter, static_cast<std::int32_t>(index)))
                    return false;
        return true;
    }

    // The same in one pass, for the usual order: the head first, and parents before daughters.
    bool attachInOrder(Tree &tree) const {
        tree[0].parent = SWAGE_HEAD;
        for (const auto &[parent, daughters] : decays_) {
            if (tree[parent].parent == SWAGE_DETACHED)
                return false;
            for (const ParticleIndex daughter : daughters)
                if (std::exchange(tree[daughter].parent, parent) != SWAGE_DETACHED)
                    return false;
        }
        return true;
    }

    bool flatten(Tree &tree) const {
        tree.resize(particles_.size());
        for (std::size_t i = 0; i < tree.size(); i++) {
            const FourMomentum &p = particles_[i].p();
            tree[i] = {{p.E(), p.px(), p.py(), p.pz()}, particles_[i].pdgId(), SWAGE_DETACHED};
        }
        if (tree.empty() || attachInOrder(tree))
            return true;
        for (swage_particle &each : tree)
            each.parent = SWAGE_DETACHED;
        return attach(tree, getFirstVertex(), SWAGE_HEAD);
    }

    static HashId idOf(const Tree &tree) {
        std::uint64_t id = 0;
        return swage_process_id(tree.data(), tree.size(), &id) == SWAGE_OK ? id : 0;
    }

    // The tree for the C API. It keeps its photons if they cannot be removed.
    bool prepare(Tree &tree) {
        if (!flatten(tree))
            return false;
        const auto isPhoton = [](const swage_particle &p) { return p.pdg == PID::PHOTON; };
        if (std::none_of(tree.begin(), tree.end(), isPhoton))
            return true;
        if (swage_remove_photons(tree.data(), tree.size()) != SWAGE_OK)
            return flatten(tree);
        for (std::size_t i = 0; i < tree.size(); i++)
            particles_[i].setMomentum({tree[i].p[0], tree[i].p[1], tree[i].p[2], tree[i].p[3]});
        for (auto &[parent, daughters] : decays_) {
            const auto isGone = [&](ParticleIndex i) { return tree[i].parent == SWAGE_DETACHED; };
            if (isGone(parent))
                continue;
            const auto kept = std::remove_if(daughters.begin(), daughters.end(), isGone);
            removed_ += daughters.end() - kept;
            daughters.erase(kept, daughters.end());
        }
        return true;
    }

    ParticleList particles_;
    Decays decays_;
    std::size_t removed_ = 0;
    bool disabled_ = false;
};

inline ParticleIndex parentId(Process::const_iterator vertex) { return vertex->first; }
inline const ParticleIndices &daughtersId(Process::const_iterator vertex) { return vertex->second; }

} // namespace Hammer

#endif
