#include "report/measures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "rap/exact.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

using Rows = std::vector<Row>;
using Measures = std::map<std::string, Measure>;

/// How many rows there are, and which, if they are few.
Finding count_of(const Rows& rows) {
  std::vector<std::string> names;
  for (const Row& row : rows) names.push_back(row.run->row.text("instance"));
  const bool few = !names.empty() && names.size() <= 4;
  return {rows.size(),
          few ? fmt::format("row{} {}", names.size() > 1 ? "s" : "", join(names, ", ")) : ""};
}

template <typename Test>
Finding count_where(Rows rows, Test test) {
  std::erase_if(rows, [&](const Row& row) { return !test(row); });
  return count_of(rows);
}

Finding distinct_instances(const Rows& rows, Source /*source*/) {
  std::map<std::vector<std::optional<Decimal>>, std::string> first;
  std::vector<std::string> repeats;
  for (const Row& row : rows) {
    const std::string& name = row.run->row.text("instance");
    const auto [entry, is_new] = first.emplace(row.run->problem().limits(), name);
    if (!is_new)
      repeats.push_back(fmt::format("rows {} and {} are one instance", entry->second, name));
  }
  return {first.size(), join(repeats, "; ")};
}

bool same_without_unit_limits(const Row& row) {
  Catalog catalog = row.run->problem().catalog();
  for (Subsystem& subsystem : catalog.subsystems) {
    subsystem.min_units = 1;
    subsystem.max_units.reset();
  }
  Problem free(std::move(catalog), {});
  for (std::size_t r = 0; r < free.limits().size(); ++r)
    free = free.with_limit(r, row.run->problem().limits()[r]);
  const Result result = solve_exact(free);
  return result.solution && result.solution->evaluation.reliability == row.record.optimum;
}

Finding beaten_by_smaller_budget(const Rows& rows, Source source) {
  return count_where(rows, [&](const Row& row) {
    return std::ranges::any_of(rows, [&](const Row& other) {
      return std::ranges::equal(other.run->problem().limits(), row.run->problem().limits(),
                                std::less_equal{}) &&
             value_of(other, Quantity::reliability, source) >
                 value_of(row, Quantity::reliability, source);
    });
  });
}

Finding hardest_group(const Rows& rows, Source source) {
  std::map<std::string, double> seconds;
  for (const Row& row : rows)
    seconds[row.group->name] += value_of(row, Quantity::seconds, source).value_or(0);
  return {std::nullopt, std::ranges::max_element(seconds, {}, [](const auto& entry) {
                          return entry.second;
                        })->first};
}

Finding time_limits(const Rows& rows, Source source) {
  double seconds = 0;
  for (const Row& row : rows) seconds += value_of(row, Quantity::seconds, source).value_or(0);
  const Finding stopped = count_where(rows, [&](const Row& row) {
    return source == Source::ours ? row.record.status == "time_limit"
                                  : row.run->row.text("hit_time_limit") == "true";
  });
  return {stopped.number, fmt::format("{:.0f} s in all", seconds)};
}

void add_summaries(Measures& measures) {
  for (const auto& [name, quantity] : {std::pair{"improvement", Quantity::improvement},
                                       {"gap", Quantity::gap},
                                       {"seconds", Quantity::seconds}}) {
    for (const auto& [part, member] :
         {std::pair{"min", &Spread::min}, {"mean", &Spread::mean}, {"max", &Spread::max}}) {
      measures[fmt::format("{}_{}", name, part)] = {
          fmt::format("{} {}", part, name),
          [of = quantity, at = member](const Rows& rows, Source source) {
            const std::optional<Spread> spread = spread_of(rows, of, source);
            return Finding{spread ? std::optional((*spread).*at) : std::nullopt};
          },
          quantity == Quantity::seconds};
    }
  }
  for (const auto& [name, sign] : {std::pair{"better", 1}, {"equal", 0}, {"worse", -1}}) {
    measures[name] = {fmt::format("rows {}", name),
                      [wanted = sign](const Rows& rows, Source source) {
                        return count_of(with_improvement(rows, wanted, source));
                      }};
  }
}

void add_example(Measures& measures) {
  // L = 0.7, k = 26, epsilon = 0.01, t = 0.0085. The example's last point, u = 1, is the next
  // cell's first.
  const auto estimate = [](int D, int k, double t) { return p6_logarithm(0.7, 0.01, D, k, t); };
  const auto constant = [](double value) {
    return [value](const Rows&, Source) { return Finding{value}; };
  };
  measures["example_exact"] = {"example: the logarithm",
                               constant(std::log(0.7 + 26 * 0.01 + 0.0085))};
  measures["example_one_tangent"] = {"example: one tangent", constant(estimate(1, 26, 0.0085))};
  measures["example_all_tangents"] = {
      "example: six tangents",
      constant(std::min(estimate(5, 26, 0.0085), estimate(1, 27, 0.0085 - 0.01)))};
}

Measures all_measures() {
  const auto counting = [](auto test) {
    return [test](const Rows& rows, Source) { return count_where(rows, test); };
  };
  Measures measures{
      {"distinct_instances", {"different instances", distinct_instances}},
      {"matches_published",
       {"rows with the printed reliability", counting(std::mem_fn(&Row::matches_published))}},
      {"optimal", {"rows where P6 is optimal", counting([](const Row& row) {
                     return row.record.is_optimal();
                   })}},
      {"same_without_unit_limits",
       {"optima unchanged by the unit limits", counting(same_without_unit_limits)}},
      {"beaten_by_smaller_budget", {"rows beaten on a smaller budget", beaten_by_smaller_budget}},
      {"hardest_group", {"the slowest problem", hardest_group}},
      {"time_limits", {"runs at the time limit", time_limits, true}},
      {"rival", {"the column compared with", [](const Rows& rows, Source) {
                   return Finding{std::nullopt, rows.front().group->settings.text("rival-name")};
                 }}}};
  add_summaries(measures);
  add_example(measures);
  return measures;
}

}  // namespace

const Measure& measure_of(const Fields& claim) {
  static const Measures kMeasures = all_measures();
  const auto found = kMeasures.find(claim.text("statistic"));
  if (found == kMeasures.end()) claim.fail("statistic", "is unknown");
  return found->second;
}

}  // namespace rap::experiment
