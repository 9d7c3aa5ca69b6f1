#pragma once

#include <stdexcept>

namespace rap {

/// The caller's data or options break a rule; the message states which. Any other exception from
/// the library is an internal failure.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace rap
