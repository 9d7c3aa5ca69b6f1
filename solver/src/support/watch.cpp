#include "support/watch.hpp"

#include <utility>

#include "support/reject.hpp"

namespace rap {
namespace {

constexpr std::size_t kWorkBetweenLooks = 1 << 14;

}  // namespace

Watch::Step::Step(Watch& watch, Method method)
    : watch_(watch),
      outer_(watch.logbook_.running()),
      method_(outer_ && !is_on_route(*outer_) ? *outer_ : method) {
  if (outer_ == method_) return;
  watch.logbook_.start(method);
  watch.logbook_.turn_to(method, watch.work_, watch.seconds());
}

Watch::Step::~Step() {
  if (outer_ == method_) return;
  watch_.logbook_.turn_to(outer_, watch_.work_, watch_.seconds());
  if (std::uncaught_exceptions() == exceptions_) watch_.logbook_.credit(method_);
}

Watch::Watch(Control control, std::size_t memory_limit, const Tuning* tuning)
    : control_(std::move(control)),
      tuning_(tuning != nullptr ? tuning : &kDefaultTuning),
      memory_limit_(memory_limit) {
  if (!(control_.time_limit > 0)) reject("the time limit must be above 0 seconds");
}

void Watch::enforce() {
  next_look_ = std::min(work_ + kWorkBetweenLooks, work_limit_ + 1);
  if (const auto reason = poll()) throw Stopped{*reason};
  if (work_ > work_limit_) throw OutOfWork{};
}

std::optional<Status> Watch::poll() {
  if (control_.on_poll) control_.on_poll();
  const double now = seconds();
  const bool interrupted = control_.interrupt != nullptr && *control_.interrupt;
  if (interrupted || now >= control_.time_limit - reserved_) {
    stopped_at_ =
        std::min({stopped_at_, interrupted ? now : control_.time_limit, control_.time_limit});
    return interrupted ? Status::interrupted : Status::time_limit;
  }
  const std::optional<double> found = companion_ ? companion_() : std::nullopt;
  if (control_.on_progress && now >= progress_.seconds + 1) {
    progress_.seconds = now;
    control_.on_progress({now, std::max(progress_.reliability, found), progress_.upper_bound});
  }
  return std::nullopt;
}

void Watch::enforce_after(double grace) {
  if (const auto reason = poll(); reason && seconds() >= stopped_at_ + grace)
    throw Stopped{*reason};
}

void Watch::require(std::size_t bytes) const {
  if (held_ + bytes > memory_limit_) throw Stopped{Status::memory_limit};
}

Watch Watch::aside(double seconds) const {
  return Watch({std::max(std::min(seconds_left(), seconds), 1e-3), control_.interrupt, nullptr,
                control_.isolate_cbc, control_.on_poll},
               memory_limit_, tuning_);
}

Watch Watch::helper() const {
  Watch copy = *this;
  copy.control_.on_progress = nullptr;
  copy.control_.on_poll = nullptr;
  copy.companion_ = nullptr;
  copy.memory_limit_ /= 2;
  copy.held_ /= 2;
  return copy;
}

}  // namespace rap
