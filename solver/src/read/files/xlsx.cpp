// Office Open XML workbooks: the stored value of each cell, and as much of its format as changes
// what the value means.

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>

#include "read/files/formats.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

struct Relation {
  std::string type;
  std::string part;
};

/// The parts that `part` refers to, by id. Links to other files are left out.
std::map<std::string, Relation> relations_of(Package& package, const std::filesystem::path& part) {
  std::map<std::string, Relation> relations;
  const std::filesystem::path folder = part.parent_path();
  package.read(folder / "_rels" / (part.filename().string() + ".rels"),
               {[&](const Element& element) {
                 if (element.name != "Relationship" || element["TargetMode"] == "External") return;
                 if (relations.size() > 10 * kMostSheets) reject("it has too many parts");
                 const std::string_view type = element["Type"];
                 relations[std::string(element["Id"])] = {
                     std::string(type.substr(type.rfind('/') + 1)),
                     (folder / element["Target"]).lexically_normal().relative_path()};
               }});
  return relations;
}

std::string part_of_type(const std::map<std::string, Relation>& relations, std::string_view type) {
  for (const auto& [id, relation] : relations) {
    if (relation.type == type) return relation.part;
  }
  return "";
}

struct NumberFormat {
  bool percent = false;
  bool date = false;
  std::string_view currency{};
};

NumberFormat format_of_code(std::string_view code) {
  NumberFormat format;
  for (const std::string_view sign : {"€", "£", "¥", "₹", "$"}) {
    for (std::size_t at = code.find(sign); format.currency.empty() && at != std::string_view::npos;
         at = code.find(sign, at + 1)) {
      if (sign != "$" || at == 0 || code[at - 1] != '[') format.currency = sign;
    }
  }
  for (std::size_t k = 0; k < code.size() && code[k] != ';'; ++k) {
    const char c = code[k];
    if (c == '"' || c == '[') k = std::min(code.find(c == '"' ? '"' : ']', k + 1), code.size());
    if (c == '\\' || c == '_' || c == '*') ++k;
    format.percent |= c == '%';
    format.date |= std::string_view("dmyhsDMYHS").find(c) != std::string_view::npos;
  }
  return format;
}

/// By the style number that cells carry.
std::vector<NumberFormat> read_styles(Package& package, const std::string& part) {
  std::map<std::size_t, NumberFormat> custom;
  std::vector<NumberFormat> styles;
  std::string section;
  const auto open = [&](const Element& element) {
    if (listed(" numFmts cellXfs cellStyleXfs dxfs ", element.name)) section = element.name;
    if (styles.size() + custom.size() > 200'000) reject("it has too many styles");
    if (element.name == "numFmt" && section == "numFmts") {
      custom[element.count("numFmtId", 0)] = format_of_code(element["formatCode"]);
    } else if (element.name == "xf" && section == "cellXfs") {
      const std::size_t id = element.count("numFmtId", 0);
      const bool date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47);
      styles.push_back(custom.contains(id) ? custom[id] : NumberFormat{id == 9 || id == 10, date});
    }
  };
  if (!part.empty()) package.read(part, {open});
  return styles;
}

/// Collects the runs of a string, without their phonetic guides.
struct RichText {
  std::string text;
  bool in_run = false;
  bool in_guide = false;

  void pass(std::string_view name, bool opens) {
    if (name == "rPh") in_guide = opens;
    if (name == "t" || name == "v") in_run = opens && !in_guide;
  }
  void add(std::string_view more) {
    if (in_run) text += more;
    if (text.size() > 4 * kLongestCell) reject("a cell is longer than {} characters", kLongestCell);
  }
};

/// One text, so that a million short strings take little more than their bytes.
class SharedStrings {
 public:
  void read(Package& package, const std::string& part) {
    RichText rich;
    package.read(part, {[&](const Element& element) { rich.pass(element.name, true); },
                        [&](std::string_view name) {
                          rich.pass(name, false);
                          if (name != "si") return;
                          all_ += std::exchange(rich.text, {});
                          ends_.push_back(static_cast<std::uint32_t>(all_.size()));
                        },
                        [&](std::string_view text) { rich.add(text); }});
  }

  [[nodiscard]] std::string_view at(std::string_view number) const {
    std::size_t k = ends_.size();
    std::from_chars(number.data(), number.data() + number.size(), k);
    if (k >= ends_.size() - 1) reject("a cell refers to the missing string {}", quote(number));
    return std::string_view(all_).substr(ends_[k], ends_[k + 1] - ends_[k]);
  }

 private:
  std::string all_;
  std::vector<std::uint32_t> ends_{0};
};

Sheet::Range cell_at(std::string_view reference) {
  Sheet::Range cell{0, 0};
  std::string_view rest = reference;
  for (; !rest.empty() && rest[0] >= 'A' && rest[0] <= 'Z' && cell.column < kMostColumns;
       rest.remove_prefix(1)) {
    cell.column = 26 * cell.column + static_cast<std::size_t>(rest[0] - 'A') + 1;
  }
  std::from_chars(rest.data(), rest.data() + rest.size(), cell.line);
  if (cell.column-- == 0 || cell.line == 0 || cell.line > Sheet::kMostRows)
    reject("{} is no cell", quote(reference));
  return cell;
}

struct Book {
  SharedStrings strings;
  std::vector<NumberFormat> styles;
  bool uncalculated = false;  // Its writer left the formulas for a spreadsheet to work out.
};

class WorksheetReader {
 public:
  WorksheetReader(const Book& book, Sheet& sheet) : book_(book), sheet_(sheet) {}

  void open(const Element& element) {
    value_.pass(element.name, true);
    if (element.name == "c") {
      cell_ = element["r"].empty() ? Sheet::Range{line_, next_column_} : cell_at(element["r"]);
      next_column_ = cell_.column + 1;
      type_ = element["t"];
      style_ = element.count("s", 0);
      value_.text.clear();
      has_formula_ = false;
    } else if (element.name == "f") {
      has_formula_ = true;
    } else if (element.name == "row") {
      line_ = element.count("r", line_ + 1);
      next_column_ = 0;
      if (listed(" 1 true ", element["hidden"])) sheet_.hide(line_, 1);
    } else if (element.name == "mergeCell") {
      const std::string_view range = element["ref"];
      const Sheet::Range first = cell_at(range);
      const Sheet::Range last = cell_at(range.substr(range.find(':') + 1));
      if (last.line > first.line)
        sheet_.merge({first.line, first.column, last.line - first.line + 1});
    }
  }

  void close(std::string_view name) {
    value_.pass(name, false);
    if (name != "c") return;
    const std::string& value = value_.text;
    if (has_formula_ &&
        ((value.empty() && type_ != "str") || (book_.uncalculated && value == "0"))) {
      sheet_.fill(cell_, kNoStoredValue, CellKind::fault);
    } else if (type_ == "e") {
      sheet_.fill(cell_, error_in_cell(value), CellKind::fault);
    } else if (!value.empty()) {
      store(value);
    }
  }

  void text(std::string_view more) { value_.add(more); }

 private:
  void store(const std::string& value) {
    if (type_ == "s") return sheet_.fill(cell_, book_.strings.at(value), CellKind::text);
    if (type_ == "b") return sheet_.fill(cell_, value == "0" ? "FALSE" : "TRUE", CellKind::text);
    if (!type_.empty() && type_ != "n") return sheet_.fill(cell_, value, CellKind::text);
    const NumberFormat format =
        style_ < book_.styles.size() ? book_.styles[style_] : NumberFormat{};
    if (format.date) return sheet_.fill(cell_, "date or time " + value, CellKind::text);
    sheet_.fill(cell_, shown_number(trim(value), format.percent, format.currency),
                CellKind::number);
  }

  const Book& book_;
  Sheet& sheet_;
  std::size_t line_ = 0;
  std::size_t next_column_ = 0;
  Sheet::Range cell_{1, 0};
  std::string type_;
  std::size_t style_ = 0;
  bool has_formula_ = false;
  RichText value_;
};

}  // namespace

std::vector<Sheet> xlsx_sheets(Package& package, const std::string& source,
                               std::size_t& bytes_left) {
  const std::string main = part_of_type(relations_of(package, ""), "officeDocument");
  if (!main.ends_with(".xml")) reject("it is no .xlsx workbook; save it as one, or as CSV");
  std::map<std::string, Relation> relations = relations_of(package, main);
  Book book;
  std::vector<std::pair<std::string, std::string>> parts;
  package.read(main, {[&](const Element& element) {
                 if (element.name == "calcPr")
                   book.uncalculated = listed(" 1 true ", element["fullCalcOnLoad"]);
                 if (element.name != "sheet") return;
                 const auto relation = relations.find(std::string(element["id"]));
                 if (relation == relations.end() || relation->second.type != "worksheet") return;
                 if (parts.size() == kMostSheets) reject("it has more than {} sheets", kMostSheets);
                 parts.emplace_back(element["name"], relation->second.part);
               }});
  if (const std::string part = part_of_type(relations, "sharedStrings"); !part.empty())
    book.strings.read(package, part);
  book.styles = read_styles(package, part_of_type(relations, "styles"));

  std::vector<Sheet> sheets;
  for (const auto& [name, part] : parts) {
    WorksheetReader reader(book, sheets.emplace_back(source, name, bytes_left));
    package.read(part, {[&](const Element& element) { reader.open(element); },
                        [&](std::string_view element) { reader.close(element); },
                        [&](std::string_view text) { reader.text(text); }});
    sheets.back().finish();
  }
  return sheets;
}

}  // namespace rap::input
