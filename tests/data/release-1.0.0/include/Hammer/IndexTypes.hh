#ifndef HAMMER_INDEXTYPES_HH
#define HAMMER_INDEXTYPES_HH

#include <Hammer/Exceptions.hh>

#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

namespace Hammer {

// That of the interface. swage_version() is the library's.
inline std::string version() { return "2.0.0"; }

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

enum class WTerm { COMMON, NUMERATOR, DENOMINATOR };

namespace detail {

struct GroupHash {
    std::size_t operator()(const EventUIDGroup &group) const {
        std::size_t hash = 0;
        for (const EventUID &event : group)
            for (const HashId id : event)
                hash = 31 * hash + id;
        return hash;
    }
};

} // namespace detail

template <class T> using EventIdGroupDict = std::unordered_map<EventUIDGroup, T, detail::GroupHash>;

} // namespace Hammer

#endif
