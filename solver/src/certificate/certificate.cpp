#include "rap/certificate.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "certificate/hints.hpp"
#include "problem/flat_design.hpp"
#include "problem/scheme_rules.hpp"
#include "questions/report.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace certificate {
namespace {

constexpr int kFormatVersion = 1;

std::string bar_in(const Subsystem& subsystem) {
  if (has_a_range(subsystem)) return "a choice of reliability (min_reliability, max_reliability)";
  if (subsystem.test_interval) return "proof tests (test_interval)";
  if (subsystem.crews) return "repair crews";
  if (is_repaired_on_the_way(subsystem)) return "repair during the mission (--with-repair)";
  if (subsystem.standby != Standby::active)
    return fmt::format("{} standby", to_string(subsystem.standby));
  if (subsystem.common_cause != 0) return "a common cause (common_cause)";
  return subsystem.demand ? "capacities against a demand" : "";
}

}  // namespace
}  // namespace certificate

std::string bar_to_certificate(const Instance& instance) {
  using Kind = Instance::Question::Kind;
  const Problem& problem = instance.problem;
  if (instance.question.kind == Kind::cheapest) return "the cheapest design (--target)";
  if (instance.question.kind == Kind::least_expected_cost)
    return "the least expected cost (--failure-cost)";
  if (instance.question.kind == Kind::weakest) return "the weakest subsystem (--objective weakest)";
  if (problem.structure()) return "a structure (--structure)";
  if (problem.catalog().demand_curve) return "a demand curve (--demand-curve)";
  for (const Subsystem& subsystem : problem.subsystems()) {
    if (const std::string bar = certificate::bar_in(subsystem); !bar.empty())
      return fmt::format("{}, which subsystem {} has", bar, quote(subsystem.name));
  }
  if (problem.has_formulas()) return "amounts as formulas (--amount)";
  return problem.keeps_installed() ? "units that are kept (--keep-installed)" : "";
}

void require_certifiable(const Instance& instance) {
  if (const std::string bar = bar_to_certificate(instance); !bar.empty())
    reject("a certificate cannot cover {}; {}", bar,
           instance.problem.has_choices() ? "rap-check-rrap confirms such a series without one"
                                          : "rap export --model exact may give a second opinion");
}

std::string to_certificate(const Instance& instance, const Design& design,
                           const ExactOptions& options) {
  require_certifiable(instance);
  const std::vector<int> counts = flatten(design);
  require_counts(instance.problem, counts, count_components(instance.problem));
  ExactOptions quiet = options;
  quiet.control.on_progress = nullptr;
  Watch watch = watch_for(instance.problem, quiet);
  std::vector<std::string> cases;
  for (const auto& [most_units, prices] : certificate::find_hints(instance.problem, watch)) {
    cases.push_back(fmt::format(R"({{"most_units": {}, "prices": [{}]}})",
                                most_units ? std::to_string(*most_units) : "null",
                                fmt::join(prices, ", ")));
  }
  return fmt::format(
      "{{\"format_version\": {},\n\"counts\": [{}],\n\"hints\": [{}],\n\"instance\": {}}}\n",
      certificate::kFormatVersion, fmt::join(counts, ", "), join(cases, ",\n  "),
      trim(to_json(instance)));
}

}  // namespace rap
