#pragma once

#include "read/files/cell_range.hpp"

namespace rap::input {

/// Why a cell may not mean what a person sees in it. One bit each.
enum Doubt : std::uint8_t {
  kStruckThrough = 1,
  kShownInThousands = 2,
  kShownOtherwise = 4,
  kCalculatedByHand = 8,
  kMergedNumber = 16,
  kInHiddenRow = 32,
  kInHiddenColumn = 64,
};

/// In a warning, it comes before the other cells that share the doubt.
inline constexpr std::string_view kSoToo = "; so too";

struct CellContent {
  std::string text;
  CellKind kind = CellKind::text;
  std::uint8_t doubts = 0;
};

/// Cells held in memory: a sheet of a workbook, or a Markdown table.
class Sheet {
 public:
  /// With a name, messages give cells as a spreadsheet does. Storing draws on `bytes_left`, which
  /// the sheets of one file share.
  Sheet(std::string source, std::string name, std::size_t& bytes_left, bool hidden = false)
      : source_(std::move(source)),
        name_(std::move(name)),
        bytes_left_(&bytes_left),
        hidden_(hidden) {}

  /// Gives every cell of a range this content. Throws InputError if the file grows too large.
  void fill(const CellRange& range, const CellContent& content);
  /// A merged range has the value of its first cell down its first column, on the rows that have
  /// other cells, and as far as a cell with a value of its own.
  void merge(const CellRange& range);
  /// Before their cells are filled.
  void hide_columns(std::size_t first, std::size_t count);
  /// Call it once, after the last of those three.
  void finish();

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool is_hidden() const { return hidden_; }
  /// One warning for each kind of doubt about the cells of a range.
  [[nodiscard]] std::vector<std::string> doubts_within(const CellRange& range) const;
  /// The sheet must outlive the cursor.
  [[nodiscard]] std::unique_ptr<Rows> rows() const;

 private:
  class Cursor;
  struct Cell {
    std::uint32_t line;
    std::uint16_t column;
    CellKind kind;
    std::uint8_t doubts;
    std::uint32_t start;  // In text_.
    std::uint32_t length;
  };

  void charge(const CellRange& range, std::size_t bytes_each);
  void sort();
  void spread(const CellRange& merged, std::vector<Cell>& copies);

  std::string source_;
  std::string name_;
  std::size_t* bytes_left_;
  bool hidden_;
  std::string text_;
  std::vector<Cell> cells_;
  std::vector<CellRange> merged_;
  std::vector<bool> hidden_columns_;
};

}  // namespace rap::input
