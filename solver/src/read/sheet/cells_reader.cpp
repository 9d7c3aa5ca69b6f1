#include <algorithm>

#include "rap/cells.hpp"
#include "read/sheet/rows/table.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace input {
namespace {

bool has_heading(const Rows& row, const std::string& names) {
  return std::ranges::any_of(row.cells(), [&](const std::string& cell) {
    return !parse_double(cell) && match_heading(cell, names);
  });
}

SheetCells::Row cells_of(const Rows& row, const std::vector<std::string>& headings) {
  SheetCells::Row own{row.line(), row.where(), row.cells()};
  for (std::size_t c = 0; c < own.cells.size(); ++c) {
    if (row.kind(c) == CellKind::fault) row.fail(own.cells[c], c);
    if (!own.cells[c].empty() && (c >= headings.size() || headings[c].empty())) {
      row.fail(fmt::format("{} has no heading{}", quote(own.cells[c]),
                           row.delimiter() == 0 ? "" : "; quote any cell that holds the delimiter"),
               c);
    }
  }
  own.cells.resize(headings.size());
  return own;
}

}  // namespace
}  // namespace input

SheetCells parse_cells(std::string bytes, const std::string& source,
                       const std::vector<std::string>& needed) {
  using namespace input;
  const auto likeness = [&](const Rows& row) {
    const auto found = std::ranges::count_if(
        needed, [&](const std::string& name) { return has_heading(row, name); });
    return found == std::ssize(needed) ? Likeness::certain
           : found > 0                 ? Likeness::some
                                       : Likeness::none;
  };
  Reading reading;
  Findings findings(reading);
  const Table table(std::move(bytes), source, {"table", likeness}, findings);
  const Rows& header = table.header();
  for (const std::string& name : needed) {
    if (!has_heading(header, name))
      header.fail(fmt::format("no column is headed {}", quote(name.substr(0, name.find(',')))));
  }
  SheetCells cells{cells_of(header, header.cells()), {}, {}, header.delimiter() != ','};
  for (const auto row = header.fork(); row->next();)
    cells.rows.push_back(cells_of(*row, header.cells()));
  if (const std::size_t above = reading.skipped.size(); above > 0) {
    findings.note(fmt::format("{}: the {} above this header {} not read", header.where(),
                              above == 1 ? "row" : "rows", above == 1 ? "is" : "are"));
  }
  findings.finish();
  cells.notes = std::move(reading.catalog.notes);
  return cells;
}

}  // namespace rap
