#pragma once

#include <cstddef>
#include <string_view>

#include "rap/result.hpp"

/// The exact method. Its functions may run in several threads at once. Each throws InputError when
/// nothing limits the units of some component.
namespace rap {

struct Tuning;

struct ExactOptions {
  Control control{};
  std::size_t memory_limit = std::size_t{2} << 30;  ///< Bytes for the search, beside the problem.
  const Tuning* tuning = nullptr;                   ///< For the library's own tests.
};

/// The most reliable design. Among equally reliable ones, that of least resource use.
Result solve_exact(const Problem& problem, const ExactOptions& options = {});

/// The design that reaches `target` with the least of `resource`, and among those the most
/// reliable. If none reaches it the status is infeasible, and the notes say what can be reached.
/// Here and below, `resource` may be "units", for their number.
Result solve_cheapest(const Problem& problem, const Probability& target, std::string_view resource,
                      const ExactOptions& options = {});

/// The design with the least of `resource` plus `failure_cost` times its chance of failure.
Result solve_least_expected_cost(const Problem& problem, double failure_cost,
                                 std::string_view resource, const ExactOptions& options = {});

/// Throws std::logic_error if a feasible design is more reliable than the bound in `best`, which is
/// a result of solve_exact for the same problem. That would be a fault in this library.
void require_consistent(const Evaluation& given, const Result& best);

/// Throws InputError, with its line, for a level of the demand curve that no design could meet
/// within the unit limits and stock. The functions here take such a level as never met.
void require_attainable_demands(const Problem& problem);

/// No design uses less of a resource, whatever the limits. Constraints and demands can make every
/// design use more. Nothing where the catalog does not tell.
std::optional<Decimal> least_use(const Problem& problem, std::size_t resource);

/// What to minimise when the user names nothing: "cost", else the only resource, else "units" where
/// there is none. Throws InputError if there are several and none is the cost.
std::string default_resource(const Catalog& catalog);

/// The design whose weakest subsystem is most reliable, and among those the most reliable.
Result solve_weakest(const Problem& problem, const ExactOptions& options = {});

}  // namespace rap
