#ifndef HAMMER_TOOLS_LOGGING_HH
#define HAMMER_TOOLS_LOGGING_HH

#include <algorithm>
#include <atomic>
#include <ctime>
#include <iostream>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <unistd.h>

namespace Hammer {

// Named loggers that write to standard output. A setting holds for all names that start with the
// given one. The library's own messages come from "Hammer.Swage".
class Log {
  public:
    enum Level {
        TRACE = 0,
        DEBUG = 10,
        INFO = 20,
        WARN = 30,
        WARNING = 30,
        ERROR = 40,
        CRITICAL = 50,
        ALWAYS = 50
    };
    using LevelMap = std::map<std::string, int>;

    static Log &getLog(const std::string &name) {
        const Lock lock(shared().mutex);
        std::unique_ptr<Log> &log = shared().logs[name];
        if (!log)
            log.reset(new Log(name));
        return *log;
    }

    static void setLevel(const std::string &name, int level) { set(shared().levels, name, level); }
    static void setLevels(const LevelMap &levels) {
        for (const auto &[name, level] : levels)
            setLevel(name, level);
    }
    static void setWarningMaxCount(const std::string &name, int count) {
        set(shared().caps, name, count);
    }
    static void resetWarningCounters() {
        const Lock lock(shared().mutex);
        for (const auto &entry : shared().logs)
            entry.second->warnings_ = 0;
    }
    static void setShowTimestamp(bool show = true) { shared().timestamp = show; }
    static void setShowLevel(bool show = true) { shared().level = show; }
    static void setShowLoggerName(bool show = true) { shared().name = show; }
    static void setUseColors(bool use = true) { shared().colors = use; }

    // For threads to hold while they write with `log << level << ...`. The methods need no guard.
    static std::mutex &guard() { return shared().guard; }

    int getLevel() const { return find(shared().levels, INFO); }
    bool isActive(int level) const { return level >= getLevel(); }

    void log(int level, const std::string &message) {
        const Lock lock(shared().mutex);
        (*this << level) << message << '\n' << std::flush;
    }
    void trace(const std::string &message) { log(TRACE, message); }
    void debug(const std::string &message) { log(DEBUG, message); }
    void info(const std::string &message) { log(INFO, message); }
    void warn(const std::string &message) { log(WARN, message); }
    void error(const std::string &message) { log(ERROR, message); }

    // Starts a line, and gives the stream to go on with.
    std::ostream &operator<<(int level) {
        static thread_local std::ostream nowhere(nullptr);
        const Lock lock(shared().mutex);
        if (!isActive(level) || (level == WARN && warnings_++ >= find(shared().caps, 10)))
            return nowhere;
        return std::cout << heading(level);
    }

  private:
    using Lock = std::lock_guard<std::recursive_mutex>;

    struct Shared {
        std::recursive_mutex mutex;
        std::mutex guard;
        std::map<std::string, std::unique_ptr<Log>> logs;
        LevelMap levels, caps;
        std::atomic<bool> timestamp{false}, level{true}, name{true}, colors{true};
    };

    explicit Log(std::string name) : name_(std::move(name)) {}

    static Shared &shared() {
        static Shared state;
        return state;
    }

    // The new setting replaces those of longer names, so the longest that fits is the latest.
    static void set(LevelMap &settings, const std::string &name, int value) {
        const Lock lock(shared().mutex);
        for (auto at = settings.begin(); at != settings.end();)
            at = at->first.rfind(name, 0) == 0 ? settings.erase(at) : std::next(at);
        settings[name] = value;
    }

    int find(const LevelMap &settings, int value) const {
        const Lock lock(shared().mutex);
        for (const auto &[start, setting] : settings)
            if (name_.rfind(start, 0) == 0)
                value = setting;
        return value;
    }

    std::string heading(int level) const {
        static const char *const names[] = {"TRACE", "DEBUG", "INFO", "WARN", "ERROR", "CRITICAL"};
        static const char *const colors[] = {"36", "34", "32", "33", "31", "31"};
        const int index = std::clamp(level / 10, 0, 5);
        std::string text = shared().name ? name_ + ": " : "";
        if (shared().level)
            text += std::string(names[index]) + "  ";
        if (shared().timestamp) {
            const std::time_t now = std::time(nullptr);
            std::tm local{};
            char stamp[32];
            text.append(stamp,
                        std::strftime(stamp, sizeof stamp, "%F %T  ", localtime_r(&now, &local)));
        }
        if (shared().colors && isatty(STDOUT_FILENO))
            return std::string("\033[") + colors[index] + "m" + text + "\033[0m";
        return text;
    }

    std::string name_;
    long long warnings_ = 0;
};

} // namespace Hammer

#endif
