#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "rap/exact.hpp"
#include "rap/reading.hpp"

namespace rap {

/// A problem with the question that is asked of it: all that an instance file holds.
struct Instance {
  struct Question {
    /// Answered by solve_exact, solve_cheapest, solve_least_expected_cost and solve_weakest.
    enum class Kind { most_reliable, cheapest, least_expected_cost, weakest };

    Kind kind = Kind::most_reliable;
    Probability target{};    ///< For `cheapest`.
    Decimal failure_cost{};  ///< For `least_expected_cost`.
    std::string resource{};  ///< The cost in those two.

    friend bool operator==(const Question&, const Question&) = default;
  };

  std::string name;
  Problem problem;
  Question question{};
};

/// The instance file, as docs/input.md describes it. The same instance gives the same bytes.
std::string to_json(const Instance& instance);

/// Whether some bytes are meant as an instance file, and not as a sheet.
bool is_instance_file(std::string_view bytes);

/// Throws InputError with the file, line and cause.
Instance read_instance(const std::filesystem::path& file);

/// As read_instance, from the bytes of a file. `source` names it in messages.
Instance parse_instance(std::string bytes, const std::string& source);

/// An instance file as a sheet with nothing missing, for showing it as inspect_catalog does.
Reading inspect_instance(const Instance& instance);

/// Answers the question by the exact method.
Result solve_instance(const Instance& instance, const ExactOptions& options = {});

}  // namespace rap
