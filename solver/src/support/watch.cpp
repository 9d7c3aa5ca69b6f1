#include "support/watch.hpp"

#include <utility>

#include "support/reject.hpp"

namespace rap {
namespace {

constexpr std::size_t kWorkBetweenLooks = 1 << 14;

}  // namespace

Watch::Watch(Control control, std::size_t memory_limit)
    : control_(std::move(control)), memory_limit_(memory_limit) {
  if (!(control_.time_limit > 0)) reject("the time limit must be above 0 seconds");
}

void Watch::enforce() {
  next_look_ = work_ + kWorkBetweenLooks;
  if (const auto reason = poll()) throw Stopped{*reason};
  if (work_ > work_limit_) throw OutOfWork{};
}

std::optional<Status> Watch::poll() {
  if (control_.on_poll) control_.on_poll();
  if (control_.interrupt != nullptr && *control_.interrupt) return Status::interrupted;
  const double now = seconds();
  if (now >= control_.time_limit) return Status::time_limit;
  if (control_.on_progress && now >= progress_.seconds + 1) {
    progress_.seconds = now;
    control_.on_progress(progress_);
  }
  return std::nullopt;
}

void Watch::require(std::size_t bytes) const {
  if (held_ + bytes > memory_limit_) throw Stopped{Status::memory_limit};
}

Watch Watch::aside(double seconds) const {
  return Watch({std::clamp(seconds_left(), 1e-3, seconds), control_.interrupt, nullptr,
                control_.isolate_cbc, control_.on_poll});
}

Watch Watch::helper() const {
  Watch copy = *this;
  copy.control_.on_progress = nullptr;
  copy.control_.on_poll = nullptr;
  copy.memory_limit_ /= 2;
  copy.held_ /= 2;
  return copy;
}

}  // namespace rap
