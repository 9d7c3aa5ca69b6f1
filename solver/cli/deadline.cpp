#include "deadline.hpp"

#include <algorithm>

#include "support/reject.hpp"

namespace rap::cli {
namespace {

double time_limit_of(const Arguments& arguments) {
  const double limit = arguments.number("time-limit").value_or(Control().time_limit);
  if (limit <= 0) reject("--time-limit: the time limit must be above 0 seconds");
  return limit;
}

}  // namespace

Deadline::Deadline(const Arguments& arguments, Control host)
    : host_(std::move(host)),
      watch_({.time_limit = time_limit_of(arguments),
              .interrupt = host_.interrupt,
              .on_poll = host_.on_poll}) {}

Control Deadline::control() {
  Control control = host_;
  control.time_limit = std::max(watch_.seconds_left(), 1e-9);
  // So that the time over counts from when the search sees an interrupt.
  control.on_poll = [this] { watch_.poll(); };
  return control;
}

ExactOptions Deadline::exact_options(const Arguments& arguments) {
  ExactOptions options{control()};
  options.memory_limit = arguments.size("memory-limit").value_or(options.memory_limit);
  return options;
}

std::string stopped_while(const Stopped& stopped, std::string_view doing) {
  return fmt::format("{} while {}",
                     stopped.reason == Status::interrupted ? "interrupted" : "the time limit came",
                     doing);
}

}  // namespace rap::cli
