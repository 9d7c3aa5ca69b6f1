#pragma once

#include <string>

#include "rap/frontier.hpp"
#include "rap/result.hpp"

/// Results as documents. Names from the catalog stay text in every format.
namespace rap {

/// For a person: parts, shares of the failure probability, use of each limit.
std::string to_text(const Problem& problem, const Result& result);
/// One object, with doubles that round-trip.
std::string to_json(const Problem& problem, const Result& result);
/// One row per component in use.
std::string to_csv(const Problem& stated, const Result& result);
/// The reliability block diagram.
std::string to_svg(const Problem& stated, const Solution& solution);
/// R(t), with the mission time marked. Throws InputError unless the design has an mttf.
std::string plot_reliability(const Problem& problem, const Design& design);

std::string to_json(const Problem& problem, const Frontier& frontier);
/// One row per point.
std::string to_csv(const Problem& problem, const Frontier& frontier);
/// The trade-off curve.
std::string to_svg(const Problem& problem, const Frontier& frontier);

/// A design that the user already has, beside the best one.
struct Appraisal {
  Solution given;  ///< May be infeasible.
  Result best;
  /// If it is infeasible only as its reliabilities are rounded: some that would be feasible.
  std::vector<Choice> before_rounding{};
  bool is_installed = false;          ///< It is the catalog's own, and no design from elsewhere.
  std::vector<std::string> doubts{};  ///< About the sheet that the design came from.
  std::vector<std::string> unused_columns{};  ///< Of that sheet.
};

/// What an answer says of the input that it rests on.
struct Caveats {
  std::vector<std::string> doubts;          ///< Why it may be the answer to another question.
  std::vector<std::string> unused_columns;  ///< The headings of those that had no effect on it.

  /// An answer's notes, after those of the doubts that they lack.
  [[nodiscard]] std::vector<std::string> added_to(std::vector<std::string> notes) const;
};

Caveats caveats_of(const Problem& problem, const Result& result);
Caveats caveats_of(const Problem& problem, const Appraisal& appraisal);
Caveats caveats_of(const Problem& problem, const Frontier& frontier);

std::string to_text(const Problem& problem, const Appraisal& appraisal);
std::string to_json(const Problem& problem, const Appraisal& appraisal);
std::string to_csv(const Problem& stated, const Appraisal& appraisal);

/// The route and the other work of a result or a frontier that took so long, as a table.
std::string to_text(const std::vector<Effort>& route, const std::vector<Effort>& other_work,
                    double seconds);

/// One line, for following a long solve.
std::string to_text(const Progress& progress);

/// A catalog that read_catalog reads back. Where standby needs a Weibull life, or repair
/// goes on during the mission, times are in missions, to be read with a mission time of 1.
std::string to_csv(const Catalog& catalog);

}  // namespace rap
