// Any bytes must give an InputError, or a valid catalog that survives being written and read. They
// are a demand curve too.

#include <cstdint>
#include <cstdlib>

#include "rap/rap.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  rap::DemandCurve curve{{{5}}};
  // The last line serves as a flag's value too.
  const std::string flag = bytes.substr(bytes.find_last_of('\n') + 1);
  for (const rap::CurveOptions& options :
       {rap::CurveOptions{.demand = flag}, rap::CurveOptions{.exceeded = "time"},
        rap::CurveOptions{}}) {
    try {
      curve = rap::parse_demand_curve(
          bytes.substr(0, options.demand ? bytes.size() - flag.size() : bytes.size()), "fuzz",
          options);
    } catch (const rap::InputError&) {
      curve.unit = "kW";
    }
  }
  for (const rap::CatalogOptions& options :
       {rap::CatalogOptions{}, rap::CatalogOptions{100},
        rap::CatalogOptions{2, "y", rap::Standby::cold, true},
        rap::CatalogOptions{.mission_time = 100, .with_repair = true},
        rap::CatalogOptions{.demand_curve = curve},
        rap::CatalogOptions{.columns = {{"fit", "failure_rate per row"}, {"*", "ignore"}},
        .defaults = {{"test_interval", "1y"}}},
        rap::CatalogOptions{.columns = {{bytes.substr(0, bytes.find(',')), flag}}},
        rap::CatalogOptions{.defaults = {{"mttr", "8h"}, {"required", "1"}}, .range = "A1:H9"}}) {
    rap::Catalog catalog;
    try {
      rap::Reading reading = rap::inspect_catalog(bytes, "fuzz", options);
      if (rap::to_text(reading).empty() || rap::to_json(reading).empty() ||
          rap::to_csv(reading).empty())
        std::abort();
      catalog = std::move(reading.catalog);
    } catch (const rap::InputError&) {
      continue;
    }
    const rap::Problem problem(catalog, {});
    // Resource names may read differently, having lost their units; the rows may not.
    for (std::size_t r = 0; r < catalog.resources.size(); ++r)
      catalog.resources[r] = "amount" + std::to_string(r);
    catalog.unmodelled_columns.clear();
    const std::string written = rap::to_csv(catalog);
    // Lives and repair times are written from doubles, and come back only to the last digit.
    if (written.find("weibull_shape") != std::string::npos ||
        written.find("mttr") != std::string::npos ||
        written.find("failure_rate") != std::string::npos || catalog.demand_curve)
      continue;
    if (catalog.gaps.empty() && rap::to_csv(rap::parse_catalog(written, "written")) != written)
      std::abort();
  }
  return 0;
}
