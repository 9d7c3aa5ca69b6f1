#include "support/checkpoint.hpp"

#include <utility>

namespace rap {
namespace {

thread_local const Overtime* innermost_overtime = nullptr;

}  // namespace

Overtime::Overtime(Watch& watch, double grace)
    : watch_(watch), grace_(grace), outer_(std::exchange(innermost_overtime, this)) {}

Overtime::~Overtime() { innermost_overtime = outer_; }

void Overtime::enforce() const {
  watch_.enforce_after(grace_);
  if (outer_ != nullptr) outer_->enforce();
}

void checkpoint_now() {
  if (innermost_overtime != nullptr) innermost_overtime->enforce();
}

void checkpoint() {
  thread_local unsigned calls = 0;
  if (++calls % 128 == 0) checkpoint_now();
}

}  // namespace rap
