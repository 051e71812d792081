// One program for Hammer and for Swage's layer, which bench_hammer.py builds against each.
//
//     either_library EVENTS CLASS N_EVENTS N_BINS N_POINTS
//
// It fills the events into a histogram, bin after bin, and then evaluates that at new shifts. It
// prints the processor time for an event and for a point, and the last sum over all bins.
#include <Hammer/Hammer.hh>
#include <Hammer/Process.hh>

#include <ctime>
#include <fstream>
#include <iomanip>
#include <iostream>

namespace {

// A line of the file: the number of particles, then each one's code, parent and momentum.
struct Row {
    std::vector<Hammer::Particle> particles;
    std::map<std::size_t, std::vector<std::size_t>> vertices;
};

std::vector<Row> readRows(const char *path) {
    std::ifstream file(path);
    std::vector<Row> rows;
    for (std::size_t n = 0; file >> n;) {
        Row &row = rows.emplace_back();
        for (std::size_t i = 0; i < n; i++) {
            int code = 0, parent = 0;
            double e = 0, x = 0, y = 0, z = 0;
            file >> code >> parent >> e >> x >> y >> z;
            row.particles.emplace_back(Hammer::FourMomentum(e, x, y, z), code);
            if (parent >= 0)
                row.vertices[parent].push_back(i);
        }
    }
    return rows;
}

double now() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

void fill(Hammer::Hammer &ham, const Row &row, int bin) {
    ham.initEvent();
    Hammer::Process process;
    for (const Hammer::Particle &particle : row.particles)
        process.addParticle(particle);
    for (const auto &[parent, daughters] : row.vertices)
        process.addVertex(parent, daughters);
    if (ham.addProcess(process) == 0)
        throw std::runtime_error("an event is not accepted");
    ham.fillEventHistogram("h", {bin + 0.5});
    ham.processEvent();
}

double sumOfBins(const Hammer::Hammer &ham) {
    double sum = 0;
    for (const Hammer::BinContents &bin : ham.getHistogram("h", "New"))
        sum += bin.sumWi;
    return sum;
}

} // namespace

int main(int argc, char **argv) try {
    if (argc != 6)
        throw std::runtime_error("usage: either_library EVENTS CLASS N_EVENTS N_BINS N_POINTS");
    const std::vector<Row> rows = readRows(argv[1]);
    const std::string parametrization = argv[2];
    const int events = std::stoi(argv[3]), bins = std::stoi(argv[4]), points = std::stoi(argv[5]);
    Hammer::Hammer ham;
    ham.includeDecay(std::string("BD*LepNu"));
    ham.addFFScheme("New", {{"BD*", parametrization}});
    ham.setFFInputScheme({{"BD*", "ISGW2"}});
    ham.setOptions("ProcessCalc: {Rates: false}");
    ham.addHistogram("h", {static_cast<std::uint16_t>(bins)}, false, {{0, bins}});
    ham.collapseProcessesInHistogram("h");
    ham.setUnits("GeV");
    ham.initRun();

    const double start = now();
    for (int i = 0; i < events; i++)
        fill(ham, rows.at(i % rows.size()), i % bins);
    const double filled = now();
    double sum = 0;
    for (int left = points; left > 0; left--) {
        ham.setFFEigenvectors("BtoD*", parametrization, std::vector<double>(10, 1e-4 / left));
        sum = sumOfBins(ham);
    }
    const double evaluated = now();
    std::cout << std::setprecision(12) << "\nresult " << (filled - start) / events << ' '
              << (evaluated - filled) / std::max(points, 1) << ' '
              << (points > 0 ? sum : sumOfBins(ham)) << '\n';
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
