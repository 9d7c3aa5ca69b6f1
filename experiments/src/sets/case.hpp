#pragma once

#include <optional>
#include <string>
#include <vector>

#include "judge/rating.hpp"
#include "rap/instance.hpp"
#include "rap/p6.hpp"
#include "sets/fields.hpp"

namespace rap::experiment {

/// What a problem was made from.
struct Origin {
  std::string catalog{};  ///< As the specification names it; empty for a generated one.
  std::string catalog_sha256{};
  std::string data{};       ///< own, original, reconstructed, stand-in or generated.
  std::string structure{};  ///< Its text; empty if there is none.
  /// Whether the problem is a catalog of the instances folder, with limits and nothing else.
  bool is_plain = false;
};

/// One row of the results in the networks' archive.
struct PublishedRow {
  std::string source;  ///< File and line, within the archive.
  std::string method;  ///< BB, or the name of a MILP model.
  std::string value;   ///< As printed.
  double seconds;
  bool finished;
  Design design;
};

/// The known optima have 12 decimals.
inline constexpr double kKnownOptimumTolerance = 1e-11;

/// One member of a set: an instance, with P6's parameters and what is known of its answer.
struct Case {
  std::string name;  ///< As claims and tables name it.
  std::string id;    ///< Names its files.
  Fields row;        ///< Of the instances file, over the keys of its section.
  Instance instance;
  Origin origin;
  P6Options options{};                    ///< Their time limit is that of every method.
  std::optional<double> known_optimum{};  ///< A value that the exact method must reach.
  std::optional<Reference> stored{};      ///< Saves solving it to judge a run.
  std::vector<PublishedRow> published{};

  [[nodiscard]] const Problem& problem() const { return instance.problem; }
  [[nodiscard]] double time_limit() const { return options.control.time_limit; }
  [[nodiscard]] bool is_stand_in() const { return origin.data == "stand-in"; }
};

}  // namespace rap::experiment
