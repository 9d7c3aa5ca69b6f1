// A demand curve goes through the same stages as a catalog: table, census, units and values.

#include <algorithm>

#include "read/sheet/cells/values.hpp"
#include "read/sheet/headings/column_units.hpp"
#include "read/sheet/rows/summary_marks.hpp"
#include "read/sheet/rows/table.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace input {
namespace {

constexpr std::size_t kMostLoadLevels = 1'000'000;

/// The reserved heading comes first, and wins.
constexpr std::string_view kDemandHeadings = " demand load demandlevel loadlevel ";
constexpr std::string_view kDurationHeadings =
    " duration hours probability weight share fraction days hoursperyear ";

std::string key_of(const std::string& cell) {
  return name_key(parse_heading(half_width(cell)).name);
}

Likeness likeness_to_curve(const Rows& row) {
  if (likeness_to_header(row, {}) >= Likeness::enough) return Likeness::some;
  const auto has = [&](std::string_view headings) {
    return std::ranges::any_of(row.cells(),
                               [&](const auto& c) { return listed(headings, key_of(c)); });
  };
  return !has(kDemandHeadings)    ? Likeness::none
         : has(kDurationHeadings) ? Likeness::certain
                                  : Likeness::enough;
}

class CurveReader {
 public:
  CurveReader(const Rows& header, Findings& findings)
      : header_(header),
        findings_(findings),
        survey_{{{}, header.fork()}, DecimalMarks(header.delimiter()), {}, {}, {}} {
    for (const std::string& cell : header.cells()) {
      const Heading heading = parse_heading(half_width(cell));
      columns().push_back({cell, heading.name, {Role::text, false, heading.unit}, Role::text});
    }
    const std::optional<std::size_t> demand = take_column(kDemandHeadings, "demand");
    if (!demand)
      header.fail("the demand curve has no 'demand' column; it may have a 'duration' too");
    demand_ = *demand;
    duration_ = take_column(kDurationHeadings, "duration");
  }

  DemandCurve read() {
    survey();
    DemandCurve curve{{}, columns()[demand_].meaning.unit};
    for (const auto row = header_.fork(); !findings_.has_enough() && row->next();) {
      if (!survey_.kept_lines[row->line()]) continue;
      const Values values(survey_, row.get());
      const auto amount = [&](std::size_t c) {
        if (!values.has(c)) values.fail(c, "it has no value");
        return values.amount(c);
      };
      findings_.attempt([&] {
        curve.levels.push_back({amount(demand_), duration_ ? amount(*duration_) : 1, row->where()});
      });
    }
    if (findings_.has_faults()) return curve;
    if (curve.levels.empty())
      header_.fail("the demand curve is empty: no levels follow the header");
    if (std::ranges::max(curve.levels, {}, &DemandCurve::Level::duration).duration == 0)
      header_.fail("the demand curve is empty: every duration is 0");
    if (curve.peak().demand == 0) header_.fail("the demand curve is empty: every demand is 0");
    warn_if_durations_count_the_rows(curve);
    return curve;
  }

 private:
  std::vector<Column>& columns() { return survey_.columns.all; }

  std::optional<std::size_t> take_column(std::string_view headings, std::string_view reserved) {
    std::vector<std::size_t> found;
    for (std::size_t c = 0; c < columns().size(); ++c) {
      if (listed(headings, name_key(columns()[c].name))) found.push_back(c);
    }
    const auto is_synonym = [&](std::size_t c) { return name_key(columns()[c].name) != reserved; };
    if (!std::ranges::all_of(found, is_synonym)) std::erase_if(found, is_synonym);
    if (found.empty()) return std::nullopt;
    if (found.size() > 1) {
      header_.fail(fmt::format("{} and {} could both be the {}; head only one of them '{}'",
                               quote(columns()[found[0]].heading),
                               quote(columns()[found[1]].heading), reserved, reserved));
    }
    columns()[found[0]].role = columns()[found[0]].meaning.role = Role::resource;
    return found[0];
  }

  /// Says why, unless it is plain.
  bool skips(const Rows& row, bool is_first) {
    if (row.cells() == header_.cells() || row.cell(0).starts_with("```") ||
        (row.cell(0).starts_with('#') && !is_error_text(row.cell(0))))
      return true;
    const auto is_number = [](const std::string& cell) { return parse_quantity(cell).has_value(); };
    if (is_first && !row.cell(demand_).empty() && row.kind(demand_) == CellKind::text &&
        !is_error_text(row.cell(demand_)) && !is_gap(row.cell(demand_)) &&
        std::ranges::none_of(row.cells(), is_number) &&
        is_unit_of(Role::resource, row.cell(demand_))) {
      columns()[demand_].meaning.unit = lower_case(row.cell(demand_));
      findings_.warn(fmt::format("{}: the row is read as the columns' units", row.where()));
      return true;
    }
    const auto label = std::ranges::find_if(row.cells(), [&](const std::string& cell) {
      return cell.find_first_not_of("0123456789.,") != std::string::npos &&
             label_of(cell, "") >= Label::summary;
    });
    if (label == row.cells().end()) return false;
    findings_.warn(
        fmt::format("{}: the row {} is a total, and is skipped", row.where(), quote(*label)));
    return true;
  }

  void survey() {
    std::vector<Census> censuses(columns().size());
    std::size_t levels = 0;
    for (const auto row = header_.fork(); row->next();) {
      const bool is_first = survey_.kept_lines.empty();
      survey_.kept_lines.resize(row->line() + 1);
      if (skips(*row, is_first)) continue;
      survey_.kept_lines[row->line()] = true;
      if (++levels > kMostLoadLevels)
        row->fail(fmt::format("more than the limit of {} levels", kMostLoadLevels));
      if (row->delimiter() != 0 && !row->cell(columns().size()).empty())
        row->fail("the row has more cells than the header; quote any that holds the delimiter");
      for (std::size_t c = 0; c < columns().size(); ++c) censuses[c].count(*row, c, columns()[c]);
    }
    for (std::size_t c = 0; c < columns().size(); ++c) {
      Column& column = columns()[c];
      if (column.role == Role::resource) {
        findings_.attempt([&] { settle_unit(column, censuses[c], header_.where(c), findings_); });
        for (const NumberCell& number : censuses[c].telling) survey_.marks.observe(number);
      } else if (censuses[c].numbers > 0) {
        findings_.warn(fmt::format(
            "{}: column {} of the demand curve is not used{}", header_.where(),
            quote(column.heading),
            duration_
                ? ""
                : ", and all levels last equally long; if it tells how long, head it 'duration'"));
      }
    }
  }

  void warn_if_durations_count_the_rows(DemandCurve& curve) {
    if (!duration_ || curve.levels.size() < 5) return;
    const double first = curve.levels[0].duration.to_double();
    for (std::size_t m = 1; m < curve.levels.size(); ++m) {
      if (curve.levels[m].duration.to_double() != first + static_cast<double>(m)) return;
    }
    const Column& column = columns()[*duration_];
    if (name_key(column.name) != "duration") {
      for (DemandCurve::Level& level : curve.levels) level.duration = 1;
    }
    findings_.warn(fmt::format(
        "{}: column {} seems to number the rows, {}", header_.where(), quote(column.heading),
        name_key(column.name) == "duration"
            ? "but is read as how long each level lasts"
            : "so all levels last equally long; if it tells how long, head it 'duration'"));
  }

  const Rows& header_;
  Findings& findings_;
  Survey survey_;
  std::size_t demand_ = 0;
  std::optional<std::size_t> duration_;
};

}  // namespace
}  // namespace input

DemandCurve parse_demand_curve(std::string bytes, const std::string& source) {
  Reading reading;
  input::Findings findings(reading);
  const input::Table table(std::move(bytes), source, {"demand curve", input::likeness_to_curve},
                           findings);
  DemandCurve curve = input::CurveReader(table.header(), findings).read();
  findings.finish();
  if (!reading.missing.empty()) throw InputError(join(reading.missing, "\n"));
  curve.warnings = std::move(reading.catalog.notes);
  return curve;
}

DemandCurve read_demand_curve(const std::filesystem::path& file) {
  return parse_demand_curve(read_file(file), source_name(file));
}

}  // namespace rap
