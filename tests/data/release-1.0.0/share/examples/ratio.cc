// The C API from C++, with handles that free themselves and errors as exceptions: R(D*) as a
// function of a tensor coupling.
#include <array>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <swage/swage.h>

namespace {

void check(swage_status status) {
    if (status != SWAGE_OK)
        throw std::runtime_error(swage_error());
}

using Run = std::unique_ptr<swage_run, decltype(&swage_run_free)>;
using Vertex = std::array<int32_t, 4>;

Run newRun(const char *card) {
    swage_run *handle = nullptr;
    check(swage_run_new(&handle));
    Run run(handle, swage_run_free);
    check(swage_load_plugins(run.get(), nullptr));
    check(swage_read_card_text(run.get(), card, nullptr));
    return run;
}

double rate(const Run &run, const Vertex &vertex) {
    double width = 0;
    check(swage_rate(run.get(), nullptr, vertex.data(), vertex.size(), "BLPR", nullptr, &width));
    return width;
}

} // namespace

int main() try {
    const Run run = newRun("FormFactors: {NumeratorSchemes: {BLPR: {BD*: BLPR}}}");
    const Vertex tau = {-511, 413, 15, -16}, muon = {-511, 413, 13, -14};
    for (const Vertex &vertex : {tau, muon})
        check(swage_compute_rate(run.get(), vertex.data(), vertex.size()));

    swage_point *point = swage_run_point(run.get(), SWAGE_NUMERATOR);
    for (const double coupling : {0.0, 0.1, 0.2, 0.3}) {
        check(swage_point_set(point, "BtoCTauNu", "T_qLlL", coupling, 0));
        std::cout << "T_qLlL = " << coupling << ": R(D*) = " << rate(run, tau) / rate(run, muon)
                  << '\n';
    }
    return 0;
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
