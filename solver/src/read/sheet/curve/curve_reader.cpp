// A demand curve goes through the same stages as a catalog: table, census, units and values.

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "read/sheet/cells/values.hpp"
#include "read/sheet/curve/column_sum.hpp"
#include "read/sheet/curve/curve_headings.hpp"
#include "read/sheet/curve/durations.hpp"
#include "read/sheet/curve/steps.hpp"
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

/// The length of a span such as "06:00-24:00", in minutes.
std::optional<int> minutes_in(std::string_view cell) {
  constexpr int kDay = 24 * 60;
  if (cell.size() > 16 || std::ranges::count(cell, ':') != 2 ||
      cell.find_first_not_of("0123456789:") == std::string_view::npos)
    return std::nullopt;
  std::vector<int> numbers;
  for (const char *at = cell.data(), *end = at + cell.size(); at < end;) {
    unsigned short number = 0;
    const auto [next, error] = std::from_chars(at, end, number);
    if (error == std::errc{}) numbers.push_back(number);
    at = std::max(next, at + 1);
  }
  if (numbers.size() != 4) return std::nullopt;
  return (60 * (numbers[2] - numbers[0]) + numbers[3] - numbers[1] + kDay) % kDay;
}

class CurveReader {
 public:
  CurveReader(const Rows& header, const CurveOptions& options, Findings& findings)
      : header_(header),
        options_(options),
        findings_(findings),
        survey_{{{}, header.fork()}, DecimalMarks(header.delimiter()), {}, {}, {}} {
    for (const std::string& cell : header.cells()) {
      const Heading heading = parse_heading(half_width(cell));
      const std::string unit =
          heading.unit.empty() ? HeadingWords(cell).parse(UnitKind::amount).unit : heading.unit;
      columns().push_back({cell, heading.name, {Role::resource, false, unit}, Role::resource});
    }
    censuses_.resize(columns().size());
  }

  DemandCurve read() {
    survey();
    choose_time_column();
    choose_demand();
    DemandCurve curve{{}, settle_units()};
    for (const auto row = header_.fork(); !findings_.has_enough() && row->next();) {
      if (survey_.kept_lines[row->line()]) findings_.attempt([&] { add_level(*row, curve); });
    }
    if (findings_.has_faults()) return curve;
    if (curve.levels.empty())
      header_.fail("the demand curve is empty: no levels follow the header");
    if (std::ranges::max(curve.levels, {}, &DemandCurve::Level::duration).duration == 0)
      header_.fail("the demand curve is empty: every duration is 0");
    if (times_) check_total(curve);
    if (times_ &&
        !settle_durations(curve.levels, {columns()[*times_], sense_, header_.where()}, findings_))
      idle_times_ = std::exchange(times_, std::nullopt);
    if (curve.peak().demand == 0) header_.fail("the demand curve is empty: every demand is 0");
    if (!times_ && spans_.size() > 1)
      findings_.warn(
          fmt::format("{}: all levels are taken to last equally long, though their spans of time "
                      "differ; add a 'duration' column",
                      header_.where()));
    account_for_columns(curve);
    return curve;
  }

 private:
  std::vector<Column>& columns() { return survey_.columns.all; }

  /// Says why, unless it is plain.
  bool skips(const Rows& row, bool is_first) {
    if (row.cells() == header_.cells() || row.cell(0).starts_with("```") ||
        (row.cell(0).starts_with('#') && !is_error_text(row.cell(0))))
      return true;
    if (is_first && takes_units(row)) return true;
    for (std::size_t c = 0; c < std::min(row.cells().size(), columns().size()); ++c) {
      // "Peak" may name a period, but not in a column of numbers.
      if (censuses_[c].numbers == 0 || censuses_[c].words > 0 || row.cell(c).empty() ||
          row.cell(c)[0] <= '9' ||
          !listed(" average mean peak max maximum min minimum ", lower_case(row.cell(c))))
        continue;
      findings_.tell(fmt::format("{}: the row {} sums up the others, and is skipped", row.where(),
                                 quote(row.cell(c))));
      return true;
    }
    const auto label = std::ranges::find_if(row.cells(), [&](const std::string& cell) {
      return cell.find_first_not_of("0123456789.,") != std::string::npos &&
             label_of(cell, "") >= Label::summary;
    });
    if (label == row.cells().end()) return false;
    findings_.tell(
        fmt::format("{}: the row {} is a total, and is skipped", row.where(), quote(*label)));
    total_ = ++totals_ == 1 ? row.fork() : nullptr;
    return true;
  }

  bool takes_units(const Rows& row) {
    const auto unit_in = [&](std::size_t c) {
      const std::string cell = lower_case(half_width(row.cell(c)));
      return cell.starts_with('(') || cell.starts_with('[') ? cell.substr(1, cell.size() - 2)
                                                            : cell;
    };
    bool has_unit = false;
    for (std::size_t c = 0; c < row.cells().size(); ++c) {
      if (row.kind(c) != CellKind::text || is_error_text(row.cell(c)) ||
          parse_quantity(row.cell(c)))
        return false;
      has_unit |= !is_gap(row.cell(c)) && is_unit_of(Role::resource, unit_in(c));
    }
    for (std::size_t c = 0; has_unit && c < columns().size(); ++c) {
      if (!is_gap(unit_in(c))) columns()[c].meaning.unit = unit_in(c);
    }
    if (has_unit)
      findings_.tell(fmt::format("{}: the row is read as the columns' units", row.where()));
    return has_unit || std::ranges::all_of(row.cells(), [](const std::string& cell) {
             return cell == "-" || cell.empty();
           });
  }

  void survey() {
    for (const auto row = header_.fork(); row->next();) {
      const bool is_first = survey_.kept_lines.empty();
      survey_.kept_lines.resize(row->line() + 1);
      if (skips(*row, is_first)) continue;
      survey_.kept_lines[row->line()] = true;
      if (++levels_ > kMostLoadLevels)
        row->fail(fmt::format("more than the limit of {} levels", kMostLoadLevels));
      if (row->delimiter() != 0 && !row->cell(columns().size()).empty())
        row->fail("the row has more cells than the header; quote any that holds the delimiter");
      for (std::size_t c = 0; c < columns().size(); ++c) {
        censuses_[c].count(*row, c, columns()[c]);
        if (const std::optional<int> minutes = minutes_in(row->cell(c))) spans_.insert(*minutes);
      }
    }
  }

  /// All of the closest kinship.
  std::vector<std::size_t> closest(Kinship (*to)(std::string_view)) {
    std::vector<std::size_t> found;
    Kinship best = Kinship::vague;
    for (std::size_t c = 0; c < columns().size(); ++c) {
      const Kinship own = to(columns()[c].heading);
      const bool holds_times = censuses_[c].numbers > censuses_[c].words &&
                               censuses_[c].first_cell.find(':') == std::string::npos;
      if (own > best || c == times_ || (own == Kinship::vague && !holds_times)) continue;
      if (std::exchange(best, own) != own) found.clear();
      found.push_back(c);
    }
    return found;
  }

  std::string flags_for(std::string_view flag, const std::vector<std::size_t>& list) {
    std::vector<std::string> flags;
    for (const std::size_t c : std::span(list).first(std::min<std::size_t>(list.size(), 4)))
      flags.push_back(fmt::format("{} {}", flag, shell_word(columns()[c].heading)));
    return join(flags, " or ");
  }

  void choose_time_column() {
    using Sense = TimeColumn::Sense;
    if (options_.duration && options_.exceeded)
      reject("give only one of --curve-duration and --curve-exceeded");
    if (const auto& name = options_.duration ? options_.duration : options_.exceeded) {
      const auto found =
          std::ranges::find_if(columns(), [&](const Column& own) { return is_called(own, *name); });
      if (found == columns().end())
        throw InputError(lack_of(header_, "column " + quote(*name), {}));
      times_ = found - columns().begin();
      sense_ = options_.duration ? Sense::lasts : Sense::exceeded;
      return;
    }
    const std::vector<std::size_t> found = closest(kinship_to_duration);
    if (found.empty()) return;
    if (found.size() > 1) {
      header_.fail(fmt::format("{} and {} could both be the duration; choose with {}",
                               quote(columns()[found[0]].heading),
                               quote(columns()[found[1]].heading),
                               flags_for("--curve-duration", found)));
    }
    times_ = found[0];
    const std::string& heading = columns()[found[0]].heading;
    sense_ = is_exceedance(heading)                           ? Sense::exceeded
             : kinship_to_duration(heading) == Kinship::vague ? Sense::unknown
                                                              : Sense::likely_lasts;
  }

  /// The columns of numbers that are neither times nor in the demand.
  std::vector<std::size_t> other_loads() {
    std::vector<std::size_t> found;
    for (std::size_t c = 0; c < columns().size(); ++c) {
      if (censuses_[c].numbers > censuses_[c].words && c != times_ && c != idle_times_ &&
          !demand_.factors.contains(c) && !columns()[c].heading.empty() &&
          !is_calendar(columns()[c]))
        found.push_back(c);
    }
    return found;
  }

  std::string sum_flag(const std::vector<std::size_t>& list) {
    std::vector<std::string> terms;
    terms.reserve(list.size());
    for (const std::size_t c : list) terms.push_back(ColumnSum::term_for(columns()[c]));
    return "--curve-demand " + shell_word(join(terms, " + "));
  }

  void choose_demand() {
    if (options_.demand) {
      demand_ = ColumnSum::parse(*options_.demand, columns());
      if (times_ && demand_.factors.contains(*times_)) times_.reset();
      return;
    }
    std::vector<std::size_t> found = closest(kinship_to_demand);
    if (found.size() == 1) {
      demand_.factors[found[0]] = 1;
      return;
    }
    if (found.empty()) found = other_loads();
    const std::string lack = "the demand curve has no 'demand' column";
    const auto is_number = [](const std::string& cell) { return parse_double(cell).has_value(); };
    if (found.empty() || std::ranges::all_of(header_.cells(), is_number))
      header_.fail(lack + "; it may have a 'duration' too");
    // A column of totals is picked, and not added to its parts.
    const auto first_part = std::stable_partition(found.begin(), found.end(), [&](std::size_t c) {
      return label_of(columns()[c].heading, "") != Label::none;
    });
    const std::vector parts(first_part, found.end());
    header_.fail(fmt::format("{}; pick one with {}{}", lack, flags_for("--curve-demand", found),
                             parts.size() > 1 ? ", or add them up with " + sum_flag(parts) : ""));
  }

  /// If every duration is like "4,000", either reading gives the same shares of the time.
  void take_durations_for_thousands() {
    if (!times_ || censuses_[*times_].two_readings != levels_ ||
        std::ranges::any_of(demand_.factors,
                            [&](const auto& own) { return censuses_[own.first].two_readings > 0; }))
      return;
    std::optional<NumberCell> number = censuses_[*times_].ambiguous;
    if (!number || survey_.marks.resolve(*number)) return;
    const bool has_a_point = number->with_point.value_or("").find('.') != std::string::npos;
    (has_a_point ? number->with_point : number->with_comma).reset();
    survey_.marks = DecimalMarks(header_.delimiter());
    survey_.marks.observe(*number);
  }

  /// Gives that of the demand. Its columns are taken to the unit of the first.
  std::string settle_units() {
    for (std::size_t c = 0; c < columns().size(); ++c) {
      if (c != times_ && !demand_.factors.contains(c)) continue;
      findings_.attempt(
          [&] { settle_unit(columns()[c], censuses_[c], header_.where(c), findings_); });
      for (const NumberCell& number : censuses_[c].telling) survey_.marks.observe(number);
    }
    take_durations_for_thousands();
    const Column& first = columns()[demand_.factors.begin()->first];
    std::string unit = first.meaning.unit;
    for (const auto& [c, factor] : demand_.factors) {
      Column& column = columns()[c];
      const std::optional<int> power = power_between(column.meaning.unit, unit);
      if (!power && !column.meaning.unit.empty() && !unit.empty())
        header_.fail(fmt::format("{} and {} are in different units, and cannot be added",
                                 quote(first.heading), quote(column.heading)));
      column.power = power.value_or(0);
    }
    const bool in_percent = censuses_[demand_.factors.begin()->first].first_cell.ends_with('%');
    const bool is_relative =
        in_percent || unit.find('%') != std::string::npos || listed(" pu p.u. ", unit);
    if (is_relative && !options_.demand) {
      findings_.warn(fmt::format(
          "{}: column {} is a share of some peak, but is read as it stands; give the peak, as in "
          "--curve-demand {} for one of 1000",
          header_.where(), quote(first.heading),
          shell_word(
              fmt::format("1000 * {}{}", ColumnSum::term_for(first),
                          in_percent || unit.find('%') == std::string::npos ? "" : " / 100"))));
    }
    // A factor may be there to change the unit, or only to let the load grow.
    const double factor = demand_.factors.begin()->second;
    const double powers = std::log10(std::abs(factor)) / 3;
    const bool converts = factor != 1 && std::abs(powers - std::round(powers)) < 1e-9;
    return is_relative || converts ? "" : unit;
  }

  void add_level(const Rows& row, DemandCurve& curve) {
    const Values values(survey_, &row);
    const auto amount = [&](std::size_t c) {
      if (!values.has(c)) values.fail(c, "it has no value");
      return values.amount(c);
    };
    Decimal demand;
    if (demand_.is_one_column()) {
      demand = amount(demand_.factors.begin()->first);
    } else {
      double sum = demand_.constant;
      for (const auto& [c, factor] : demand_.factors) sum += factor * amount(c).to_double();
      if (!std::isfinite(sum)) row.fail("the demand is too large");
      demand = to_15_digits(std::max(sum, 0.0));
    }
    curve.levels.push_back({demand, times_ ? amount(*times_) : 1, row.where()});
  }

  void check_total(const DemandCurve& curve) {
    const auto shown = total_ && times_ ? rough_number(total_->cell(*times_)) : std::nullopt;
    if (!shown || sense_ == TimeColumn::Sense::exceeded || sense_ == TimeColumn::Sense::unknown)
      return;
    double sum = 0;
    for (const DemandCurve::Level& level : curve.levels) sum += level.duration.to_double();
    const double scale = shown->percent ? 100 : 1;
    if (std::abs(sum * scale - shown->value) <= shown->last_digit + 0.01 * shown->value) return;
    findings_.warn(
        fmt::format("{}: the total duration is {:.10g}, but the rows add up to {:.10g}; check them",
                    total_->where(), shown->value, sum * scale));
  }

  void account_for_columns(DemandCurve& curve) {
    for (std::size_t c = 0; c < columns().size(); ++c) {
      if (c != times_ && !demand_.factors.contains(c) && !columns()[c].heading.empty())
        curve.unused_columns.push_back(columns()[c].heading);
    }
    const std::vector<std::size_t> others = other_loads();
    if (others.empty() || options_.demand) return;
    std::vector<std::size_t> all{demand_.factors.begin()->first};
    const std::string alone = sum_flag(all);
    all.insert(all.end(), others.begin(), others.end());
    findings_.warn(
        fmt::format("{}: column {} of the demand curve is not used{}; if that is meant, use {}; to "
                    "add {}, {}{}",
                    header_.where(), quote(columns()[others[0]].heading),
                    others.size() > 1 ? fmt::format(", nor are {} more", others.size() - 1) : "",
                    alone, others.size() > 1 ? "them" : "it", sum_flag(all),
                    times_ ? ""
                           : "; if it tells how long each level lasts, " +
                                 flags_for("--curve-duration", {others[0]})));
  }

  const Rows& header_;
  const CurveOptions& options_;
  Findings& findings_;
  Survey survey_;
  std::vector<Census>& censuses_ = survey_.censuses;
  std::size_t levels_ = 0;
  std::set<int> spans_;  // The lengths of those that are given by the clock.
  std::size_t totals_ = 0;
  std::unique_ptr<Rows> total_;  // If there is only one.
  ColumnSum demand_;
  std::optional<std::size_t> times_;
  std::optional<std::size_t> idle_times_;  // One that has turned out to tell no duration.
  TimeColumn::Sense sense_ = TimeColumn::Sense::unknown;
};

}  // namespace
}  // namespace input

DemandCurve parse_demand_curve(std::string bytes, const std::string& source,
                               const CurveOptions& options) {
  Reading reading;
  input::Findings findings(reading);
  const input::Table table(std::move(bytes), source, {"demand curve", input::likeness_to_curve},
                           findings);
  DemandCurve curve = input::CurveReader(table.header(), options, findings).read();
  findings.finish();
  if (!reading.missing.empty()) throw InputError(join(reading.missing, "\n"));
  curve.warnings = std::move(reading.catalog.notes);
  curve.doubts = std::move(reading.catalog.doubts);
  return curve;
}

DemandCurve read_demand_curve(const std::filesystem::path& file, const CurveOptions& options) {
  return parse_demand_curve(read_file(file), source_name(file), options);
}

}  // namespace rap
