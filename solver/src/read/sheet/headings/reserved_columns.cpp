#include "read/sheet/headings/reserved_columns.hpp"

#include <algorithm>
#include <array>

namespace rap::input {
namespace {

constexpr Company kAlways;
constexpr Company kNoOtherFigure{"some row has no closer figure", ""};
constexpr Company kRepair{
    "there is an MTBF or a rate, and either `--with-repair` or no `--mission-time`",
    "with an MTBF or a failure rate, and no --mission-time, it gives an availability; with "
    "--with-repair, units are repaired during the mission"};
constexpr Company kStandby{"there is standby",
                           "it applies to standby spares, from a standby column or --standby"};
constexpr Company kDemandAndCapacity{
    "`demand` and `capacity` are both there, and a subsystem has one demand; `capacity` also under "
    "`--demand-curve`",
    "capacity counts only against a demand, one for each subsystem, so give both: as columns, as "
    "in "
    "--set demand=100, or with a demand curve"};
constexpr std::string_view kOfNames = " name type description ";
constexpr std::string_view kOfChances = " mission steady state operational channel ";
constexpr std::string_view kOfRates =
    " du dd sd su d s dangerous undetected detected unrevealed revealed hidden latent safe "
    "spurious "
    "annual monthly daily hourly random operating channel rate p b ";
constexpr std::string_view kOfCounts =
    " number quantity count units parts items components devices machines generators pcs total "
    " assembly board ";

constexpr auto kReserved = std::to_array<Reserved>({
    {"subsystem", Role::subsystem,
     "subsystem, subsystem name, system, assembly, subassembly, function, block, stage, group, "
     "tier",
     "a subsystem's name", kAlways, kOfNames},
    {"component", Role::component,
     "component, part, item, service, name, equipment, device, element, module, option, "
     "alternative, LRU, ORU",
     "a component's name", kAlways, kOfNames, "description, unit"},
    {"reliability", Role::reliability, "reliability, survival probability, success probability",
     "the chance that a unit works", kAlways, kOfChances},
    {"failure_rate", Role::failure_rate, "failure rate, hazard rate, λ, λp, FIT, FITs, FPMH",
     "a unit's failure rate", kAlways, kOfRates, "AFR, FR"},
    {"mtbf", Role::mtbf, "MTBF, MTTF, time failure", "a unit's mean time between failures", kAlways,
     kOfRates},
    {"unreliability", Role::unreliability,
     "unreliability, failure probability, failure probability demand, P failure, Pfail, PoF, PFD",
     "the chance that a unit fails", kNoOtherFigure, kOfChances},
    {"availability", Role::availability, "availability, SLA, uptime",
     "the share of time that a unit is up", kNoOtherFigure, kOfChances},
    {"unavailability", Role::unavailability, "unavailability",
     "the share of time that a unit is down", kNoOtherFigure, " equivalent steady state ",
     "FOR, EFOR, EFORd, forced outage rate"},
    {"min_reliability", Role::min_reliability, "min reliability, min r",
     "the least reliability that may be chosen", kNoOtherFigure},
    {"max_reliability",
     Role::max_reliability,
     "max reliability, max r",
     "the most reliability that may be chosen",
     {"there is a `min_reliability`", ""}},
    {"weibull_scale", Role::weibull_scale,
     "scale, Weibull scale, η, Weibull η, characteristic life", "a Weibull scale", kNoOtherFigure,
     " weibull parameter "},
    {"weibull_shape",
     Role::weibull_shape,
     "shape, Weibull shape, Weibull slope, Weibull β",
     "a Weibull shape",
     {"there is a `weibull_scale`", ""},
     " weibull parameter β "},
    {"mttr", Role::mttr, "MTTR, repair time, restore time, restoration time",
     "a unit's mean time to repair", kRepair, " ", "MRT"},
    {"repair_rate", Role::repair_rate, "repair rate, μ", "a unit's rate of repair, 1 / mttr",
     kRepair, " annual monthly daily hourly "},
    {"test_interval",
     Role::test_interval,
     "test interval, test period, proof test, proof interval, T proof, TI, PTI, T1, τ",
     "the time between proof tests",
     {"there is a rate, a life or a PFD, and no `--mission-time`",
      "one interval for each subsystem, with failure rates or lives and no --mission-time, gives a "
      "PFDavg"},
     " proof functional periodic t "},
    {"mission_time",
     Role::mission_time,
     "mission time, mission duration",
     "the mission time",
     {"it has one value, for a rate or a life, with no `--mission-time`, test interval or steady "
      "state",
      "one value for all rows stands in for --mission-time, beside a rate or a life and no mttr"},
     " t "},
    {"tabulated_by",
     Role::tabulated_by,
     "tabulated by, spares, standby units, backups, backup units, redundant units, parallel units",
     "the count that a row's figures are for",
     {"a name comes again with another count", ""},
     kOfCounts},
    {"required", Role::required, "required", "the number of units that must work", kAlways,
     kOfCounts, "", " k needed minworking "},
    {"min_units", Role::min_units, "min units", "the fewest units to fit", kAlways, " number ", "",
     " min minimum minqty mincount minquantity "},
    {"max_units", Role::max_units, "max units", "the most units to fit", kAlways, " number ", "",
     " max maximum maxqty maxcount maxquantity "},
    {"stock", Role::stock, "stock", "the number of units to be had", kAlways, " number units ", "",
     " instock available inventory onhand stocklevel stockqty "},
    {"quantity",
     Role::quantity,
     "quantity, quantity installed, count, number of, number units, QPA",
     "a part's quantity",
     {"the sheet is a parts list", ""},
     kOfCounts},
    {"installed",
     Role::installed,
     "installed, existing units",
     "the number of units there today",
     {"it holds counts, and no years", ""},
     kOfCounts},
    {"redundancy",
     Role::redundancy,
     "redundancy, voting",
     "the units required and installed",
     {"a cell is like `2oo3` or `N+1`, and then under any heading",
      "its cells would have to be like 2oo3, 2 of 3, 3+1, N+1 or 2N"}},
    {"standby",
     Role::standby,
     "standby",
     "the kind of standby",
     {"a cell names a kind of standby",
      "its cells would have to be active, hot, cold, warm or best"},
     " mode type kind "},
    {"dormancy", Role::dormancy, "dormancy", "a waiting unit's share of the failure rate", kStandby,
     " factor "},
    {"switch", Role::switch_reliability, "switch", "the chance that a change-over works", kStandby,
     " reliability success probability "},
    {"common_cause",
     Role::common_cause,
     "common cause, CCF, β factor",
     "the beta factor",
     {"it holds numbers; `β` alone only beside a `test_interval`",
      "its cells would have to be beta factors, from 0 to 1"},
     " factor failure β du ",
     "β"},
    {"crews",
     Role::crews,
     "crews",
     "how many units can be under repair at once",
     {"there is repair, and a subsystem has one count",
      "one count for each subsystem, beside an mttr that is used, limits the repairs that go on at "
      "once"},
     " repair number count "},
    {"demand", Role::demand, "demand, required capacity", "a subsystem's demand",
     kDemandAndCapacity, " peak max total system site plant ", "load"},
    {"capacity", Role::capacity, "capacity", "a unit's capacity", kDemandAndCapacity,
     " net max nameplate generator ", "size, rating, output, Pmax"},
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
