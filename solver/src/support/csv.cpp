#include "support/csv.hpp"

#include <algorithm>
#include <optional>

#include "support/checkpoint.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

bool is_formula_like(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of('\''), text.size()));
  return !text.empty() && std::string_view("=+-@\t\r").find(text.front()) != std::string_view::npos;
}

}  // namespace

std::string CsvReader::where() const { return fmt::format("{}:{}", source_, row_line_); }

void CsvReader::fail(std::string_view cause) const { reject("{}: {}", where(), cause); }

bool CsvReader::next() {
  cells_.clear();
  while (cells_.empty() && !text_.empty()) read_row();
  return !cells_.empty();
}

void CsvReader::read_row() {
  checkpoint();
  row_line_ = line_;
  for (std::size_t column = 0;; ++column) {
    if (column == kMostColumns) fail(fmt::format("more than {} columns", kMostColumns));
    while (text_.starts_with(' ')) text_.remove_prefix(1);
    const bool quoted = text_.starts_with('"');
    const std::string inside = quoted ? read_quoted() : "";
    const auto length = static_cast<std::size_t>(
        std::ranges::find_if(text_,
                             [&](char c) { return c == delimiter_ || c == '\n' || c == '\r'; }) -
        text_.begin());
    if (length > kLongestCell) fail(fmt::format("a cell is longer than {} bytes", kLongestCell));
    const std::string_view bare = trim(text_.substr(0, length));
    if (quoted && !bare.empty()) fail(fmt::format("{} follows a closing quote", quote(bare)));
    if (const std::string_view cell = quoted ? trim(inside) : bare; !cell.empty()) {
      cells_.resize(column);
      cells_.emplace_back(cell);
    }
    text_.remove_prefix(length);
    if (text_.empty()) return;
    const bool row_ends = text_.front() != delimiter_;
    text_.remove_prefix(text_.starts_with("\r\n") ? 2 : 1);
    if (row_ends) break;
  }
  ++line_;
}

std::string CsvReader::read_quoted() {
  std::string cell;
  while (text_.starts_with('"')) {
    const std::size_t close = text_.find('"', 1);
    if (close == std::string_view::npos || cell.size() + close > kLongestCell) {
      fail("a quote is never closed");
    }
    cell += text_.substr(1, close - 1);
    text_.remove_prefix(close + 1);
    if (text_.starts_with('"')) cell += '"';
  }
  line_ += static_cast<std::size_t>(std::ranges::count(cell, '\n'));
  std::erase(cell, '\r');
  return cell;
}

Heading parse_heading(std::string_view cell) {
  cell = unguard_formula(cell);
  const std::size_t open = cell.find_first_of("([", 1);
  if (open != std::string_view::npos && (cell.ends_with(')') || cell.ends_with(']'))) {
    return {lower_case(trim(cell.substr(0, open))),
            lower_case(trim(cell.substr(open + 1, cell.size() - open - 2)))};
  }
  if (cell.ends_with(" %")) return {lower_case(trim(cell.substr(0, cell.size() - 1))), "%"};
  return {lower_case(cell), ""};
}

std::size_t find_column(const CsvReader& header, std::string_view name) {
  const auto is_it = [&](const std::string& cell) {
    return name_key(parse_heading(cell).name) == name_key(name);
  };
  return static_cast<std::size_t>(std::ranges::find_if(header.cells(), is_it) -
                                  header.cells().begin());
}

CsvReader find_header(std::string_view text, const std::string& source,
                      std::initializer_list<std::string_view> needed) {
  // If no row has every name, the message is about the row that came closest.
  std::optional<std::string> complaint;
  std::size_t most_found = 0;
  for (const char delimiter : {',', ';', '\t', '|'}) {
    CsvReader reader(text, delimiter, source);
    for (int row = 0; row < kRowsBeforeHeader; ++row) {
      try {
        if (!reader.next()) break;
      } catch (const InputError& error) {
        // Under the wrong delimiter, quotes seem misplaced.
        if (!complaint) complaint = error.what();
        break;
      }
      const auto absent = [&](std::string_view name) {
        return find_column(reader, name) == reader.cells().size();
      };
      const auto* const missing = std::ranges::find_if(needed, absent);
      if (missing == needed.end()) return reader;
      const auto found =
          needed.size() - static_cast<std::size_t>(std::ranges::count_if(needed, absent));
      if (found > most_found) {
        most_found = found;
        complaint = fmt::format("{}: the header has no {} column", reader.where(), quote(*missing));
      }
    }
  }
  if (complaint) throw InputError(*complaint);
  if (trim(text).empty()) reject("{}: the file is empty", source);
  const std::vector<std::string> names(needed.begin(), needed.end());
  reject("{}:1: no header with the columns {}", source, join(names, ", "));
}

std::string csv_row(std::span<const std::string> cells) {
  std::string row;
  for (const std::string& cell : cells) {
    if (&cell != cells.data()) row += ',';
    // Semicolons and tabs too, for spreadsheets that split on them.
    if (std::ranges::all_of(std::string_view(",;\t\"\r\n"),
                            [&](char c) { return cell.find(c) == std::string::npos; })) {
      row += cell;
      continue;
    }
    row += '"';
    for (const char c : cell) row.append(c == '"' ? 2 : 1, c);
    row += '"';
  }
  return row + '\n';
}

std::string guard_formula(std::string_view text) {
  return (is_formula_like(text) ? "'" : "") + std::string(text);
}

std::string_view unguard_formula(std::string_view cell) {
  return cell.starts_with('\'') && is_formula_like(cell) ? cell.substr(1) : cell;
}

}  // namespace rap
