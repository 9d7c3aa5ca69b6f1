#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "rap/decimal.hpp"
#include "rap/sizes.hpp"

namespace rap {

/// How a running unit ages over the mission, or from one proof test to the next.
struct Life {
  double exposure = 0;  ///< -ln(reliability): rate * T, or (T / scale)^shape.
  double shape = 1;     ///< Weibull's; 1 is a constant rate.
  double repairs = 0;   ///< T / mttr, where a failed unit is repaired while the mission goes on.

  friend bool operator==(const Life&, const Life&) = default;
};

/// What the solver may choose a unit's reliability from.
struct ReliabilityRange {
  Probability least;
  Probability most;

  friend bool operator==(const ReliabilityRange&, const ReliabilityRange&) = default;
};

/// One kind of part that a subsystem may use.
struct Component {
  std::string name;
  Probability reliability;       ///< Or availability, as Catalog::measure says.
  std::vector<Decimal> amounts;  ///< Per unit, in the order of Catalog::resources.
  std::optional<int> stock{};    ///< The most units of this component.
  std::optional<Life> life{};    ///< Without it, the failure rate is constant.
  /// What `reliability` is: the chance of lasting a mission, or a long-run share of time.
  enum class Figure {
    mission,
    availability,
    repair,  ///< mtbf / (mtbf + mttr), as if each failed unit had a crew of its own.
    tested,  ///< The chance of lasting its subsystem's test interval. It needs a life.
  } figure = Figure::mission;
  std::optional<Decimal> capacity{};  ///< Per unit, toward the subsystem's demand.
  /// Resources whose amount is not known, and stands as 0. See Catalog::gaps.
  std::vector<std::size_t> unknown_amounts{};
  std::optional<int> installed{};        ///< The units that are there today.
  std::optional<double> failure_rate{};  ///< Under Figure::repair, per Catalog::time_unit.
  std::vector<Decimal> parameters{};     ///< In the order of Catalog::parameters.
  /// With it, `reliability` counts only in Problem::with_choices.
  std::optional<ReliabilityRange> range{};

  friend bool operator==(const Component&, const Component&) = default;
};

/// What the units beyond those required do. Cold and warm subsystems hold one kind of component.
enum class Standby {
  active,  ///< They run too.
  cold,    ///< They wait, and cannot fail meanwhile.
  warm,    ///< They wait, and fail at `dormancy` times the running rate.
  best,    ///< The better of active and cold.
};

/// Throws InputError unless `name` is an enumerator's, or "hot" for active.
Standby parse_standby(std::string_view name);
std::string_view to_string(Standby standby);

/// Redundant units that do one job. docs/schemes.md has the formulas.
struct Subsystem {
  std::string name;
  std::vector<Component> components;
  int required = 1;   ///< Works when at least this many units do: the k of k-out-of-n.
  int min_units = 1;  ///< Under a structure 0 lets it be left out, and it then counts as failed.
  std::optional<int> max_units{};
  Standby standby = Standby::active;
  std::optional<Decimal> dormancy{};                ///< From 0 to 1; warm standby needs it.
  std::optional<Probability> switch_reliability{};  ///< Of each change-over to a spare; else 1.
  Decimal common_cause{};  ///< The beta factor among the units of one component, from 0 to 1.
  /// In place of `required`: works while the capacities of the working units add up to this.
  std::optional<Decimal> demand{};
  bool essential = false;                 ///< Never left out, even where the Rules' min_units is 0.
  std::optional<int> crews{};             ///< How many of its units can be under repair at once.
  std::optional<double> test_interval{};  ///< Between proof tests, in Catalog::time_unit.
  std::string place{};  ///< Its file and line, where a structure can give cause to name them.
};

/// The demands that all subsystems with capacities face together.
struct DemandCurve {
  struct Level {
    Decimal demand;
    Decimal duration = 1;  ///< Any weight of 0 or more.
    std::string place{};   ///< Its file and line, for messages.
    /// The demand is spread evenly from this up to `demand`, as on a load-duration curve. Reading a
    /// catalog turns that into levels; a Problem that still finds it takes all at `demand`.
    std::optional<Decimal> from{};
  };
  std::vector<Level> levels;
  std::string unit{};                   ///< Of the demands; empty if the sheet does not say.
  std::vector<std::string> warnings{};  ///< What the reader assumed.
  std::vector<std::string> doubts{};    ///< Those of the warnings that are, as in a Catalog.
  std::vector<std::string> unused_columns{};

  /// The highest level that has a duration. Throws InputError if none has.
  [[nodiscard]] const Level& peak() const;
};

enum class Measure { reliability, availability };
std::string_view to_string(Measure measure);

/// The parts on offer. Plain data: a Problem validates it.
struct Catalog {
  std::vector<std::string> resources;
  std::vector<Subsystem> subsystems;
  /// Columns of the file that were not read as resources, each with the reason.
  std::map<std::string, std::string> ignored_columns{};
  /// What the reader assumed about the file, for showing to the user.
  std::vector<std::string> notes{};
  /// Those of the notes that bear on what the question is. Every result repeats them.
  std::vector<std::string> warnings{};
  /// For each resource with unknown amounts, the error that limiting or minimising it gives.
  std::map<std::string, std::string> gaps{};
  /// How the sheet was read, in a sentence.
  std::string reading{};
  bool parts_list = false;  ///< Each row was read as a subsystem, with its quantity as `required`.
  std::optional<double> mission_hours{};  ///< Where the sheet's units tell it.
  /// Resources whose headings bear on reliability in a way that is not modelled. Their totals mean
  /// nothing, so they are neither shown nor minimised unless asked for.
  std::vector<std::string> unmodelled_columns{};
  std::string time_unit{};               ///< Such as "hours"; empty if the sheet does not say.
  std::optional<double> mission_time{};  ///< In that unit.
  /// With it, a Problem sets the demand of every subsystem with capacities to its peak.
  std::optional<DemandCurve> demand_curve{};
  /// Such as "cost = cost * n^0.9": what the units of one component use together. A Problem makes
  /// each a resource, in place of any of that name.
  std::vector<std::string> formulas{};
  std::vector<std::string> parameters{};  ///< The columns that they name.
  /// Those of the warnings that mean an answer may be to another question than the user's.
  std::vector<std::string> doubts{};
  /// One that holds only for a design with more units than it needs in one of these subsystems.
  struct RedundancyDoubt {
    std::string text;
    std::vector<std::size_t> subsystems;
  };
  std::vector<RedundancyDoubt> redundancy_doubts{};
  /// A column of the sheet or of the demand curve, and when it has an effect on an answer.
  struct Column {
    std::string heading;
    enum class Use {
      through_resources,  ///< Only if one of `resources` is limited or minimised.
      as_installed,       ///< If the installed units are kept or rated.
      always,
    } use = Use::through_resources;
    std::vector<std::string> resources{};
  };
  std::vector<Column> columns{};

  /// Availability if every component's figure is one.
  [[nodiscard]] Measure measure() const;
  /// Those of the resources that are not unmodelled.
  [[nodiscard]] std::vector<std::string> meaningful_resources() const;

  /// The index of a resource to limit or minimise, whatever the case of `name`. Throws InputError
  /// if there is none, or if it has gaps.
  [[nodiscard]] std::size_t resource_index(std::string_view name) const;
};

struct CatalogOptions {
  /// For failure rates, MTBFs and Weibull lives. Without it, those with an mttr are availabilities.
  std::optional<double> mission_time{};
  /// Of the mission time, such as "h" or "years"; if empty, it is that of the columns.
  std::string mission_unit{};
  Standby standby = Standby::active;  ///< For the subsystems that name none.
  /// Every row is needed, as a subsystem of its own, and is no alternative to the others.
  bool parts_list = false;
  /// For a heading, its role: a reserved heading, "resource" or "ignore".
  std::vector<std::pair<std::string, std::string>> columns{};
  /// What will be limited or minimised. These stay resources, whatever their headings suggest.
  std::vector<std::string> resources{};
  std::optional<std::string> sheet{};  ///< Of a workbook; by default the only one with a catalog.
  bool has_structure = false;          ///< Which allows a min_units of 0.
  /// For a role or a resource, the value of every row that has none, such as {"mttr", "8h"}.
  std::vector<std::pair<std::string, std::string>> defaults{};
  std::optional<std::string> range{};  ///< Such as "A4:H19": the table's cells, header first.
  bool with_repair = false;  ///< Units with an mttr are repaired while the mission goes on.
  std::optional<DemandCurve> demand_curve{};  ///< In place of the `demand` column.
  std::vector<std::string> formulas{};        ///< As in a Catalog.
};

/// Reads a catalog from CSV, Markdown, .xlsx or .ods; "-" is standard input. Throws InputError with
/// the file, line and cause.
Catalog read_catalog(const std::filesystem::path& file, const CatalogOptions& options = {});

/// As read_catalog, from the bytes of a file. `source` names it in messages.
Catalog parse_catalog(std::string bytes, const std::string& source,
                      const CatalogOptions& options = {});

/// Which columns of a sheet make a demand curve. Each is found by its heading if it is not given.
struct CurveOptions {
  std::optional<std::string> demand{};    ///< A heading, or a sum such as "1.1 * (North + South)".
  std::optional<std::string> duration{};  ///< The column of how long each level lasts.
  /// In its place: the column of how long each level is exceeded, with straight lines between.
  std::optional<std::string> exceeded{};
};

/// Reads a sheet with the column `demand`, and optionally `duration`. Throws InputError with the
/// file, line and cause.
DemandCurve read_demand_curve(const std::filesystem::path& file, const CurveOptions& options = {});

/// As read_demand_curve, from the bytes of a file. `source` names it in messages.
DemandCurve parse_demand_curve(std::string bytes, const std::string& source,
                               const CurveOptions& options = {});

}  // namespace rap
