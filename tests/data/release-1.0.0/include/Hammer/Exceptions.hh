#ifndef HAMMER_EXCEPTIONS_HH
#define HAMMER_EXCEPTIONS_HH

#include <stdexcept>
#include <string>

namespace Hammer {

struct Error : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct IndexLabelError : Error {
    using Error::Error;
};

struct RangeError : Error {
    using Error::Error;
};

struct NumericalError : Error {
    using Error::Error;
};

struct PhaseSpaceError : Error {
    using Error::Error;
};

struct InitializationError : Error {
    using Error::Error;
};

} // namespace Hammer

#endif
