#pragma once

// Reading, rechecking and writing have no partial result to give, and their public functions take
// no Control. They pass checkpoints instead, where their caller's watch can end them.

#include "support/watch.hpp"

namespace rap {

/// While it lives, a checkpoint on this thread throws Stopped once the watch has called for a stop
/// for `grace` seconds. Those around it stay in force.
class Overtime {
 public:
  Overtime(Watch& watch, double grace);
  Overtime(const Overtime&) = delete;
  Overtime& operator=(const Overtime&) = delete;
  ~Overtime();

  void enforce() const;

 private:
  Watch& watch_;
  double grace_;
  const Overtime* outer_;
};

/// For steps of some microseconds: only one call in many looks at the clock.
void checkpoint();
/// For longer steps.
void checkpoint_now();

}  // namespace rap
