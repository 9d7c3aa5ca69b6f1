#pragma once

#include "rap/output.hpp"

namespace rap {

/// What a person is shown of an answer, for a front end to lay out. Its wording may change.
struct Summary {
  struct Fact {
    std::string name;
    std::string value;
  };
  struct Subsystem {
    std::string name;
    std::string parts;
    std::string reliability;
    /// In series, its share of -ln R. Otherwise the share of the system's failures that it alone
    /// would undo by working. Not finite if the system never fails.
    double share;
    double importance;
  };
  struct Resource {
    std::string name;
    std::optional<Decimal> used;  ///< Nothing where the catalog has a gap.
    std::optional<Decimal> limit;
  };

  std::vector<Fact> facts;
  std::vector<Subsystem> subsystems{};  ///< Both are empty without a design.
  std::vector<Resource> resources{};
};

Summary summarise(const Problem& stated, const Result& result);
Summary summarise(const Problem& stated, const Appraisal& appraisal);

}  // namespace rap
