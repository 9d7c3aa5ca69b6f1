#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rap/decimal.hpp"
#include "rap/sizes.hpp"

namespace rap {

/// One kind of part that a subsystem may use. Units fail independently.
struct Component {
  std::string name;
  Probability reliability;
  std::vector<Decimal> amounts;  ///< Per unit, in the order of Catalog::resources.
  std::optional<int> stock{};    ///< The most units of this component.
};

/// Units in parallel. The system works when all its subsystems do.
struct Subsystem {
  std::string name;
  std::vector<Component> components;
  int required = 1;  ///< Works when at least this many units do: the k of k-out-of-n.
  int min_units = 1;
  std::optional<int> max_units{};
};

/// The parts on offer. Plain data: a Problem validates it.
struct Catalog {
  std::vector<std::string> resources;
  std::vector<Subsystem> subsystems;
  /// Columns of the file that were not read as resources, each with the reason.
  std::map<std::string, std::string> ignored_columns{};
  /// What the reader assumed about the file, for showing to the user.
  std::vector<std::string> notes{};

  /// The index of a resource, whatever the case of `name`. Throws InputError if there is none.
  [[nodiscard]] std::size_t resource_index(std::string_view name) const;
};

struct CatalogOptions {
  /// Needed with a failure_rate or mtbf column, and in that column's unit of time.
  std::optional<double> mission_time{};
};

/// Reads a CSV catalog as spreadsheets save it; "-" is standard input. Throws InputError with the
/// file, line and cause.
Catalog read_catalog(const std::filesystem::path& file, const CatalogOptions& options = {});

/// As read_catalog, from the bytes of a file. `source` names it in messages.
Catalog parse_catalog(std::string bytes, const std::string& source,
                      const CatalogOptions& options = {});

}  // namespace rap
