// The part of UnitFigures that deals with failures that only a proof test reveals.

#include <algorithm>
#include <cmath>
#include <utility>

#include "read/sheet/cells/unit_figures.hpp"
#include "read/sheet/headings/advice.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

/// The x = rate * T at which a unit that is tested every T is down for this share of the time.
double exposure_for_mean(double pfd) {
  const auto mean = [](double x) {
    return x < 1e-3 ? x / 2 * (1 - x / 3 * (1 - x / 4 * (1 - x / 5 * (1 - x / 6))))
                    : 1 + std::expm1(-x) / x;
  };
  double low = 2 * pfd;
  double high = 2 * pfd / (1 - pfd);
  for (int step = 0; step < 100 && high - low > 1e-16 * high; ++step) {
    const double middle = (low + high) / 2;
    (mean(middle) < pfd ? low : high) = middle;
  }
  return high;
}

}  // namespace

void UnitFigures::find_test_intervals(ComponentRows rows) {
  const std::size_t c = columns_.find(Role::test_interval).value();
  while (!findings_.has_enough() && rows.next()) {
    const Values values(survey_, &rows.row());
    if (!values.has_own(c)) continue;
    double& known = intervals_[lower_case(rows.subsystem())];
    findings_.attempt([&] {
      // A stand-in for a bad cell, which is then the only complaint.
      const double before = std::exchange(known, known == 0 ? 1e-9 : known);
      const double own = values.positive(c);
      if (before != 0 && std::abs(own - before) > 1e-12 * own) {
        values.fail(c, fmt::format("{} here, but {:.10g} on an earlier row of the same subsystem, "
                                   "whose units are tested together",
                                   printable(values.text(c)), before));
      }
      known = own;
    });
  }
}

std::optional<double> UnitFigures::interval_for(const Values& values, std::size_t column,
                                                const Subsystem& subsystem) {
  const std::optional<std::size_t> c = columns_.find(Role::test_interval);
  if (!c) return std::nullopt;
  const auto own = intervals_.find(lower_case(subsystem.name));
  if (own == intervals_.end() && !values.has(*c)) return std::nullopt;
  const Column& figure = columns_.all[column];
  for (const Role role : {Role::mttr, Role::repair_rate}) {
    const std::optional<std::size_t> repair = columns_.find(role);
    if (!repair || !values.has_own(*repair)) continue;
    warnings_.insert(fmt::format(
        "column {} is not used in the subsystems that have a test interval: their PFDavg leaves "
        "out "
        "the time to repair what a test finds, which errs on the hopeful side; if that is meant, "
        "use {}{}",
        quote(columns_.all[*repair].heading), column_flag(columns_.all[*repair], "ignore"),
        figure.meaning.is_hidden() || figure.meaning.is_pfd || !columns_.all[*c].in_sheet
            ? ""
            : ", and if failures show at once, " + column_flag(columns_.all[*c], "ignore")));
  }
  const double interval = own != intervals_.end() ? own->second : values.positive(*c);
  if (is_timed(figure.role)) return interval * conversion(values, *c, column);
  used_.insert(*c);
  return interval * time_ratio(columns_.all[*c].unit.time, reading_.time_unit).value_or(1);
}

void UnitFigures::ask_for_a_time(const Values& values, std::size_t column) const {
  const auto offers = [&](Role role, std::string_view example) {
    std::vector<std::string> flags = flags_toward(role, columns_, survey_.censuses);
    flags.emplace_back(example);
    return join(flags, " or ");
  };
  const std::string interval = offers(Role::test_interval, "--set test_interval=1y");
  if (columns_.all[column].meaning.is_hidden()) {
    values.fail(column,
                "these failures stay hidden until a proof test, and are not repaired before it; " +
                    (with_repair_
                         ? "for a PFDavg, give a test interval in place of a mission with repair"
                         : "give the test interval, as in " + interval +
                               (columns_.has_repair() ? ""
                                                      : ", or for the chance of lasting untested a "
                                                        "mission time, as in --mission-time 1y")));
  }
  values.fail(
      column,
      fmt::format("this column needs a mission time, as in --mission-time 1y; or for an "
                  "availability a repair time, as in {}; or for a PFDavg a test interval, as in {}",
                  offers(Role::mttr, "--set mttr=8h"), interval));
}

/// With a test interval a PFD is the mean over it, and so tells a rate.
std::optional<Reading::Times> UnitFigures::read_pfd(const Values& values, std::size_t column,
                                                    Subsystem& subsystem, Component& component) {
  const std::optional<double> interval = interval_for(values, column, subsystem);
  if (!interval) {
    if (columns_.has(Role::test_interval)) component.figure = Component::Figure::availability;
    with_bare_pfd_.insert(subsystem.name);
    return std::nullopt;
  }
  if (component.reliability.works() == 0)
    values.fail(column, "a mean over a test interval is below 1");
  const double exposure = exposure_for_mean(component.reliability.fails());
  component.figure = Component::Figure::tested;
  component.life = Life{exposure};
  component.reliability = Probability::from_exposure(exposure);
  subsystem.test_interval = interval;
  return Reading::Times{.failure_rate = exposure / *interval};
}

/// Units that are tested together are down together more often than their means multiply to.
void UnitFigures::doubt_multiplied_pfds() {
  const auto column = std::ranges::find_if(columns_.all, [](const Column& own) {
    return own.role == Role::unreliability && own.meaning.is_pfd;
  });
  if (with_bare_pfd_.empty() || column == columns_.all.end()) return;
  Catalog::RedundancyDoubt doubt{
      fmt::format(
          "column {} is multiplied across redundant units, which is too hopeful if it is an "
          "average over a test interval{}; if each unit fails a demand by a chance of its own, use "
          "{}",
          quote(column->heading),
          mission_time_ || has_structure_
              ? ""
              : "; if it is, give the interval, as in --set test_interval=1y",
          column_flag(*column, "unreliability per unit")),
      {}};
  if (has_structure_) return findings_.warn(doubt.text);
  const std::vector<Subsystem>& subsystems = reading_.catalog.subsystems;
  for (std::size_t i = 0; i < subsystems.size(); ++i) {
    if (with_bare_pfd_.contains(subsystems[i].name)) doubt.subsystems.push_back(i);
  }
  reading_.catalog.redundancy_doubts.push_back(std::move(doubt));
}

}  // namespace rap::input
