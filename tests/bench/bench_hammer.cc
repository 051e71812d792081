// The event loop of Hammer's manual through the C++ layer, against the same through the C API.
#include <Hammer/Hammer.hh>

#include "../hammer/sample.hh"
#include "bench.h"

namespace {

const char *const card = "Processes: {Include: [[BD*TauNu]]}\n"
                         "FormFactors: {NumeratorSchemes: {New: {BD*: BLPR}},\n"
                         "              Denominator: {BD*: ISGW2}}";

// What a program knows of an event before the loop: an ntuple's row.
struct Row {
    Tree tree;
    std::vector<std::pair<std::size_t, Hammer::ParticleIndices>> vertices;
    double q2, muonEnergy;
};

struct Loop {
    std::vector<Row> rows;
    Hammer::Hammer ham;
    swage_run *run = nullptr;
    swage_batch *batch = nullptr;
    double sum = 0;
};

Row rowOf(const Tree &tree) {
    const Hammer::Process process = processOf(tree);
    const auto [meson, products] = process.getParticlesByVertex("BD*TauNu");
    return {tree,
            {process.begin(), process.end()},
            (meson.p() - products.at(0).p()).mass2(),
            process.getParticlesByVertex("TauMuNuNu").second.at(2).p().E()};
}

template <bool fill> void throughHammer(void *context) {
    Loop &loop = *static_cast<Loop *>(context);
    loop.sum = 0;
    for (const Row &row : loop.rows) {
        loop.ham.initEvent();
        Hammer::Process process;
        for (const swage_particle &particle : row.tree)
            process.addParticle(particleOf(particle));
        for (const auto &[parent, daughters] : row.vertices)
            process.addVertex(parent, daughters);
        if (loop.ham.addProcess(process) == 0)
            continue;
        if (fill)
            loop.ham.fillEventHistogram("q2VsEmu", {row.q2, row.muonEnergy});
        loop.ham.processEvent();
        loop.sum += loop.ham.getWeight("New");
    }
}

template <bool fill> void throughC(void *context) {
    Loop &loop = *static_cast<Loop *>(context);
    loop.sum = 0;
    for (const Row &row : loop.rows) {
        const double values[] = {row.q2, row.muonEnergy};
        double weight = 0;
        swage_batch_clear(loop.batch);
        bench_check(swage_batch_add_event(loop.batch, 1));
        bench_check(swage_batch_add_process(loop.batch, row.tree.data(), row.tree.size(), nullptr));
        if (fill)
            bench_check(swage_batch_bin_values(loop.batch, 0, "q2VsEmu", values, 2));
        bench_check(swage_batch_compute(loop.batch));
        if (fill)
            bench_check(swage_batch_fill(loop.batch));
        bench_check(swage_batch_weights(loop.batch, nullptr, "New", nullptr, &weight));
        loop.sum += weight;
    }
}

template <bool fill> void compare(const char *what, const char *options = "") {
    Loop loop;
    const bench_path sample = bench_file("SWAGE_TEST_DATA", "samples/dst-tau-isgw2.hepmc.gz");
    for (const Event &event : readSample(sample.text))
        loop.rows.push_back(rowOf(event.at(0)));
    loop.ham.setHeader(card);
    loop.ham.setOptions(options);
    bench_check(swage_run_new(&loop.run));
    bench_check(swage_load_plugins(loop.run, nullptr));
    bench_check(swage_read_card_text(loop.run, card, nullptr));
    if (fill) {
        const swage_axis axes[] = {{nullptr, 20, nullptr, 3, 12}, {nullptr, 15, nullptr, 0, 2.5}};
        bench_check(swage_add_histogram(loop.run, "q2VsEmu", axes, 2, 0));
        loop.ham.addHistogram("q2VsEmu", {20, 15}, false, {{3., 12.}, {0, 2.5}});
    }
    loop.ham.initRun();
    bench_check(swage_start(loop.run));
    bench_check(swage_batch_new(loop.run, &loop.batch));

    bench_job jobs[] = {{throughHammer<fill>, &loop, 0}, {throughC<fill>, &loop, 0}};
    bench_measure(jobs, 2, 15);
    const double sum = loop.sum, n = static_cast<double>(loop.rows.size());
    throughHammer<fill>(&loop);
    if (!(std::abs(loop.sum / sum - 1) < 1e-12))
        bench_stop("the two loops give different weights");
    bench_row(what, jobs[0].seconds / n, jobs[1].seconds / n, "s", BENCH_AT_MOST, 1.3);
    swage_batch_free(loop.batch);
    swage_run_free(loop.run);
}

} // namespace

int main() try {
    bench_heading("One event in Hammer's loop: B -> D* tau nu, ISGW2 -> BLPR");
    compare<true>("with a histogram, C++ layer / C API");
    compare<false>("the weight alone, C++ layer / C API");
    // The layer also computes the scheme Denominator, as Hammer does, and the C API does not.
    compare<false>("the same, without the scheme Denominator",
                   "Swage: {DenominatorWeights: false}");
} catch (const std::exception &error) {
    bench_stop("%s", error.what());
}
