// The events of a sample, as trees for the C API and as Hammer's processes.
#ifndef SWAGE_TEST_HAMMER_SAMPLE_HH
#define SWAGE_TEST_HAMMER_SAMPLE_HH

#include <Hammer/Process.hh>
#include <swage/swage.h>

using Tree = std::vector<swage_particle>;
using Event = std::vector<Tree>;

inline std::vector<Event> readSample(const std::string &path) {
    const auto keep = [](void *context, const swage_event *event) {
        Event &trees = static_cast<std::vector<Event> *>(context)->emplace_back();
        for (const swage_tree *tree = event->trees; tree != event->trees + event->n_trees; tree++)
            trees.emplace_back(tree->particles, tree->particles + tree->n);
        return true;
    };
    std::vector<Event> events;
    swage_run *run = nullptr;
    const bool read = swage_run_new(&run) == SWAGE_OK &&
                      swage_read_events(run, path.c_str(), keep, &events) == SWAGE_OK;
    swage_run_free(run);
    if (!read)
        throw std::runtime_error(swage_error());
    return events;
}

inline Hammer::Particle particleOf(const swage_particle &particle) {
    return {{particle.p[0], particle.p[1], particle.p[2], particle.p[3]}, particle.pdg};
}

// Particles keep their indices.
inline Hammer::Process processOf(const Tree &tree) {
    Hammer::Process process;
    for (const swage_particle &particle : tree)
        process.addParticle(particleOf(particle));
    for (std::size_t parent = 0; parent < tree.size(); parent++) {
        Hammer::ParticleIndices daughters;
        for (std::size_t i = 0; i < tree.size(); i++)
            if (tree[i].parent == static_cast<std::int32_t>(parent))
                daughters.push_back(i);
        if (!daughters.empty())
            process.addVertex(parent, daughters);
    }
    return process;
}

#endif
