#pragma once

#include <memory>

#include "rap/design.hpp"

namespace rap {

/// Whether check() would find the design feasible.
bool keeps_the_rules(const Problem& problem, const Design& design);
/// What it would find used of each resource.
std::vector<Decimal> resources_used(const Problem& problem, const Design& design);
/// One of those, before a formula's total is rounded up.
double unrounded_use(const Problem& problem, const Design& design, std::size_t resource);
/// Whether it would find the limit on a resource with a formula broken.
bool exceeds_formula(const Problem& problem, const Design& design, std::size_t resource);

/// As check(), for a run of like designs: it keeps the products over subsystems that did not
/// change.
class RunningChecker {
 public:
  explicit RunningChecker(const Problem& problem);
  ~RunningChecker();

  Evaluation check(const Design& design);

 private:
  struct Products;
  const Problem& problem_;
  std::unique_ptr<Products> products_;
};

}  // namespace rap
