#pragma once

// A catalog is read in four stages:
//   bytes    support/encoding.cpp and package.cpp give text or XML,
//   cells    rows.cpp, markdown.cpp, xlsx.cpp and ods.cpp give rows, and table.cpp the header,
//   roles    headings.cpp, units.cpp, columns.cpp and survey.cpp say what each column is,
//   catalog  unit_figures.cpp and catalog_reader.cpp read the rows.

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "support/csv.hpp"

namespace rap::input {

enum class CellKind : std::uint8_t {
  text,    ///< As typed, so its decimal mark may be a point or a comma.
  number,  ///< Stored as one, and written here with a point.
  fault,   ///< Its text says why it has no value.
};

/// A cursor over the rows of a sheet that have any text.
class Rows {
 public:
  virtual ~Rows() = default;

  /// A cursor that goes on from the same row.
  [[nodiscard]] virtual std::unique_ptr<Rows> fork() const = 0;
  virtual bool next() = 0;
  /// Trimmed, and without the empty ones at the end of the row.
  [[nodiscard]] virtual const std::vector<std::string>& cells() const = 0;
  [[nodiscard]] virtual CellKind kind(std::size_t column) const = 0;
  [[nodiscard]] virtual std::size_t line() const = 0;
  /// For messages: a line of this sheet, or one cell of it.
  [[nodiscard]] virtual std::string place(std::size_t line, std::size_t column) const = 0;
  /// Of a text file; otherwise zero.
  [[nodiscard]] virtual char delimiter() const = 0;

  static constexpr std::size_t kWholeRow = -1;
  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells().size() ? std::string_view(cells()[column]) : std::string_view();
  }
  [[nodiscard]] std::string where(std::size_t column = kWholeRow) const {
    return place(line(), column);
  }
  [[noreturn]] void fail(std::string_view cause, std::size_t column = kWholeRow) const;
};

/// The text must outlive the cursor.
std::unique_ptr<Rows> delimited_rows(std::string_view text, char delimiter,
                                     const std::string& source);

/// Cells held in memory: a sheet of a workbook, or a Markdown table.
class Sheet {
 public:
  static constexpr std::size_t kMostRows = 1 << 24;

  /// With a name, messages give cells as a spreadsheet does. Storing draws on `bytes_left`, which
  /// the sheets of one file share.
  Sheet(std::string source, std::string name, std::size_t& bytes_left)
      : source_(std::move(source)), name_(std::move(name)), bytes_left_(&bytes_left) {}

  struct Range {
    std::size_t line;    ///< From 1.
    std::size_t column;  ///< From 0.
    std::size_t lines = 1;
    std::size_t columns = 1;
  };

  /// Gives every cell of a range this text. Throws InputError if the file grows too large.
  void fill(const Range& range, std::string_view text, CellKind kind);
  /// A merged range has the value of its first cell all down its first column.
  void merge(const Range& range);
  void hide(std::size_t line, std::size_t lines);
  /// Call it once, after the last of those three.
  void finish();

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool hides_rows_after(std::size_t line) const;
  /// The sheet must outlive the cursor.
  [[nodiscard]] std::unique_ptr<Rows> rows() const;

 private:
  class Cursor;
  struct Cell {
    std::uint32_t line;
    std::uint16_t column;
    CellKind kind;
    std::uint32_t start;  // In text_.
    std::uint32_t length;
  };

  void charge(const Range& range, std::size_t bytes_each);
  void sort();

  std::string source_;
  std::string name_;
  std::size_t* bytes_left_;
  std::string text_;
  std::vector<Cell> cells_;
  std::vector<Range> merged_;
  std::vector<Range> hidden_;
};

/// A stored number to the 15 digits that a spreadsheet shows, as a percentage or with a currency
/// if it is so formatted. Throws InputError if `stored` is no number.
std::string shown_number(std::string_view stored, bool percent, std::string_view currency);

}  // namespace rap::input
