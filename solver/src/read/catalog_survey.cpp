#include "read/catalog_survey.hpp"

#include <algorithm>
#include <unordered_map>

#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

/// What the cells of one column look like.
struct Census {
  std::size_t numbers = 0;
  std::size_t words = 0;
  std::string first_word;  // With its place.
  std::string currency;
  std::vector<NumberCell> telling;  // One number for each decimal mark that the column uses.
};

void count_cell(const CsvReader& row, const Column& column, const std::string& cell,
                Census& census) {
  std::optional<NumberCell> number = parse_number_cell(cell);
  if (!number) {
    if (census.words++ == 0) census.first_word = fmt::format("{} has {}", row.where(), quote(cell));
    return;
  }
  ++census.numbers;
  if (census.currency.empty()) census.currency = number->currency;
  if (!number->currency.empty() && number->currency != census.currency) {
    row.fail(fmt::format("{} is in {} here but in {} above; use one currency", quote(column.name),
                         number->currency, census.currency));
  }
  const auto same_mark = [&](const NumberCell& seen) {
    return seen.with_point.has_value() == number->with_point.has_value();
  };
  if (!(number->with_point && number->with_comma) &&
      std::ranges::none_of(census.telling, same_mark)) {
    census.telling.push_back(std::move(*number));
  }
}

class SizeGuard {
 public:
  void count(const ComponentRows& rows) {
    if (++components_ > kMaxComponents) {
      rows.row().fail(fmt::format("more than the limit of {} components", kMaxComponents));
    }
    if (++options_[std::hash<std::string>{}(rows.subsystem())] > kMaxOptions) {
      rows.row().fail(fmt::format("subsystem {} has more than the limit of {} options",
                                  quote(rows.subsystem()), kMaxOptions));
    }
    if (options_.size() > kMaxSubsystems) {
      rows.row().fail(fmt::format("more than the limit of {} subsystems", kMaxSubsystems));
    }
  }

 private:
  std::size_t components_ = 0;
  std::unordered_map<std::size_t, std::size_t> options_;  // By hash, so that no name is stored.
};

void decide(const CsvReader& header, const Census& census, Column& column, Catalog& catalog) {
  if (column.role == Role::text)
    catalog.ignored_columns[column.name] = "it is a descriptive column";
  if (column.role == Role::undecided) {
    column.role =
        census.numbers > 0 && census.numbers >= census.words ? Role::resource : Role::text;
    if (column.role == Role::text) {
      const std::string reason =
          census.words == 0 ? "it is empty" : "it holds text: " + census.first_word;
      catalog.ignored_columns[column.name] = reason;
      catalog.notes.push_back(
          fmt::format("column {} is ignored, as {}", quote(column.name), reason));
    }
  }
  if (column.role != Role::resource) return;
  catalog.resources.push_back(column.name);
  if (catalog.resources.size() > kMaxResources) {
    header.fail(fmt::format("more than the limit of {} resources", kMaxResources));
  }
}

}  // namespace

ComponentRows::ComponentRows(const CsvReader& header)
    : row_(header),
      header_(header.cells()),
      subsystem_column_(find_column(header, "subsystem")),
      component_column_(find_column(header, "component")) {}

bool ComponentRows::next() {
  std::string heading;  // A complaint, in case no component follows a subsystem named on its own.
  while (row_.next()) {
    const std::string_view subsystem = unguard_formula(row_.cell(subsystem_column_));
    const auto filled =
        std::ranges::count_if(row_.cells(), [](const auto& c) { return !c.empty(); });
    if (row_.cells() == header_ || (component().empty() && row_.cell(0).starts_with('#'))) continue;
    if (!subsystem.empty() && subsystem != subsystem_) {
      if (!heading.empty()) break;
      subsystem_ = subsystem;
    }
    if (!subsystem.empty() && filled == 1) {
      heading = fmt::format(
          "{}: subsystem {} has no components; if the line is a remark, start it with #",
          row_.where(), quote(subsystem));
      continue;
    }
    if (component().empty())
      row_.fail("the row names no component; if it is a total or a remark, remove it");
    if (subsystem_.empty()) row_.fail("the row names no subsystem");
    return true;
  }
  if (!heading.empty()) throw InputError(heading);
  return false;
}

Survey survey_catalog(const CsvReader& header, Catalog& catalog) {
  Survey survey{read_columns(header), DecimalMarks(header.delimiter())};
  std::vector<Census> censuses(survey.columns.size());
  // Unnamed columns on the left are row numbers; elsewhere they mean that cells have shifted.
  const auto first_named = static_cast<std::size_t>(
      std::ranges::find_if(survey.columns,
                           [](const Column& c) { return c.role != Role::unnamed; }) -
      survey.columns.begin());
  SizeGuard guard;
  for (ComponentRows rows(header); rows.next();) {
    guard.count(rows);
    const std::vector<std::string>& cells = rows.row().cells();
    for (std::size_t c = first_named; c < cells.size(); ++c) {
      if (cells[c].empty()) continue;
      const Role role = c < survey.columns.size() ? survey.columns[c].role : Role::unnamed;
      if (role == Role::unnamed) {
        rows.row().fail(
            fmt::format("{} is in column {}, which has no heading; name the column, or "
                        "quote any cell that holds the delimiter",
                        quote(cells[c]), c + 1));
      }
      if (role != Role::subsystem && role != Role::component && role != Role::text) {
        count_cell(rows.row(), survey.columns[c], cells[c], censuses[c]);
      }
    }
  }
  for (std::size_t c = 0; c < censuses.size(); ++c) {
    decide(header, censuses[c], survey.columns[c], catalog);
    if (survey.columns[c].role == Role::text) continue;
    for (const NumberCell& number : censuses[c].telling) survey.marks.observe(number);
  }
  return survey;
}

}  // namespace rap::input
