#pragma once

#include <cstdint>
#include <functional>

#include "rap/instance.hpp"
#include "rap/printed.hpp"

namespace rap {

struct LocalOptions {
  Control control{};
  std::uint64_t seed = 1;
  /// Called on the searching thread with each better design, which is not yet rechecked.
  std::function<void(const GivenDesign&)> on_design{};
};

/// The tabu search alone, which proves nothing. It ends at the time limit, or with the status
/// `bounded` once it has long found nothing better; that result depends on the seed alone. Throws
/// InputError as the exact method does, and for a question that it does not take.
Result search_locally(const Instance& instance, const LocalOptions& options = {});

}  // namespace rap
