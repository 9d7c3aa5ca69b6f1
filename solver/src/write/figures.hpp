#pragma once

// Figures that several output formats show.

#include <optional>
#include <string>
#include <vector>

#include "rap/output.hpp"

namespace rap::output {

/// Some units of one component in a design.
struct Entry {
  const Subsystem* subsystem;
  const Component* component;
  int count;
};
std::vector<Entry> entries_of(const Problem& problem, const Design& design);

/// The problem with the reliabilities that a design has chosen, if there is one.
Problem as_chosen(const Problem& problem, const std::optional<Solution>& solution);
/// A component's name, with its reliability where that was chosen.
std::string label_of(const Component& component);

/// Each copied block with its number of copies.
std::vector<std::pair<std::string, int>> copies_of(const Problem& problem, const Design& design);

/// "Reliability" or "Availability".
std::string measure_title(const Problem& problem);
/// Whether the unavailability is a PFDavg: some subsystem is proof-tested.
bool is_on_demand(const Problem& problem);
/// In the catalog's unit, such as "8228.97 h"; `digits` are significant.
std::string time_text(const Problem& problem, double time, int digits);
inline constexpr double kHoursPerYear = 8760;
/// Such as "55.9 min a year".
std::string downtime_text(double unavailability);

/// How a subsystem's units work together, in short phrases; none for plain parallel units.
std::vector<std::string> scheme_phrases(const Problem& problem, const Subsystem& subsystem,
                                        int units, Standby standby);

/// Nothing where the catalog has a gap.
std::optional<Decimal> use_of(const Evaluation& evaluation, std::size_t resource);

/// The best design's reliability less the given one's, where there is a best.
std::optional<double> shortfall(const Appraisal& appraisal);

/// exp(-loss), with six digits after the leading nines, or in scientific form if it is tiny.
std::string reliability_text(double loss);

/// The resources whose totals a person should see: all but the unmodelled ones without a limit.
std::vector<std::size_t> shown_resources(const Problem& problem);

/// How many of an entry's units are not kept ones.
int added_in(const Problem& problem, const Entry& entry);

}  // namespace rap::output
