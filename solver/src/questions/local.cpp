// The tabu search as a method of its own. Where reliabilities are chosen it runs on a grid of them,
// which narrows around the best design in hand, and starts anew from several coarse grids.

#include "rap/local.hpp"

#include <random>

#include "checker/checker.hpp"
#include "heuristic/tabu_search.hpp"
#include "knapsack/solution.hpp"
#include "problem/amounts.hpp"
#include "questions/budget.hpp"
#include "questions/grid_problem.hpp"
#include "questions/report.hpp"
#include "support/checkpoint.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

class LocalSearch {
 public:
  LocalSearch(const Instance& instance, const LocalOptions& options, Watch& watch)
      : problem_(instance.problem),
        question_(instance.question),
        options_(options),
        watch_(watch),
        random_(options.seed) {}

  void run() {
    if (problem_.has_choices()) return run_on_grids();
    search(problem_, Tuning::kPatienceBeside,
           [&](Design design, Worth worth) { offer({std::move(design)}, worth); });
  }

  [[nodiscard]] Result result(Status status) {
    Result result;
    result.status = status;
    if (!best_) {
      result.notes.emplace_back("the local search found no feasible design");
      return result;
    }
    try {
      result.solution =
          certify(problem_.with_choices(best_->choices), best_->design, best_worth_.loss, watch_);
      result.solution->choices = best_->choices;
    } catch (const Stopped& stopped) {
      result.status = stopped.reason;
      result.notes.emplace_back("a design was found, but there was no time left to recheck it");
    }
    if (result.solution && question_.kind == Kind::least_expected_cost)
      result.expected_cost = best_worth_.value;
    return result;
  }

 private:
  using Kind = Instance::Question::Kind;
  struct Worth {
    double value = kInfinity;  // What the question minimises, in the catalog's unit.
    double loss = kInfinity;

    [[nodiscard]] bool beats(const Worth& other) const {
      return std::pair(value, loss) < std::pair(other.value, other.loss);
    }
  };
  using Take = std::function<void(Design, Worth)>;

  void offer(const GivenDesign& design, const Worth& worth) {
    if (!worth.beats(best_worth_)) return;
    best_worth_ = worth;
    if (question_.kind == Kind::most_reliable) watch_.publish(std::exp(-worth.loss), 1);
    best_ = design;
    if (options_.on_design) options_.on_design(design);
  }

  /// For a question about cost, with that in the first row.
  IntegerProblem presolved(const Problem& problem) {
    if (question_.kind == Kind::most_reliable) return IntegerProblem(problem);
    if (!problem.has_choices())
      return Budget(problem, question_.resource, watch_).for_local_search();
    const Problem counted =
        name_key(question_.resource) == "units" ? problem.with_unit_count() : problem;
    const std::array tracked{counted.catalog().resource_index(question_.resource)};
    return IntegerProblem(counted, IntegerProblem::FreeComponents::cap, tracked);
  }

  /// Each range gets points that span `width` of it, around the choice in `centre` if that has one.
  /// `shift`, from 0 to 1, moves them by that share of a step.
  [[nodiscard]] GridProblem grid_around(const std::vector<Choice>& centre, double width,
                                        double shift) const {
    constexpr int kPoints = 12;
    std::vector<const Choice*> chosen(problem_.subsystems().size());
    for (const Choice& choice : centre) chosen[choice.subsystem] = &choice;
    const auto points = [&](std::size_t i, std::size_t j) {
      const ReliabilityRange& range = problem_.subsystems()[i].components[j].range.value();
      const bool is_chosen = chosen[i] != nullptr && chosen[i]->component == j;
      const double low = log_odds(range.least);
      const double high = log_odds(range.most);
      const double middle = is_chosen ? log_odds(chosen[i]->reliability) : (low + high) / 2;
      const double step = (is_chosen ? width : 1) * (high - low) / (kPoints - 2);
      std::vector<Probability> own;
      for (int k = -kPoints / 2; k < kPoints / 2; ++k) {
        const Probability point = at_log_odds(middle + step * (k + shift), range);
        if (own.empty() || own.back() != point) own.push_back(point);
      }
      return own;
    };
    // With no limit on cost, a table of hundreds of units would have too coarse steps.
    const auto units = [&](std::size_t i) {
      const Subsystem& subsystem = problem_.subsystems()[i];
      const int usual = std::max(subsystem.required, subsystem.min_units) + 40;
      return std::pair(0, question_.kind == Kind::most_reliable
                              ? subsystem.max_units.value_or(kMaxUnits)
                              : usual);
    };
    return {problem_, points, units};
  }

  void search(const Problem& problem, std::size_t patience, const Take& take) {
    heuristic::Aim aim;
    const IntegerProblem integers = presolved(problem);
    if (question_.kind == Kind::cheapest) {
      // It stays clear of close calls, which only the checker could decide.
      aim.wanted_loss = minus_log(question_.target) * (1 - 4 * kOptimalityTolerance);
    } else if (question_.kind == Kind::least_expected_cost) {
      aim.failure_cost = question_.failure_cost.to_double();
      aim.step = integers.rows()[0].step.to_double();
    }
    const auto consider = [&](heuristic::Rival rival) {
      // The tabu search takes each subsystem's load to be its own, and adds amounts as doubles.
      const double loss = integers.is_coupled() ? design_loss(integers, rival.design) : rival.loss;
      if (!aim.is_reached_at(loss) || !integers.fits(rival.design)) return;
      double value = loss;
      if (aim.counts_cost()) {
        value =
            resources_used(integers.problem(), rival.design)[integers.rows()[0].resource.value()]
                .to_double();
        value -= aim.failure_cost.value_or(0) * std::expm1(-loss);
      }
      take(std::move(rival.design), {value, loss});
    };
    heuristic::tabu_search(integers, aim, patience, watch_, consider,
                           static_cast<std::uint32_t>(random_()));
  }

  void run_on_grids() {
    constexpr int kStarts = 4;
    constexpr int kRounds = 14;
    constexpr std::size_t kPatience = 30;
    constexpr double kNarrowing = 0.45;
    for (int start = 0; start < kStarts; ++start) {
      std::vector<Choice> centre;
      Worth at_centre;
      for (int round = 0; round < kRounds && (round == 0 || !centre.empty()); ++round) {
        watch_.enforce();
        const double shift = static_cast<double>(random_() >> 11) * 0x1p-53;
        const GridProblem grid = grid_around(centre, std::pow(kNarrowing, round), shift);
        search(grid.problem(), kPatience, [&](const Design& design, Worth worth) {
          if (!worth.beats(at_centre)) return;
          const GivenDesign given = grid.original(design);
          offer(given, at_centre = worth);
          centre = given.choices;
        });
      }
    }
  }

  const Problem& problem_;
  const Instance::Question& question_;
  const LocalOptions& options_;
  Watch& watch_;
  std::mt19937_64 random_;
  std::optional<GivenDesign> best_;
  Worth best_worth_;
};

void require_searchable(const Instance& instance) {
  using Kind = Instance::Question::Kind;
  const auto& [name, problem, question] = instance;
  if (question.kind == Kind::weakest) reject("the local search does not take --objective weakest");
  if (question.kind == Kind::cheapest && question.target.smaller() == 0)
    reject("the target must lie in (0, 1)");
  if (question.kind == Kind::least_expected_cost) {
    require_fixed_reliabilities(problem, "--failure-cost");
    if (question.failure_cost < 0) reject("the failure cost must be 0 or more");
  }
}

}  // namespace

Result search_locally(const Instance& instance, const LocalOptions& options) {
  require_searchable(instance);
  Watch watch = watch_for(instance.problem, {options.control});
  LocalSearch search(instance, options, watch);
  Status status = Status::bounded;
  try {
    const Overtime overtime(watch, 0);
    search.run();
  } catch (const Stopped& stopped) {
    status = stopped.reason;
  }
  Result result = search.result(status);
  result.minimised = instance.question.resource;
  add_warnings(instance.problem, result.notes);
  result.seconds = watch.seconds();
  return result;
}

}  // namespace rap
