#include "heuristic/descent.hpp"

#include <algorithm>

#include "rap/result.hpp"

namespace rap::heuristic {
namespace {

class Descent {
 public:
  Descent(Position& position, Watch& watch)
      : position_(position),
        watch_(watch),
        to_beat_(position.value() * (1 - kOptimalityTolerance) - kLeastFailure) {}

  bool changes_copies() {
    for (std::size_t block = 0; block < position_.blocks(); ++block) {
      for (const int more : {1, -1}) {
        if (!position_.add_copies(block, more)) continue;
        if (is_better()) return true;
        position_.add_copies(block, -more);
      }
    }
    return false;
  }

  bool moves_units(std::size_t stride) {
    const double value = position_.value();
    for (std::size_t i = 0; i < position_.problem().subsystems().size(); i += stride) {
      for (const Move& move : position_.moves(i)) {
        const double after = position_.aim().value(position_.loss() + move.change,
                                                   position_.cost() + position_.more_cost(i, move));
        if (move.change < kInfinity) candidates_.push_back({after - value, i, move});
      }
    }
    watch_.tick(8 * candidates_.size());
    std::ranges::sort(candidates_, {}, &Candidate::rise);
    // The pairs that promise most come first, and their number is limited.
    pairs_left_ = 30 * candidates_.size();
    for (std::size_t k = 0; k < candidates_.size() && pairs_left_ > 0; ++k) {
      if (value + candidates_[k].rise >= to_beat_) break;
      if (leads_down(k, to_beat_ - value - candidates_[k].rise)) return true;
    }
    return false;
  }

 private:
  struct Candidate {
    double rise;  // In the value.
    std::size_t subsystem;
    Move move;
  };

  [[nodiscard]] bool is_better() const {
    return position_.is_feasible() && position_.value() < to_beat_;
  }

  [[nodiscard]] double more_use(const Candidate& candidate, std::size_t row) const {
    return position_.more_use(candidate.subsystem, candidate.move, row);
  }

  /// By one candidate alone, or with a later one that gives back less than `gain`.
  bool leads_down(std::size_t k, double gain) {
    const Candidate& first = candidates_[k];
    // The row that it exceeds most, for its size, rules out nearly every partner.
    std::optional<std::size_t> worst;
    double worst_share = 0;
    for (const std::size_t r : position_.rows_of(first.subsystem)) {
      const double more = more_use(first, r);
      const double excess = position_.excess()[r] + more;
      if (excess > 0 && excess / more > worst_share)
        std::tie(worst, worst_share) = std::pair(r, excess / more);
    }
    const double loss = position_.loss() + first.move.change;
    if (!worst && position_.aim().is_reached_at(loss) && tries(first, nullptr)) return true;
    const double* uses = worst ? uses_of(*worst).data() : nullptr;
    const double room = worst ? -position_.excess()[*worst] - uses[k] : 0;
    const auto end = static_cast<std::size_t>(
        std::ranges::lower_bound(candidates_, gain, {}, &Candidate::rise) - candidates_.begin());
    const std::size_t start = k;
    for (++k; k < end && k - start < pairs_left_; ++k) {
      if (uses != nullptr && uses[k] > room) continue;
      const Candidate& second = candidates_[k];
      const auto fits = [&](std::size_t r) {
        return position_.excess()[r] + more_use(first, r) + more_use(second, r) <= 0;
      };
      if (second.subsystem != first.subsystem &&
          position_.aim().is_reached_at(loss + second.move.change) &&
          std::ranges::all_of(position_.rows_of(first.subsystem), fits) &&
          std::ranges::all_of(position_.rows_of(second.subsystem), fits) && tries(first, &second))
        return true;
    }
    watch_.tick((k - start) / 4);
    pairs_left_ -= std::min(pairs_left_, k - start);
    return false;
  }

  /// What each candidate adds to a row.
  const std::vector<double>& uses_of(std::size_t row) {
    std::vector<double>& uses = uses_[row];
    uses.reserve(candidates_.size());
    while (uses.size() < candidates_.size())
      uses.push_back(more_use(candidates_[uses.size()], row));
    return uses;
  }

  /// Within one module the effects of two moves do not add, so a promise may be false.
  bool tries(const Candidate& first, const Candidate* second) {
    const Move first_back = position_.make(first.subsystem, first.move);
    const Move second_back =
        second != nullptr ? position_.make(second->subsystem, second->move) : Move{};
    if (is_better()) return true;
    if (second != nullptr) position_.make(second->subsystem, second_back);
    position_.make(first.subsystem, first_back);
    pairs_left_ -= std::min(pairs_left_, candidates_.size());
    return false;
  }

  Position& position_;
  Watch& watch_;
  double to_beat_;
  std::vector<Candidate> candidates_;
  std::map<std::size_t, std::vector<double>> uses_;
  std::size_t pairs_left_ = 0;
};

}  // namespace

bool step_down(Position& position, std::size_t stride, Watch& watch) {
  Descent descent(position, watch);
  return descent.moves_units(stride) || descent.changes_copies();
}

}  // namespace rap::heuristic
