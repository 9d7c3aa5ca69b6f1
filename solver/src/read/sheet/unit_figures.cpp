#include "read/sheet/unit_figures.hpp"

#include <algorithm>
#include <cmath>

#include "read/sheet/table.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

/// up / (up + down), to the digits of the smaller side.
Probability share_of_time(double up, double down) {
  const double smaller = std::min(up, down) / (up + down);
  const Probability chance =
      smaller < 1e-300 ? Probability() : Probability::parse(fmt::format("{}", smaller));
  return down < up ? chance.complement() : chance;
}

}  // namespace

UnitFigures::UnitFigures(const Rows& header, const Columns& columns, const CatalogOptions& options,
                         Catalog& catalog)
    : columns_(columns), options_(options), catalog_(catalog), missions_(columns.all.size()) {
  if (columns.has(Role::weibull_scale) && !columns.has(Role::weibull_shape)) {
    fail_for_lack(header, "'weibull_shape' column to go with its scale", "weibull_shape");
  }
  if (options.mission_time) convert_mission(header);
}

void UnitFigures::convert_mission(const Rows& header) {
  const double time = options_.mission_time.value_or(0);
  const std::optional<Unit> given = parse_time_unit(options_.mission_unit);
  if (!given || given->power != 0) {
    reject("the mission time's unit {} is none of s, min, h, d, w, mo, y, cycles and km",
           quote(options_.mission_unit));
  }
  std::set<std::string> units;
  bool all_settled = true;
  for (std::size_t c = 0; c < missions_.size(); ++c) {
    const Column& column = columns_.all[c];
    if (!is_timed(column.role)) continue;
    const std::string& unit =
        *units.insert(given->time.empty() ? column.unit.time : given->time).first;
    const std::optional<double> ratio = time_ratio(unit, column.unit.time);
    if (!ratio) {
      header.fail(
          fmt::format("the mission time is in {}, but column {} {}; give the mission time as a "
                      "plain number in the column's unit, or put the unit in the heading",
                      unit, quote(column.heading),
                      column.unit.time.empty() ? "has no unit" : "is in " + column.unit.time),
          c);
    }
    missions_[c] = time * *ratio;
    all_settled &= column.meaning.settled;
  }
  if (units.empty())
    header.fail(
        "a mission time is given, but there is no failure_rate or mtbf column to use it, nor a "
        "Weibull life");
  if (const auto hours = time_ratio(*units.begin(), "hours"); hours && units.size() == 1)
    catalog_.mission_hours = time * *hours;
  units.erase("");
  if (units.size() < 2) return;
  const std::string clash =
      fmt::format("the columns are in {}, so give --mission-time a unit, as in 8760h",
                  join(std::vector(units.begin(), units.end()), " and "));
  if (!all_settled) header.fail(clash);
  warnings_.insert(clash + "; without one it is taken in each column's own");
}

std::size_t UnitFigures::choose_column(const Values& values) {
  std::vector<std::size_t> filled;
  bool has_reliability = false;
  for (std::size_t c = 0; c < columns_.all.size(); ++c) {
    const Column& column = columns_.all[c];
    if (!is_figure(column.role) || column.role == Role::weibull_shape || !values.has(c)) continue;
    filled.push_back(c);
    has_reliability |= column.role == Role::reliability;
  }
  std::erase_if(filled, [&](std::size_t c) {
    const Column& column = columns_.all[c];
    if (!has_reliability || column.role == Role::reliability || column.meaning.settled)
      return false;
    warnings_.insert(fmt::format("column {} is not used on the rows that have a reliability",
                                 quote(column.heading)));
    return true;
  });
  if (filled.empty()) {
    const auto first = std::ranges::find_if(columns_.all, is_figure, &Column::role);
    values.row().fail("the reliability (or failure_rate, or mtbf, or another figure) is empty",
                      static_cast<std::size_t>(first - columns_.all.begin()));
  }
  if (filled.size() > 1) {
    values.row().fail(fmt::format(
        "give only one of {} and {}, or set one aside with --column HEADING=ignore",
        quote(columns_.all[filled[0]].heading), quote(columns_.all[filled[1]].heading)));
  }
  return filled.front();
}

/// In the unit of the other column.
double UnitFigures::mttr_for(const Values& values, std::size_t column) {
  const std::optional<std::size_t> mttr = columns_.find(Role::mttr);
  if (!mttr || !values.has(*mttr) || columns_.all[column].role == Role::weibull_scale) {
    values.fail(column,
                "this column needs a mission time (--mission-time); or, beside an MTBF or a "
                "failure rate, an mttr gives an availability");
  }
  used_.insert(*mttr);
  const std::string& from = columns_.all[*mttr].unit.time;
  const std::string& to = columns_.all[column].unit.time;
  std::optional<double> ratio = time_ratio(from, to);
  if (!ratio && from + to == "hours") {
    warnings_.insert(fmt::format("column {} has no unit, and is taken to be in hours",
                                 quote(columns_.all[from.empty() ? *mttr : column].heading)));
    ratio = 1;
  }
  if (!ratio)
    values.fail(
        *mttr,
        fmt::format("it and {} need units that convert; put them in the headings, as in 'MTTR (h)'",
                    quote(columns_.all[column].heading)));
  return values.amount(*mttr).to_double() * *ratio;
}

void UnitFigures::read_lifetime(const Values& values, std::size_t column, Component& component) {
  const Role role = columns_.all[column].role;
  const bool is_rate = role == Role::failure_rate;
  const double value = is_rate ? values.amount(column).to_double() : values.positive(column);
  if (!options_.mission_time) {
    const double mttr = mttr_for(values, column);
    component.reliability = is_rate ? share_of_time(1, std::min(value * mttr, 1e305))
                                    : share_of_time(value, std::min(mttr, 1e305));
    component.figure = Component::Figure::repair;
    return;
  }
  Life life{is_rate ? value * missions_[column] : missions_[column] / value};
  if (role == Role::weibull_scale) {
    const std::size_t shape = columns_.find(Role::weibull_shape).value_or(0);
    if (!values.has(shape)) values.fail(shape, "a Weibull scale needs a shape");
    used_.insert(shape);
    life.shape = values.positive(shape);
    life.exposure = std::pow(life.exposure, life.shape);
  }
  component.reliability = Probability::from_exposure(life.exposure);
  component.life = life;
}

void UnitFigures::read(const Values& values, Component& component) {
  const std::size_t column = choose_column(values);
  const Role role = columns_.all[column].role;
  used_.insert(column);
  const auto note_if_given = [&](Role other, bool used, std::string_view why) {
    if (const auto c = columns_.find(other); c && !used && values.has(*c)) {
      warnings_.insert(fmt::format("column {} is not used on the rows that have no {}",
                                   quote(columns_.all[*c].heading), why));
    }
  };
  note_if_given(Role::weibull_shape, role == Role::weibull_scale, "Weibull scale in use");
  note_if_given(Role::mttr, is_timed(role), "MTBF or failure rate");
  if (is_timed(role)) return read_lifetime(values, column, component);
  component.reliability = values.probability(column);
  if (role == Role::availability || role == Role::unavailability)
    component.figure = Component::Figure::availability;
}

std::string UnitFigures::finish() {
  std::vector<std::string> headings;
  bool has_availability = false;
  for (const std::size_t c : used_) {
    const Role role = columns_.all[c].role;
    headings.push_back(quote(columns_.all[c].heading));
    has_availability |=
        role == Role::availability || role == Role::unavailability || role == Role::mttr;
  }
  const Measure measure = catalog_.measure();
  if (has_availability && measure == Measure::reliability) {
    warnings_.insert(
        "some rows give an availability and others a reliability; the result multiplies them, and "
        "calls that a reliability");
  }
  for (const std::string& warning : warnings_) warn(catalog_, warning);
  std::string mission;
  if (options_.mission_time) {
    mission = catalog_.mission_hours
                  ? fmt::format(" over {:.10g} h", *catalog_.mission_hours)
                  : fmt::format(" over a mission of {:.10g}", *options_.mission_time);
  }
  return fmt::format("{}{} is from {}", to_string(measure), mission, join(headings, " and "));
}

}  // namespace rap::input
