#pragma once

#include "command_line.hpp"
#include "rap/exact.hpp"
#include "support/checkpoint.hpp"

namespace rap::cli {

/// Holds a whole command to its time limit and interrupt, from reading to writing. While it lives,
/// work that has no partial result throws Stopped rather than run a second over.
class Deadline {
 public:
  /// `host` has the interrupt and the callbacks.
  Deadline(const Arguments& arguments, Control host);

  /// Reading gets less time over, as all else is still to come.
  [[nodiscard]] Overtime while_reading() { return {watch_, 0.15}; }
  /// For a search, with the time that is left.
  [[nodiscard]] Control control();
  [[nodiscard]] ExactOptions exact_options(const Arguments& arguments);

 private:
  Control host_;
  Watch watch_;
  Overtime overtime_{watch_, 0.85};
};

/// Such as "the time limit came while reading".
std::string stopped_while(const Stopped& stopped, std::string_view doing);

}  // namespace rap::cli
