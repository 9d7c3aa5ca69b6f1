#include "read/sheet/headings/headings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "read/sheet/headings/vocabulary.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

constexpr std::string_view kResourceNames = " cost weight volume price mass power area ";
constexpr std::string_view kTextNames =
    " supplier vendor manufacturer description note notes comment comments remarks id sku model "
    "partnumber partno partno. no no. # date ";
/// With one of these, a heading is about a figure and is not that figure: "MTBF source".
constexpr std::string_view kOtherSubjects =
    " cost costs price weight mass power source ref reference note notes comment remarks id date "
    "basis method description ";

struct RoleNames {
  const Reserved* reserved;
  Names names;
  Names last_resorts;
};

const std::vector<RoleNames>& role_names() {
  static const auto kNames = [] {
    std::vector<RoleNames> all;
    for (const Reserved& own : reserved_columns())
      all.push_back({&own, Names(own.names), Names(own.last_resorts)});
    return all;
  }();
  return kNames;
}

const Reserved* lookalike_of(const std::string& key) {
  for (const Reserved& reserved : reserved_columns()) {
    if (listed(reserved.lookalikes, key)) return &reserved;
  }
  return nullptr;
}

struct Candidate {
  const Reserved* reserved;
  Parse parse;
  Closeness closeness;
};

Closeness closeness_of(const Parse& parse) {
  if (parse.is_loose) return Closeness::loose;
  // "Mean time to failure" is a name as it stands.
  const bool is_plain = parse.rest.empty() || (parse.rest.size() == 1 && parse.has(" mean "));
  return is_plain ? Closeness::plain : Closeness::qualified;
}

/// A rate may go without its name where its unit shows what it is, as in "Failures per year".
std::optional<Candidate> rate_by_its_unit(const HeadingWords& words, std::string_view heading) {
  static const Names kNames("failure, rate, DU, DD, undetected, detected, dangerous, safe");
  const Reserved* rate = reserved_for(Role::failure_rate);
  std::optional<Parse> parse = words.parse(kNames, UnitKind::rate, rate->qualifiers);
  if (!parse || parse->is_loose) return std::nullopt;
  const bool is_per = words.has(" per ") || heading.find('/') != std::string_view::npos;
  const bool is_of_a_kind =
      words.has(" rate ") && words.has(" du dd undetected detected dangerous hidden ");
  if (!is_of_a_kind && (parse->unit.empty() || !is_per)) return std::nullopt;
  // Some of these names say which failures it counts.
  for (const HeadingWords::Word& word : words.words()) {
    if (listed(" du dd undetected detected dangerous safe ", word.text))
      parse->rest.push_back(word.text);
  }
  const bool is_any_rate = parse->name == "rate" && parse->rest.empty();
  return Candidate{rate, std::move(*parse), is_any_rate ? Closeness::loose : Closeness::qualified};
}

/// The role that leaves no word unknown, and of those the one with the longest name.
std::optional<Candidate> best_role(std::string_view heading, const Reserved* only = nullptr) {
  const HeadingWords words(heading);
  const auto is_known = [](const HeadingWords::Word& word) { return is_known_word(word.text); };
  if (std::ranges::none_of(words.words(), is_known)) return std::nullopt;
  std::optional<Candidate> best;
  const auto rank = [](const Candidate& own) {
    return std::pair(!own.parse.is_loose, own.parse.name_words);
  };
  for (const auto& [reserved, names, last_resorts] : role_names()) {
    if (only != nullptr && reserved != only) continue;
    const UnitKind kind = unit_kind(reserved->role);
    std::optional<Parse> parse = words.parse(names, kind, reserved->qualifiers);
    const bool is_last_resort = !parse || (parse->is_loose && !last_resorts.all().empty() &&
                                           words.is(last_resorts, kind, reserved->qualifiers));
    if (is_last_resort) parse = words.parse(last_resorts, kind, reserved->qualifiers);
    if (!parse) continue;
    if (parse->is_loose && only == nullptr &&
        (is_last_resort || is_name(reserved->role) || parse->has(kOtherSubjects)))
      continue;
    const Closeness closeness = is_last_resort ? Closeness::last_resort : closeness_of(*parse);
    Candidate own{reserved, std::move(*parse), closeness};
    if (!best || rank(own) > rank(*best)) best = std::move(own);
  }
  if (only == nullptr && (!best || best->parse.is_loose)) {
    if (auto rate = rate_by_its_unit(words, heading)) return rate;
  }
  return best;
}

Failures failures_in(const HeadingWords& words, const Parse& parse) {
  if (parse.has(" s sd su safe spurious ")) return Failures::safe;
  if (parse.has(" dd detected revealed ")) return Failures::detected;
  if (parse.has(" du ldu undetected unrevealed hidden latent dormant "))
    return Failures::undetected;
  const bool is_subscript = parse.has(" d ") && words.has(" λ mttf mtbf ");
  return is_subscript || parse.has(" dangerous ") ? Failures::dangerous : Failures::all;
}

/// "FIT", "AFR" and "hourly" state a unit too.
std::string unit_of_rate(const HeadingWords& words, const Parse& parse, const std::string& unit) {
  if (words.has(" fit fits ") && words.has(" k ")) return "kfit";
  for (const char* own : {"fit", "fpmh"}) {
    const std::string spellings = fmt::format(" {0} {0}s ", own);
    if (!words.has(spellings) || parse_rate_unit(unit) == parse_rate_unit(own)) continue;
    if (unit.empty() || listed(spellings, parse.name)) return own;
    return unit.find(own) == std::string::npos ? unit + " " + own : unit;
  }
  const char* period = words.has(" afr annual ")   ? "year"
                       : words.has(" monthly ")    ? "month"
                       : words.has(" daily ")      ? "day"
                       : words.has(" hourly pfh ") ? "hour"
                                                   : nullptr;
  const std::optional<Unit> factor =
      parse_rate_unit(unit) ? parse_rate_unit(unit) : parse_share_unit(unit);
  if (period == nullptr || !factor || !factor->time.empty()) return unit;
  return factor->power == 0    ? fmt::format("1/{}", period)
         : factor->power == -2 ? fmt::format("%/{}", period)
                               : fmt::format("1e{}/{}", factor->power, period);
}

void take_qualifiers(const HeadingWords& words, const Parse& parse, Meaning& meaning) {
  if (is_rate(meaning.role)) meaning.unit = unit_of_rate(words, parse, meaning.unit);
  if (meaning.role == Role::failure_rate || meaning.role == Role::mtbf)
    meaning.failures = failures_in(words, parse);
  meaning.is_pfd = meaning.role == Role::unreliability && words.has(" pfd demand ");
}

/// Brackets at the end may hold a unit, more of the heading, or a remark, as "(10 years)" is.
std::optional<Candidate> candidate_for(std::string_view cell, const Heading& heading) {
  if (heading.unit.empty()) return best_role(cell);
  std::optional<Candidate> outside = best_role(cell.substr(0, cell.find_first_of("([", 1)));
  if (!outside || outside->parse.is_loose) return best_role(cell);
  Parse& parse = outside->parse;
  const Role role = outside->reserved->role;
  if (parse.unit.empty() && unit_for(role, heading.unit)) {
    parse.unit = heading.unit;
    return outside;
  }
  const std::optional<Candidate> whole = best_role(cell, outside->reserved);
  const bool is_remark = !whole || (whole->parse.is_loose && parse.unit.empty());
  parse.unit = is_remark ? (parse.unit.empty() ? heading.unit : parse.unit) : whole->parse.unit;
  if (whole) parse.rest = whole->parse.rest;
  return outside;
}

Basis take_basis(std::string& role) {
  for (const auto& [words, basis] :
       {std::pair{" per unit", Basis::unit}, {" per row", Basis::row}}) {
    if (!role.ends_with(words)) continue;
    role.resize(role.size() - std::string_view(words).size());
    return basis;
  }
  return Basis::unsaid;
}

[[noreturn]] void refuse_role(const std::string& text) {
  std::vector<std::string> roles;
  for (const Reserved& reserved : reserved_columns()) roles.emplace_back(reserved.name);
  reject("--column: {} is no role; the roles are {}, resource and ignore", quote(text),
         join(roles, ", "));
}

}  // namespace

UnitKind unit_kind(Role role) {
  if (is_rate(role)) return UnitKind::rate;
  if (is_in_time(role)) return UnitKind::time;
  if ((is_figure(role) && role != Role::weibull_shape) ||
      (role >= Role::dormancy && role <= Role::common_cause))
    return UnitKind::share;
  return role >= Role::demand && role <= Role::resource ? UnitKind::amount : UnitKind::none;
}

std::optional<Unit> unit_for(Role role, std::string_view text) {
  return parse_unit(unit_kind(role), text);
}

bool is_unit_of(Role role, std::string_view text) {
  if (text.empty()) return true;
  if (is_in_time(role) || unit_kind(role) == UnitKind::share)
    return unit_for(role, text).value_or(Unit{}) != Unit{};
  return text.size() <= 12 &&
         text.find_first_of("0123456789 +-?()<>=,;*~") == std::string_view::npos && text != "M" &&
         !listed(
             " e k mn mio mio. bn b tsd thousand million billion k€ m€ k$ m$ k£ m£ keur meur kusd "
             "musd ",
             lower_case(text));
}

bool is_descriptive(std::string_view heading) {
  return listed(kTextNames, name_key(parse_heading(half_width(heading)).name));
}

bool is_unmodelled(std::string_view name) {
  return listed(
      " mdt mtbr mtbm mtbur mtbcf mttd mtta sff dc kfactor spares lifelimit life lifetime "
      "operatinghours operatingtime por sor mor hft sil pfh ptc cpt βd betad ",
      name_key(name));
}

Meaning meaning_of(std::string_view heading) {
  const std::string cell = half_width(heading);
  const Heading parts = parse_heading(cell);
  if (parts.name.empty()) return {Role::unnamed};
  const std::string key = name_key(parts.name);
  if (listed(kResourceNames, key)) return {Role::resource};
  if (lookalike_of(key) != nullptr) return {};
  const std::optional<Candidate> found = candidate_for(cell, parts);
  if (!found) return {listed(kTextNames, key) ? Role::text : Role::undecided};
  const auto& [reserved, parse, closeness] = *found;
  const bool is_reserved = key == name_key(reserved->name);
  Meaning meaning{reserved->role, is_reserved && reserved->is_settled(), parse.unit,
                  is_reserved ? Closeness::reserved : closeness};
  // A rate per demand is a chance.
  if (meaning.role == Role::failure_rate && listed(" perdemand /demand ", name_key(meaning.unit)))
    meaning = {Role::unreliability};
  take_qualifiers(HeadingWords(cell), parse, meaning);
  return meaning;
}

Meaning meaning_given(const std::string& role, std::string_view heading) {
  std::string text = lower_case(role);
  const Basis basis = take_basis(text);
  if (const std::string name = parse_heading(text).name; name == "resource" || name == "ignore")
    return {.role = name == "ignore" ? Role::text : Role::resource, .basis = basis};
  Meaning given = meaning_of(text);
  if (given.role >= Role::resource || given.closeness == Closeness::loose) refuse_role(role);
  if (basis == Basis::row && !is_figure(given.role))
    reject("--column: {} cannot be given per row, as a figure or a resource can", quote(text));

  Meaning own = meaning_of(heading);
  if (own.role != given.role || own.closeness == Closeness::loose) {
    const HeadingWords words(heading);
    const Parse parse = words.parse(unit_kind(given.role));
    const std::string brackets = parse_heading(half_width(heading)).unit;
    const Parse inside = HeadingWords("(" + brackets + ")").parse(unit_kind(given.role));
    // "(working days)" are no days, and are left to be refused.
    const bool takes_brackets = parse.unit.empty() || (!inside.unit.empty() && inside.is_loose);
    own = {given.role, false, takes_brackets && !brackets.empty() ? brackets : parse.unit};
    take_qualifiers(words, parse, own);
  }
  if (given.unit.empty()) given.unit = own.unit;
  if (!given.is_hidden()) given.failures = own.is_hidden() ? own.failures : Failures::all;
  given.is_pfd = (given.is_pfd || own.is_pfd) && basis != Basis::unit;
  given.closeness = Closeness::reserved;
  given.basis = basis;
  return given;
}

const Reserved* nearest_to(std::string_view heading) {
  const std::string key = name_key(heading);
  if (const Reserved* lookalike = lookalike_of(key)) return lookalike;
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

}  // namespace rap::input
