// Pipe tables: a header, a rule of dashes, and rows up to the first line without a bar.

#include <algorithm>

#include "read/files/formats.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

bool is_rule(std::string_view line) {
  return line.find('|') != std::string_view::npos && line.find('-') != std::string_view::npos &&
         line.find_first_not_of("|-:+ \t") == std::string_view::npos;
}

std::string_view without_emphasis(std::string_view cell) {
  cell = trim(cell);
  while (cell.size() > 2 && cell.front() == cell.back() &&
         std::string_view("*_`").find(cell.front()) != std::string_view::npos) {
    cell = cell.substr(1, cell.size() - 2);
  }
  return cell;
}

void add_row(Sheet& table, std::size_t number, std::string_view line) {
  if (line.starts_with('|')) line.remove_prefix(1);
  std::string cell;
  std::size_t column = 0;
  for (std::size_t k = 0; k <= line.size(); ++k) {
    if (k == line.size() || line[k] == '|') {
      table.fill({number, column++}, {std::string(without_emphasis(cell))});
      cell.clear();
      continue;
    }
    const bool escapes = line[k] == '\\' && k + 1 < line.size() &&
                         std::ispunct(static_cast<unsigned char>(line[k + 1])) != 0;
    cell += line[escapes ? ++k : k];
  }
}

}  // namespace

std::vector<Sheet> markdown_tables(std::string_view text, const std::string& source,
                                   std::size_t& bytes_left) {
  std::vector<Sheet> tables;
  std::string_view before;
  bool inside = false;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = trim(take_line(text));
    try {
      if (inside) {
        inside = line.find('|') != std::string_view::npos;
        if (inside && !is_rule(line)) add_row(tables.back(), number, line);
      } else if (is_rule(line) && before.find('|') != std::string_view::npos) {
        if (tables.size() == kMostSheets) reject("more than {} tables", kMostSheets);
        add_row(tables.emplace_back(source, "", bytes_left), number - 1, before);
        inside = true;
      }
    } catch (const InputError& error) {
      reject("{}:{}: {}", source, number, error.what());
    }
    before = line;
  }
  for (Sheet& table : tables) table.finish();
  return tables;
}

}  // namespace rap::input
