#include "problem/flat_design.hpp"

#include <algorithm>

#include "problem/layout.hpp"
#include "support/reject.hpp"

namespace rap {

std::size_t count_components(const Problem& problem) {
  std::size_t count = 0;
  for (const Subsystem& subsystem : problem.subsystems()) count += subsystem.components.size();
  return count;
}

std::size_t count_copied_blocks(const Problem& problem) {
  const std::optional<Structure>& structure = problem.structure();
  return structure ? structure->copied_blocks().size() : 0;
}

std::size_t count_ranges(const Problem& problem) {
  std::size_t count = 0;
  for (const Subsystem& subsystem : problem.subsystems()) {
    for (const Component& component : subsystem.components) count += component.range ? 1 : 0;
  }
  return count;
}

void require_counts(const Problem& problem, std::span<const int> counts, std::size_t expected) {
  if (counts.size() != expected) {
    reject("it has {} counts and needs {}: one for each component{}", counts.size(), expected,
           count_copied_blocks(problem) > 0 ? ", and then for each copied block" : "");
  }
  for (const int count : counts) {
    if (count < 0 || count > kMaxUnits) reject("count {} is not from 0 to {}", count, kMaxUnits);
  }
}

Design unflatten(const Problem& problem, std::span<const int> counts) {
  require_counts(problem, counts, count_components(problem) + count_copied_blocks(problem));
  Design design = empty_design(problem);
  for (std::vector<int>& row : design) {
    std::ranges::copy(counts.first(row.size()), row.begin());
    counts = counts.subspan(row.size());
  }
  return design;
}

std::vector<int> flatten(const Design& design) {
  std::vector<int> counts;
  for (const std::vector<int>& row : design) counts.insert(counts.end(), row.begin(), row.end());
  return counts;
}

bool is_within(const Probability& chance, const ReliabilityRange& range) {
  const auto at_most = [](const Probability& a, const Probability& b) {
    if (a.smaller_is_failure() != b.smaller_is_failure()) return b.smaller_is_failure();
    return a.smaller_is_failure() ? a.smaller() >= b.smaller() : a.smaller() <= b.smaller();
  };
  return at_most(range.least, chance) && at_most(chance, range.most);
}

}  // namespace rap
