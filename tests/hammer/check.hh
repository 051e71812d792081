// Test cases, their checks, and the C API as the source of the expected numbers. A program runs the
// case that its first argument names, in a folder of its own, with SWAGE_TEST_DATA set.
#ifndef SWAGE_TEST_HAMMER_CHECK_HH
#define SWAGE_TEST_HAMMER_CHECK_HH

#include <Hammer/Hammer.hh>

#include <sstream>

#include "sample.hh"

using Numbers = std::vector<double>;
using Strings = std::set<std::string>;

// Takes over standard output, where the loggers write.
struct Cases {
    std::map<std::string, void (*)()> all;
    std::stringstream output;
    int failures = 0;
};
inline Cases cases;

#define CASE(name)                                                                                 \
    static void name();                                                                            \
    static const bool name##_is_listed = cases.all.emplace(#name, name).second;                    \
    static void name()

inline void report(bool passed, const char *file, int line, const char *what) {
    if (!passed)
        std::cerr << file << ':' << line << ": failed: " << what << '\n';
    cases.failures += !passed;
}
#define CHECK(...) report(static_cast<bool>(__VA_ARGS__), __FILE__, __LINE__, #__VA_ARGS__)

#define THROWS(Exception, ...)                                                                     \
    try {                                                                                          \
        __VA_ARGS__;                                                                               \
        report(false, __FILE__, __LINE__, #__VA_ARGS__ " throws");                                 \
    } catch (const Exception &) {                                                                  \
    }

// What has been logged since the last call.
inline std::string takeLog() {
    std::string text = cases.output.str();
    cases.output.str("");
    return text;
}

inline bool contains(const std::string &text, const std::string &part) {
    return text.find(part) != std::string::npos;
}

// An error that no check has asked for fails the case.
inline bool logs(const std::string &part) {
    const std::string text = takeLog();
    if (!contains(text, part))
        std::cerr << "the log has: " << text << '\n';
    return contains(text, part);
}

inline int runCase(int argc, char **argv) {
    std::streambuf *const console = std::cout.rdbuf(cases.output.rdbuf());
    try {
        cases.all.at(argc > 1 ? argv[1] : "")();
    } catch (const std::exception &error) {
        report(false, "", 0, error.what());
    }
    std::cout.rdbuf(console);
    std::cerr << cases.output.str();
    return cases.failures || contains(cases.output.str(), "ERROR");
}

inline bool near(double a, double b, double tolerance = 1e-11) {
    const bool close = std::abs(a - b) <= tolerance * std::abs(b);
    if (!close)
        std::cerr << a << " is not " << b << ", by " << a - b << '\n';
    return close;
}

inline bool near(const Numbers &a, const Numbers &b, double tolerance = 1e-11) {
    bool close = !a.empty() && a.size() == b.size();
    for (std::size_t i = 0; close && i < a.size(); i++)
        close = near(a[i], b[i], tolerance);
    return close;
}

inline bool differ(double a, double b) { return std::abs(a - b) > 1e-6 * std::abs(b); }

template <class Member> Numbers column(const Hammer::IOHistogram &bins, Member member) {
    Numbers numbers;
    for (const Hammer::BinContents &bin : bins)
        numbers.push_back(static_cast<double>(bin.*member));
    return numbers;
}
inline Numbers sums(const Hammer::IOHistogram &h) { return column(h, &Hammer::BinContents::sumWi); }
inline Numbers squares(const Hammer::IOHistogram &h) {
    return column(h, &Hammer::BinContents::sumWi2);
}
inline Numbers counts(const Hammer::IOHistogram &h) { return column(h, &Hammer::BinContents::n); }

inline double total(const Numbers &numbers) {
    double sum = 0;
    for (const double x : numbers)
        sum += x;
    return sum;
}

inline std::vector<Event> sample(const std::string &name) {
    const char *folder = std::getenv("SWAGE_TEST_DATA");
    return readSample(std::string(folder ? folder : ".") + "/samples/" + name + ".hepmc.gz");
}

inline void must(swage_status status) {
    if (status != SWAGE_OK)
        throw std::runtime_error(swage_error());
}

// A run of the C API.
struct Reference {
    swage_run *run = nullptr;
    swage_batch *batch = nullptr;

    explicit Reference(const std::string &card) {
        must(swage_run_new(&run));
        must(swage_load_plugins(run, nullptr));
        must(swage_read_options_text(run, "Swage: {ExtraAmplitudes: false}", nullptr));
        must(swage_read_card_text(run, card.c_str(), nullptr));
        must(swage_start(run));
        must(swage_batch_new(run, &batch));
    }
    Reference(const Reference &) = delete;
    ~Reference() {
        swage_batch_free(batch);
        swage_run_free(run);
    }

    void set(const char *group, const char *name, std::complex<double> z) const {
        swage_point *point = swage_run_point(run, SWAGE_NUMERATOR);
        must(swage_point_set(point, group, name, z.real(), z.imag()));
    }

    void compute(const Event &event, double baseWeight = 1) const {
        swage_batch_clear(batch);
        must(swage_batch_add_event(batch, baseWeight));
        for (const Tree &tree : event)
            must(swage_batch_add_process(batch, tree.data(), tree.size(), nullptr));
        must(swage_batch_compute(batch));
    }

    double weight(const Event &event, const char *scheme) const {
        double result = 0;
        compute(event);
        must(swage_batch_weights(batch, nullptr, scheme, nullptr, &result));
        return result;
    }

    double rate(const std::vector<std::int32_t> &codes, const char *scheme) const {
        double result = 0;
        must(swage_compute_rate(run, codes.data(), codes.size()));
        must(swage_rate(run, nullptr, codes.data(), codes.size(), scheme, nullptr, &result));
        return result;
    }
};

// Starts an event, and gives the IDs of its processes.
inline std::vector<Hammer::HashId> add(Hammer::Hammer &ham, const Event &event, double weight = 1) {
    std::vector<Hammer::HashId> ids;
    ham.initEvent(weight);
    for (const Tree &tree : event) {
        Hammer::Process process = processOf(tree);
        ids.push_back(ham.addProcess(process));
    }
    return ids;
}

inline double weigh(Hammer::Hammer &ham, const Event &event, const std::string &scheme,
                    const std::string &specialization = "") {
    add(ham, event);
    ham.processEvent();
    return ham.getWeight(scheme, specialization);
}

// The schemes of `start`, as a card.
inline const std::string card = "FormFactors:\n"
                                "  NumeratorSchemes: {New: {BD*: BLPR}, Var: {BD*: BGLVar}}\n"
                                "  Denominator: {BD*: ISGW2}\n";

inline void start(Hammer::Hammer &ham) {
    ham.addFFScheme("Var", {{"BD*", "BGLVar"}});
    ham.addFFScheme("New", {{"BD*", "BLPR"}});
    ham.setFFInputScheme({{"BD*", "ISGW2"}});
    ham.initRun();
}

// Loads what saveHistogram gives.
inline void load(Hammer::Hammer &ham, const Hammer::IOBuffers &records, bool merge = false) {
    const std::string name = ham.loadHistogramDefinition(records.at(0), merge);
    for (std::size_t i = 1; i < records.size(); i++)
        CHECK(ham.loadHistogram(records[i], merge).name == name);
}

#endif
