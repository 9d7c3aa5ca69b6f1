#include "sets/known.hpp"

#include <algorithm>
#include <cmath>

#include "judge/verdict.hpp"
#include "sets/names.hpp"
#include "support/reject.hpp"

namespace rap::experiment {
namespace {

void require_stored_hash(const Case& own) {
  if (!own.row.has("sha256")) return;
  const std::string found = sha256(to_json(own.instance));
  if (found != own.row.text("sha256"))
    own.row.fail("sha256", "the instance has changed: its file now has " + found);
}

Objective stored_objective(const Case& own) {
  const Fields& row = own.row;
  const PrintedDesign printed{.counts = row.text("known_counts"), .r = row.text_or("known_r", "")};
  Rating rating;
  try {
    rating = rate(own.instance, parse_printed(own.problem(), printed));
  } catch (const InputError& error) {
    row.fail("known_counts", error.what());
  }
  if (!rating.evaluation.feasible())
    row.fail("known_counts", "the design is infeasible: " + rating.evaluation.violations.front());
  const double value = rating.objective.value;
  if (row.number("known_value") &&
      !Printed(row.text("known_value")).could_be(value, floating_point_slack(own.problem(), value)))
    row.fail("known_value", fmt::format("the design has {}", value));
  return rating.objective;
}

}  // namespace

KnownOptima::KnownOptima(const Fields& settings, const Specification& specification)
    : file_(settings.text_or("known-optima", "")) {
  if (!file_.empty())
    rows_ = read_data_file(specification.find(settings, "known-optima"), "optimum").rows;
}

std::optional<double> KnownOptima::of(const Case& own) const {
  if (file_.empty() || own.is_stand_in()) return std::nullopt;
  const auto matches = [&](const Fields& known) {
    return known.text("catalog") == std::filesystem::path(own.origin.catalog).stem() &&
           std::ranges::all_of(known.all(), [&](const auto& entry) {
             return !entry.first.ends_with("_limit") ||
                    known.decimal(entry.first) == own.row.decimal(entry.first);
           });
  };
  const auto found = std::ranges::find_if(rows_, matches);
  if (found == rows_.end()) own.row.fail("instance", "has no row in " + file_);
  return found->decimal("optimum").to_double();
}

std::optional<Reference> stored_reference(const Case& own) {
  require_stored_hash(own);
  const Fields& row = own.row;
  if (!row.has("known_status")) {
    for (const char* column : {"known_counts", "known_r", "known_value", "known_bound"}) {
      if (row.has(column)) row.fail(column, "needs known_status, optimal or open");
    }
    return std::nullopt;
  }
  const bool proved = read_choice(row, "known_status", {"optimal", "open"}) == 0;
  const Objective best = stored_objective(own);
  if (proved) {
    if (row.has("known_bound")) row.fail("known_bound", "is only for an instance that is open");
    return Reference{best, best.loss, true};
  }
  const double bound = row.decimal("known_bound").to_double();
  const double least_loss = minimises_cost(own.instance.question) ? bound : -std::log(bound);
  if (!(least_loss >= 0) || is_clearly_less(best.loss, least_loss))
    row.fail("known_bound", "is no bound on the known design");
  return Reference{best, least_loss, false};
}

}  // namespace rap::experiment
