#ifndef HAMMER_INDEXTYPES_HH
#define HAMMER_INDEXTYPES_HH

#include <Hammer/Config/HammerConfig.hh>
#include <Hammer/Exceptions.hh>

#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

namespace Hammer {

// That of the interface. swage_version() is the library's.
inline std::string version() { return HAMMER_VERSION; }

using PdgId = int;
using HashId = std::size_t;
using ProcessUID = std::size_t;
using VertexUID = std::size_t;
using ParticleIndex = std::size_t;
using ParticleIndices = std::vector<ParticleIndex>;
using IndexType = std::uint16_t;
using IndexList = std::vector<IndexType>;
using EventUID = std::set<HashId>;
using EventUIDGroup = std::set<EventUID>;
using UniqueParticleIndices = std::set<ParticleIndex>;
using VertexUIDSet = std::set<VertexUID>;
using SchemeName = std::string;
using SchemeNameList = std::vector<SchemeName>;
template <class T> using SchemeDict = std::map<SchemeName, T>;
template <class T> using VertexIdDict = std::map<VertexUID, T>;
template <class T> using ProcIdDict = std::map<ProcessUID, T>;

enum class WTerm { COMMON, NUMERATOR, DENOMINATOR };

namespace detail {

struct GroupHash {
    std::size_t operator()(const EventUID &event) const { return (*this)(EventUIDGroup{event}); }
    std::size_t operator()(const EventUIDGroup &group) const {
        std::size_t hash = 0;
        for (const EventUID &event : group)
            for (const HashId id : event)
                hash = 31 * hash + id;
        return hash;
    }
};

} // namespace detail

template <class T> using EventIdDict = std::unordered_map<EventUID, T, detail::GroupHash>;
template <class T> using EventIdGroupDict = std::unordered_map<EventUIDGroup, T, detail::GroupHash>;

} // namespace Hammer

#endif
