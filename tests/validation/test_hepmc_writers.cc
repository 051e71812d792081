// One set of events, written by HepMC3's two ASCII writers, gives one set of weights. The events
// are a sample's decays inside collisions, with beams, partons and a thousand other particles.
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include <HepMC3/Attribute.h>
#include <HepMC3/GenEvent.h>
#include <HepMC3/GenParticle.h>
#include <HepMC3/GenVertex.h>
#include <HepMC3/WriterAscii.h>
#include <HepMC3/WriterAsciiHepMC2.h>
#include <unistd.h>

#include "file_weights.h"

namespace {

using HepMC3::FourVector;
using HepMC3::GenParticlePtr;
using Tree = std::vector<swage_particle>;
using Decays = std::vector<Tree>;

constexpr size_t n_events = 40;

void check(swage_status status) {
    if (status != SWAGE_OK)
        throw std::runtime_error(swage_error());
}

double base_weight(size_t event) { return event % 3 ? 2 : -0.5; }

GenParticlePtr particle(int pdg, int status, const FourVector &p = {0, 0, 1, 1}) {
    return std::make_shared<HepMC3::GenParticle>(p, pdg, status);
}

void join(HepMC3::GenEvent &event, const std::vector<GenParticlePtr> &in,
          const std::vector<GenParticlePtr> &out) {
    // A vertex at the origin gets no line of its own in version 3.
    const double place = static_cast<double>(event.vertices().size() % 2);
    auto vertex = std::make_shared<HepMC3::GenVertex>(FourVector(0, 0, place, place));
    for (const auto &p : in)
        vertex->add_particle_in(p);
    for (const auto &p : out)
        vertex->add_particle_out(p);
    event.add_vertex(vertex);
}

FourVector momentum(const swage_particle &p) { return {p.p[1], p.p[2], p.p[3], p.p[0]}; }

// Each particle that decays is copied first.
void decay(HepMC3::GenEvent &event, const Tree &tree, size_t index, const GenParticlePtr &first) {
    std::vector<GenParticlePtr> daughters;
    std::vector<size_t> indices;
    for (size_t i = 0; i < tree.size(); i++) {
        if (tree[i].parent == static_cast<int32_t>(index)) {
            daughters.push_back(particle(tree[i].pdg, 1, momentum(tree[i])));
            indices.push_back(i);
        }
    }
    if (daughters.empty())
        return;
    const auto copy = particle(tree[index].pdg, 2, momentum(tree[index]));
    first->set_status(2);
    join(event, {first}, {copy});
    join(event, {copy}, daughters);
    for (size_t k = 0; k < daughters.size(); k++)
        decay(event, tree, indices[k], daughters[k]);
}

void collide(HepMC3::GenEvent &event, const Decays &decays) {
    const std::vector<GenParticlePtr> gluons = {particle(21, 21), particle(21, 21)};
    const std::vector<GenParticlePtr> quarks = {particle(5, 23), particle(-5, 23)};
    for (const auto &gluon : gluons)
        join(event, {particle(2212, 4)}, {gluon, particle(2101, 63)});
    join(event, gluons, quarks);
    std::vector<GenParticlePtr> hadrons;
    for (const Tree &tree : decays) // B0 -> B*0
        hadrons.push_back(particle(tree[0].pdg + (tree[0].pdg > 0 ? 2 : -2), 2));
    while (hadrons.size() < 1000)
        hadrons.push_back(particle(211, 1));
    join(event, quarks, hadrons);
    for (size_t k = 0; k < decays.size(); k++) {
        const auto meson = particle(decays[k][0].pdg, 2, momentum(decays[k][0]));
        join(event, {hadrons[k]}, {meson, particle(22, 1)});
        decay(event, decays[k], 0, meson);
    }
}

template <class Writer> void write(const std::string &path, const std::vector<Decays> &events) {
    auto info = std::make_shared<HepMC3::GenRunInfo>();
    info->set_weight_names({"nominal", "varied"});
    Writer writer(path, info);
    for (size_t i = 0; i < events.size(); i++) {
        HepMC3::GenEvent event(info, HepMC3::Units::GEV, HepMC3::Units::MM);
        event.weights() = {base_weight(i), 7};
        event.add_attribute("alphaQCD", std::make_shared<HepMC3::DoubleAttribute>(0.118));
        collide(event, events[i]);
        if (i % 2)
            event.set_units(HepMC3::Units::MEV, HepMC3::Units::MM);
        writer.write_event(event);
    }
    writer.close();
}

std::vector<double> weigh(swage_run *run, const std::string &path) {
    file_weights weights{};
    weights.scheme = "BLPRVar";
    const char *name = path.c_str();
    const swage_status status = weigh_files(run, &name, 1, 2, &weights);
    std::vector<double> result(weights.at, weights.at + weights.n);
    release_weights(&weights);
    check(status);
    return result;
}

bool collect(void *context, const swage_event *event) {
    auto &events = *static_cast<std::vector<Decays> *>(context);
    if (events.size() < n_events) {
        events.emplace_back();
        for (const swage_tree *tree = event->trees; tree < event->trees + event->n_trees; tree++)
            events.back().emplace_back(tree->particles, tree->particles + tree->n);
    }
    return true;
}

void check_sample(const std::string &data, const std::string &name, const std::string &scratch) {
    swage_run *run = nullptr;
    check(swage_run_new(&run));
    const std::unique_ptr<swage_run, void (*)(swage_run *)> owner(run, swage_run_free);
    check(swage_load_plugins(run, std::getenv("SWAGE_PLUGIN_PATH")));
    check(swage_read_card(run, (data + "/cards/" + name + ".yml").c_str()));
    check(swage_start(run));

    const std::string sample = data + "/samples/" + name + ".hepmc.gz";
    std::vector<Decays> events;
    check(swage_read_events(run, sample.c_str(), collect, &events));
    write<HepMC3::WriterAscii>(scratch, events);
    const std::vector<double> version_3 = weigh(run, scratch);
    write<HepMC3::WriterAsciiHepMC2>(scratch, events);
    if (version_3.size() != n_events || weigh(run, scratch) != version_3)
        throw std::runtime_error(name + ": the two writers' files give different weights");

    const std::vector<double> original = weigh(run, sample);
    for (size_t i = 0; i < n_events; i++)
        if (!(std::abs(version_3[i] / (base_weight(i) * original[i]) - 1) < 1e-9))
            throw std::runtime_error(name + ": event " + std::to_string(i) + " has another weight");
}

} // namespace

int main() {
    const char *data = std::getenv("SWAGE_TEST_DATA");
    std::string scratch;
    int status = EXIT_SUCCESS;
    try {
        scratch = std::filesystem::temp_directory_path() / "swage-XXXXXX";
        if (!data || close(mkstemp(scratch.data())) != 0)
            throw std::runtime_error("it needs SWAGE_TEST_DATA and a temporary file");
        for (const char *name : {"dst-tau-isgw2", "y4s-both-cln", "dst-e-cln-photos"})
            check_sample(data, name, scratch);
    } catch (const std::exception &error) {
        std::cerr << error.what() << '\n';
        status = EXIT_FAILURE;
    }
    unlink(scratch.c_str());
    return status;
}
