// Weights as columns of an RDataFrame. This header needs ROOT and C++17; the library does not.
//
//     auto weighted = swage::Define(frame, "card.yml", {{"tensor", {{"BtoCTauNu:T_qLlL", 0.2}}}});
//     auto histogram = weighted.Histo1D("q2", "Nominal_tensor");
#ifndef SWAGE_ROOT_DATAFRAME_HH
#define SWAGE_ROOT_DATAFRAME_HH

#include <ROOT/RDataFrame.hxx>
#include <ROOT/RVec.hxx>
#include <TError.h>
#include <swage/swage.h>

#include <algorithm>
#include <atomic>
#include <cctype>
#include <complex>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace swage {

// The values of some coefficients and shifts, by names such as "BtoCTauNu:T_qLlL".
using Point = std::map<std::string, std::complex<double>>;
using Points = std::map<std::string, Point>;

namespace dataframe {

// The results of one row.
struct Row {
    ROOT::RVecD values; // one for each column of the sheet
    int status;         // a swage_outcome
    std::string reason; // why it has failed
};

// A run, and a batch for each thread of a frame. It lives as long as the columns that use it.
class Weigher {
  public:
    Weigher(const std::string &card, const Points &points, unsigned slots) {
        run = make<swage_run>(swage_run_free, swage_run_new);
        swage_set_log(run.get(), log, nullptr, SWAGE_WARNING, warningRepeats);
        check(swage_load_plugins(run.get(), nullptr));
        const bool isText = card.find('\n') != std::string::npos;
        check(isText ? swage_read_card_text(run.get(), card.c_str(), nullptr)
                     : swage_read_card(run.get(), card.c_str()));
        check(swage_start(run.get()));
        sheet = make<swage_sheet>(swage_sheet_free, swage_sheet_new, run.get(), nullptr, nullptr);
        for (const auto &[name, point] : points)
            addPoint(name, point);
        for (size_t i = 0; const auto *column = swage_sheet_column_at(sheet.get(), i); i++)
            results.emplace_back(column->name);
        listInputs();
        for (unsigned slot = 0; slot < slots; slot++)
            batches.push_back(make<swage_batch>(swage_batch_free, swage_batch_new, run.get()));
    }

    // A frame says nothing when its loop ends, so what is due then is said here.
    ~Weigher() {
        if (rows > 0)
            swage_sheet_check(sheet.get());
        if (failed + unmatched > 0)
            Warning("swage", "of %llu rows, %llu were unmatched and %llu failed; see their status",
                    rows.load(), unmatched.load(), failed.load());
    }

    // The columns that are read, with a number or with an array in each row, and those that are
    // made.
    std::vector<std::string> numbers, arrays, results;

    Row weigh(unsigned slot, const ROOT::RVecD &cells, const ROOT::RVec<ROOT::RVecD> &lists) {
        std::vector<swage_column> columns;
        std::vector<int64_t> offsets(2 * arrays.size());
        for (size_t i = 0; i < numbers.size(); i++)
            columns.push_back({numbers[i].c_str(), SWAGE_CELL_FLOAT64, &cells[i], 0, nullptr, 0});
        for (size_t i = 0; i < arrays.size(); i++) {
            offsets[2 * i + 1] = static_cast<int64_t>(lists[i].size());
            columns.push_back({arrays[i].c_str(), SWAGE_CELL_FLOAT64, lists[i].data(), 0,
                               &offsets[2 * i], lists[i].size()});
        }
        swage_table table{};
        table.size = sizeof table;
        table.name = "the data frame";
        table.columns = columns.data();
        table.n_columns = columns.size();
        table.n_rows = 1;

        swage_batch *batch = batches.at(slot).get();
        swage_batch_clear(batch);
        check(swage_batch_add_rows(batch, &table, 0, 1));
        check(swage_batch_compute(batch));
        const char *reason = nullptr;
        const swage_outcome outcome = swage_batch_outcome(batch, 0, &reason);
        rows++;
        unmatched += outcome == SWAGE_EVENT_UNMATCHED;
        failed += outcome == SWAGE_EVENT_FAILED;
        Row row{ROOT::RVecD(results.size()), outcome, reason ? reason : ""};
        check(swage_sheet_fill(sheet.get(), batch, row.values.data(), 1));
        return row;
    }

    static void check(swage_status status) {
        if (status != SWAGE_OK)
            throw std::runtime_error(std::string("swage: ") + swage_error());
    }

  private:
    static constexpr unsigned warningRepeats = 5;

    // Calls a function that gives a new object through its last argument.
    template <typename T, typename Function, typename... Arguments>
    static std::shared_ptr<T> make(void (*release)(T *), Function create, Arguments... arguments) {
        T *object = nullptr;
        check(create(arguments..., &object));
        return std::shared_ptr<T>(object, release);
    }

    static void log(void *, swage_level, const char *message) { Warning("swage", "%s", message); }

    void addPoint(const std::string &name, const Point &values) {
        const auto point = make<swage_point>(swage_point_free, swage_point_new, run.get());
        check(swage_point_copy(point.get(), swage_run_point(run.get(), SWAGE_NUMERATOR)));
        for (const auto &[parameter, value] : values) {
            const size_t colon = parameter.rfind(':');
            if (colon == std::string::npos)
                throw std::runtime_error("swage: write the parameter '" + parameter +
                                         "' with its group, as in BtoCTauNu:T_qLlL");
            check(swage_point_set(point.get(), parameter.substr(0, colon).c_str(),
                                  parameter.substr(colon + 1).c_str(), value.real(), value.imag()));
        }
        check(swage_sheet_add_point(sheet.get(), name.c_str(), point.get()));
    }

    void listInputs() {
        swage_column_need *needs = nullptr;
        size_t n = 0;
        check(swage_table_needs(run.get(), &needs, &n));
        const std::shared_ptr<void> block(needs, swage_free);
        for (size_t i = 0; i < n; i++)
            if (needs[i].use != SWAGE_USE_ID)
                (needs[i].use == SWAGE_USE_ARRAY ? arrays : numbers).emplace_back(needs[i].name);
    }

    // The run comes first, so that it is freed last.
    std::shared_ptr<swage_run> run;
    std::shared_ptr<swage_sheet> sheet;
    std::vector<std::shared_ptr<swage_batch>> batches;
    std::atomic<unsigned long long> rows{0}, unmatched{0}, failed{0};
};

// The columns and their types are known only at run time, so ROOT compiles the expression that
// gathers them. `item` is the form of one of them, in which $ stands for its name.
inline std::string gather(ROOT::RDF::RNode &frame, const std::vector<std::string> &names,
                          const std::string &type, const std::string &item) {
    std::string items;
    for (const std::string &name : names) {
        if (!frame.HasColumn(name))
            throw std::runtime_error("swage: the card needs the column '" + name +
                                     "', which the data frame lacks");
        items += items.empty() ? "" : ", ";
        for (const char letter : item)
            items += letter == '$' ? name : std::string(1, letter);
    }
    return type + "(std::initializer_list<" + type + "::value_type>{" + items + "})";
}

// A frame's columns must have names that C++ accepts.
inline std::string identifier(std::string name) {
    const auto isOther = [](unsigned char letter) { return !std::isalnum(letter); };
    std::replace_if(name.begin(), name.end(), isOther, '_');
    return std::isdigit(static_cast<unsigned char>(name[0])) ? "_" + name : name;
}

} // namespace dataframe

// Returns the frame with the columns that `swage reweight --weights` would write for its rows.
//
// `card` is the path of a run card with a `Columns` section, or such a card's text. There is a
// double for each scheme, one called SCHEME_NAME for each of the `points`, and whatever the card's
// `Output` asks for. The integer `status` is 0 for ok, 1 for unmatched and 2 for failed. A row that
// has failed has NaN for its weights, and the string `reason` says why. Each new name starts with
// `prefix`, and has an underscore in the place of any character that C++ does not allow. The card's
// histograms are not filled.
//
// It works under implicit multithreading. A mistake is a std::runtime_error, and warnings go to
// ROOT's Warning.
inline ROOT::RDF::RNode Define(ROOT::RDF::RNode frame, const std::string &card,
                               const Points &points = {}, const std::string &prefix = "") {
    using namespace dataframe;
    const auto weigher = std::make_shared<Weigher>(card, points, frame.GetNSlots());
    // ROOT leaves columns of the form rdf..._ out of its lists and snapshots.
    const std::string inner = identifier("rdfswage" + prefix);
    const std::string numbers = inner + "numbers_", arrays = inner + "arrays_",
                      row = inner + "row_";
    frame = frame.Define(numbers, gather(frame, weigher->numbers, "ROOT::RVecD", "double($)"));
    frame = frame.Define(arrays, gather(frame, weigher->arrays, "ROOT::RVec<ROOT::RVecD>",
                                        "ROOT::RVecD($.begin(), $.end())"));
    frame = frame.DefineSlot(
        row,
        [weigher](unsigned slot, const ROOT::RVecD &cells, const ROOT::RVec<ROOT::RVecD> &lists) {
            return weigher->weigh(slot, cells, lists);
        },
        {numbers, arrays});
    for (size_t i = 0; i < weigher->results.size(); i++)
        frame = frame.Define(identifier(prefix + weigher->results[i]),
                             [i](const Row &results) { return results.values[i]; }, {row});
    frame = frame.Define(identifier(prefix + "reason"),
                         [](const Row &results) { return results.reason; }, {row});
    return frame.Define(identifier(prefix + "status"),
                        [](const Row &results) { return results.status; }, {row});
}

} // namespace swage

#endif
