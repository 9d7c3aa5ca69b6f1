#pragma once

#include <functional>
#include "rap/grid.hpp"
#include "read/files/sheet.hpp"
#include "read/sheet/headings/columns.hpp"

namespace rap::input {

/// What to look for in a file.
struct Sought {
  std::string_view name;  ///< For messages.
  std::function<Likeness(const Rows&)> likeness_to_header;
  std::optional<std::string> sheet{};
  std::optional<std::string> range{};
};

/// The one table of a file that is of the kind sought.
class Table {
 public:
  /// Throws InputError if there is none, or several. A `grid` gets the sheets and the cells.
  Table(std::string bytes, const std::string& source, const Sought& sought, Findings& findings,
        Grid* grid = nullptr);
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;

  /// A cursor on the header.
  [[nodiscard]] const Rows& header() const { return *header_; }

 private:
  void find(std::string bytes, const std::string& source, const Sought& sought, Findings& findings);
  void copy_cells();
  void open_workbook(const std::string& bytes, const std::string& source);
  void choose_sheet(const std::string& source, const Sought& sought, Findings& findings);
  void warn_of_doubts(const Sheet& sheet, const Sought& sought, Findings& findings) const;
  [[nodiscard]] std::unique_ptr<Rows> in_range(std::unique_ptr<Rows> rows) const;

  Grid* grid_;
  std::optional<CellRange> range_;
  std::size_t bytes_left_ = kMaxFileBytes;
  std::string text_;
  std::vector<Sheet> sheets_;
  std::unique_ptr<Rows> header_;
  std::unique_ptr<Rows> start_;  // Before the first row.
};

}  // namespace rap::input
