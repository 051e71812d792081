// Between C++ and the C API: statuses, memory and lists.
#ifndef HAMMER_DETAIL_CALLS_HH
#define HAMMER_DETAIL_CALLS_HH

#include <Hammer/IndexTypes.hh>
#include <Hammer/Tools/Logging.hh>
#include <swage/swage.h>

#include <new>

namespace Hammer::detail {

using Names = std::vector<std::string>;

template <auto function> struct Release {
    template <class T> void operator()(T *memory) const { function(memory); }
};
template <class T, auto function = swage_free> using Owned = std::unique_ptr<T, Release<function>>;

inline Log &logger() { return Log::getLog("Hammer.Hammer"); }

[[gnu::cold]] inline void logFailure(swage_status status, int level) {
    if (status == SWAGE_NO_MEMORY)
        throw std::bad_alloc();
    logger().log(level, swage_error());
}

// For a mistake that Hammer only logs. Returns whether the call succeeded.
inline bool logged(swage_status status, int level = Log::ERROR) {
    if (status != SWAGE_OK)
        logFailure(status, level);
    return status == SWAGE_OK;
}

template <class Exception = Error> void require(swage_status status) {
    if (status == SWAGE_NO_MEMORY)
        throw std::bad_alloc();
    if (status != SWAGE_OK)
        throw Exception(swage_error());
}

// Logs an error, and gives 0, false or an empty container.
template <class Result = void> Result refuse(const std::string &message) {
    logger().error(message);
    return Result();
}

// The result of a function whose last argument gets a text.
template <class Function, class... Arguments>
std::string takeText(Function function, Arguments... arguments) {
    char *text = nullptr;
    require(function(arguments..., &text));
    return Owned<char>(text).get();
}

inline std::vector<const char *> pointers(const Names &names) {
    std::vector<const char *> result;
    result.reserve(names.size());
    for (const std::string &name : names)
        result.push_back(name.c_str());
    return result;
}

// A parent and its daughters.
using Vertex = std::pair<PdgId, std::vector<PdgId>>;

inline std::vector<PdgId> codesOf(const Vertex &vertex) {
    std::vector<PdgId> codes{vertex.first};
    codes.insert(codes.end(), vertex.second.begin(), vertex.second.end());
    return codes;
}

// What a string stands for. One that stands for nothing is warned of.
inline std::vector<Vertex> expand(const std::string &text,
                                  decltype(swage_expand_vertex) function = swage_expand_vertex) {
    std::int32_t *list = nullptr;
    std::vector<Vertex> vertices;
    if (!logged(function(text.c_str(), &list), Log::WARN))
        return vertices;
    const Owned<std::int32_t> owned(list);
    for (; *list; list++) {
        vertices.push_back({*list++, {}});
        while (*list)
            vertices.back().second.push_back(*list++);
    }
    return vertices;
}

// The same for the strings that an event loop asks for over and over. It lasts until the next call.
inline const std::vector<Vertex> &expandOften(const std::string &text) {
    static thread_local std::map<std::string, std::vector<Vertex>> known;
    if (const auto found = known.find(text); found != known.end())
        return found->second;
    if (known.size() >= 1000)
        known.clear();
    return known.emplace(text, expand(text)).first->second;
}

} // namespace Hammer::detail

#endif
