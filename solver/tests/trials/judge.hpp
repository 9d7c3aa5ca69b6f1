#pragma once

#include "asking.hpp"

namespace rap::test {

/// One reply to one query, with all that is needed to judge it.
struct Hearing {
  const Oracle& oracle;
  const Problem& problem;
  const Query& query;
  const Reply& reply;
  bool breaks_ties;  ///< Whether it was asked in a way that keeps the manual's rule on ties.
};

/// Every design of the reply must be feasible and have its figures by the oracle's rating, and none
/// that the oracle finds may beat a proof or a bound. Throws std::logic_error otherwise.
void judge(const Hearing& hearing);

}  // namespace rap::test
