// Records, their streams, and the contents of histograms.
#ifndef HAMMER_TOOLS_IOTYPES_HH
#define HAMMER_TOOLS_IOTYPES_HH

#include <Hammer/Detail/Calls.hh>

#include <fstream>
#include <limits>
#include <string_view>
#include <utility>

namespace Hammer {

// The kind of a record is a char in version 2 and an enumeration in version 1. This converts to and
// from both.
class RecordType {
  public:
    enum Kind : char {
        UNDEFINED = 'u',
        HEADER = SWAGE_RECORD_HEADER,
        EVENT = SWAGE_RECORD_EVENTS,
        HISTOGRAM = SWAGE_RECORD_HISTOGRAM,
        RATE = SWAGE_RECORD_RATES,
        HISTOGRAM_DEFINITION = SWAGE_RECORD_DEFINITION
    };

    constexpr RecordType(char kind = UNDEFINED) : kind_(kind) {}
    constexpr operator char() const { return kind_; }

  private:
    char kind_;
};

inline constexpr RecordType::Kind UNDEFINED = RecordType::UNDEFINED, HEADER = RecordType::HEADER,
                                  EVENT = RecordType::EVENT, HISTOGRAM = RecordType::HISTOGRAM,
                                  RATE = RecordType::RATE,
                                  HISTOGRAM_DEFINITION = RecordType::HISTOGRAM_DEFINITION;

struct BinContents {
    double sumWi = 0, sumWi2 = 0;
    std::size_t n = 0;
};

using IOHistogram = std::vector<BinContents>;

struct HistoInfo {
    std::string name, scheme, specialization;
    EventUIDGroup eventGroupId;
};

// One record. In a stream it is its kind, its length as a little-endian u32, and its bytes.
// What `init` and `load` allocate is for the caller to delete[].
struct IOBuffer {
    char kind = UNDEFINED;
    std::uint32_t length = 0;
    std::uint8_t *start = nullptr;

    void init(std::size_t size) {
        if (size > std::numeric_limits<std::uint32_t>::max())
            throw RangeError("a record cannot have 4 GiB or more");
        start = new std::uint8_t[size]();
        length = static_cast<std::uint32_t>(size);
    }

    void save(std::ostream &stream) const {
        if (kind == UNDEFINED)
            return;
        stream.put(kind);
        for (int shift = 0; shift < 32; shift += 8)
            stream.put(static_cast<char>(length >> shift));
        stream.write(reinterpret_cast<const char *>(start), length);
    }

    // Memory that is large enough is reused, and `length` then stays its capacity.
    // At the end of the stream, the kind becomes UNDEFINED and the memory is freed.
    void load(std::istream &stream) {
        if (stream.get(kind) && readBody(stream))
            return;
        delete[] start;
        *this = {};
    }

  private:
    bool readBody(std::istream &stream) {
        if (std::string_view("bedhr").find(kind) == std::string_view::npos) {
            stream.setstate(std::ios::failbit);
            return detail::refuse<bool>("no record starts at this place of the stream");
        }
        std::uint32_t size = 0;
        for (int shift = 0; shift < 32; shift += 8)
            size |= static_cast<std::uint32_t>(stream.get()) << shift;
        if (stream && size == 0) {
            stream.setstate(std::ios::failbit);
            return detail::refuse<bool>("the stream has a record without bytes");
        }
        if (stream && (!start || size > length)) {
            delete[] std::exchange(start, new std::uint8_t[size]);
            length = size;
        }
        return stream.read(reinterpret_cast<char *>(start), size) ||
               detail::refuse<bool>("the stream ends within a record");
    }
};

namespace detail {

class Records;

inline IOBuffer view(const swage_record &record) {
    if (record.size > std::numeric_limits<std::uint32_t>::max())
        throw RangeError("a record cannot have 4 GiB or more");
    return {static_cast<char>(record.kind), static_cast<std::uint32_t>(record.size),
            static_cast<std::uint8_t *>(record.bytes)};
}

} // namespace detail

// A list of records that owns their bytes.
class IOBuffers : private std::vector<IOBuffer> {
    using List = std::vector<IOBuffer>;

  public:
    IOBuffers() = default;
    IOBuffers(IOBuffers &&) = default;
    IOBuffers &operator=(IOBuffers &&) = default;

    using List::at, List::back, List::empty, List::front, List::size, List::operator[];
    using List::begin, List::cbegin, List::cend, List::end;
    using List::const_iterator, List::const_reverse_iterator, List::iterator,
        List::reverse_iterator, List::value_type;
    using List::crbegin, List::crend, List::rbegin, List::rend;

    void clear() { *this = IOBuffers(); }
    void save(std::ostream &stream) const {
        for (const IOBuffer &buffer : *this)
            buffer.save(stream);
    }

  private:
    friend class detail::Records;

    IOBuffers(const swage_record *records, std::size_t n) {
        for (std::size_t i = 0; i < n; i++)
            bytes_.emplace_back(records[i].bytes);
        for (std::size_t i = 0; i < n; i++)
            push_back(detail::view(records[i]));
    }

    std::vector<detail::Owned<void>> bytes_;
};

// A record in memory of a fixed size, for the branches of a ROOT tree.
struct RootIOBuffer {
#ifdef SWAGE_HAMMER_141_TYPES // ROOT's Char_t and Int_t, where version 2 has unsigned members
    using Kind = char;
    using Length = std::int32_t;
#else
    using Kind = std::uint8_t;
    using Length = std::uint32_t;
#endif
    Kind kind = UNDEFINED;
    Length length = 0, maxLength = 0;
    std::uint8_t *start = nullptr;

    void init(std::size_t maxSize) {
        if (maxSize > std::size_t{std::numeric_limits<Length>::max()})
            throw RangeError("a record in a ROOT tree cannot be so long");
        start = new std::uint8_t[maxSize]();
        maxLength = static_cast<Length>(maxSize);
        length = 0;
    }

    RootIOBuffer &operator=(const IOBuffer &buffer) {
        if (std::int64_t{buffer.length} > maxLength)
            throw std::out_of_range("the record does not fit into the RootIOBuffer");
        kind = buffer.kind;
        length = static_cast<Length>(buffer.length);
        std::copy_n(buffer.start, length, start);
        return *this;
    }
};

inline std::ostream &operator<<(std::ostream &stream, const IOBuffer &buffer) {
    buffer.save(stream);
    return stream;
}

inline std::ostream &operator<<(std::ostream &stream, const IOBuffers &buffers) {
    buffers.save(stream);
    return stream;
}

inline std::istream &operator>>(std::istream &stream, IOBuffer &buffer) {
    buffer.load(stream);
    return stream;
}

} // namespace Hammer

#endif
