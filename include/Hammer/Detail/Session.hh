// The run, and its settings. The class Hammer is built from this up, one job to a class.
#ifndef HAMMER_DETAIL_SESSION_HH
#define HAMMER_DETAIL_SESSION_HH

#include <Hammer/Detail/Version1.hh>
#include <Hammer/Tools/Pdg.hh>

#include <functional>
#include <utility>

namespace Hammer::detail {

class Session {
  public:
    Session(const Session &) = delete;
    Session &operator=(const Session &) = delete;

    void includeDecay(const Names &vertices) { addRule(swage_include, vertices); }
    void includeDecay(const std::string &vertex) { addRule(swage_include, {vertex}); }
    void includeDecay(std::initializer_list<std::string> vertices) {
        addRule(swage_include, vertices);
    }
    void forbidDecay(const Names &vertices) { addRule(swage_forbid, vertices); }
    void forbidDecay(const std::string &vertex) { addRule(swage_forbid, {vertex}); }
    void forbidDecay(std::initializer_list<std::string> vertices) {
        addRule(swage_forbid, vertices);
    }

    void addPurePSVertices(const std::set<std::string> &vertices, WTerm what = WTerm::NUMERATOR) {
        for (const std::string &vertex : vertices)
            logged(swage_add_phase_space(run(), sideOf(what), vertex.c_str()));
    }
    void clearPurePSVertices(WTerm what = WTerm::NUMERATOR) {
        swage_clear_phase_space(run(), sideOf(what));
    }

    void addFFScheme(const std::string &name, const std::map<std::string, std::string> &schemes) {
        std::vector<const char *> transitions, classes;
        for (const auto &[transition, parametrization] : schemes) {
            transitions.push_back(transition.c_str());
            classes.push_back(parametrization.c_str());
        }
        if (name == SWAGE_INPUT_SCHEME || has(SWAGE_LIST_SCHEMES, name))
            removeFFScheme(name);
        logged(swage_add_to_scheme(run(), name.c_str(), transitions.data(), classes.data(),
                                   schemes.size()));
    }
    void setFFInputScheme(const std::map<std::string, std::string> &schemes) {
        addFFScheme(SWAGE_INPUT_SCHEME, schemes);
    }
    void removeFFScheme(const std::string &name) {
        logged(swage_remove_scheme(run(), name.c_str()), Log::WARN);
    }
    Names getFFSchemeNames() const {
        const std::set<std::string> sorted = nameSet(SWAGE_LIST_SCHEMES);
        return {sorted.begin(), sorted.end()};
    }
    void showAvailableFFParams() const {
        for (const std::string &prefix : nameSet(SWAGE_LIST_PREFIXES))
            showAvailableFFParams(prefix);
    }
    void showAvailableFFParams(const std::string &prefix) const {
        if (!has(SWAGE_LIST_PREFIXES, prefix))
            return refuse("no form factors have the prefix '" + prefix + "'");
        std::string line = prefix + ":";
        for (const std::string &name : nameSet(SWAGE_LIST_PARAMETRIZATIONS, prefix.c_str()))
            line += " " + name;
        logger().info(line);
    }

    void setUnits(const std::string &name = "GeV") {
        require(swage_set_units(run(), name.c_str()));
    }
    void setOptions(const std::string &options) {
        read([&] { return swage_read_options_text(run(), options.c_str(), "setOptions"); });
    }
    void setHeader(const std::string &header) {
        read([&] { return swage_read_card_text(run(), header.c_str(), "setHeader"); });
    }
    void readCards(const std::string &headerFile, const std::string &optionFile) {
        read([&] { return swage_read_card(run(), headerFile.c_str()); });
        read([&] { return swage_read_options(run(), optionFile.c_str()); });
    }

    void saveHeaderCard(const std::string &file) const {
        write(file, takeText(swage_write_card, run()));
    }
    void saveOptionCard(const std::string &file, bool useDefault = false) const {
        const auto card = [this](const char *group, bool defaults) {
            return takeText(swage_write_options, run(), group,
                            defaults ? SWAGE_OPTIONS_DEFAULTS : 0);
        };
        // Reading the card back must not switch Hammer's behaviour off.
        std::string text = card(nullptr, useDefault);
        const std::string own = card("Swage", useDefault);
        write(file, text.replace(text.find(own), own.size(), card("Swage", false)));
    }
    void saveReferences(const std::string &file) const {
        write(file, takeText(swage_citations, run(), false));
    }

    // Not in Hammer: gives the physics of Hammer 1.4.1 wherever an option can, from the next
    // initRun on. SWAGE_HAMMER_PHYSICS=1.4.1 in the environment does so for every object.
    void usePhysicsOf141() { uses141_ = true; }

    // Not in Hammer: the run, for calls of the C API such as swage_template_new.
    swage_run *run() const { return run_.get(); }

  protected:
    // The options of the group Swage that give Hammer's behaviour.
    static constexpr std::pair<const char *, bool> behaviour[] = {
        {"Lenient", true},    {"FillUnmatched", true},      {"ExtraAmplitudes", false},
        {"Bystanders", true}, {"DenominatorWeights", true}, {"PartialSchemes", true}};

    Session() {
        swage_run *made = nullptr;
        require(swage_run_new(&made));
        run_.reset(made);
        Log::resetWarningCounters();
        swage_set_log(made, forward, &Log::getLog("Hammer.Swage"), SWAGE_DEBUG, 0);
        for (const auto &[name, value] : behaviour)
            setFlag("Swage", name, value);
        require<InitializationError>(swage_load_plugins(made, nullptr));
        copyTable("Masses", PID::instance().masses_);
        copyTable("Widths", PID::instance().widths_);
    }
    ~Session() = default;

    static swage_side sideOf(WTerm what) {
        if (what == WTerm::COMMON)
            return SWAGE_BOTH_SIDES;
        return what == WTerm::NUMERATOR ? SWAGE_NUMERATOR : SWAGE_DENOMINATOR;
    }

    Names names(swage_list list, const char *of = nullptr) const {
        Names found;
        while (const char *name = swage_name(run(), list, of, found.size()))
            found.emplace_back(name);
        return found;
    }
    std::set<std::string> nameSet(swage_list list, const char *of = nullptr) const {
        const Names found = names(list, of);
        return {found.begin(), found.end()};
    }
    bool has(swage_list list, std::string_view name, const char *of = nullptr) const {
        for (std::size_t i = 0; const char *each = swage_name(run(), list, of, i); i++)
            if (name == each)
                return true;
        return false;
    }

    bool flag(const char *group, const char *name) const {
        swage_value value{};
        require(swage_get_option(run(), group, name, &value, nullptr, nullptr));
        return value.numbers[0] != 0;
    }
    void setFlag(const char *group, const std::string &name, bool value) {
        logged(swage_set_flag(run(), group, name.c_str(), value));
    }

    // A change that filled histograms rule out waits until initRun has emptied them.
    void whenEmpty(std::function<swage_status()> change) {
        const swage_status status = change();
        if (status != SWAGE_STATE) {
            logged(status);
            return;
        }
        logger().warn(std::string(swage_error()) + "; the change waits for the next initRun");
        waiting_.push_back(std::move(change));
    }

    void start() {
        require<InitializationError>(swage_start(run()));
        started_ = true;
        followVersion();
        for (const auto &change : std::exchange(waiting_, {}))
            logged(change());
    }

  private:
    void followVersion() {
        if (uses141_) {
            applyPhysicsOf141(run());
        } else if (!lacksBroadDecay(run())) {
            if (std::exchange(droppedBroadDecay_, false))
                switchBroadDecay(run(), true);
        } else if (switchBroadDecay(run(), false)) {
            droppedBroadDecay_ = true;
            logger().warn("the input scheme has no form factors for the decay of the broad D1*, so "
                          "that decay has no amplitude, as in Hammer 1. To give it one, add "
                          "'D**1*D*Pi: PW' to all schemes");
        }
    }

    static void forward(void *log, swage_level level, const char *message) noexcept {
        try {
            static_cast<Log *>(log)->log(level, message);
        } catch (const std::exception &) { // it must not pass through C
        }
    }

    static void write(const std::string &file, const std::string &text) {
        swage_output *output = nullptr;
        if (!logged(swage_output_open(file.c_str(), &output)))
            return;
        const Owned<swage_output, swage_output_free> owned(output);
        if (logged(swage_output_write(output, text.data(), text.size())))
            logged(swage_output_commit(output));
    }

    void addRule(decltype(swage_include) add, const Names &vertices) {
        logged(add(run(), pointers(vertices).data(), vertices.size()));
    }

    void copyTable(const char *group, const PID::Changes &changes) {
        for (const auto &[code, value] : changes)
            logged(swage_set_real(run(), group, takeText(swage_vertex_string, &code, 1).c_str(),
                                  value));
    }

    PID::Changes ownTable(const char *group, decltype(swage_mass) lookUp) const {
        PID::Changes table;
        for (const std::string &name : names(SWAGE_LIST_OPTIONS, group))
            if (const PdgId code = std::abs(PID::instance().toPdgCode(name)))
                table[code] = lookUp(run(), code);
        return table;
    }

    static void share(const PID::Changes &before, const PID::Changes &now, PID::Changes &shared) {
        for (const auto &[code, value] : now)
            if (!before.count(code) || before.at(code) != value)
                shared[code] = value;
    }

    // The masses and widths that a card sets also go to PID, for the objects that are made later.
    template <class Reader> void read(Reader reader) {
        const PID::Changes masses = ownTable("Masses", swage_mass);
        const PID::Changes widths = ownTable("Widths", swage_width);
        require<InitializationError>(reader());
        if (uses141_ && started_)
            applyPhysicsOf141(run());
        share(masses, ownTable("Masses", swage_mass), PID::instance().masses_);
        share(widths, ownTable("Widths", swage_width), PID::instance().widths_);
    }

    Owned<swage_run, swage_run_free> run_;
    std::vector<std::function<swage_status()>> waiting_;
    bool uses141_ = environmentAsksFor141();
    bool started_ = false, droppedBroadDecay_ = false;
};

} // namespace Hammer::detail

#endif
