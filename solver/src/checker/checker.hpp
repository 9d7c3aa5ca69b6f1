#pragma once

#include <memory>

#include "rap/design.hpp"

namespace rap {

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
