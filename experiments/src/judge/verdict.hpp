#pragma once

#include <array>
#include <string>

#include "judge/printed.hpp"
#include "judge/rating.hpp"

namespace rap::experiment {

enum class Verdict {
  optimal,
  new_best,
  feasible,
  value_off,
  rounding,
  infeasible,
  possible,
  impossible,
  no_design
};
inline constexpr auto kVerdictNames =
    std::to_array<std::string_view>({"optimal", "new best", "feasible", "value off", "rounding",
                                     "infeasible", "possible", "impossible", "no design"});

inline std::string_view to_string(Verdict verdict) {
  return kVerdictNames.at(static_cast<std::size_t>(verdict));
}

/// What a run gave, or a paper printed for it.
struct Answer {
  std::optional<GivenDesign> design{};
  std::optional<Printed> claimed{};  ///< Its reliability.
};

struct Judgement {
  Verdict verdict = Verdict::no_design;
  std::optional<double> reliability{};   ///< Ours, of the design, feasible or not.
  std::optional<Objective> objective{};  ///< Only of a feasible design.
  bool hit = false;                      ///< The design is optimal, whatever was claimed.
  bool beats_proof = false;              ///< Which is a fault of ours.
  std::string note{};
  bool misstates = false;  ///< Beside `rounding`: no rounding of r explains the claimed value.

  /// Whether what was printed is wrong.
  [[nodiscard]] bool is_false() const {
    return misstates || verdict == Verdict::value_off || verdict == Verdict::infeasible ||
           verdict == Verdict::impossible;
  }
};

/// Gives the verdicts on one instance, which must outlive it.
class Judge {
 public:
  /// `hit_gap` is the share by which the loss of an optimal design may exceed the optimum's.
  Judge(const Instance& instance, const Reference& reference, double hit_gap)
      : instance_(instance), reference_(reference), hit_gap_(hit_gap), checker_(instance.problem) {}

  /// Depends on the answer alone.
  Judgement operator()(const Answer& answer);

 private:
  [[nodiscard]] Judgement on_value(const Printed& claimed) const;
  Judgement on_infeasible(const Answer& answer, const Evaluation& evaluation);
  Judgement on_feasible(const Answer& answer, const Rating& rating);
  bool fits_before_rounding(const GivenDesign& given, const Printed& claimed);

  const Instance& instance_;
  Reference reference_;
  double hit_gap_;
  GivenChecker checker_;
};

bool is_hit(double loss, const Reference& reference, double hit_gap);
/// Whether `loss` is lower than `other` by more than a proof allows for.
bool is_clearly_less(double loss, double other);
/// How far two correct computations of a design's reliability in doubles can lie apart.
double floating_point_slack(const Problem& problem, double reliability);
/// Whether a printed reliability is more than any design can have, given the least loss.
bool is_impossible(const Printed& claimed, const Problem& problem, double least_loss);

}  // namespace rap::experiment
