#include "read/sheet/headings/reserved_columns.hpp"

#include <algorithm>
#include <array>

namespace rap::input {
namespace {

constexpr Company kAlways;
constexpr Company kNoOtherFigure{
    "some row has no `reliability`, `failure_rate` or `mtbf`",
    "it applies to rows with no reliability, failure rate or MTBF; to use it, set those aside with "
    "--column HEADING=ignore"};
/// A settled heading needs none, but its synonyms do.
constexpr Company kSettledFigure{"", kNoOtherFigure.advice};
constexpr Company kRepair{
    "there is an MTBF or a rate, and either `--with-repair` or no `--mission-time`",
    "with an MTBF or a failure rate, and no --mission-time, it gives an availability; with "
    "--with-repair, units are repaired during the mission"};
constexpr Company kStandby{"there is standby",
                           "it applies to standby spares, from a standby column or --standby"};
constexpr Company kDemandAndCapacity{
    "`demand` and `capacity` are both there, and a subsystem has one demand; `capacity` also under "
    "`--demand-curve`",
    "capacity counts only against a demand, one for each subsystem, so give both, as columns or "
    "with --set; or give --demand-curve"};

constexpr auto kReserved = std::to_array<Reserved>({
    {"subsystem", Role::subsystem,
     "subsystem name, system, assembly, subassembly, function, block, stage, group, tier",
     "a subsystem's name", kAlways},
    {"component", Role::component,
     "component name, part, part name, item, item name, service, service name, name, equipment, "
     "device, element, module, option, alternative, LRU, ORU",
     "a component's name", kAlways},
    {"reliability", Role::reliability,
     "survival probability, probability of survival, success probability, probability of success",
     "the chance that a unit works", kSettledFigure},
    {"failure_rate", Role::failure_rate, "lambda, λ, Λ, λp, fail rate, hazard rate, failure rate λ",
     "a unit's failure rate", kSettledFigure,
     "AFR, annual failure rate, annualized failure rate, annualised failure rate, lambda DU, λDU"},
    {"mtbf", Role::mtbf,
     "MTTF, mean time between failures, mean time between failure, mean time to failure",
     "a unit's mean time between failures", kSettledFigure},
    {"unreliability", Role::unreliability,
     "failure probability, probability of failure, fail probability, failure prob, Pfail, PoF, "
     "PFD, "
     "non-reliability, irreliability, 1 - reliability",
     "the chance that a unit fails", kNoOtherFigure},
    {"availability", Role::availability, "SLA, uptime", "the share of time that a unit is up",
     kNoOtherFigure},
    {"unavailability", Role::unavailability, "1 - availability",
     "the share of time that a unit is down", kNoOtherFigure,
     "FOR, EFOR, EFORd, forced outage rate"},
    {"min_reliability", Role::min_reliability, "minimum reliability, r min",
     "the least reliability that may be chosen", kNoOtherFigure},
    {"max_reliability", Role::max_reliability, "maximum reliability, r max",
     "the most reliability that may be chosen", kNoOtherFigure},
    {"weibull_scale", Role::weibull_scale, "Weibull eta, eta, η, scale, characteristic life",
     "a Weibull scale", kNoOtherFigure},
    {"weibull_shape", Role::weibull_shape, "Weibull beta, Weibull slope, shape", "a Weibull shape",
     kNoOtherFigure},
    {"mttr", Role::mttr, "mean time to repair, repair time", "a unit's mean time to repair",
     kRepair},
    {"repair_rate", Role::repair_rate, "mu, μ, µ", "a unit's rate of repair, 1 / mttr", kRepair},
    {"test_interval",
     Role::test_interval,
     "proof test interval, proof test period, test period, TI, PTI",
     "the time between proof tests",
     {"there is a rate or a life, and no `--mission-time`",
      "one interval for each subsystem, with failure rates or lives and no --mission-time, gives a "
      "PFDavg"}},
    {"mission_time",
     Role::mission_time,
     "",
     "the mission time",
     {"it has one value, for a rate or a life, with no `--mission-time`, test interval or steady "
      "state",
      "one value for all rows stands in for --mission-time, beside a rate or a life and no mttr"}},
    {"required", Role::required, "", "the number of units that must work", kAlways, "",
     "k, needed, required units, units required, min working"},
    {"min_units", Role::min_units, "", "the fewest units to fit", kAlways, "",
     "min, minimum, minimum units, units min, min qty, min count, min quantity"},
    {"max_units", Role::max_units, "", "the most units to fit", kAlways, "",
     "max, maximum, maximum units, units max, max qty, max count, max quantity"},
    {"stock", Role::stock, "", "the number of units to be had", kAlways, "",
     "in stock, available, inventory, on hand, stock level, stock qty"},
    {"quantity",
     Role::quantity,
     "qty, qty., qnty, QPA, count, quantity installed, installed quantity, qty installed",
     "a part's quantity",
     {"the sheet is a parts list",
      "the rows are read as alternatives, of which a design may drop all but one; if every row is "
      "needed, use --parts-list, and if it counts the units there today, --column "
      "HEADING=installed"}},
    {"installed",
     Role::installed,
     "installed units, units installed, number installed, existing units",
     "the number of units there today",
     {"it holds counts, and no years",
      "if it counts the units there today, use --column HEADING=installed"}},
    {"redundancy",
     Role::redundancy,
     "voting",
     "the units required and installed",
     {"a cell is like `2oo3` or `N+1`",
      "its cells would have to be like 2oo3, 2 of 3, 3+1, N+1 or 2N"}},
    {"standby",
     Role::standby,
     "standby mode, standby type",
     "the kind of standby",
     {"a cell names a kind of standby",
      "its cells would have to be active, hot, cold, warm or best"}},
    {"dormancy", Role::dormancy, "dormancy factor", "a waiting unit's share of the failure rate",
     kStandby},
    {"switch", Role::switch_reliability, "switch reliability",
     "the chance that a change-over works", kStandby},
    {"common_cause",
     Role::common_cause,
     "beta factor, CCF, common cause factor",
     "the beta factor",
     {"it holds numbers", "its cells would have to be beta factors, from 0 to 1"}},
    {"crews",
     Role::crews,
     "crew, repair crews, repair crew, number of crews",
     "how many units can be under repair at once",
     {"there is repair, and a subsystem has one count",
      "one count for each subsystem, beside an mttr that is used, limits the repairs that go on at "
      "once"}},
    {"demand", Role::demand, "", "a subsystem's demand", kDemandAndCapacity},
    {"capacity", Role::capacity, "", "a unit's capacity", kDemandAndCapacity},
});

}  // namespace

std::span<const Reserved> reserved_columns() { return kReserved; }

const Reserved* reserved_for(Role role) {
  const auto* found = std::ranges::find(kReserved, role, &Reserved::role);
  return found == kReserved.end() ? nullptr : found;
}

std::string_view to_string(Role role) {
  const Reserved* reserved = reserved_for(role);
  return reserved != nullptr                           ? reserved->name
         : role == Role::parameter                     ? "parameter"
         : role == Role::text || role == Role::unnamed ? "ignore"
                                                       : "resource";
}

}  // namespace rap::input
