#include "read/files/rows.hpp"

#include <charconv>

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

class TypedRows : public Rows {
 public:
  TypedRows(std::string_view text, std::string source) : text_(text), source_(std::move(source)) {}

  [[nodiscard]] std::unique_ptr<Rows> fork() const override {
    return std::make_unique<TypedRows>(*this);
  }
  bool next() override {
    cells_.clear();
    while (cells_.empty() && !text_.empty()) {
      checkpoint();
      ++line_;
      kinds_.clear();
      while (!text_.empty() && text_.front() != '\n') read_cell();
      if (!text_.empty()) text_.remove_prefix(1);
    }
    return !cells_.empty();
  }
  [[nodiscard]] const std::vector<std::string>& cells() const override { return cells_; }
  [[nodiscard]] CellKind kind(std::size_t column) const override {
    return column < kinds_.size() ? kinds_[column] : CellKind::text;
  }
  [[nodiscard]] std::size_t line() const override { return line_; }
  [[nodiscard]] std::string place(std::size_t line, std::size_t /*column*/) const override {
    return fmt::format("{}:{}", source_, line);
  }
  /// Its text cells are read as those of a plain CSV file.
  [[nodiscard]] char delimiter() const override { return ','; }

 private:
  void read_cell() {
    std::size_t length = 0;
    const char* end = text_.data() + text_.size();
    const char* colon = std::from_chars(text_.data() + 1, end, length).ptr;
    if (length > kLongestCell) fail(fmt::format("a cell is longer than {} bytes", kLongestCell));
    if (kinds_.size() == kMostColumns) fail(fmt::format("more than {} columns", kMostColumns));
    if (length >= static_cast<std::size_t>(end - colon) || *colon != ':')
      fail("the table is damaged");
    if (const std::string_view cell = trim({colon + 1, length}); !cell.empty()) {
      cells_.resize(kinds_.size());
      cells_.emplace_back(cell);
    }
    kinds_.push_back(text_.front() == 'n' ? CellKind::number : CellKind::text);
    text_ = std::string_view(colon + 1 + length, end);
  }

  std::string_view text_;
  std::string source_;
  std::size_t line_ = 0;
  std::vector<std::string> cells_;
  std::vector<CellKind> kinds_;
};

}  // namespace

void Rows::fail(std::string_view cause, std::size_t column) const {
  reject("{}: {}", where(column), cause);
}

std::unique_ptr<Rows> delimited_rows(std::string_view text, char delimiter,
                                     const std::string& source) {
  return std::make_unique<DelimitedRows>(text, delimiter, source);
}

std::unique_ptr<Rows> typed_rows(std::string_view text, const std::string& source) {
  return std::make_unique<TypedRows>(text.substr(kTypedTable.size()), source);
}

}  // namespace rap::input
