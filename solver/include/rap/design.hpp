#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <functional>
#include <optional>
#include "rap/problem.hpp"

namespace rap {

/// design[i][j] is the number of units of component j in subsystem i. Where the structure has
/// copied blocks, those are the counts in one copy, and one more row has the number of copies of
/// each block.
using Design = std::vector<std::vector<int>>;

/// A design's figures, rounded once from rational arithmetic or, where a subsystem's reliability is
/// not rational, from at least 20 significant digits of it and of its complement.
struct Evaluation {
  double reliability = 0;
  double unreliability = 1;             ///< Keeps its digits where the reliability rounds to 1.
  double log_reliability = 0;           ///< Keeps its digits where the reliability underflows.
  std::vector<Decimal> resources;       ///< Use of each resource of the catalog.
  std::vector<std::string> violations;  ///< One sentence per broken rule.
  /// The resources whose use is unknown, as the catalog lacks an amount of some unit in the design.
  std::vector<std::size_t> unknown_resources{};

  [[nodiscard]] bool feasible() const { return violations.empty(); }
};

/// The exact checker. It shares no code with the methods, and every design they report has passed
/// through it. Throws InputError if the design does not have the catalog's shape.
Evaluation check(const Problem& problem, const Design& design);

/// Whether the design's reliability is at least `target`, decided exactly.
bool reaches(const Problem& problem, const Design& design, const Probability& target);

/// -ln of a subsystem's reliability, in floating point and accurate at both ends of [0, 1].
double subsystem_loss(const Subsystem& subsystem, const std::vector<int>& counts);

/// One subsystem's place in a design.
struct SubsystemFigures {
  double loss = 0;                    ///< As subsystem_loss gives it.
  Standby standby = Standby::active;  ///< The kind in use, so never `best`.
  /// Birnbaum's: the system's reliability with this subsystem working, less that with it failed.
  /// In a copied block, it is that of one copy.
  double importance = 0;
  /// Whether the system fails if this alone does, of the subsystems that are fitted.
  bool single_point_of_failure = false;
};

std::vector<SubsystemFigures> subsystem_figures(const Problem& problem, const Design& design);

/// In Catalog::time_unit, and infinite for a system that never fails. Each is absent where some
/// unit of the design has no rate or life for it.
struct MeanTimes {
  std::optional<double> mttf{};  ///< For a mission: the integral of R(t).
  std::optional<double> mtbf{};  ///< In the long run: the mean time up, between outages.
  std::optional<double> mean_downtime{};
};

MeanTimes mean_times(const Problem& problem, const Design& design);

/// R(t), with t in Catalog::time_unit; empty unless the design has an mttf. It refers to `problem`.
std::function<double(double)> reliability_over_time(const Problem& problem, const Design& design);

/// Reads the JSON or CSV that `rap solve` writes, or any CSV with the columns subsystem, component
/// and count. Throws InputError with the file, line and cause.
Design read_design(const std::filesystem::path& file, const Catalog& catalog);

/// The units that are installed, at the fewest copies. In a parts list, a row that does not say has
/// no spares. Throws InputError if the catalog does not tell.
Design installed_design(const Problem& problem);

/// As read_design, and with the numbers of copies where the problem has copied blocks.
Design read_design(const std::filesystem::path& file, const Problem& problem);

/// As read_design, from the bytes of a file. `source` names it in messages.
Design parse_design(std::string bytes, const std::string& source, const Problem& problem);
Design parse_design(std::string bytes, const std::string& source, const Catalog& catalog);

/// From the same bytes, the `reliability` of each entry whose component has a range. Throws
/// InputError if one lacks it.
std::vector<Choice> parse_choices(std::string bytes, const std::string& source,
                                  const Problem& problem);

}  // namespace rap
