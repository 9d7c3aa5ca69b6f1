#include "read/sheet/cells/unit_figures.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include <utility>
#include "read/sheet/headings/advice.hpp"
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

/// For a column with no unit of time: the flag that says it is in hours.
std::string unit_flag(const Column& column) {
  const std::string factor = column.unit.power == 0 ? "1" : fmt::format("1e{}", column.unit.power);
  return column_flag(column, fmt::format("{} ({})", to_string(column.role),
                                         is_rate(column.role) ? factor + "/h" : "h"));
}

/// One unit's part of the chance that all of a row's units work.
Probability root_of(const Probability& chance, int units) {
  if (units == 1 || chance.works() == 0) return chance;
  return Probability::from_exposure(-std::log1p(-chance.fails()) / units);
}

}  // namespace

UnitFigures::UnitFigures(const Rows& header, Survey& survey, const CatalogOptions& options,
                         Reading& reading, Findings& findings)
    : survey_(survey),
      columns_(survey.columns),
      reading_(reading),
      findings_(findings),
      mission_time_(options.mission_time),
      missions_(columns_.all.size()),
      to_time_unit_(columns_.all.size(), 1),
      usable_(columns_.has_figure()),
      with_repair_(options.with_repair),
      has_structure_(options.has_structure) {
  if (columns_.has(Role::weibull_scale) && !columns_.has(Role::weibull_shape))
    findings.lack(lack_of(header, "'weibull_shape' column to go with its scale",
                          flags_toward(Role::weibull_shape, columns_, survey.censuses)));
  usable_ = usable_ && findings.attempt([&] {
    std::string unit = options.mission_unit;
    if (const auto column = columns_.find(Role::mission_time)) {
      mission_time_ = Values(survey, survey.mission_row.get()).positive(*column);
      unit = columns_.all[*column].unit.time;
      used_.insert(*column);
    }
    if (mission_time_) convert_mission(header, unit);
    if (with_repair_ && !mission_time_) reject("--with-repair needs a --mission-time");
    if (with_repair_ && !columns_.has_repair()) {
      header.fail(
          "--with-repair needs an mttr or a repair_rate (a column, or --set mttr=8h) beside an "
          "MTBF or a failure rate");
    }
  });
  if (usable_) choose_time_unit();
}

/// That of the first rate or life.
void UnitFigures::choose_time_unit() {
  const auto timed = std::ranges::find_if(columns_.all, is_timed, &Column::role);
  if (timed == columns_.all.end()) {
    if (const auto interval = columns_.find(Role::test_interval))
      reading_.catalog.time_unit = reading_.time_unit = columns_.all[*interval].unit.time;
    return;
  }
  const auto first = static_cast<std::size_t>(timed - columns_.all.begin());
  reading_.time_unit = timed->unit.time;
  if (mission_time_) reading_.mission_time = missions_[first];
  reading_.catalog.time_unit = reading_.time_unit;
  reading_.catalog.mission_time = reading_.mission_time;
  for (std::size_t c = first; c < columns_.all.size(); ++c) {
    if (!is_timed(columns_.all[c].role)) continue;
    to_time_unit_[c] = mission_time_
                           ? missions_[first] / missions_[c]
                           : time_ratio(columns_.all[c].unit.time, timed->unit.time).value_or(1);
  }
}

void UnitFigures::convert_mission(const Rows& header, const std::string& mission_unit) {
  const double time = mission_time_.value_or(0);
  const std::optional<Unit> given = parse_time_unit(mission_unit);
  if (!given || given->power != 0) {
    reject("the mission time's unit {} is none of s, min, h, d, w, mo, y, cycles and km",
           quote(mission_unit));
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
          fmt::format(
              "the mission time is in {}, but column {} {}", unit, quote(column.heading),
              column.unit.time.empty()
                  ? "has no unit; if it goes by the hour, use " + unit_flag(column)
                  : fmt::format("is in {0}; give the mission time in {0}", column.unit.time)),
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
    reading_.catalog.mission_hours = time * *hours;
  units.erase("");
  if (units.size() < 2) return;
  const std::string clash =
      fmt::format("the columns are in {}, so give --mission-time a unit, as in 8760h",
                  join(std::vector(units.begin(), units.end()), " and "));
  if (!all_settled) header.fail(clash);
  warnings_.insert(clash + "; without one it is taken in each column's own");
}

std::size_t UnitFigures::choose_column(const Rows& row, const Values& values) {
  std::vector<std::size_t> filled;
  for (std::size_t c = 0; c < columns_.all.size(); ++c) {
    const Role role = columns_.all[c].role;
    if (is_figure(role) && !is_companion(role) && values.has_own(c)) filled.push_back(c);
  }
  for (std::size_t c = 0, own = filled.size(); own == 0 && c < columns_.all.size(); ++c) {
    const Role role = columns_.all[c].role;
    if (is_figure(role) && !is_companion(role) && values.has(c)) filled.push_back(c);
  }
  // An error beside a figure is in a cell that is not used.
  const auto is_sound = [&](std::size_t c) { return !values.error_in(c); };
  if (filled.size() > 1 && std::ranges::any_of(filled, is_sound))
    std::erase_if(filled, std::not_fn(is_sound));
  if (filled.empty()) {
    const auto first = std::ranges::find_if(columns_.all, is_figure, &Column::role);
    row.fail("the reliability (or failure_rate, or mtbf, or another figure) is empty",
             static_cast<std::size_t>(first - columns_.all.begin()));
  }
  if (filled.size() == 1) return filled.front();
  std::ranges::stable_sort(filled, {}, [&](std::size_t c) { return columns_.all[c].precedence; });
  const Column& first = columns_.all[filled[0]];
  const Column& second = columns_.all[filled[1]];
  if (first.precedence == second.precedence) {
    row.fail(fmt::format("give only one of {} and {}, or keep one with {} or {}",
                         quote(first.heading), quote(second.heading),
                         column_flag(first, to_string(first.role)),
                         column_flag(second, to_string(second.role))));
  }
  if (!first.is_assigned) {
    warnings_.insert(fmt::format(
        "column {} is not used on the rows that have {}; if that is meant, use {}, and otherwise "
        "{}",
        quote(second.heading), quote(first.heading), column_flag(first, to_string(first.role)),
        column_flag(second, to_string(second.role))));
  }
  return filled.front();
}

double UnitFigures::conversion(const Values& values, std::size_t from, std::size_t to) {
  used_.insert(from);
  const std::string& own = columns_.all[from].unit.time;
  const std::string& other = columns_.all[to].unit.time;
  if (const std::optional<double> ratio = time_ratio(own, other)) return *ratio;
  const Column& bare = columns_.all[own.empty() ? from : to];
  if (own + other != "hours") {
    values.fail(
        from, fmt::format("it and {} need units that convert{}", quote(columns_.all[to].heading),
                          bare.unit.time.empty() ? fmt::format("; if {} goes by the hour, use {}",
                                                               quote(bare.heading), unit_flag(bare))
                                                 : ""));
  }
  warnings_.insert(fmt::format(
      "column {} has no unit, and is taken to be in hours; if it is, use {}{}", quote(bare.heading),
      bare.in_sheet ? unit_flag(bare)
                    : "--set " + shell_word(bare.name + "=" + bare.fallback + "h"),
      bare.in_sheet && bare.role == Role::test_interval
          ? ", and if in years, " + column_flag(bare, "test_interval (y)")
          : ""));
  if (reading_.catalog.time_unit.empty()) reading_.catalog.time_unit = "hours";
  return 1;
}

std::optional<double> UnitFigures::mttr_for(const Values& values, std::size_t column) {
  const std::optional<std::size_t> time = columns_.find(Role::mttr);
  const std::optional<std::size_t> rate = columns_.find(Role::repair_rate);
  const bool has_own_rate = rate && values.has_own(*rate);
  if (time && (has_own_rate ? values.has_own(*time) : values.has(*time))) {
    if (has_own_rate) {
      warnings_.insert(fmt::format("column {} is not used on the rows that have an mttr",
                                   quote(columns_.all[*rate].heading)));
    }
    return values.measure(*time) * conversion(values, *time, column);
  }
  if (!rate || !values.has(*rate)) return std::nullopt;
  return conversion(values, *rate, column) / values.positive(*rate);
}

Reading::Times UnitFigures::read_lifetime(const Values& values, std::size_t column,
                                          Subsystem& subsystem, Component& component) {
  const Role role = columns_.all[column].role;
  const bool is_rate = role == Role::failure_rate;
  const double units = values.units_behind(column);
  if (role == Role::weibull_scale && units != 1) values.fail(column, "it must be one unit's");
  const double value = is_rate ? values.measure(column) / units : values.positive(column) * units;
  Reading::Times times;
  if (is_rate) {
    times.failure_rate = value / to_time_unit_[column];
  } else {
    (role == Role::mtbf ? times.mtbf : times.weibull_scale) = value * to_time_unit_[column];
  }
  const std::optional<double> interval = interval_for(values, column, subsystem);
  const std::optional<double> mttr = interval ? std::nullopt : mttr_for(values, column);
  if (mttr) times.mttr = *mttr * to_time_unit_[column];
  if (mttr && columns_.all[column].meaning.is_hidden()) ask_for_a_time(values, column);
  if (!mission_time_ && !interval) {
    if (!mttr || role == Role::weibull_scale) ask_for_a_time(values, column);
    component.reliability = is_rate ? share_of_time(1, std::min(value * *mttr, 1e305))
                                    : share_of_time(value, std::min(*mttr, 1e305));
    component.figure = Component::Figure::repair;
    component.failure_rate = (is_rate ? value : 1 / value) / to_time_unit_[column];
    return times;
  }
  const double span = interval.value_or(missions_[column]);
  Life life{is_rate ? value * span : span / value, 1, mttr ? span / *mttr : 0};
  if (interval) {
    component.figure = Component::Figure::tested;
    subsystem.test_interval = *interval * to_time_unit_[column];
  }
  if (const auto shape = columns_.find(Role::weibull_shape); shape && role == Role::weibull_scale) {
    if (!values.has(*shape)) values.fail(*shape, "a Weibull scale needs a shape");
    used_.insert(*shape);
    times.weibull_shape = life.shape = values.positive(*shape);
    life.exposure = std::pow(life.exposure, life.shape);
  }
  component.reliability = Probability::from_exposure(life.exposure);
  component.life = life;
  return times;
}

std::optional<Reading::Times> UnitFigures::read(const Rows& row, const Values& values,
                                                Subsystem& subsystem, Component& component) {
  if (!usable_) return std::nullopt;
  const std::size_t column = choose_column(row, values);
  const Role role = columns_.all[column].role;
  used_.insert(column);
  if (is_none(columns_.cell(row, column)))
    findings_.warn(values.complaint(
        column, "'none' is read as a unit that never fails; write 0 if it is one"));
  const bool is_pfd = columns_.all[column].meaning.is_pfd;
  const auto note_if_given = [&](Role other, bool used, std::string_view why) {
    if (const auto c = columns_.find(other); c && !used && values.has_own(*c)) {
      warnings_.insert(fmt::format("column {} is not used on the rows that have no {}",
                                   quote(columns_.all[*c].heading), why));
    }
  };
  note_if_given(Role::weibull_shape, role == Role::weibull_scale, "Weibull scale in use");
  note_if_given(Role::mttr, is_timed(role), "MTBF or failure rate");
  note_if_given(Role::repair_rate, is_timed(role), "MTBF or failure rate");
  note_if_given(Role::test_interval, is_timed(role) || is_pfd, "failure rate or life");
  if (is_timed(role)) return read_lifetime(values, column, subsystem, component);
  component.reliability = root_of(values.probability(column), values.units_behind(column));
  if (is_pfd) return read_pfd(values, column, subsystem, component);
  // Beside tested subsystems, a chance of failing on demand is a part of the PFDavg.
  if (role == Role::unreliability && columns_.all[column].meaning.basis == Basis::unit &&
      columns_.has(Role::test_interval))
    component.figure = Component::Figure::availability;
  note_if_given(Role::max_reliability, role == Role::min_reliability, "min_reliability in use");
  if (role == Role::min_reliability) {
    const std::optional<std::size_t> most = columns_.find(Role::max_reliability);
    if (!most || !values.has(*most)) values.fail(column, "it needs a max_reliability");
    used_.insert(*most);
    component.range = {component.reliability, values.probability(*most)};
  }
  if (role == Role::availability || role == Role::unavailability)
    component.figure = Component::Figure::availability;
  return std::nullopt;
}

std::string UnitFigures::finish() {
  std::vector<std::string> headings;
  bool has_availability = false;
  for (const std::size_t c : used_) {
    const Role role = columns_.all[c].role;
    if (role == Role::mission_time) continue;
    headings.push_back(quote(columns_.all[c].heading));
    has_availability |= role == Role::availability || role == Role::unavailability ||
                        (!with_repair_ && role >= Role::mttr && role <= Role::test_interval);
  }
  const Measure measure = reading_.catalog.measure();
  if (has_availability && measure == Measure::reliability) {
    warnings_.insert(
        "some rows give an availability and others a reliability; the result multiplies them, and "
        "calls that a reliability");
  }
  for (const std::string& warning : warnings_) findings_.warn(warning);
  doubt_multiplied_pfds();
  std::string mission;
  if (mission_time_) {
    mission = reading_.catalog.mission_hours
                  ? fmt::format(" over {:.10g} h", *reading_.catalog.mission_hours)
                  : fmt::format(" over a mission of {:.10g}", *mission_time_);
    if (with_repair_) mission += ", with repair,";
  }
  return fmt::format("{}{} is from {}", to_string(measure), mission, join(headings, " and "));
}

}  // namespace rap::input
