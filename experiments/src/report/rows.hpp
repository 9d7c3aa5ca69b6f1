#pragma once

#include <optional>
#include <string>
#include <vector>

#include "records/table_record.hpp"

namespace rap::experiment {

/// A case with its record: one row of a table.
struct Row {
  const Group* group;
  const Case* run;
  Record record;

  /// A column of the paper's row, as printed. Always empty on a stand-in, whose results say nothing
  /// about the paper's.
  [[nodiscard]] std::string published(const std::string& column) const {
    return run->is_stand_in() ? "" : run->row.text_or(column, "");
  }
  /// The published figure that the paper compares itself with.
  [[nodiscard]] std::string rival() const;
  /// Whether that figure is above the proved optimum, at its printed digits.
  [[nodiscard]] bool rival_is_impossible() const;
  /// Whether our reliability rounds to the published R_ILP.
  [[nodiscard]] bool matches_published() const;
};

/// From the records alone, in the order of the set, which must outlive them.
std::vector<Row> read_rows(const Set& set, const Setup& setup);

/// The rows of one group, or all of them for an empty name.
std::vector<Row> rows_of(const std::vector<Row>& rows, const std::string& group);

/// One line for each run that has no answer, or whose answer contradicts the proved or the known
/// optimum.
std::vector<std::string> faults(const std::vector<Row>& rows);

/// Where the paper brackets each optimum, throws InputError naming the rows whose proved optimum
/// lies outside: the catalog is then not the paper's.
void require_catalogs_fit(const Set& set);

}  // namespace rap::experiment
