// Two lists of partial designs grow from the two ends of the core, one subsystem at a time, and the
// shorter list takes the next. A partial design is dropped if another dominates it, or if its
// Lagrangian bound is above the ceiling at any lane's prices. A k-d tree then finds, for each
// design of one list, the best of the other that fits beside it.

#include "exact/core/meet_in_the_middle.hpp"

#include <algorithm>
#include <numeric>

#include "support/vectorised.hpp"

namespace rap::exact {
namespace {

/// Writes the candidates of `open` that no lane rules out after `state`, and returns how many.
RAP_VECTORISED std::size_t affordable(const Core& core, const Core::Open& open,
                                      const Points& states, std::size_t state,
                                      const Lanes& allowance, std::uint32_t* __restrict out) {
  Lanes left{};  // With braces, as Clang emits no constructor for a cloned function.
  price_in_lanes(states, state, core.prices, left);
#pragma omp simd
  for (std::size_t lane = 0; lane < kPriceLanes; ++lane) {
    left.at[lane] = allowance.at[lane] - left.at[lane];
  }
  std::size_t count = 0;
  for (std::size_t k = open.first; k < open.last && core.reduced[k].at[0] <= left.at[0]; ++k) {
    const Lanes& reduced = core.reduced[k];
    std::int64_t over = 0;
#pragma omp simd reduction(| : over)
    for (std::size_t lane = 0; lane < kPriceLanes; ++lane) {
      over |= reduced.at[lane] > left.at[lane] ? 1 : 0;
    }
    out[count] = static_cast<std::uint32_t>(k);
    count += over == 0 ? 1 : 0;
  }
  return count;
}

}  // namespace

MeetInTheMiddle::MeetInTheMiddle(double tolerance, Watch& watch)
    : tolerance_(tolerance), watch_(watch), pareto_(tolerance, watch) {}

void MeetInTheMiddle::prepare(const Core& core) {
  const std::size_t rows = core.candidates.rows;
  children_.rows = rows;
  trail_.clear();
  least_use_.assign(core.open.size() * rows, kMaxAmount);
  for (std::size_t open = 0; open < core.open.size(); ++open) {
    for (std::size_t k = core.open[open].first; k < core.open[open].last; ++k) {
      for (std::size_t r = 0; r < rows; ++r) {
        Amount& least = least_use_[open * rows + r];
        least = std::min(least, core.candidates.use(k)[r]);
      }
    }
  }
}

std::vector<CoreDesign> MeetInTheMiddle::solve_for_every_use(const Core& core) {
  prepare(core);
  if (!start(core, stiff_)) return {};
  for (std::size_t open = core.open.size(); open-- > 0;) advance(core, open, stiff_);
  // The states are ranked best first, so each one that counts uses less than all before it.
  const Points& states = stiff_.states;
  std::vector<CoreDesign> found;
  Amount least = kMaxAmount;
  for (std::size_t state = 0; state < states.count(); ++state) {
    if (states.use(state)[0] >= least) continue;
    least = states.use(state)[0];
    watch_.tick(core.items.size());
    found.push_back(design_of(core, states.loss[state], states.size[state], {states.tag[state]}));
  }
  std::ranges::reverse(found);
  return found;
}

std::optional<CoreDesign> MeetInTheMiddle::solve(const Core& core, double to_beat) {
  const Watch::Step step(watch_, Method::meet_in_the_middle);
  prepare(core);
  if (!start(core, flexible_) || !start(core, stiff_)) return std::nullopt;

  for (std::size_t first = 0, last = core.open.size(); first < last;) {
    if (flexible_.states.count() < stiff_.states.count()) {
      advance(core, first++, flexible_);
    } else {
      advance(core, --last, stiff_);
    }
    if (flexible_.states.count() == 0 || stiff_.states.count() == 0) return std::nullopt;
  }
  return flexible_.states.count() < stiff_.states.count()
             ? join(core, stiff_.states, flexible_.states, to_beat)
             : join(core, flexible_.states, stiff_.states, to_beat);
}

bool MeetInTheMiddle::start(const Core& core, Half& half) const {
  const std::size_t rows = core.candidates.rows;
  half.states.clear();
  half.states.rows = rows;
  half.corner.assign(rows, 0);
  half.states.push(0, 0, Trail::kEmpty, half.corner.data());
  half.allowance = core.allowance;
  for (std::size_t r = 0; r < rows; ++r) {
    Amount least = 0;
    for (std::size_t k = r; k < least_use_.size(); k += rows)
      least = capped_sum(least, least_use_[k]);
    if (least > core.capacities[r]) return false;
    half.corner[r] = core.capacities[r] - least;
  }
  return true;
}

void MeetInTheMiddle::advance(const Core& core, std::size_t open, Half& half) {
  const Core::Open& choices = core.open[open];
  const Points& candidates = core.candidates;
  const std::size_t rows = candidates.rows;
  for (std::size_t r = 0; r < rows; ++r) half.corner[r] += least_use_[open * rows + r];

  Points& states = half.states;
  children_.clear();
  indices_.resize(choices.last - choices.first);
  for (std::size_t state = 0; state < states.count(); ++state) {
    const std::size_t count =
        affordable(core, choices, states, state, half.allowance, indices_.data());
    watch_.tick(2 + count + indices_.size() / 8);
    if (children_.count() + count > children_.capacity()) {
      const std::size_t capacity = std::max<std::size_t>(256, (children_.count() + count) * 3 / 2);
      require_memory(capacity);
      children_.reserve(capacity);
    }
    for (const std::uint32_t k : std::span(indices_).first(count)) {
      children_.push_sum(states, state, candidates, k, pending_tag(states.tag[state], k),
                         half.corner.data());
    }
  }

  // A subsystem's first candidate is the default, which needs no link.
  states.clear();
  for (const std::uint32_t child : pareto_.survivors(children_, Pareto::Filter::if_it_pays)) {
    const std::uint64_t tag = children_.tag[child];
    const std::uint32_t list = choice_of(tag) == choices.first
                                   ? before_of(tag)
                                   : trail_.extend(before_of(tag), choice_of(tag));
    states.push(children_.loss[child], children_.size[child], list, children_.use(child));
  }
  require_memory(children_.capacity());
  for (std::size_t lane = 0; lane < kPriceLanes; ++lane) {
    half.allowance.at[lane] += core.least[open].at[lane];
  }
}

void MeetInTheMiddle::require_memory(std::size_t children) const {
  const std::size_t rows = children_.rows;
  watch_.require(flexible_.states.bytes() + stiff_.states.bytes() + 2 * trail_.bytes() +
                 children * (2 * Points::bytes_per_point(rows) + Pareto::bytes_per_point(rows)));
}

// Both lists are ranked best first, so a point's index is its rank.
std::optional<CoreDesign> MeetInTheMiddle::join(const Core& core, const Points& many,
                                                const Points& few, double to_beat) {
  indices_.resize(few.count());
  std::iota(indices_.begin(), indices_.end(), 0);
  tree_.build(few, indices_, watch_);

  double best_loss = to_beat - core.fixed_loss + tolerance_ * to_beat;
  double best_size = kInfinity;
  std::optional<std::pair<std::size_t, std::size_t>> best;
  std::vector<Amount> corner(few.rows);
  auto limit = static_cast<std::uint32_t>(few.count());
  for (std::size_t one = 0; one < many.count() && limit > 0; ++one) {
    watch_.tick(8);
    const double tied = best_loss * (1 + 4 * tolerance_);
    while (limit > 0 && many.loss[one] + few.loss[limit - 1] > tied) --limit;
    for (std::size_t r = 0; r < few.rows; ++r) corner[r] = core.capacities[r] - many.use(one)[r];
    const std::uint32_t other = tree_.best_within(corner.data(), limit);
    if (other == limit) continue;
    const double loss = many.loss[one] + few.loss[other];
    const double size = many.size[one] + few.size[other];
    if (loss * (1 + 4 * tolerance_) < best_loss || size < best_size) {
      best = {one, other};
      best_loss = std::min(best_loss, loss);
      best_size = size;
    }
  }
  if (!best) return std::nullopt;

  return design_of(core, many.loss[best->first] + few.loss[best->second], best_size,
                   {many.tag[best->first], few.tag[best->second]});
}

CoreDesign MeetInTheMiddle::design_of(const Core& core, double loss, double size,
                                      std::initializer_list<std::uint64_t> tags) const {
  CoreDesign found{core.fixed_loss + loss, core.fixed_size + size, core.items};
  for (const Core::Open& open : core.open) {
    found.items[open.subsystem] = core.candidates.tag[open.first];
  }
  const auto choose = [&](std::uint32_t k) {
    const auto open = std::ranges::upper_bound(core.open, k, {}, &Core::Open::last);
    found.items[open->subsystem] = core.candidates.tag[k];
  };
  for (const std::uint64_t tag : tags) trail_.walk(static_cast<std::uint32_t>(tag), choose);
  return found;
}

}  // namespace rap::exact
