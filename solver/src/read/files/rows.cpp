#include "read/files/rows.hpp"

#include <algorithm>
#include <cmath>

#include "rap/decimal.hpp"
#include "rap/sizes.hpp"
#include "read/files/number_cell.hpp"
#include "support/checkpoint.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

class DelimitedRows : public Rows {
 public:
  DelimitedRows(std::string_view text, char delimiter, const std::string& source)
      : reader_(text, delimiter, source), source_(source) {}

  [[nodiscard]] std::unique_ptr<Rows> fork() const override {
    return std::make_unique<DelimitedRows>(*this);
  }
  bool next() override { return reader_.next(); }
  [[nodiscard]] const std::vector<std::string>& cells() const override { return reader_.cells(); }
  [[nodiscard]] CellKind kind(std::size_t /*column*/) const override { return CellKind::text; }
  [[nodiscard]] std::size_t line() const override { return reader_.line(); }
  [[nodiscard]] std::string place(std::size_t line, std::size_t /*column*/) const override {
    return fmt::format("{}:{}", source_, line);
  }
  [[nodiscard]] char delimiter() const override { return reader_.delimiter(); }

 private:
  CsvReader reader_;
  std::string source_;
};

std::string column_letters(std::size_t column) {
  const std::string last(1, static_cast<char>('A' + column % 26));
  return column < 26 ? last : column_letters(column / 26 - 1) + last;
}

}  // namespace

void Rows::fail(std::string_view cause, std::size_t column) const {
  reject("{}: {}", where(column), cause);
}

std::unique_ptr<Rows> delimited_rows(std::string_view text, char delimiter,
                                     const std::string& source) {
  return std::make_unique<DelimitedRows>(text, delimiter, source);
}

class Sheet::Cursor : public Rows {
 public:
  explicit Cursor(const Sheet& sheet) : sheet_(sheet) {}

  [[nodiscard]] std::unique_ptr<Rows> fork() const override {
    return std::make_unique<Cursor>(*this);
  }

  bool next() override {
    const std::vector<Cell>& all = sheet_.cells_;
    checkpoint();
    cells_.clear();
    kinds_.clear();
    if (next_ == all.size()) return false;
    for (line_ = all[next_].line; next_ < all.size() && all[next_].line == line_; ++next_) {
      const Cell& cell = all[next_];
      cells_.resize(cell.column);
      kinds_.resize(cell.column);
      cells_.emplace_back(sheet_.text_, cell.start, cell.length);
      kinds_.push_back(cell.kind);
    }
    return true;
  }

  [[nodiscard]] const std::vector<std::string>& cells() const override { return cells_; }
  [[nodiscard]] CellKind kind(std::size_t column) const override {
    return column < kinds_.size() ? kinds_[column] : CellKind::text;
  }
  [[nodiscard]] std::size_t line() const override { return line_; }
  [[nodiscard]] std::string place(std::size_t line, std::size_t column) const override {
    if (sheet_.name_.empty()) return fmt::format("{}:{}", sheet_.source_, line);
    return fmt::format("{}: sheet {}, {}{}", sheet_.source_, quote(sheet_.name_),
                       column == kWholeRow ? "row " : "cell " + column_letters(column), line);
  }
  [[nodiscard]] char delimiter() const override { return 0; }

 private:
  const Sheet& sheet_;
  std::size_t next_ = 0;
  std::size_t line_ = 1;
  std::vector<std::string> cells_;
  std::vector<CellKind> kinds_;
};

void Sheet::charge(const Range& range, std::size_t bytes_each) {
  if (range.line == 0 || range.line + range.lines > kMostRows ||
      range.column + range.columns > kMostColumns) {
    reject("its cells reach beyond {} rows or {} columns", kMostRows, kMostColumns);
  }
  const std::size_t bytes = range.lines * range.columns * bytes_each;
  if (bytes > *bytes_left_)
    reject("its cells expand past the limit of {} MiB", kMaxFileBytes >> 20);
  *bytes_left_ -= bytes;
}

void Sheet::fill(const Range& range, std::string_view text, CellKind kind) {
  checkpoint();
  text = trim(text);
  if (text.empty()) return;
  charge(range, sizeof(Cell) + text.size());
  for (std::size_t line = range.line; line < range.line + range.lines; ++line) {
    for (std::size_t column = range.column; column < range.column + range.columns; ++column) {
      cells_.push_back({static_cast<std::uint32_t>(line), static_cast<std::uint16_t>(column), kind,
                        static_cast<std::uint32_t>(text_.size()),
                        static_cast<std::uint32_t>(text.size())});
    }
  }
  text_ += text;
}

void Sheet::merge(const Range& range) {
  charge(range, 0);
  merged_.push_back(range);
}

void Sheet::hide(std::size_t line, std::size_t lines) { hidden_.push_back({line, 0, lines}); }

void Sheet::sort() {
  const auto place = [](const Cell& cell) { return std::pair(cell.line, cell.column); };
  if (!std::ranges::is_sorted(cells_, {}, place)) std::ranges::stable_sort(cells_, {}, place);
}

void Sheet::finish() {
  sort();
  const auto stored = std::ssize(cells_);
  for (const Range& range : merged_) {
    const auto place = [](const Cell& cell) {
      return std::pair<std::size_t, std::size_t>(cell.line, cell.column);
    };
    const std::pair corner(range.line, range.column);
    const auto first =
        std::ranges::lower_bound(cells_.begin(), cells_.begin() + stored, corner, {}, place);
    if (first == cells_.begin() + stored || place(*first) != corner) continue;
    Cell copy = *first;
    charge({range.line, range.column, range.lines}, sizeof(Cell) + copy.length);
    while (++copy.line < range.line + range.lines) cells_.push_back(copy);
  }
  sort();
  // A row is handed out with the empty cells before its last, which take time too.
  for (std::size_t k = 0; k < cells_.size(); ++k) {
    if (k + 1 == cells_.size() || cells_[k + 1].line != cells_[k].line)
      charge({1, 0}, cells_[k].column);
  }
}

bool Sheet::hides_rows_after(std::size_t line) const {
  return std::ranges::any_of(hidden_, [&](const Range& range) {
    const auto cell =
        std::ranges::lower_bound(cells_, std::max(line + 1, range.line), {}, &Cell::line);
    return cell != cells_.end() && cell->line < range.line + range.lines;
  });
}

std::unique_ptr<Rows> Sheet::rows() const { return std::make_unique<Cursor>(*this); }

std::string shown_number(std::string_view stored, bool percent, std::string_view currency) {
  const std::optional<double> value = parse_double(stored);
  if (!value) reject("{} is stored as a number, but is none", quote(stored));
  const std::string digits = fmt::format("{:.15g}", *value);
  if (percent) {
    const Decimal share = Decimal::parse(digits);
    return Decimal(share.mantissa(), share.exponent() + 2).to_string() + "%";
  }
  const std::string priced = fmt::format("{} {}", digits, currency);
  return !currency.empty() && parse_number_cell(priced) ? priced : digits;
}

}  // namespace rap::input
