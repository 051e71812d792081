#ifndef HAMMER_DETAIL_VALUES_HH
#define HAMMER_DETAIL_VALUES_HH

#include <Hammer/Detail/Calls.hh>

#include <complex>
#include <type_traits>

namespace Hammer::detail {

// A vector of all values of a group, or a map of some. As one type with constructors for brace
// lists, it takes {1, 0} and {{"SM", 1}} alike, where two overloads would be ambiguous.
template <class T> struct Values {
    // A template, so that a literal 0 cannot pass for a name.
    struct Entry {
        template <class Name, class = std::enable_if_t<std::is_convertible_v<Name, std::string>>>
        Entry(const Name &key, T number) : name(key), value(number) {}
        template <class Name, class Number>
        Entry(const std::pair<Name, Number> &pair) : name(pair.first), value(pair.second) {}

        std::string name;
        T value;
    };

    Values() = default;
    Values(std::vector<T> all) : named(false), numbers(std::move(all)) {}
    Values(std::initializer_list<T> all) : named(false), numbers(all) {}
    Values(const std::map<std::string, T> &some) { take(some); }
    Values(std::initializer_list<Entry> some) { take(some); }

    bool named = true;
    Names names;
    std::vector<T> numbers;

  private:
    template <class Entries> void take(const Entries &entries) {
        for (const auto &[name, value] : entries) {
            names.push_back(name);
            numbers.push_back(value);
        }
    }
};

using Coefficients = Values<std::complex<double>>;
using Shifts = Values<double>;
using Numbers = std::vector<swage_complex>;

template <class T> Numbers numbersOf(const Values<T> &values) {
    Numbers result;
    result.reserve(values.numbers.size());
    for (const std::complex<double> z : values.numbers)
        result.push_back({z.real(), z.imag()});
    return result;
}

} // namespace Hammer::detail

#endif
