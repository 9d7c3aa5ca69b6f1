#include "read/sheet/headings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace rap::input {
namespace {

struct Reserved {
  std::string_view name;
  Role role;
  std::string_view synonyms;  // As keys.
  std::string_view sense;
  /// What the column needs before it is used.
  std::string_view advice{};
  /// For the settled ones: keys by which a user may, or may not, have meant this column.
  std::string_view lookalikes{};
};

constexpr std::string_view kOnlyWithoutFigure =
    "it applies to rows with no reliability, failure rate or MTBF; to use it, set those aside with "
    "--column HEADING=ignore";
constexpr std::string_view kOnlyWithStandby =
    "it applies to standby spares, from a standby column or --standby";
constexpr std::string_view kOnlyTogether =
    "capacity counts only against a demand, one for each subsystem, so give both columns";

constexpr auto kReserved = std::to_array<Reserved>({
    {"subsystem", Role::subsystem,
     " subsystemname system assembly subassembly function block stage group tier ",
     "a subsystem's name"},
    {"component", Role::component,
     " componentname part partname item itemname service servicename name equipment device element "
     "module option alternative lru oru ",
     "a component's name"},
    {"reliability", Role::reliability,
     " survivalprobability probabilityofsurvival successprobability probabilityofsuccess ",
     "the chance that a unit works", kOnlyWithoutFigure},
    {"failure_rate", Role::failure_rate, " lambda λ Λ λp failrate hazardrate failurerateλ ",
     "a unit's failure rate", kOnlyWithoutFigure},
    {"mtbf", Role::mtbf, " mttf meantimebetweenfailures meantimebetweenfailure meantimetofailure ",
     "a unit's mean time between failures", kOnlyWithoutFigure},
    {"unreliability", Role::unreliability,
     " failureprobability probabilityoffailure failprobability failureprob pfail pof pfd "
     "nonreliability irreliability 1reliability ",
     "the chance that a unit fails", kOnlyWithoutFigure},
    {"availability", Role::availability, " sla uptime ", "the share of time that a unit is up",
     kOnlyWithoutFigure},
    {"unavailability", Role::unavailability, " 1availability ",
     "the share of time that a unit is down", kOnlyWithoutFigure},
    {"weibull_scale", Role::weibull_scale, " weibulleta eta η scale characteristiclife ",
     "a Weibull scale", kOnlyWithoutFigure},
    {"weibull_shape", Role::weibull_shape, " weibullbeta weibullslope shape ", "a Weibull shape",
     kOnlyWithoutFigure},
    {"mttr", Role::mttr, " meantimetorepair repairtime ", "a unit's mean time to repair",
     "with an MTBF or a failure rate, and no --mission-time, it gives an availability"},
    {"required", Role::required, "", "the number of units that must work", "",
     " k needed requiredunits unitsrequired minworking "},
    {"min_units", Role::min_units, "", "the fewest units to fit", "",
     " min minimum minimumunits unitsmin minqty mincount minquantity "},
    {"max_units", Role::max_units, "", "the most units to fit", "",
     " max maximum maximumunits unitsmax maxqty maxcount maxquantity "},
    {"stock", Role::stock, "", "the number of units to be had", "",
     " instock available inventory onhand stocklevel stockqty "},
    {"quantity", Role::quantity,
     " qty qty. qnty qpa count quantityinstalled installedquantity qtyinstalled ",
     "a part's quantity",
     "the rows are read as alternatives, of which a design may drop all but one; if every row is "
     "needed, use --parts-list"},
    {"standby", Role::standby, " standbymode standbytype ", "the kind of standby",
     "its cells would have to be active, hot, cold, warm or best"},
    {"dormancy", Role::dormancy, " dormancyfactor ", "a waiting unit's share of the failure rate",
     kOnlyWithStandby},
    {"switch", Role::switch_reliability, " switchreliability ",
     "the chance that a change-over works", kOnlyWithStandby},
    {"common_cause", Role::common_cause, " betafactor ccf commoncausefactor ", "the beta factor",
     "its cells would have to be beta factors, from 0 to 1"},
    {"demand", Role::demand, "", "a subsystem's demand", kOnlyTogether},
    {"capacity", Role::capacity, "", "a unit's capacity", kOnlyTogether},
});

constexpr std::string_view kResourceNames = " cost weight volume price mass power area ";
constexpr std::string_view kTextNames =
    " supplier vendor manufacturer description note notes comment comments remarks id sku model "
    "partnumber partno partno. no no. # date ";
constexpr std::string_view kUnmodelled =
    " mdt mtbr mtbm mtbur mtbcf mttd mtta afr sff dc kfactor redundancy spares lifelimit life "
    "lifetime missiontime operatinghours operatingtime ";

bool is_settled(Role role) {
  return role <= Role::mtbf || (role >= Role::required && role <= Role::stock);
}

const Reserved* reserved_for(Role role) {
  const auto* found = std::ranges::find(kReserved, role, &Reserved::role);
  return found == kReserved.end() ? nullptr : found;
}

const Reserved* named(const std::string& key) {
  static const auto kKeys = [] {
    std::vector<std::string> keys;
    keys.reserve(kReserved.size());
    for (const Reserved& reserved : kReserved) keys.push_back(name_key(reserved.name));
    return keys;
  }();
  for (std::size_t k = 0; k < kKeys.size(); ++k) {
    if (key == kKeys[k] || listed(kReserved[k].synonyms, key)) return &kReserved[k];
  }
  return nullptr;
}

bool takes_a_suffix(Role role) {
  return is_figure(role) || role == Role::mttr || role == Role::common_cause;
}

/// Within a slip or two of the pen.
const Reserved* nearest_to(const std::string& key) {
  const Reserved* nearest = nullptr;
  std::size_t least_distance = key.size();
  for (const Reserved& reserved : kReserved) {
    const std::string reserved_key = name_key(reserved.name);
    // "Component ID" beside "Component" is no slip, as the header already has the latter.
    if (is_name(reserved.role) || key.size() > 2 * reserved_key.size() + 8) continue;
    const std::size_t distance =
        listed(reserved.lookalikes, key) ? 0 : edit_distance(key, reserved_key);
    if (distance <= (reserved_key.size() > 5 ? 2U : 1U) && distance < least_distance) {
      nearest = &reserved;
      least_distance = distance;
    }
  }
  return nearest;
}

std::string flag_for(const std::string& name, std::string_view role) {
  return "--column " + quote(fmt::format("{}={}", name, role));
}

std::string if_it_is(const std::string& name, const Reserved& reserved) {
  return fmt::format("if it is {}, use {}", reserved.sense, flag_for(name, reserved.name));
}

}  // namespace

std::string_view to_string(Role role) {
  const Reserved* reserved = reserved_for(role);
  return reserved != nullptr ? reserved->name : "resource";
}

std::optional<Unit> unit_for(Role role, std::string_view text) {
  switch (role) {
    case Role::failure_rate:
      return parse_rate_unit(text);
    case Role::mtbf:
    case Role::mttr:
    case Role::weibull_scale:
      return parse_time_unit(text);
    case Role::reliability:
    case Role::unreliability:
    case Role::availability:
    case Role::unavailability:
    case Role::dormancy:
    case Role::switch_reliability:
    case Role::common_cause:
      return parse_share_unit(text);
    default:
      return Unit{};
  }
}

Meaning meaning_of(const Heading& heading) {
  constexpr std::size_t kLongest = 80;
  if (heading.name.empty()) return {Role::unnamed};
  if (heading.name.size() > kLongest) return {};
  const std::string key = name_key(heading.name);
  if (const Reserved* reserved = named(key)) {
    // "Failure rate (λ)" has a symbol, and no unit.
    const bool symbol = named(name_key(heading.unit)) == reserved;
    return {reserved->role, is_settled(reserved->role) && key == name_key(reserved->name),
            symbol ? "" : heading.unit};
  }
  if (listed(kTextNames, key)) return {Role::text};
  if (listed(kResourceNames, key)) return {Role::resource};
  if (listed(" fit fits fitrate fpmh ", key))
    return {Role::failure_rate, false, key == "fpmh" ? key : "fit"};
  for (std::size_t end = heading.name.size() - 1; end > 0; --end) {
    if (std::string_view(" _,/%\n").find(heading.name[end]) == std::string_view::npos) continue;
    const Reserved* reserved = named(name_key(heading.name.substr(0, end)));
    const std::string unit = heading.name.substr(end) + heading.unit;
    if (reserved != nullptr && takes_a_suffix(reserved->role) &&
        reserved->role != Role::weibull_shape && unit_for(reserved->role, unit)) {
      return {reserved->role, false, unit};
    }
  }
  return {};
}

std::optional<std::string> doubt_about(const std::string& name) {
  const std::string key = name_key(name);
  const Reserved* nearest = listed(kUnmodelled, key) ? nullptr : nearest_to(key);
  if (nearest == nullptr || !is_settled(nearest->role)) return std::nullopt;
  return fmt::format(
      "column {} looks like '{}', but may mean something else; {}, and otherwise {} or =ignore",
      quote(name), nearest->name, if_it_is(name, *nearest), flag_for(name, "resource"));
}

std::optional<std::string> advice_on(const std::string& name, Role meaning) {
  if (const Reserved* reserved = reserved_for(meaning)) {
    return reserved->advice.empty() ? std::nullopt : std::optional(std::string(reserved->advice));
  }
  if (meaning != Role::undecided) return std::nullopt;
  const std::string key = name_key(name);
  const auto has = [&](std::string_view word) { return key.find(word) != std::string::npos; };
  if (listed(" beta β ", key)) {
    return fmt::format("{}; {}", if_it_is(name, *reserved_for(Role::common_cause)),
                       if_it_is(name, *reserved_for(Role::weibull_shape)));
  }
  if (has("duty") || has("utili"))
    return "every unit is taken to run all the time; multiply the failure rates by it yourself";
  if (has("coverage"))
    return "every failure is taken to be detected; for a change-over to a spare that can fail, "
           "give a switch column";
  if (has("qty") || has("quantity")) {
    return fmt::format("if every row is needed in this quantity, use --parts-list and {}",
                       flag_for(name, "quantity"));
  }
  const bool technical =
      std::ranges::any_of(std::array{"fail", "reliab", "mtb", "mtt", "repair", "weibull", "availab",
                                     "downtime", "standby", "dorman", "commoncause", "testinterval",
                                     "prooftest", "capacity", "demand"},
                          has);
  if (technical || listed(kUnmodelled, key)) {
    return "it has no effect on reliability; if it should, give it a role with --column "
           "HEADING=ROLE";
  }
  const Reserved* nearest = nearest_to(key);
  return nearest == nullptr ? std::nullopt : std::optional(if_it_is(name, *nearest));
}

}  // namespace rap::input
