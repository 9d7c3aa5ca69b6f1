#pragma once

#include "rap/catalog.hpp"

namespace rap {

/// How a sheet is understood.
struct Reading {
  struct Column {
    std::string heading;  ///< As written; empty for one that CatalogOptions::defaults adds.
    std::string role;     ///< A reserved heading, "resource" or "ignore".
    std::string unit;     ///< Empty if it has none.
    std::string meaning;  ///< In words.
  };
  struct Skipped {
    std::size_t line;
    std::string why;
  };
  /// What a component's figure was worked out from, in `time_unit`.
  struct Times {
    std::size_t subsystem = 0;
    std::size_t component = 0;
    std::optional<double> failure_rate{};
    std::optional<double> mtbf{};
    std::optional<double> mttr{};
    std::optional<double> weibull_scale{};
    std::optional<double> weibull_shape{};
  };

  std::vector<Column> columns;
  std::vector<Skipped> skipped;      ///< The rows left out, or the first 10,000.
  std::vector<std::string> missing;  ///< All that a solve would still need.
  Catalog catalog;                   ///< With the notes. Whole only if nothing is missing.
  std::vector<Times> times;
  std::string time_unit;  ///< Empty if the sheet does not say.
  std::optional<double> mission_time;
};

/// As parse_catalog, but what the table lacks is listed. Throws InputError only if there is no
/// table to read, or the options are bad.
Reading inspect_catalog(std::string bytes, const std::string& source,
                        const CatalogOptions& options = {});

std::string to_text(const Reading& reading);
std::string to_json(const Reading& reading);
/// A clean catalog that needs no CatalogOptions. Throws InputError if anything is missing.
std::string to_csv(const Reading& reading);

}  // namespace rap
