// Office Open XML workbooks: the stored value of each cell, and as much of its format as changes
// what the value means.

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>

#include "read/files/formats.hpp"
#include "read/files/number_format.hpp"
#include "support/encoding.hpp"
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
                     (folder / part_name(element["Target"])).lexically_normal().relative_path()};
               }});
  return relations;
}

std::string part_of_type(const std::map<std::string, Relation>& relations, std::string_view type) {
  for (const auto& [id, relation] : relations) {
    if (relation.type == type) return relation.part;
  }
  return "";
}

bool is_on(std::string_view attribute) { return attribute == "1" || attribute == "true"; }

bool strikes_through(const Element& element) {
  return element.name == "strike" && (element["val"].empty() || is_on(element["val"]));
}

struct Style {
  NumberFormat format;
  bool struck = false;
};

/// By the style number that cells carry.
std::vector<Style> read_styles(Package& package, const std::string& part) {
  std::map<std::size_t, NumberFormat> custom;
  std::vector<bool> struck_fonts;
  std::vector<Style> styles;
  std::string section;
  const auto open = [&](const Element& element) {
    if (listed(" numFmts fonts cellXfs cellStyleXfs dxfs ", element.name)) section = element.name;
    if (styles.size() + custom.size() > 200'000) reject("it has too many styles");
    if (element.name == "numFmt" && section == "numFmts") {
      custom[element.count("numFmtId", 0)] = format_of_code(element["formatCode"]);
    } else if (section == "fonts") {
      if (element.name == "font") struck_fonts.push_back(false);
      if (strikes_through(element) && !struck_fonts.empty()) struck_fonts.back() = true;
    } else if (element.name == "xf" && section == "cellXfs") {
      const std::size_t id = element.count("numFmtId", 0);
      const std::size_t font = element.count("fontId", 0);
      styles.push_back({custom.contains(id) ? custom[id] : built_in_format(id),
                        font < struck_fonts.size() && struck_fonts[font]});
    }
  };
  if (!part.empty()) package.read(part, {open});
  return styles;
}

/// Decodes escapes such as _x000D_. As in a CSV file's cell, a carriage return is dropped.
std::string unescaped(std::string text) {
  constexpr std::size_t kLength = 7;
  if (text.find("_x") == std::string::npos) return text;
  std::string plain;
  for (std::size_t k = 0; k < text.size(); ++k) {
    unsigned code = 0;
    const char* at = text.data() + k;
    if (text.size() - k < kLength || at[0] != '_' || at[1] != 'x' || at[6] != '_' ||
        std::from_chars(at + 2, at + 6, code, 16).ptr != at + 6 || code >> 11 == 0xD800 >> 11) {
      plain += *at;
      continue;
    }
    if (code != '\r' && code != 0) append_utf8(plain, code);
    k += kLength - 1;
  }
  return plain;
}

/// Collects the runs of a string, without their phonetic guides.
struct RichText {
  std::string text;
  bool struck = false;
  bool in_run = false;
  bool in_guide = false;

  void open(const Element& element) {
    struck |= strikes_through(element);
    pass(element.name, true);
  }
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
    package.read(part, {[&](const Element& element) { rich.open(element); },
                        [&](std::string_view name) {
                          rich.pass(name, false);
                          if (name != "si") return;
                          all_ += unescaped(std::exchange(rich.text, {}));
                          struck_.push_back(std::exchange(rich.struck, false));
                          ends_.push_back(static_cast<std::uint32_t>(all_.size()));
                        },
                        [&](std::string_view text) { rich.add(text); }});
  }

  [[nodiscard]] CellContent at(std::string_view number) const {
    std::size_t k = ends_.size();
    std::from_chars(number.data(), number.data() + number.size(), k);
    if (k >= ends_.size() - 1) reject("a cell refers to the missing string {}", quote(number));
    return {all_.substr(ends_[k], ends_[k + 1] - ends_[k]), CellKind::text,
            struck_[k] ? kStruckThrough : Doubt{}};
  }

 private:
  std::string all_;
  std::vector<std::uint32_t> ends_{0};
  std::vector<bool> struck_;
};

struct Book {
  SharedStrings strings;
  std::vector<Style> styles;
  bool uncalculated =
      false;  // Its writer may have left the formulas for a spreadsheet to work out.
  bool manual = false;
};

class WorksheetReader {
 public:
  WorksheetReader(const Book& book, Sheet& sheet) : book_(book), sheet_(sheet) {}

  void open(const Element& element) {
    value_.open(element);
    if (element.name == "c") {
      cell_ =
          element["r"].empty() ? CellRange{line_, next_column_} : parse_cell_range(element["r"]);
      next_column_ = cell_.column + 1;
      type_ = element["t"];
      style_ = element.count("s", 0);
      value_.text.clear();
      value_.struck = false;
      has_formula_ = false;
    } else if (element.name == "f") {
      has_formula_ = true;
    } else if (element.name == "row") {
      line_ = element.count("r", line_ + 1);
      next_column_ = 0;
      row_is_hidden_ = is_on(element["hidden"]);
    } else if (element.name == "col" && is_on(element["hidden"])) {
      const std::size_t first = std::max<std::size_t>(element.count("min", 1), 1);
      sheet_.hide_columns(first - 1, std::max(element.count("max", 1), first) - first + 1);
    } else if (element.name == "mergeCell") {
      const std::string_view cells = element["ref"];
      // One of whole rows or columns has no corner, and no value to spread.
      if (std::ranges::any_of(cells.substr(0, cells.find(':')), [](char c) { return c >= 'A'; }) &&
          cells.find_first_of("0123456789") < cells.find(':'))
        sheet_.merge(parse_cell_range(cells));
    }
  }

  void close(std::string_view name) {
    value_.pass(name, false);
    if (name != "c") return;
    static const Style kPlain;
    const Style& style = style_ < book_.styles.size() ? book_.styles[style_] : kPlain;
    CellContent cell = content(style.format);
    if (style.struck || value_.struck) cell.doubts |= kStruckThrough;
    if (row_is_hidden_) cell.doubts |= kInHiddenRow;
    if (has_formula_ && book_.manual) cell.doubts |= kCalculatedByHand;
    sheet_.fill({cell_.line, cell_.column}, cell);
  }

  void text(std::string_view more) { value_.add(more); }

 private:
  [[nodiscard]] CellContent content(const NumberFormat& format) const {
    const std::string& value = value_.text;
    if (has_formula_ && ((value.empty() && type_ != "str") ||
                         ((book_.uncalculated || book_.manual) && parse_double(value) == 0)))
      return {std::string(kNoStoredValue), CellKind::fault};
    if (type_ == "e") return {error_in_cell(value), CellKind::fault};
    if (value.empty()) return {};
    if (type_ == "s") return book_.strings.at(value);
    if (type_ == "b") return {value == "0" ? "FALSE" : "TRUE"};
    if (!type_.empty() && type_ != "n") return {unescaped(value)};
    return shown_number(trim(value), format);
  }

  const Book& book_;
  Sheet& sheet_;
  std::size_t line_ = 0;
  std::size_t next_column_ = 0;
  bool row_is_hidden_ = false;
  CellRange cell_{1, 0};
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
  std::vector<Sheet> sheets;
  std::vector<std::string> parts;
  package.read(main, {[&](const Element& element) {
                 if (element.name == "calcPr") {
                   book.uncalculated = is_on(element["fullCalcOnLoad"]);
                   book.manual = element["calcMode"] == "manual";
                 }
                 if (element.name != "sheet") return;
                 const auto relation = relations.find(std::string(element["id"]));
                 if (relation == relations.end() || relation->second.type != "worksheet") return;
                 if (parts.size() == kMostSheets) reject("it has more than {} sheets", kMostSheets);
                 sheets.emplace_back(source, unescaped(std::string(element["name"])), bytes_left,
                                     listed(" hidden veryHidden ", element["state"]));
                 parts.push_back(relation->second.part);
               }});
  if (const std::string part = part_of_type(relations, "sharedStrings"); !part.empty())
    book.strings.read(package, part);
  book.styles = read_styles(package, part_of_type(relations, "styles"));

  for (std::size_t k = 0; k < sheets.size(); ++k) {
    WorksheetReader reader(book, sheets[k]);
    package.read(parts[k], {[&](const Element& element) { reader.open(element); },
                            [&](std::string_view element) { reader.close(element); },
                            [&](std::string_view text) { reader.text(text); }});
    sheets[k].finish();
  }
  return sheets;
}

}  // namespace rap::input
