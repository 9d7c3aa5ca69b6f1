#include "read/sheet/headings/headings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "support/text.hpp"

namespace rap::input {
namespace {

constexpr std::string_view kResourceNames = " cost weight volume price mass power area ";
constexpr std::string_view kTextNames =
    " supplier vendor manufacturer description note notes comment comments remarks id sku model "
    "partnumber partno partno. no no. # date ";
constexpr std::string_view kUnmodelled =
    " mdt mtbr mtbm mtbur mtbcf mttd mtta sff dc kfactor spares lifelimit life lifetime "
    "operatinghours operatingtime por sor mor hft sil pfh mrt ";
constexpr auto kTechnicalWords = std::to_array<std::string_view>(
    {"fail",       "reliab",   "mtb",    "mtt",         "repair",       "weibull",   "availab",
     "downtime",   "standby",  "dorman", "commoncause", "testinterval", "prooftest", "capacity",
     "demand",     "outage",   "maint",  "redundan",    "lambda",       "λ",         "hazard",
     "inspection", "overhaul", "restor", "derat",       "uptime"});

enum class Kinship { name, synonym, last_resort, lookalike };

/// By the key of a heading.
const std::map<std::string, std::pair<const Reserved*, Kinship>>& known_headings() {
  static const auto kKnown = [] {
    std::map<std::string, std::pair<const Reserved*, Kinship>> known;
    for (const Reserved& reserved : reserved_columns()) {
      const auto add = [&](std::string_view list, Kinship kinship) {
        while (!list.empty()) {
          const std::size_t end = std::min(list.find(','), list.size());
          known.try_emplace(name_key(list.substr(0, end)), &reserved, kinship);
          list.remove_prefix(std::min(end + 1, list.size()));
        }
      };
      add(reserved.name, Kinship::name);
      add(reserved.synonyms, Kinship::synonym);
      add(reserved.last_resorts, Kinship::last_resort);
      add(reserved.lookalikes, Kinship::lookalike);
    }
    return known;
  }();
  return kKnown;
}

/// Undecided unless the key is that of a reserved heading or one like it.
Meaning named(const std::string& key, const std::string& unit) {
  const auto found = known_headings().find(key);
  if (found == known_headings().end() || found->second.second == Kinship::lookalike) return {};
  const auto [reserved, kinship] = found->second;
  Meaning meaning{reserved->role, reserved->is_settled() && kinship == Kinship::name, unit,
                  kinship == Kinship::last_resort};
  const bool annual = key == "afr" || key.starts_with("annual");
  if (const std::optional<Unit> share = parse_share_unit(unit); annual && share)
    meaning.unit = share->power == 0 ? "1/year" : fmt::format("1e{}/year", share->power);
  if (meaning.unit == "1e-2/year") meaning.unit = "%/year";
  return meaning;
}

bool takes_a_suffix(Role role) {
  return is_figure(role) || is_in_time(role) || role == Role::common_cause;
}

/// Within a slip or two of the pen.
const Reserved* nearest_to(const std::string& key) {
  if (const auto known = known_headings().find(key);
      known != known_headings().end() && known->second.second == Kinship::lookalike)
    return known->second.first;
  const Reserved* nearest = nullptr;
  std::size_t least_distance = key.size();
  for (const Reserved& reserved : reserved_columns()) {
    const std::string reserved_key = name_key(reserved.name);
    // "Component ID" beside "Component" is no slip, as the header already has the latter.
    if (is_name(reserved.role) || key.size() > 2 * reserved_key.size() + 8) continue;
    const std::size_t distance = edit_distance(key, reserved_key);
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

std::optional<Unit> unit_for(Role role, std::string_view text) {
  switch (role) {
    case Role::failure_rate:
    case Role::repair_rate:
      return parse_rate_unit(text);
    case Role::mtbf:
    case Role::mttr:
    case Role::test_interval:
    case Role::mission_time:
    case Role::weibull_scale:
      return parse_time_unit(text);
    case Role::reliability:
    case Role::min_reliability:
    case Role::max_reliability:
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

bool is_unit_of(Role role, std::string_view text) {
  if (text.empty()) return true;
  if (is_in_time(role) || unit_for(role, "%") != Unit{})
    return unit_for(role, text).value_or(Unit{}) != Unit{};
  return text.size() <= 12 &&
         text.find_first_of("0123456789 +-?()<>=,;*~") == std::string_view::npos && text != "M" &&
         !listed(
             " e k mn mio mio. bn b tsd thousand million billion k€ m€ k$ m$ k£ m£ keur meur kusd "
             "musd ",
             lower_case(text));
}

Meaning meaning_of(const Heading& heading) {
  constexpr std::size_t kLongest = 80;
  if (heading.name.empty()) return {Role::unnamed};
  if (heading.name.size() > kLongest) return {};
  const std::string key = name_key(heading.name);
  if (Meaning meaning = named(key, heading.unit); meaning.role != Role::undecided) {
    // "Failure rate (λ)" has a symbol, and no unit.
    const std::string symbol = name_key(heading.unit);
    if (const Meaning other = named(symbol, ""); other.role == meaning.role)
      meaning.unit = other.unit.empty() ? named(key, "").unit : other.unit;
    return meaning;
  }
  if (listed(kTextNames, key)) return {Role::text};
  if (listed(kResourceNames, key)) return {Role::resource};
  if (listed(" fit fits fitrate fpmh ", key))
    return {Role::failure_rate, false, key == "fpmh" ? key : "fit"};
  for (std::size_t end = heading.name.size() - 1; end > 0; --end) {
    if (std::string_view(" _,/%\n").find(heading.name[end]) == std::string_view::npos) continue;
    Meaning meaning =
        named(name_key(heading.name.substr(0, end)), heading.name.substr(end) + heading.unit);
    meaning.settled = false;
    if (takes_a_suffix(meaning.role) && meaning.role != Role::weibull_shape &&
        unit_for(meaning.role, meaning.unit))
      return meaning;
  }
  return {};
}

std::optional<std::string> doubt_about(const std::string& name) {
  const std::string key = name_key(name);
  const Reserved* nearest = listed(kUnmodelled, key) ? nullptr : nearest_to(key);
  if (nearest == nullptr || !nearest->is_settled()) return std::nullopt;
  return fmt::format(
      "column {} looks like '{}', but may mean something else; {}, and otherwise {} or =ignore",
      quote(name), nearest->name, if_it_is(name, *nearest), flag_for(name, "resource"));
}

std::optional<std::string> advice_on(const std::string& name, Role meaning) {
  if (const Reserved* reserved = reserved_for(meaning)) {
    const std::string_view advice = reserved->company.advice;
    return advice.empty() ? std::nullopt : std::optional(std::string(advice));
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
  // A cost of repair is a cost like any other.
  const bool technical = std::ranges::any_of(kTechnicalWords, has) && !has("cost") && !has("price");
  if (technical || listed(kUnmodelled, key)) {
    return "it has no effect on reliability; if it should, give it a role with --column "
           "HEADING=ROLE";
  }
  const Reserved* nearest = nearest_to(key);
  return nearest == nullptr ? std::nullopt : std::optional(if_it_is(name, *nearest));
}

}  // namespace rap::input
