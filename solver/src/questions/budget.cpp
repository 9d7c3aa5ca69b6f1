#include "questions/budget.hpp"

#include <algorithm>
#include <array>

#include "exact/quick_bound.hpp"
#include "questions/report.hpp"
#include "rap/exact.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

IntegerProblem tracking(const Problem& given, std::string_view resource) {
  const Problem problem = name_key(resource) == "units" ? given.with_unit_count() : given;
  const std::array tracked{problem.catalog().resource_index(resource)};
  return IntegerProblem(problem, IntegerProblem::FreeComponents::cap, tracked);
}

}  // namespace

Budget::Budget(const Problem& problem, std::string_view resource)
    : scale_(tracking(problem, resource)), most_(scale_.rows()[0].capacity - shift()) {
  double useful = 0;
  for (std::size_t i = 0, j = 0; i < scale_.subsystems().size(); ++i) {
    for (const std::size_t end = j + problem.subsystems()[i].components.size(); j < end; ++j) {
      useful += static_cast<double>(scale_.amounts(j)[0]) * scale_.components()[j].most *
                most_instances(problem, i);
    }
  }
  if (const auto& table = scale_.rows()[0].table) {
    Amount all = 0;
    for (const std::vector<Amount>& uses : *table) all = capped_sum(all, std::ranges::max(uses));
    most_ = std::min(most_, capped_product(all, problem.structure() ? kMaxCopies : 1) - shift());
  }
  if (useful < 0x1p53 && !scale_.rows()[0].table)
    most_ = std::min(most_, static_cast<Amount>(useful) - shift());
}

exact::Outcome Budget::best_within(Amount steps, Watch& watch, double wanted_loss) const {
  return exact::search(scale_.with_limit(resource(), amount_of(steps)), watch,
                       {.wanted_loss = wanted_loss});
}

void Budget::review(SecondOpinion& opinion, exact::Outcome& outcome, const Watch& watch) const {
  if (opinion.review(outcome)) outcome = {outcome.status, std::move(outcome.design), outcome.loss};
  if (outcome.design && !outcome.is_finished())
    bound_if_stopped(scale_.with_limit(resource(), amount_of(used_by(*outcome.design))), outcome,
                     watch);
}

Amount Budget::quick_least(double loss, Amount least, Amount enough, const Watch& watch) const {
  for (const Watch all = watch.afterwards(Tuning::kSecondsForBound);
       least < enough && all.seconds_left() > 0;) {
    // The design in hand is mostly close to the cheapest.
    const Amount limit = enough - 1 - (enough - least) / 6;
    Watch one = all.afterwards(Tuning::kSecondsForBound / 3);
    const IntegerProblem within = scale_.with_limit(resource(), amount_of(limit));
    if (within.plainly_infeasible() || exact::quick_bound(within, one) > loss) {
      least = limit + 1;
    } else {
      enough = limit;
    }
  }
  return least;
}

std::string default_resource(const Catalog& catalog) {
  const std::vector<std::string> resources = catalog.meaningful_resources();
  if (const auto cost = std::ranges::find(resources, "cost", name_key); cost != resources.end())
    return *cost;
  if (resources.size() <= 1) return resources.empty() ? "units" : resources.front();
  reject("the catalog has no cost; say which of {} or units to minimise (--minimize)",
         join(resources, ", "));
}

}  // namespace rap
