// The only code that touches CBC. docs/p6.md gives the reason for each setting.

#include "milp/cbc.hpp"

#include <Cbc_C_Interface.h>

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <CbcSolver.hpp>
#include <ClpEventHandler.hpp>
#include <ClpSolve.hpp>
#include <CoinError.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <cmath>
#include <mutex>
#include <span>
#include <stdexcept>

#include "rap/p6.hpp"

#include "milp/isolation.hpp"

namespace rap::milp {
namespace {

/// Ends a search between nodes where it can, since that leaves CBC's bound valid.
class Stopper {
 public:
  explicit Stopper(Watch& watch) : watch_(watch) {}

  bool should_stop() {
    if (!reason_) {
      reason_ = watch_.poll();
      since_ = watch_.seconds();
    }
    return reason_.has_value();
  }

  bool should_abort_lp() {
    constexpr double kGraceSeconds = 0.3;
    aborted_lp_ = should_stop() && watch_.seconds() > since_ + kGraceSeconds;
    return aborted_lp_;
  }

  [[nodiscard]] std::optional<Status> reason() const { return reason_; }
  /// CBC takes an aborted LP for an infeasible one, so its bound then means nothing.
  [[nodiscard]] bool aborted_lp() const { return aborted_lp_; }

 private:
  Watch& watch_;
  std::optional<Status> reason_;
  double since_ = 0;
  bool aborted_lp_ = false;
};

class SearchEvents : public CbcEventHandler {
 public:
  explicit SearchEvents(Stopper& stopper) : stopper_(&stopper) {}

  using CbcEventHandler::event;
  CbcAction event(CbcEvent which) override {
    if (!stopper_->should_stop()) return noAction;
    // Root cuts and heuristics heed only the time limit.
    model_->setMaximumSeconds(0);
    return which == node ? stop : noAction;
  }
  [[nodiscard]] CbcEventHandler* clone() const override { return new SearchEvents(*this); }

 private:
  Stopper* stopper_;
};

class LpEvents : public ClpEventHandler {
 public:
  explicit LpEvents(Stopper& stopper) : stopper_(&stopper) {}

  int event(Event which) override {
    constexpr int kCarryOn = -1;
    return which == endOfIteration && stopper_->should_abort_lp() ? 0 : kCarryOn;
  }
  [[nodiscard]] ClpEventHandler* clone() const override { return new LpEvents(*this); }

 private:
  Stopper* stopper_;
};

void load(const Model& model, OsiClpSolverInterface& solver) {
  const double infinity = solver.getInfinity();
  std::vector<double> lower, upper, costs, row_lower, row_upper, elements;
  std::vector<int> indices, lengths;
  std::vector<CoinBigIndex> starts;
  for (const Model::Column& column : model.columns) {
    lower.push_back(std::max(column.lower, -infinity));
    upper.push_back(std::min(column.upper, infinity));
    costs.push_back(column.cost);
  }
  // Clp can fail an assertion when one row has every column, so there is one that no row has.
  lower.push_back(0);
  upper.push_back(0);
  costs.push_back(0);
  for (const Model::Row& row : model.rows) {
    starts.push_back(static_cast<CoinBigIndex>(elements.size()));
    lengths.push_back(static_cast<int>(row.terms.size()));
    for (const Term& term : row.terms) {
      indices.push_back(term.variable);
      elements.push_back(term.coefficient);
    }
    row_lower.push_back(row.sense == Sense::at_most ? -infinity : row.bound);
    row_upper.push_back(row.sense == Sense::at_least ? infinity : row.bound);
  }
  starts.push_back(static_cast<CoinBigIndex>(elements.size()));
  const CoinPackedMatrix matrix(false, static_cast<int>(costs.size()),
                                static_cast<int>(lengths.size()), starts.back(), elements.data(),
                                indices.data(), starts.data(), lengths.data());
  solver.loadProblem(matrix, lower.data(), upper.data(), costs.data(), row_lower.data(),
                     row_upper.data());
  for (std::size_t k = 0; k < model.columns.size(); ++k) {
    if (model.columns[k].integer) solver.setInteger(static_cast<int>(k));
  }
}

/// CBC branches only on columns, so its own copy of the model gets one that equals each sum.
void add_sums(const std::vector<std::vector<Variable>>& sums, OsiClpSolverInterface& solver) {
  for (std::vector<Variable> columns : sums) {
    std::vector<double> coefficients(columns.size(), 1);
    double most = 0;
    for (const Variable column : columns) most += solver.getColUpper()[column];
    columns.push_back(solver.getNumCols());
    coefficients.push_back(-1);
    solver.addCol(0, nullptr, nullptr, 0, most, 0);
    solver.setInteger(columns.back());
    solver.addRow(static_cast<int>(columns.size()), columns.data(), coefficients.data(), 0, 0);
  }
}

/// Finds the continuous columns that go with the integers. A start that is infeasible is dropped.
void hand_over_start(OsiClpSolverInterface fixed, const std::vector<double>& start,
                     CbcModel& search) {
  for (int k = 0; k < std::ssize(start); ++k) {
    const double value = start[static_cast<std::size_t>(k)];
    if (!fixed.isInteger(k)) continue;
    if (value < fixed.getColLower()[k] || value > fixed.getColUpper()[k]) return;
    fixed.setColBounds(k, value, value);
  }
  fixed.messageHandler()->setLogLevel(0);
  fixed.setDblParam(OsiPrimalTolerance, 1e-9);
  fixed.initialSolve();
  if (fixed.isProvenOptimal())
    search.setBestSolution(fixed.getColSolution(), fixed.getNumCols(), fixed.getObjValue());
}

std::vector<const char*> arguments(const Settings& settings) {
  // clang-format off
  std::vector<const char*> words{
      "rap", "-log", "0", "-slog", "0",
      "-preprocess", "off",
      "-increment", "0", "-ratioGap", "0", "-allowableGap", "0",
      "-integerTolerance", "1e-9", "-primalTolerance", "1e-9",
      "-timeMode", "elapsed"};
  // clang-format on
  if (settings.aids != Settings::Aids::all) words.insert(words.end(), {"-heuristics", "off"});
  if (settings.aids == Settings::Aids::none) words.insert(words.end(), {"-cuts", "off"});
  if (settings.aids == Settings::Aids::cuts)
    words.insert(words.end(), {"-cuts", "ifmove", "-passCuts", "15"});
  words.push_back("-solve");
  return words;
}

/// CBC ends with one more LP, and overwrites its best solution with whatever a stop leaves of that.
bool is_whole(const Model& model, const double* values) {
  return std::ranges::all_of(model.columns, [&](const Model::Column& column) {
    const double value = *values++;
    const double whole = std::round(value);
    return !column.integer ||
           (std::abs(value - whole) < 1e-4 && whole >= column.lower && whole <= column.upper);
  });
}

Answer run(const Model& model, const Settings& settings, Stopper& stopper) {
  OsiClpSolverInterface solver;
  solver.messageHandler()->setLogLevel(0);
  // Or Clp takes SIGINT for itself during a first LP, and puts the handler back without its flags.
  ClpSolve lp_options;
  lp_options.setSpecialOption(2, 1);
  solver.setSolveOptions(lp_options);
  load(rescaled(model, settings.cost_scale), solver);
  const int first_sum = solver.getNumCols();
  add_sums(settings.branch_on_sums, solver);
  const LpEvents lp_events(stopper);
  solver.getModelPtr()->passInEventHandler(&lp_events);

  CbcModel search(solver);
  CbcSolverUsefulData data;
  CbcMain0(search, data);
  data.noPrinting_ = true;
  data.useSignalHandler_ = false;
  if (model.branch_first || !settings.branch_on_sums.empty()) {
    search.findIntegers(true);
    for (OsiObject* object :
         std::span(search.objects(), static_cast<std::size_t>(search.numberObjects()))) {
      const int column = object->columnNumber();
      if (column == model.branch_first || column == first_sum) object->setPriority(1);
      if (column > first_sum) object->setPriority(2);
    }
  }
  if (!settings.start.empty()) hand_over_start(solver, settings.start, search);
  const SearchEvents search_events(stopper);
  search.passInEventHandler(&search_events);
  std::vector<const char*> words = arguments(settings);
  CbcMain1(
      static_cast<int>(words.size()), words.data(), search, [](CbcModel*, int) { return 0; }, data);

  Answer answer;
  answer.nodes = search.getNodeCount();
  if (const double* best = search.bestSolution(); best != nullptr && is_whole(model, best)) {
    for (const Model::Column& column : model.columns)
      answer.values.push_back(*best++ * column.unit);
    answer.objective = search.getObjValue() / settings.cost_scale;
  }
  if (const auto reason = stopper.reason()) {
    answer.status = *reason;
    if (answer.values.empty()) answer.values = settings.start;
    if (!stopper.aborted_lp() && search.status() != 0 && answer.nodes > 0) {
      answer.bound = search.getBestPossibleObjValue() / settings.cost_scale;
    }
  } else if (search.isProvenOptimal() && !answer.values.empty()) {
    answer.status = Status::optimal;
    answer.bound = answer.objective;
  } else if (search.isProvenInfeasible()) {
    answer.status = Status::infeasible;
    answer.bound = kInfinity;
  }
  return answer;
}

}  // namespace

Answer solve(const Model& model, const Settings& settings, Watch& watch) {
  if (watch.isolates_cbc()) {
    return solve_apart(model.columns.size(), watch, [&](Watch& own) {
      Stopper stopper(own);
      return run(model, settings, stopper);
    });
  }
  static std::timed_mutex turn;
  Stopper stopper(watch);
  std::unique_lock lock(turn, std::defer_lock);
  while (!stopper.should_stop()) {
    if (!lock.try_lock_for(std::chrono::milliseconds(20))) continue;
    try {
      return run(model, settings, stopper);
    } catch (const CoinError& error) {
      throw std::runtime_error("CBC: " + error.message());
    }
  }
  Answer stopped;
  stopped.status = stopper.reason().value_or(Status::failed);
  return stopped;
}

}  // namespace rap::milp

std::string rap::cbc_version() { return Cbc_getVersion(); }
