// OpenDocument spreadsheets. Rows and cells come with counts of repeats, of which only those with
// some content are stored.

#include <cmath>
#include <set>

#include "read/files/formats.hpp"
#include "read/files/number_cell.hpp"
#include "read/files/number_format.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

/// From a duration such as "PT4H30M00S". Empty if it is none.
std::string days_in(std::string_view duration) {
  if (!duration.starts_with('P')) return "";
  double days = 0;
  for (duration.remove_prefix(1); !duration.empty();) {
    const std::size_t end = duration.find_first_of("DTHMS");
    if (end == std::string_view::npos) return "";
    const char unit = duration[end];
    const double in_a_day = unit == 'H' ? 24 : unit == 'M' ? 1440 : unit == 'S' ? 86'400 : 1;
    days += parse_double(duration.substr(0, end)).value_or(0) / in_a_day;
    duration.remove_prefix(end + 1);
  }
  return fmt::format("{}", days);
}

/// The styles that hide a sheet or strike text through.
class MarkingStyles {
 public:
  void read(const Element& element) {
    if (element.name == "style") name_ = element["name"];
    const bool marks = element.name == "table-properties"
                           ? element["display"] == "false"
                           : element.name == "text-properties" &&
                                 !element["text-line-through-style"].empty() &&
                                 element["text-line-through-style"] != "none";
    if (marks && !name_.empty()) names_.insert(std::exchange(name_, ""));
  }
  [[nodiscard]] bool has(std::string_view name) const { return names_.contains(name); }

 private:
  std::string name_;
  std::set<std::string, std::less<>> names_;
};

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
      sheets.emplace_back(source_, std::string(element["name"]), bytes_left_,
                          styles_.has(element["style-name"]));
      struck_columns_.clear();
      cells_ = {1, 0, 0, 0};
    } else if (element.name == "table-row" && !sheets.empty()) {
      cells_ = {cells_.line + cells_.lines, 0, element.count("number-rows-repeated", 1), 0};
      row_is_hidden_ = is_hidden(element);
      row_is_struck_ = styles_.has(element["default-cell-style-name"]);
    } else if (element.name == "table-column" && !sheets.empty()) {
      add_columns(element);
    } else if (element.name.ends_with("table-cell") && !sheets.empty()) {
      open_cell(element);
    } else {
      styles_.read(element);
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
  static bool is_hidden(const Element& element) {
    return listed(" collapse filter ", element["visibility"]);
  }

  void add_columns(const Element& element) {
    const std::size_t first = struck_columns_.size();
    const std::size_t count =
        std::min(element.count("number-columns-repeated", 1), kMostColumns - first);
    struck_columns_.resize(first + count, styles_.has(element["default-cell-style-name"]));
    if (is_hidden(element)) sheets.back().hide_columns(first, count);
  }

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
    value_ = type_ == "time"                                ? days_in(element["time-value"])
             : listed(" float percentage currency ", type_) ? std::string(element["value"])
                                                            : std::string(element["string-value"]);
    currency_ = element["currency"];
    is_struck_ = element["style-name"].empty()
                     ? row_is_struck_ || (cells_.column < struck_columns_.size() &&
                                          struck_columns_[cells_.column])
                     : styles_.has(element["style-name"]);
  }

  void open_within_cell(const Element& element) {
    ++paragraph_depth_;
    is_struck_ |= styles_.has(element["style-name"]);
    if (element.name == "s")
      text(std::string(std::min(element.count("c", 1), 5 * kLongestCell), ' '));
    if (element.name == "tab") text("\t");
    if (element.name == "line-break" || (element.name == "p" && has_paragraph_)) text("\n");
    has_paragraph_ = true;
  }

  [[nodiscard]] NumberFormat format() const {
    if (type_ == "percentage") return percent_that_shows(trim(text_));
    if (type_ == "time") {
      const std::optional<RoughNumber> shown = rough_number(text_);
      const double hours = 24 * parse_double(value_).value_or(0);
      return {.kind = NumberFormat::Kind::duration,
              .uncertain = !shown || std::abs(shown->value - hours) > 0.02};
    }
    NumberFormat format = has_paragraph_ ? format_that_shows(value_, trim(text_)) : NumberFormat{};
    if (format.literal.empty()) format.literal = currency_;
    return format;
  }

  [[nodiscard]] CellContent content() const {
    if (type_ == "error" || (has_formula_ && is_error_text(text_)))
      return {error_in_cell(text_), CellKind::fault};
    if (!value_.empty())
      return listed(" float percentage currency time ", type_) ? shown_number(value_, format())
                                                               : CellContent{value_};
    if (has_formula_ && !has_paragraph_) return {std::string(kNoStoredValue), CellKind::fault};
    return {type_ == "date" || type_ == "time" ? "date or time " + text_ : text_};
  }

  void store() {
    CellContent cell = content();
    if (is_struck_) cell.doubts |= kStruckThrough;
    if (row_is_hidden_) cell.doubts |= kInHiddenRow;
    sheets.back().fill(cells_, cell);
  }

  const std::string& source_;
  std::size_t& bytes_left_;
  MarkingStyles styles_;
  std::vector<bool> struck_columns_;
  CellRange cells_{1, 0};
  bool row_is_hidden_ = false;
  bool row_is_struck_ = false;
  bool is_struck_ = false;
  int skipped_depth_ = 0;
  int paragraph_depth_ = 0;
  bool in_cell_ = false;
  bool has_paragraph_ = false;
  bool has_formula_ = false;
  std::string type_;
  std::string text_;
  std::string value_;
  std::string currency_;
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
