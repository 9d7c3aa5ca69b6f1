// OpenDocument spreadsheets. Rows and cells come with counts of repeats, of which only those with
// some content are stored.

#include "read/files/formats.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

class ContentReader {
 public:
  ContentReader(const std::string& source, std::size_t& bytes_left)
      : source_(source), bytes_left_(bytes_left) {}

  void open(const Element& element) {
    if (skipped_depth_ > 0 || (in_cell_ && paragraph_depth_ == 0 && element.name != "p") ||
        listed(" annotation shapes dde-links tracked-changes ", element.name)) {
      ++skipped_depth_;
    } else if (in_cell_) {
      open_within_cell(element);
    } else if (element.name == "table") {
      if (sheets.size() == kMostSheets) reject("it has more than {} sheets", kMostSheets);
      sheets.emplace_back(source_, std::string(element["name"]), bytes_left_);
      cells_ = {1, 0, 0, 0};
    } else if (element.name == "table-row" && !sheets.empty()) {
      cells_ = {cells_.line + cells_.lines, 0, element.count("number-rows-repeated", 1), 0};
      if (listed(" collapse filter ", element["visibility"]))
        sheets.back().hide(cells_.line, cells_.lines);
    } else if (element.name.ends_with("table-cell") && !sheets.empty()) {
      open_cell(element);
    }
  }

  void close() {
    if (skipped_depth_ > 0) {
      --skipped_depth_;
    } else if (paragraph_depth_ > 0) {
      --paragraph_depth_;
    } else if (in_cell_) {
      in_cell_ = false;
      store();
    }
  }

  void text(std::string_view more) {
    if (skipped_depth_ == 0 && paragraph_depth_ > 0) text_ += more;
    if (text_.size() > 4 * kLongestCell)
      reject("a cell is longer than {} characters", kLongestCell);
  }

  std::vector<Sheet> sheets;

 private:
  void open_cell(const Element& element) {
    cells_.column += cells_.columns;
    cells_.columns = element.count("number-columns-repeated", 1);
    if (element.name == "covered-table-cell") {
      ++skipped_depth_;
      return;
    }
    if (const std::size_t lines = element.count("number-rows-spanned", 1); lines > 1) {
      sheets.back().merge({cells_.line, cells_.column, lines});
    }
    in_cell_ = true;
    has_paragraph_ = false;
    has_formula_ = !element["formula"].empty();
    type_ = element["value-type"];  // LibreOffice adds a second one, which alone can say "error".
    text_.clear();
    number_.clear();
    if (listed(" float percentage currency ", type_) && !element["value"].empty()) {
      number_ = shown_number(element["value"], type_ == "percentage", element["currency"]);
    }
  }

  void open_within_cell(const Element& element) {
    ++paragraph_depth_;
    if (element.name == "s")
      text(std::string(std::min(element.count("c", 1), 5 * kLongestCell), ' '));
    if (element.name == "tab") text("\t");
    if (element.name == "line-break" || (element.name == "p" && has_paragraph_)) text("\n");
    has_paragraph_ = true;
  }

  void store() {
    Sheet& sheet = sheets.back();
    if (type_ == "error" ||
        (has_formula_ && (text_.starts_with("Err:") ||
                          (text_.starts_with('#') &&
                           (text_.ends_with('!') || text_ == "#N/A" || text_ == "#NAME?"))))) {
      sheet.fill(cells_, error_in_cell(text_), CellKind::fault);
    } else if (!number_.empty()) {
      sheet.fill(cells_, number_, CellKind::number);
    } else if (has_formula_ && !has_paragraph_) {
      sheet.fill(cells_, kNoStoredValue, CellKind::fault);
    } else {
      sheet.fill(cells_, type_ == "date" || type_ == "time" ? "date or time " + text_ : text_,
                 CellKind::text);
    }
  }

  const std::string& source_;
  std::size_t& bytes_left_;
  Sheet::Range cells_{1, 0};
  int skipped_depth_ = 0;
  int paragraph_depth_ = 0;
  bool in_cell_ = false;
  bool has_paragraph_ = false;
  bool has_formula_ = false;
  std::string type_;
  std::string text_;
  std::string number_;
};

}  // namespace

std::vector<Sheet> ods_sheets(Package& package, const std::string& source,
                              std::size_t& bytes_left) {
  ContentReader reader(source, bytes_left);
  package.read("content.xml", {[&](const Element& element) { reader.open(element); },
                               [&](std::string_view) { reader.close(); },
                               [&](std::string_view text) { reader.text(text); }});
  for (Sheet& sheet : reader.sheets) sheet.finish();
  return std::move(reader.sheets);
}

}  // namespace rap::input
