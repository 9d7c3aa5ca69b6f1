#pragma once

#include "questions/budget.hpp"

namespace rap {

/// Closes in on the least limit that reaches a loss, between one that is too little and one that is
/// enough. The best loss only falls as the limit rises, and its logarithm is nearly a straight
/// line, so the secant through the last two tries says where to look.
class Bracket {
 public:
  Bracket(const Budget& budget, double wanted_loss);

  [[nodiscard]] bool is_closed() const { return too_little_ >= just_below(enough_); }
  /// No design that reaches the loss uses less.
  [[nodiscard]] Amount least_hopeful() const;
  [[nodiscard]] Amount next() const;
  /// In place of a limit that is too close to the answer to tell; it may be the same.
  [[nodiscard]] Amount beside(Amount limit) const;

  /// `limit` is what the design uses, if it is enough.
  void record(Amount limit, bool is_enough, double loss);

 private:
  struct Probe {
    double limit = 0;
    double excess = kInfinity;  // Of the logarithm of the loss.
  };

  [[nodiscard]] bool is_open() const { return enough_ > budget_.most(); }
  /// A limit that is lower by so many times the gap that may be left.
  [[nodiscard]] Amount lowered(Amount limit, double gaps) const;
  [[nodiscard]] Amount just_below(Amount limit) const;
  /// Whatever the losses say.
  [[nodiscard]] Amount safe_step() const;

  const Budget& budget_;
  double gap_;  // Relative. Only where r is chosen can a design cost a little less without end.
  double log_wanted_;
  Amount too_little_;
  Amount enough_;
  Probe before_;
  Probe last_;
  int tries_ = 0;
  int stalls_ = 0;
  int misses_ = 0;  // In a row.
};

}  // namespace rap
