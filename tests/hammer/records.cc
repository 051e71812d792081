// The methods of Hammer::Hammer for histograms and records, and the buffers.
#include <iomanip>

#include "check.hh"

using namespace std;
using Hammer::EventUIDGroup, Hammer::IndexList, Hammer::IOBuffer, Hammer::IOBuffers;
using Hammer::PAction, Hammer::RecordType;

namespace {

// An event without a process, which has its base weight.
void fill(Hammer::Hammer &ham, const string &name, const Numbers &values, double weight) {
    ham.initEvent(weight);
    ham.fillEventHistogram(name, values);
    ham.processEvent();
}

// A decay to a tau in the first bin, its conjugate in the second, and no decay in the third.
struct Filled : Hammer::Hammer {
    Numbers weights;
    vector<::Hammer::EventUID> ids;

    explicit Filled(bool collapse = false) {
        addHistogram("h", {3}, false);
        keepErrorsInHistogram("h");
        if (collapse)
            collapseProcessesInHistogram("h");
        ::start(*this);
        const vector<Event> events = sample("dst-tau-isgw2");
        for (const Event &event : {events[0], events[1], Event()}) {
            ids.push_back({event.empty() ? 0 : processOf(event[0]).getId()});
            add(*this, event, 2);
            setEventHistogramBin("h", {static_cast<uint16_t>(weights.size())});
            processEvent();
            weights.push_back(getWeight("New"));
        }
    }
};

} // namespace

CASE(defining_histograms) {
    using Edges = vector<Numbers>;
    Hammer::Hammer ham;
    ham.addHistogram("plain", {2, 3});
    ham.addHistogram("ranged", {10}, false, {{0, 1}});
    ham.addHistogram("edges", {{1, 2, 4}}, true);
    ham.addHistogram("list", IndexList{4}, false);
    ham.addHistogram("lists", Edges{{0, 1}, {0, 1}}, false);
    ham.addHistogram("plain", {7}, false);
    CHECK(logs("plain") && ham.getHistogramShape("plain") == IndexList{4, 5});
    CHECK(ham.getHistogramBinEdges("plain") == Edges{{0, 1, 2}, {0, 1, 2, 3}});
    CHECK(ham.getHistogramBinEdges("ranged").at(0).back() == 0.9999999999999999);
    CHECK(ham.getHistogramBinEdges("edges") == Edges{{1, 2, 4}});
    CHECK(ham.histogramHasUnderOverFlows("edges") && !ham.histogramHasUnderOverFlows("list"));
    CHECK(ham.getHistogramShape("lists") == IndexList{1, 1});
    ham.addHistogram("bad", {2, 2}, true, {{0, 1}});
    CHECK(logs("bad"));
    ham.addHistogram("bad", {{2, 1}}, true);
    CHECK(logs("bad"));
    start(ham);
    CHECK(ham.getHistogram("list", "New").empty() && ham.getHistograms("list", "New").empty());
    ham.removeHistogram("list");
    CHECK(takeLog().empty() && ham.getHistogramShape("list").empty() && logs("list"));
    CHECK(ham.getHistogramBinEdges("list").empty() && !ham.histogramHasUnderOverFlows("list"));
    CHECK(logs("list") && ham.getHistogram("list", "New").empty() && logs("list"));
    ham.fillEventHistogram("list", {1});
    CHECK(logs("list"));
}

CASE(bins) {
    Hammer::Hammer ham;
    ham.addHistogram("flow", {2});
    ham.addHistogram("grid", {2, 3}, false);
    ham.addTotalSumOfWeights(false, true);
    start(ham);
    double weight = 0.5;
    for (const double x : {0., 1., 2., 2.5, nan("")})
        fill(ham, "flow", {x}, weight *= 2);
    const Hammer::IOHistogram bins = ham.getHistogram("flow", "New");
    CHECK(sums(bins) == Numbers{17, 2, 4, 8} && counts(bins) == Numbers{2, 1, 1, 1});
    CHECK(squares(bins) == Numbers(4));
    const auto [sum, square, n] = ham.getHistogram("Total Sum of Weights", "New").at(0);
    CHECK(sum == 31 && square == 341 && n == 5);

    fill(ham, "grid", {1.5, 3.5}, 1);
    ham.initEvent(3);
    ham.fillEventHistogram("grid", {0.5, 0.5});
    ham.fillEventHistogram("grid", {1.5, 0.5});
    ham.fillEventHistogram("grid", {9, 9});
    ham.setEventHistogramBin("flow", {0});
    ham.processEvent();
    CHECK(sums(ham.getHistogram("grid", "New")) == Numbers{0, 0, 0, 3, 0, 0});
    CHECK(ham.getHistogram("flow", "New").at(0).sumWi == 20);
    ham.createProjectedHistogram("grid", "rows", {1});
    CHECK(sums(ham.getHistogram("rows", "Var")) == Numbers{0, 3});
    ham.createProjectedHistogram("grid", "nothing", {0, 1});
    CHECK(logs("ERROR") && ham.getHistogram("grid", "Denominator").empty());
    takeLog();
    CHECK(ham.getHistogram("grid", "Unknown").empty() && logs("Unknown"));
    CHECK(ham.getHistogram("grid", "New", "Unknown").empty() && logs("Unknown"));
    ham.initRun();
    CHECK(ham.getHistogram("grid", "New").empty());
}

CASE(the_two_steps_of_an_event) {
    Hammer::Hammer ham;
    ham.addTotalSumOfWeights(true);
    start(ham);
    add(ham, sample("dst-tau-isgw2")[0]);
    ham.processEvent(PAction::HISTOGRAMS);
    CHECK(logs("no weights"));
    ham.processEvent(PAction::WEIGHTS);
    CHECK(ham.getHistogram("Total Sum of Weights", "New").empty());
    ham.processEvent(PAction::HISTOGRAMS);
    CHECK(near(sums(ham.getHistogram("Total Sum of Weights", "New")), {ham.getWeight("New")}));
}

CASE(groups_of_events) {
    const Filled ham, collapsed(true);
    const Numbers &w = ham.weights;
    const EventUIDGroup all(ham.ids.begin(), ham.ids.end());
    CHECK(near(sums(ham.getHistogram("h", "New")), w) && w[2] == 2);
    CHECK(near(squares(ham.getHistogram("h", "New")), {w[0] * w[0], w[1] * w[1], 4}));
    CHECK(ham.getHistogramEventIds("h", "New") == all && all.size() == 3);
    CHECK(collapsed.getHistogramEventIds("h", "New") == all);
    Hammer::EventIdGroupDict<Hammer::IOHistogram> groups = ham.getHistograms("h", "New");
    CHECK(groups.size() == 3 && near(sums(groups.at({ham.ids[1]})), {0, w[1], 0}));
    groups = collapsed.getHistograms("h", "New");
    CHECK(groups.size() == 2 && near(sums(groups.at({ham.ids[0], ham.ids[1]})), {w[0], w[1], 0}));
}

CASE(saving_histograms) {
    Filled ham;
    const EventUIDGroup first = {ham.ids[0]}, empty = {ham.ids[2]};
    CHECK(ham.saveHistogram("h").size() == 7 && ham.saveHistogram("h", "New").size() == 4);
    CHECK(ham.saveHistogram("h", "New", "").size() == 4);
    CHECK(ham.saveHistogram("h", first).size() == 3 && ham.saveHistogram("h", empty).size() == 3);
    CHECK(ham.saveHistogram("h", "New", first).size() == 2);
    CHECK(ham.saveHistogram("nothing").empty() && logs("nothing"));

    Hammer::Hammer reader;
    start(reader);
    IOBuffers records = ham.saveHistogram("h", "New", "", first);
    CHECK(reader.loadHistogram(records[1]).name.empty() && logs("definition"));
    CHECK(reader.loadHistogramDefinition(records[1]).empty() && logs("kind"));
    CHECK(reader.loadHistogram(records[0]).eventGroupId.empty() && logs("kind"));
    CHECK(reader.loadHistogramDefinition(records[0]) == "h");
    const Hammer::HistoInfo info = reader.loadHistogram(records[1]);
    const auto &[name, scheme, specialization, group] = info;
    CHECK(name == "h" && scheme == "New" && specialization.empty() && group == first);
    load(reader, ham.saveHistogram(Hammer::HistoInfo{"h", "New", "", empty}));
    load(reader, ham.saveHistogram(info));
    CHECK(near(sums(reader.getHistogram("h", "New")), {ham.weights[0], 0, 2}));
    load(reader, ham.saveHistogram("h"), true);
    CHECK(near(sums(reader.getHistogram("h", "New")), {2 * ham.weights[0], ham.weights[1], 4}));
    CHECK(counts(reader.getHistogram("h", "New")) == Numbers{2, 1, 2});

    const IOBuffers spanning = Filled(true).saveHistogram("h", "New", {ham.ids[0], ham.ids[1]});
    THROWS(Hammer::Error, reader.loadHistogram(spanning.at(1), true));
    reader.removeHistogram("h");
    reader.addHistogram("h", {4}, false);
    CHECK(reader.loadHistogramDefinition(records[0], true).empty() && logs("ERROR"));
    records[0].start[records[0].length / 2] ^= 1;
    CHECK(reader.loadHistogramDefinition(records[0]).empty() && logs("damaged"));
}

CASE(headers) {
    const Event event = sample("dst-mu-cln")[0];
    Hammer::Hammer ham, more, conflicting, reader;
    ham.includeDecay("BD*TauNu");
    start(ham);
    more.addFFScheme("More", {{"BD*", "CLN"}});
    conflicting.addFFScheme("New", {{"BD*", "CLN"}});
    CHECK(!reader.loadRunHeader(ham.saveRates()) && logs("kind"));
    CHECK(reader.loadRunHeader(ham.saveRunHeader()));
    reader.initRun();
    CHECK(reader.getFFSchemeNames() == ham.getFFSchemeNames() && add(reader, event)[0] == 0);
    CHECK(!reader.loadRunHeader(conflicting.saveRunHeader(), true) && logs("New"));
    CHECK(reader.loadRunHeader(more.saveRunHeader(), true));
    reader.initRun();
    CHECK(reader.getFFSchemeNames() == vector<string>{"More", "New", "Var"});
    CHECK(near(weigh(reader, event, "New"), Reference(card).weight(event, "New")));

    // A header of the C API does not take Hammer's behaviour away.
    swage_record record{};
    must(swage_save_header(Reference(card).run, &record));
    CHECK(reader.loadRunHeader({RecordType::HEADER, static_cast<uint32_t>(record.size),
                                static_cast<uint8_t *>(record.bytes)}));
    swage_free(record.bytes);
    reader.addTotalSumOfWeights();
    reader.initRun();
    CHECK(weigh(reader, {}, "Denominator") == 1);
    CHECK(sums(reader.getHistogram("Total Sum of Weights", "New")) == Numbers{1});
}

CASE(events_and_rates) {
    const Event event = {sample("dst-tau-isgw2")[0][0], sample("dst-mu-cln")[0][0]};
    Hammer::Hammer ham, more, reader;
    start(ham);
    more.addFFScheme("More", {{"BD*", "CLN"}});
    more.setFFInputScheme({{"BD*", "ISGW2"}});
    more.initRun();
    for (Hammer::Hammer *each : {&ham, &more}) {
        add(*each, event, 2);
        each->processEvent();
        CHECK(reader.loadRunHeader(each->saveRunHeader(), true));
    }
    reader.addHistogram("h", {2}, false);
    reader.initRun();
    CHECK(!reader.loadEventWeights(ham.saveRates()) && logs("kind"));
    reader.initEvent();
    reader.fillEventHistogram("h", {1.5});
    CHECK(reader.loadEventWeights(ham.saveEventWeights()));
    CHECK(reader.loadEventWeights(more.saveEventWeights(), true));
    CHECK(!reader.loadEventWeights(more.saveEventWeights(), true) && logs("ERROR"));
    reader.processEvent();
    CHECK(near(reader.getWeight("New"), ham.getWeight("New")));
    CHECK(near(sums(reader.getHistogram("h", "More")), {0, more.getWeight("More")}));

    const char *vertex = "B0D*-TauNu";
    CHECK(!reader.loadRates(ham.saveRunHeader()) && logs("kind"));
    CHECK(reader.loadRates(ham.saveRates()) && reader.loadRates(more.saveRates(), true));
    CHECK(near(reader.getRate(vertex, "New"), ham.getRate(vertex, "New")));
    CHECK(near(reader.getRate(vertex, "More"), more.getRate(vertex, "More")));
    CHECK(reader.loadRates(more.saveRates()) && reader.getRate(vertex, "New") == 0 && logs("New"));
    more.setOptions("BtoD*CLN: {RhoSq: 1.5}");
    more.initRun();
    add(more, event);
    CHECK(!reader.loadRates(more.saveRates(), true) && logs("ERROR"));

    reader.includeDecay("BD*MuNu");
    reader.initRun();
    CHECK(reader.loadEventWeights(ham.saveEventWeights()));
    CHECK(near(reader.getWeight("New"), ham.getWeight("New", {{"BD*MuNu"}})));
}

CASE(general_weights_in_records) {
    const Event event = sample("dst-tau-isgw2")[0];
    Hammer::Hammer ham, reader;
    ham.createWCSpecialization("Fixed", "BtoCTauNu");
    ham.applyWCSpecializationInWeights("Fixed");
    ham.saveEventGeneralWeights();
    start(ham);
    reader.loadRunHeader(ham.saveRunHeader());
    reader.initRun();
    const double weight = weigh(ham, event, "New");
    CHECK(reader.loadEventWeights(ham.saveEventWeights()) && near(reader.getWeight("New"), weight));
    ham.saveEventGeneralWeights(false);
    CHECK(near(weigh(ham, event, "New"), weight) &&
          reader.loadEventWeights(ham.saveEventWeights()));
    CHECK(near(reader.getWeight("New", "Fixed"), weight));
    THROWS(exception, reader.getWeight("New"));
}

CASE(buffers) {
    Filled ham;
    IOBuffers saved = ham.saveHistogram("h", "New");
    IOBuffers records = std::move(saved);
    static_assert(!is_copy_constructible_v<IOBuffers> && is_aggregate_v<IOBuffer>);
    static_assert(is_trivially_destructible_v<IOBuffer>);
    CHECK(records.front().kind == 'd' && records.back().kind == 'h' && !records.empty());
    CHECK(&*records.rbegin() == &records[3] && &*records.cbegin() == &records.at(0));
    CHECK(records.end() - records.begin() == 4 && records.rend() - records.rbegin() == 4);
    THROWS(out_of_range, (void)records.at(4));
    stringstream stream, same;
    stream << records << ham.saveRunHeader();
    records.save(same);
    ham.saveRunHeader().save(same);
    const string bytes = stream.str();
    CHECK(bytes == same.str() && bytes[0] == 'd');
    CHECK(uint8_t(bytes[1]) + 256u * uint8_t(bytes[2]) == records[0].length);
    records.clear();
    CHECK(records.size() == 0);

    IOBuffer buf;
    CHECK(buf.kind == RecordType::UNDEFINED && buf.length == 0 && !buf.start);
    buf.init(100000);
    const uint8_t *const memory = buf.start;
    Hammer::Hammer reader;
    start(reader);
    buf.load(stream);
    CHECK(reader.loadHistogramDefinition(buf) == "h");
    stringstream copy;
    copy << ham.saveRunHeader() << buf;
    while (stream >> buf && buf.kind == RecordType::HISTOGRAM) {
        reader.loadHistogram(buf);
        copy << buf;
    }
    CHECK(buf.start == memory && buf.length == 100000 && buf.kind == RecordType::HEADER);
    CHECK(near(sums(reader.getHistogram("h", "New")), ham.weights));
    CHECK(!(stream >> buf) && buf.kind == RecordType::UNDEFINED && !buf.start && !buf.length);
    ofstream("copy.dat", ios::binary) << copy.str();
    must(swage_load_file(reader.run(), "copy.dat", nullptr, false));
    CHECK(near(sums(reader.getHistogram("h", "New")), ham.weights));

    stringstream cut(bytes.substr(0, 20)), text("Text");
    CHECK(!(cut >> buf) && buf.kind == RecordType::UNDEFINED && logs("ends within"));
    CHECK(!(text >> buf) && buf.kind == RecordType::UNDEFINED && logs("no record"));

    // As through the branches of a tree, of which a program need not read the length.
    Hammer::RootIOBuffer branch;
    branch.init(10000);
    add(ham, sample("dst-tau-isgw2")[0]);
    ham.processEvent();
    const IOBuffer event = ham.saveEventWeights();
    branch = event;
    CHECK(branch.kind == 'e' && branch.length == event.length && branch.maxLength == 10000);
    CHECK(reader.loadEventWeights({RecordType::EVENT, branch.maxLength, branch.start}));
    CHECK(near(reader.getWeight("New"), ham.getWeight("New")));
    branch.maxLength = 10;
    THROWS(out_of_range, branch = event);
    delete[] branch.start;
}

// Writes the bins of hammer.dat for each point in points.txt, which has lines of coefficients.
CASE(a_file_of_hammer) {
    Hammer::Hammer ham;
    ifstream file("hammer.dat", ios::binary), points("points.txt");
    IOBuffer buf{RecordType::UNDEFINED, 0ul, nullptr};
    CHECK(file >> buf && ham.loadRunHeader(buf));
    ham.initRun();
    CHECK(file >> buf && ham.loadHistogramDefinition(buf) == "mmiss2_q2_el");
    file >> buf;
    const Hammer::HistoInfo info = ham.loadHistogram(buf);
    CHECK(info.eventGroupId == EventUIDGroup{{18446170641623186920u}} && !(file >> buf));
    CHECK(ham.getHistogramShape(info.name) == IndexList{4, 2, 5});
    ofstream bins("bins.txt");
    for (string line, name; getline(points, line); bins << '\n') {
        ham.resetWilsonCoefficients("BtoCTauNu");
        istringstream words(line);
        for (complex<double> value; words >> name >> value;)
            ham.setWilsonCoefficients("BtoCTauNu", {{name, value}});
        for (const Hammer::BinContents &bin : ham.getHistogram(info.name, info.scheme))
            bins << setprecision(17) << bin.sumWi << ' ' << bin.sumWi2 << ' ' << bin.n << ' ';
    }
}
