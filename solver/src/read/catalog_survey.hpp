#pragma once

#include <string>
#include <vector>

#include "rap/catalog.hpp"
#include "read/catalog_columns.hpp"
#include "read/number_cell.hpp"

namespace rap::input {

/// Walks the rows of a catalog that name a component, past comments and repeated headers.
class ComponentRows {
 public:
  explicit ComponentRows(const CsvReader& header);

  bool next();
  [[nodiscard]] const CsvReader& row() const { return row_; }
  /// The row's own subsystem, or that of the rows above.
  [[nodiscard]] const std::string& subsystem() const { return subsystem_; }
  [[nodiscard]] std::string_view component() const {
    return unguard_formula(row_.cell(component_column_));
  }

 private:
  CsvReader row_;
  std::vector<std::string> header_;
  std::size_t subsystem_column_;
  std::size_t component_column_;
  std::string subsystem_;
};

/// What has to be known about a whole file before any one row can be read.
struct Survey {
  std::vector<Column> columns;  ///< None is undecided.
  DecimalMarks marks;
};

/// A first pass, which refuses an oversized catalog before any of it is stored. Names the
/// resources and the ignored columns in `catalog`.
Survey survey_catalog(const CsvReader& header, Catalog& catalog);

}  // namespace rap::input
