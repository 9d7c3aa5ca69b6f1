#include "heuristic/position.hpp"

#include <algorithm>
#include <numeric>

#include "structure/evaluation.hpp"

namespace rap::heuristic {
namespace {

/// Calls visit(i) for each subsystem of a module.
template <typename Visit>
void for_each_in(const IntegerProblem& problem, std::size_t m, const Visit& visit) {
  if (const Module* module = problem.compound(m)) return module->for_each_subsystem(visit);
  visit(problem.lone(m));
}

std::size_t work_on(const Module& module) {
  std::size_t work = 20;
  for (const auto& level : module.diagram.levels) work += 2 * level.size();
  for (const Module& child : module.children) work += work_on(child);
  return work;
}

}  // namespace

Position::Position(const IntegerProblem& problem, const Aim& aim, Reach reach, Watch& watch)
    : problem_(problem),
      aim_(aim),
      reach_(reach),
      watch_(watch),
      sites_(problem.subsystems().size()),
      losses_(sites_.size()),
      importances_(problem.has_structure() ? sites_.size() : 0),
      module_losses_(problem.modules()),
      rated_(problem.modules()),
      excess_(problem.rows().size()) {
  for (std::size_t m = 0; m < problem.modules(); ++m)
    for_each_in(problem, m, [&](std::size_t i) { sites_[i].module = m; });
}

double Position::more_by_table(std::size_t i, const Move& move, std::size_t row) const {
  const auto change = [&](std::size_t j, int more) {
    const std::size_t c = problem_.subsystems()[i].first + j;
    return static_cast<double>(problem_.use_of(c, design_[i][j] + more, row) -
                               problem_.use_of(c, design_[i][j], row));
  };
  return move.from == move.to ? change(move.to, move.more - move.fewer)
                              : change(move.to, move.more) + change(move.from, -move.fewer);
}

bool Position::allows(std::size_t i, const std::vector<int>& counts) const {
  const Subsystem& subsystem = problem_.problem().subsystems()[i];
  const IntegerSubsystem& rules = problem_.subsystems()[i];
  int units = 0;
  int kinds = 0;
  for (std::size_t j = 0; j < counts.size(); ++j) {
    const Component& component = subsystem.components[j];
    if (counts[j] > component.stock.value_or(kMaxUnits) ||
        counts[j] < problem_.components()[rules.first + j].fewest ||
        (problem_.is_tabulated() && counts[j] > problem_.components()[rules.first + j].most))
      return false;
    units += counts[j];
    kinds += counts[j] > 0 ? 1 : 0;
  }
  if (units == 0) return rules.optional;
  return units >= rules.least &&
         units <= std::min(subsystem.max_units.value_or(kMaxUnits), kMaxUnits) &&
         (rules.mixes || kinds == 1);
}

double Position::ask_scheme(std::size_t i) {
  const Scheme& scheme = problem_.scheme(i);
  if (scheme.strengths_add()) {
    watch_.tick(8);
    return scheme.loss(parts_);
  }
  if (parts_.size() == 1) return scheme.loss_alone(parts_.front(), watch_);
  constexpr std::size_t kMostKnown = 10'000;
  std::map<std::vector<int>, double>& known = sites_[i].known_losses;
  if (known.size() > kMostKnown / sites_.size() + 100) known.clear();
  const auto [entry, is_new] = known.try_emplace(counts_);
  if (is_new) entry->second = scheme.loss(parts_);
  const auto units = static_cast<std::size_t>(std::reduce(counts_.begin(), counts_.end()));
  watch_.tick(is_new ? 30 * units : 20);
  return entry->second;
}

std::optional<double> Position::loss_of(std::size_t i, const std::vector<int>& counts) {
  if (&counts != &counts_) counts_ = counts;
  parts_.clear();
  for (std::size_t j = 0; j < counts.size(); ++j) {
    if (counts[j] > 0) parts_.push_back({static_cast<int>(j), counts[j]});
  }
  const double loss = ask_scheme(i);
  if (loss < kInfinity) return loss <= aim_.worst_loss ? std::optional(loss) : std::nullopt;
  // Within a module it need not work, but what is fitted must still be enough.
  const bool enough = parts_.empty() || problem_.scheme(i).is_enough(parts_);
  return enough && problem_.compound(sites_[i].module) != nullptr ? std::optional(loss)
                                                                  : std::nullopt;
}

std::optional<double> Position::fill_up(std::size_t i, std::size_t first,
                                        std::vector<int>& counts) {
  constexpr int kMostAdded = 20'000;
  const Subsystem& subsystem = problem_.problem().subsystems()[i];
  const int given = std::reduce(counts.begin(), counts.end());
  std::optional<double> loss = given > 0 && allows(i, counts) ? loss_of(i, counts) : std::nullopt;
  for (int units = given, k = 0; !loss && k < std::ssize(counts) && units < given + kMostAdded;) {
    const std::size_t j = (first + static_cast<std::size_t>(k)) % counts.size();
    const int more = std::min({std::max(problem_.subsystems()[i].least - units, 1 + units / 16),
                               subsystem.components[j].stock.value_or(kMaxUnits) - counts[j],
                               subsystem.max_units.value_or(kMaxUnits) - units});
    if (more == 0) ++k;
    counts[j] += more;
    units += more;
    if (more > 0 && allows(i, counts)) loss = loss_of(i, counts);
  }
  return loss;
}

std::optional<Design> Position::bare_design() {
  Design design = empty_design(problem_.problem());
  for (std::size_t i = 0; i < sites_.size(); ++i) {
    const auto components =
        std::span(problem_.components()).subspan(problem_.subsystems()[i].first, design[i].size());
    std::optional<std::pair<bool, double>> least;
    for (std::size_t first = 0; first < components.size(); ++first) {
      std::vector<int> counts(components.size());
      std::ranges::transform(components, counts.begin(), &IntegerComponent::fewest);
      const std::optional<double> loss = fill_up(i, first, counts);
      double size = 0;
      for (std::size_t j = 0; j < counts.size(); ++j)
        size += loss ? problem_.size_of(problem_.subsystems()[i].first + j, counts[j]) : 0;
      if (!loss || (least && *least <= std::pair(*loss == kInfinity, size))) continue;
      least = {*loss == kInfinity, size};
      design[i] = std::move(counts);
    }
    if (!least && !problem_.subsystems()[i].optional) return std::nullopt;
  }
  return design;
}

void Position::go_to(Design design) {
  const Design before = std::exchange(design_, std::move(design));
  for (std::size_t i = 0; i < sites_.size(); ++i) {
    if (!before.empty() && before[i] == design_[i]) continue;
    losses_[i] = loss_of(i, design_[i]).value_or(kInfinity);
    sites_[i].listed = false;
  }
  for (std::size_t m = 0; m < module_losses_.size(); ++m) rate_module(m);
  add_losses();
  count_use();
}

void Position::count_use() {
  std::ranges::fill(excess_, 0);
  for (std::size_t i = 0; i < sites_.size(); ++i) {
    sites_[i].instances = instances_in(problem_.problem(), design_, i);
    for (std::size_t j = 0; j < design_[i].size(); ++j) {
      for (std::size_t r = 0; r < excess_.size() && design_[i][j] > 0; ++r) {
        const auto one = static_cast<double>(
            problem_.use_of(problem_.subsystems()[i].first + j, design_[i][j], r));
        excess_[r] += one * problem_.rows()[r].multiple(sites_[i].instances);
      }
    }
  }
  cost_ = aim_.counts_cost() ? excess_[0] : 0;
  for (std::size_t r = 0; r < excess_.size(); ++r)
    excess_[r] -= static_cast<double>(problem_.rows()[r].capacity);
  watch_.tick(sites_.size() * (1 + excess_.size()) / 2);
}

void Position::rate_module(std::size_t m) {
  const Module* module = problem_.compound(m);
  if (module != nullptr) watch_.tick(work_on(*module));
  module_losses_[m] =
      module != nullptr ? module_loss(*module, losses_, copies()) : losses_[problem_.lone(m)];
  rated_[m] = false;
}

void Position::add_losses() {
  watch_.tick(module_losses_.size() / 8);
  loss_ = std::accumulate(module_losses_.begin(), module_losses_.end(), 0.0);
}

bool Position::is_feasible() const {
  return aim_.is_reached_at(loss_) &&
         std::ranges::all_of(excess_, [](double excess) { return excess <= 0; });
}

std::span<const std::size_t> Position::rows_of(std::size_t i) {
  std::vector<std::size_t>& rows = sites_[i].rows;
  const std::size_t first = problem_.subsystems()[i].first;
  for (std::size_t r = 0, known = rows.size(); known == 0 && r < excess_.size(); ++r) {
    std::size_t j = 0;
    while (j < design_[i].size() && problem_.amounts(first + j)[r] == 0) ++j;
    if (j < design_[i].size() || problem_.rows()[r].table) rows.push_back(r);
  }
  return rows;
}

void Position::list_moves(std::size_t i) {
  proposed_.clear();
  const IntegerSubsystem& rules = problem_.subsystems()[i];
  sizes_.clear();
  for (std::size_t j = 0; j < design_[i].size(); ++j)
    sizes_.push_back(problem_.size_of(
        rules.first + j,
        problem_.is_tabulated() && problem_.components()[rules.first + j].most == 0 ? 0 : 1));
  propose_moves(design_[i], rules.least, sizes_, reach_, proposed_);
  Site& site = sites_[i];
  site.moves.clear();
  site.moves.reserve(proposed_.size());
  for (Move& move : proposed_) {
    counts_ = design_[i];
    move.apply_to(counts_);
    const std::optional<double> loss = allows(i, counts_) ? loss_of(i, counts_) : std::nullopt;
    if (loss) site.moves.emplace_back(move).loss = *loss;
  }
  site.listed = true;
}

// A module's chance of failure is a straight line in that of one of its subsystems. Where that is
// copied, the line is applied once for each copy, which is exact if one copy suffices.
void Position::rate_moves(std::size_t m) {
  const Module* module = problem_.compound(m);
  if (module != nullptr) {
    watch_.tick(4 * work_on(*module));
    find_importances(*module, losses_, copies(), importances_);
  }
  const double before = module_losses_[m];
  const double fails = module != nullptr ? -std::expm1(-before) : 0;
  for_each_in(problem_, m, [&](std::size_t i) {
    Site& site = sites_[i];
    if (!site.listed) list_moves(i);
    if (module == nullptr) {
      for (Move& move : site.moves) move.change = move.loss - before;
      return;
    }
    watch_.tick(5 * site.moves.size());
    const double own = -std::expm1(-losses_[i]);
    for (Move& move : site.moves) {
      const double rise = importances_[i] * (-std::expm1(-move.loss) - own);
      const double factor = std::max(1 + rise / (fails + kLeastFailure), 1e-16);
      const double after = fails * (site.instances > 1 ? std::pow(factor, site.instances) : factor);
      move.change = after < 1 ? -std::log1p(-after) - before : kInfinity;
    }
  });
  rated_[m] = true;
}

std::span<const Move> Position::moves(std::size_t i) {
  if (!rated_[sites_[i].module]) rate_moves(sites_[i].module);
  return sites_[i].moves;
}

Move Position::make(std::size_t i, const Move& move) {
  const Move back{move.to, move.more, move.from, move.fewer, losses_[i]};
  for (const std::size_t r : rows_of(i)) excess_[r] += more_use(i, move, r);
  cost_ += more_cost(i, move);
  move.apply_to(design_[i]);
  losses_[i] = move.loss;
  sites_[i].listed = false;
  rate_module(sites_[i].module);
  add_losses();
  return back;
}

bool Position::add_copies(std::size_t block, int more) {
  const Layout& layout = problem_.problem().structure().value().layout();
  const int copies = this->copies()[block] + more;
  if (copies < layout.least_copies[block] || copies > layout.most_copies[block]) return false;
  set_copies(design_, block, copies);
  const auto inside = std::ranges::find_if(
      layout.copied_in, [&](const auto& blocks) { return std::ranges::count(blocks, block) > 0; });
  rate_module(sites_[static_cast<std::size_t>(inside - layout.copied_in.begin())].module);
  add_losses();
  count_use();
  return true;
}

}  // namespace rap::heuristic
