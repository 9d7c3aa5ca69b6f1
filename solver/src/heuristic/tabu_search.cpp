// Each step takes the best move that does not undo a recent one. Exceeding a row is allowed at a
// penalty, which rises while the row is exceeded and falls while none is. So the search swings
// across the edge of the feasible designs, where the best ones lie.

#include "heuristic/tabu_search.hpp"

#include <algorithm>
#include <random>
#include <utility>

#include "heuristic/descent.hpp"

namespace rap::heuristic {
namespace {

constexpr double kPenaltyRise = 1.05;
constexpr double kPenaltyFall = 1.5;
/// A step looks at no more subsystems.
constexpr std::size_t kMostInView = 200;

class TabuSearch {
 public:
  TabuSearch(const IntegerProblem& problem, const Aim& aim, Watch& watch,
             const std::function<void(Rival)>& report)
      : problem_(problem),
        subsystems_(problem.subsystems().size()),
        stride_(1 + (subsystems_ - 1) / kMostInView),
        watch_(watch),
        report_(report),
        position_(problem, aim, Reach::far, watch),
        penalties_(problem.rows().size()),
        tabu_(problem.components().size()) {}

  void run(std::size_t patience, std::uint32_t seed) {
    random_.seed(seed);
    std::optional<Design> bare = position_.bare_design();
    if (!bare) return;
    position_.go_to(std::move(*bare));
    if (position_.loss() == kInfinity) return;
    block_tabu_.resize(position_.blocks());
    set_first_penalties();
    const std::size_t round = tabu_.size() + 10;
    for (; step_ < improved_at_ + patience * tabu_.size() && best_value_ > 0; ++step_) {
      keep_if_best();
      if (!takes_a_step() || step_ > kicked_at_ + round) kick();
      adjust_penalties();
    }
  }

 private:
  /// Until which step a count may not rise, or fall.
  struct Tabu {
    std::size_t rising = 0;
    std::size_t falling = 0;
  };

  std::size_t below(std::size_t count) { return random_() % count; }

  /// A typical unit's worth of excess costs what a typical unit gains.
  void set_first_penalties() {
    for (std::size_t r = 0; r < penalties_.size(); ++r) {
      double largest = 1;
      for (std::size_t j = 0; j < tabu_.size(); ++j)
        largest = std::max(
            largest,
            std::abs(static_cast<double>(problem_.use_of(
                j, problem_.is_tabulated() ? std::min(problem_.components()[j].most, 1) : 1, r))));
      penalties_[r] = 1 / largest / static_cast<double>(subsystems_);
    }
  }

  void adjust_penalties() {
    const bool feasible = position_.is_feasible();
    // While the design is still filling up, the penalties say nothing.
    const bool falls = feasible && step_ > improved_at_;
    const auto adjust = [&](double& penalty, bool exceeded) {
      penalty = std::clamp(penalty * (exceeded ? kPenaltyRise
                                      : falls  ? 1 / kPenaltyFall
                                               : 1),
                           1e-30, 1e6);
    };
    for (std::size_t r = 0; r < penalties_.size(); ++r)
      adjust(penalties_[r], position_.excess()[r] > 0);
    adjust(shortfall_penalty_, !position_.aim().is_reached_at(position_.loss()));
  }

  void keep_if_best() {
    if (!position_.is_feasible()) return;
    // While single moves still gain at every step, pairs are not worth their time.
    const bool just_returned = std::exchange(feasible_at_, step_) + 1 < step_;
    if (position_.value() >= round_value_) return;
    while (just_returned && step_down(position_, stride_, watch_)) continue;
    round_value_ = position_.value();
    kicked_at_ = step_;
    if (round_value_ >= best_value_) return;
    best_value_ = round_value_;
    best_ = position_.design();
    improved_at_ = step_;
    watch_.tick(4 * subsystems_);
    report_({best_, position_.loss(), best_value_});
  }

  /// Apart from the penalties on the rows.
  [[nodiscard]] double score(double loss, double cost) const {
    const Aim& aim = position_.aim();
    const double shortfall =
        aim.is_reached_at(loss) || !aim.wanted_loss ? 0 : std::log(loss / *aim.wanted_loss);
    return std::log(aim.value(std::max(loss, 0.0), cost) + kLeastFailure) +
           shortfall_penalty_ * shortfall;
  }

  [[nodiscard]] double penalty() const {
    double sum = 0;
    for (std::size_t r = 0; r < penalties_.size(); ++r)
      sum += penalties_[r] * std::max(position_.excess()[r], 0.0);
    return sum;
  }

  struct Choice {
    double score = kInfinity;
    std::size_t subsystem = 0;
    Move move{};
    std::size_t block = 0;
    int more_copies = 0;
  };

  void look_at_moves(std::size_t i, double present_penalty, Choice& best) {
    const std::span<const Move> moves = position_.moves(i);
    const std::span<const std::size_t> rows = position_.rows_of(i);
    watch_.tick(moves.size() * (2 + rows.size() / 2));
    const Tabu* tabu = &tabu_[problem_.subsystems()[i].first];
    for (const Move& move : moves) {
      if ((move.more > 0 && tabu[move.to].rising > step_) ||
          (move.fewer > 0 && tabu[move.from].falling > step_))
        continue;
      double own = present_penalty + score(position_.loss() + move.change,
                                           position_.cost() + position_.more_cost(i, move));
      for (const std::size_t r : rows) {
        const double excess = position_.excess()[r];
        own += penalties_[r] *
               (std::max(excess + position_.more_use(i, move, r), 0.0) - std::max(excess, 0.0));
      }
      if (own < best.score && move.change < kInfinity) best = {own, i, move};
    }
  }

  void look_at_copies(std::size_t block, Choice& best) {
    for (const int more : {1, -1}) {
      const Tabu& tabu = block_tabu_[block];
      if ((more > 0 ? tabu.rising : tabu.falling) > step_ || !position_.add_copies(block, more))
        continue;
      const double own = score(position_.loss(), position_.cost()) + penalty();
      if (own < best.score) best = {own, 0, {}, block, more};
      position_.add_copies(block, -more);
    }
  }

  void take(const Choice& choice) {
    const std::size_t until =
        step_ + 2 + below(2 + static_cast<std::size_t>(0.45 * std::sqrt(tabu_.size())));
    if (choice.more_copies != 0) {
      Tabu& tabu = block_tabu_[choice.block];
      if (position_.add_copies(choice.block, choice.more_copies))
        (choice.more_copies > 0 ? tabu.falling : tabu.rising) = until;
      return;
    }
    const Move& move = choice.move;
    const Move back = position_.make(choice.subsystem, move);
    Tabu* tabu = &tabu_[problem_.subsystems()[choice.subsystem].first];
    if (move.more > 0) tabu[move.to].falling = until;
    if (move.fewer > 0) tabu[move.from].rising = until;
    if (position_.loss() == kInfinity) position_.make(choice.subsystem, back);
  }

  bool takes_a_step() {
    Choice best;
    const double present_penalty = penalty();
    for (std::size_t i = step_ % stride_; i < subsystems_; i += stride_)
      look_at_moves(i, present_penalty, best);
    if (!block_tabu_.empty()) look_at_copies(below(block_tabu_.size()), best);
    if (best.score < kInfinity) take(best);
    return best.score < kInfinity;
  }

  /// Starts a new round, some random moves away from the best design.
  void kick() {
    if (!best_.empty()) position_.go_to(best_);
    for (std::size_t count = 1 + below(static_cast<std::size_t>(2.5 * std::sqrt(subsystems_)));
         count > 0; --count) {
      const std::size_t i = below(subsystems_ + block_tabu_.size());
      if (i >= subsystems_) {
        take({0, 0, {}, i - subsystems_, below(2) == 0 ? 1 : -1});
      } else if (const std::span<const Move> moves = position_.moves(i); !moves.empty()) {
        take({0, i, moves[below(moves.size())]});
      }
    }
    kicked_at_ = step_;
    round_value_ = kInfinity;
  }

  const IntegerProblem& problem_;
  std::size_t subsystems_;
  std::size_t stride_;
  Watch& watch_;
  const std::function<void(Rival)>& report_;
  Position position_;
  std::vector<double> penalties_;  // Per row, on the log of the value.
  double shortfall_penalty_ = 0.1;
  std::vector<Tabu> tabu_;  // Per component.
  std::vector<Tabu> block_tabu_;
  std::mt19937 random_;
  Design best_;
  double best_value_ = kInfinity;
  double round_value_ = kInfinity;
  std::size_t step_ = 0;
  std::size_t improved_at_ = 0;
  std::size_t kicked_at_ = 0;
  std::size_t feasible_at_ = 0;
};

}  // namespace

void tabu_search(const IntegerProblem& problem, const Aim& aim, std::size_t patience, Watch& watch,
                 const std::function<void(Rival)>& report, std::uint32_t seed) {
  TabuSearch(problem, aim, watch, report).run(patience, seed);
}

}  // namespace rap::heuristic
