#include "read/sheet/headings/advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "read/sheet/cells/redundancy.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

constexpr auto kTechnicalWords = std::to_array<std::string_view>(
    {"fail",       "reliab",   "mtb",     "mtt",         "repair",       "weibull",   "availab",
     "downtime",   "standby",  "dorman",  "commoncause", "testinterval", "prooftest", "capacity",
     "demand",     "outage",   "maint",   "redundan",    "lambda",       "λ",         "hazard",
     "inspection", "overhaul", "restor",  "derat",       "uptime",       "qty",       "quantity",
     "duty",       "utili",    "coverage"});

bool mentions(const Column& column, std::string_view word) {
  return name_key(column.name).find(word) != std::string::npos;
}

/// A cost of repair is a cost like any other.
bool is_technical(const Column& column) {
  const auto has = [&](std::string_view word) { return mentions(column, word); };
  return is_unmodelled(column.name) ||
         (std::ranges::any_of(kTechnicalWords, has) && !has("cost") && !has("price"));
}

/// Whether the total of a column that is in doubt could mean something, as that of capacities does.
bool adds_up(const Column& column) {
  const Meaning& meaning = column.meaning;
  if (meaning.role < Role::resource && meaning.closeness != Closeness::loose)
    return meaning.role >= Role::demand;
  return !is_technical(column) && nearest_to(column.name) == nullptr;
}

std::string if_it_is(const Column& column, Role role) {
  return fmt::format("if it is {}, use {}", reserved_for(role)->sense,
                     column_flag(column, to_string(role)));
}

bool has_no_role(const Column& column) {
  return column.in_sheet && !column.is_assigned && column.role >= Role::resource &&
         column.role != Role::unnamed && column.meaning.role != Role::resource;
}

bool could_have(Role role, const Column& column, const Census& census) {
  if (is_name(role)) return census.words > census.numbers;
  if (column.meaning.role == role) return census.numbers + census.words > 0;
  if (census.numbers == 0 || column.meaning.role < Role::resource) return false;
  const double first = rough_number(census.first_cell).value_or(RoughNumber{}).value;
  const HeadingWords words(column.heading);
  const std::string unit = words.parse(unit_kind(role)).unit;
  const bool is_per = words.has(" per ") || column.heading.find('/') != std::string::npos;
  const bool has_time = !words.parse(UnitKind::time).unit.empty() || census.typed_with_unit > 0;
  switch (unit_kind(role)) {
    case UnitKind::rate:
      return is_per ? !unit.empty() : !has_time && first < 0.01;
    case UnitKind::time:
      return !is_per && (has_time || words.has(" time interval life period ") ||
                         (role == Role::mtbf && first > 100));
    case UnitKind::share:
      return !has_time && !is_per && !words.has(" pfh ") &&
             (!unit.empty() || census.first_cell.ends_with('%') ||
              (role == Role::reliability ? first >= 0.01 && first <= 1 : first <= 1));
    default:
      return role != Role::tabulated_by || first == std::floor(first);
  }
}

}  // namespace

std::vector<std::string> flags_toward(Role role, const Columns& columns,
                                      const std::vector<Census>& censuses) {
  constexpr std::size_t kMostFlags = 3;
  std::vector<std::string> flags;
  for (const bool is_suggested : {true, false}) {
    for (std::size_t c = 0; c < censuses.size() && flags.size() < kMostFlags; ++c) {
      const Column& column = columns.all[c];
      if (has_no_role(column) && (column.meaning.role == role) == is_suggested &&
          could_have(role, column, censuses[c]))
        flags.push_back(column_flag(column, to_string(role)));
    }
  }
  return flags;
}

std::string on_repeated_names(const Columns& columns, const std::vector<Census>& censuses,
                              bool parts_list) {
  std::string advice;
  std::vector<std::string> counts = flags_toward(Role::tabulated_by, columns, censuses);
  for (const Role role : {Role::quantity, Role::installed, Role::redundancy}) {
    if (const auto c = columns.find(role); c && columns.all[*c].in_sheet)
      counts.insert(counts.begin(), column_flag(columns.all[*c], "tabulated_by"));
  }
  if (!counts.empty() && !columns.has(Role::tabulated_by))
    advice +=
        "; if each row has the figures for a number of units or spares, and one is to be chosen, "
        "use " +
        join(counts, " or ");
  const std::vector<std::string> names = flags_toward(Role::component, columns, censuses);
  const auto own = std::ranges::find_if(columns.all, is_name, &Column::role);
  if (!parts_list || names.empty() || own == columns.all.end()) return advice;
  return advice + fmt::format(
                      "; if another column names the parts, use {0} {1}; if it names alternatives "
                      "that a design may mix, {2} {1}",
                      column_flag(*own, "ignore"), names.front(), column_flag(*own, "subsystem"));
}

void doubt_stacked_rows(const Columns& columns, Catalog& catalog) {
  const std::optional<std::size_t> c = columns.find(Role::component);
  if (!c || catalog.parts_list || columns.has(Role::tabulated_by)) return;
  const Column& column = columns.all[*c];
  const Column as_headed{column.heading, column.name, meaning_of(column.heading), column.role};
  const bool counts = as_headed.meaning.role == Role::tabulated_by || as_headed.may_be_a_count();
  const auto is_a_set = [&](const Component& component) {
    const std::size_t space = component.name.find(' ');
    const bool says_how_many = space <= 3 && listed(" spare spares backup backups ",
                                                    lower_case(component.name.substr(space + 1)));
    return counts || says_how_many || Redundancy::is_unmistakable(component.name);
  };
  Catalog::RedundancyDoubt doubt{
      fmt::format("the rows under {} are used side by side, as units; if each has the figures of a "
                  "whole set, and one is to be chosen, use {}",
                  quote(column.heading), column_flag(column, "tabulated_by")),
      {}};
  for (std::size_t i = 0; i < catalog.subsystems.size(); ++i) {
    if (std::ranges::any_of(catalog.subsystems[i].components, is_a_set))
      doubt.subsystems.push_back(i);
  }
  if (!doubt.subsystems.empty()) catalog.redundancy_doubts.push_back(std::move(doubt));
}

void Advisor::ask_for_missing_columns() const {
  const auto sizes = std::ranges::find_if(columns_.all, [](const Column& own) {
    return has_no_role(own) && own.meaning.closeness == Closeness::loose &&
           mentions(own, "capacity");
  });
  if (sizes != columns_.all.end() && (!columns_.has_names() || columns_.is_fleet) &&
      !columns_.has(Role::capacity)) {
    findings_.lack(
        fmt::format("{}: if {} is the capacity of one unit of a fleet, use {}; if it is that of "
                    "all the row's units, divide it by their count first",
                    header_.where(), quote(sizes->heading), column_flag(*sizes, "capacity")));
  } else if (!columns_.has_names()) {
    findings_.lack(
        lack_of(header_, "'component' column", flags_toward(Role::component, columns_, censuses_)));
  }
  if (columns_.is_fleet && !columns_.has(Role::capacity)) {
    const std::vector<std::string> names = flags_toward(Role::component, columns_, censuses_);
    findings_.lack(fmt::format(
        "{}: the rows have sizes and counts but no names, so they are one fleet, which needs a "
        "demand; give it as in --set demand=100, or give a demand curve{}",
        header_.where(), names.empty() ? "" : "; if they are named parts, use " + names.front()));
  }
  if (columns_.has_figure()) return;
  std::vector<std::string> flags;
  for (const Role role : {Role::reliability, Role::unreliability, Role::failure_rate, Role::mtbf})
    std::ranges::move(flags_toward(role, columns_, censuses_), std::back_inserter(flags));
  findings_.lack(lack_of(
      header_, "'reliability' column, nor a failure rate, MTBF, availability or the like", flags));
}

/// Empty if the words are of no concern.
std::string Advisor::on_words(const Column& column, const Census& census) const {
  if (census.has_a_sure_voting && !is_descriptive(column.heading))
    return if_it_is(column, Role::redundancy);
  if (census.speaks_of_hidden_failures && !is_descriptive(column.heading) &&
      !columns_.has(Role::test_interval) && columns_.has_repair())
    return "it says that some failures stay hidden, but all are taken to be repaired at once; give "
           "those rows a test interval";
  if (census.has_lists && lacks_counts() &&
      HeadingWords(column.heading).has(" des refdes designator designators "))
    return "it lists several parts on a row, but each row is one unit; add a 'quantity' column";
  if (census.could_count_units() && !census.wholes.rise && lacks_counts() &&
      listed(" no no. # ", name_key(column.name)))
    return on_count(column);
  if (census.speaks_of_standby && !is_descriptive(column.heading) && !columns_.has(Role::standby))
    return if_it_is(column, Role::standby);
  const auto lacks_a_unit = [](const Column& own) {
    return is_in_time(own.role) && own.in_sheet && own.meaning.unit.empty();
  };
  if (HeadingWords(column.heading).has(" unit units uom ") &&
      parse_rate_unit(census.first_cell).value_or(Unit{}) != Unit{} &&
      std::ranges::any_of(columns_.all, lacks_a_unit))
    return "it holds units, which count only in a heading or in the cell of their number";
  const Reserved* reserved = reserved_for(column.meaning.role);
  return reserved != nullptr && column.meaning.closeness <= Closeness::plain
             ? std::string(reserved->company.advice)
             : "";
}

/// Whether each row is taken for one unit, for want of a count.
bool Advisor::lacks_counts() const {
  const std::optional<std::size_t> count = columns_.find_count();
  return (findings_.catalog().parts_list || columns_.is_fleet) && !columns_.has(Role::redundancy) &&
         !columns_.has(Role::required) && (!count || !columns_.all[*count].in_sheet);
}

std::string Advisor::on_count(const Column& column) const {
  if (columns_.is_fleet) return if_it_is(column, Role::installed);
  const std::string as_quantity = column.meaning.role == Role::quantity &&
                                          column.meaning.closeness < Closeness::loose &&
                                          !columns_.find_count()
                                      ? ""
                                      : " " + column_flag(column, "quantity");
  if (findings_.catalog().parts_list) return if_it_is(column, Role::quantity);
  return fmt::format(
      "the rows are read as alternatives, of which a design may drop all but one; if every row is "
      "needed, use --parts-list{}; if it counts the units there today, {}; if each row's figures "
      "are "
      "for that many units, {}",
      as_quantity, column_flag(column, "installed"), column_flag(column, "tabulated_by"));
}

/// For a column whose heading suggests a role. Nothing if that is no cause for doubt.
std::optional<std::string> Advisor::on_role(const Column& column) const {
  const Role role = column.meaning.role;
  const Closeness closeness = column.meaning.closeness;
  const bool is_overruled = std::ranges::any_of(columns_.all, [&](const Column& own) {
    return own.is_assigned && (own.role == role || (is_figure(role) && is_figure(own.role)));
  });
  if (is_name(role) || is_overruled ||
      (closeness == Closeness::last_resort && role >= Role::demand))
    return std::nullopt;
  if (role == Role::quantity) return on_count(column);
  if (role == Role::common_cause && closeness == Closeness::last_resort)
    return if_it_is(column, role) + "; " + if_it_is(column, Role::weibull_shape);
  if (role == Role::tabulated_by && findings_.catalog().parts_list)
    return "spares are the units beyond those required, so give a 'required' and an 'installed' "
           "column";
  if (closeness == Closeness::loose && columns_.has(role)) return "";
  const std::string_view advice = reserved_for(role)->company.advice;
  if (closeness == Closeness::loose || advice.empty() || columns_.has(role))
    return if_it_is(column, role);
  const bool has_rates = std::ranges::any_of(columns_.all, [](const Column& own) {
    return (own.role == Role::mtbf || own.role == Role::failure_rate) && !own.meaning.is_hidden();
  });
  if ((role == Role::mttr || role == Role::repair_rate) && options_.mission_time) {
    return has_rates ? "if units are repaired during the mission, add --with-repair; for an "
                       "availability, give no mission time"
                     : "";
  }
  return std::string(advice);
}

std::optional<std::string> Advisor::on_numbers(const Column& column, const Census& census) const {
  const HeadingWords words(column.heading);
  if (census.could_count_units() && columns_.find_count() && !columns_.has(Role::required) &&
      words.has(" operating running duty working active online "))
    return if_it_is(column, Role::required);
  if (mentions(column, "duty") || mentions(column, "utili"))
    return "every unit is taken to run all the time; multiply the failure rates by it yourself";
  if (mentions(column, "coverage"))
    return "every failure is taken to be found, and every change-over to a spare to work";
  if (column.meaning.role < Role::resource) return on_role(column);
  if (column.may_be_a_count() && findings_.catalog().parts_list && !columns_.find_count() &&
      !columns_.has(Role::redundancy) && name_key(column.name) != "number")
    return on_count(column);
  const bool has_time = !words.parse(UnitKind::time).unit.empty();
  const bool is_an_amount = column.meaning.role == Role::resource ||
                            words.has(" cost price weight mass power volume area ") ||
                            !words.parse(UnitKind::amount).unit.empty();
  if (census.could_count_units() && lacks_counts() && !is_an_amount && !has_time &&
      !is_technical(column) && parse_heading(column.heading).unit.empty())
    return on_count(column);
  if (words.has(" test proof inspection ") && !words.has(" cost price ") &&
      !columns_.has(Role::test_interval) && has_time)
    return if_it_is(column, Role::test_interval);
  // A delay or a life lengthens the time that a unit is down.
  if (has_time && !is_an_amount && (columns_.has_repair() || columns_.has(Role::test_interval)))
    return "";
  const bool scales_a_rate = columns_.has(Role::failure_rate) &&
                             words.has(" pi π πe πq πt factor ") && !words.has(" form power ");
  if (is_technical(column) || scales_a_rate) return "";
  const Reserved* nearest = nearest_to(column.name);
  return nearest == nullptr ? std::nullopt : std::optional(if_it_is(column, nearest->role));
}

/// Such as "Total FIT", if it is the rate that is read times the quantity.
bool Advisor::is_a_line_total(const Column& column, const Census& census) const {
  const std::optional<std::size_t> rate = columns_.find(Role::failure_rate);
  const std::optional<std::size_t> count = columns_.find_count();
  if (!rate || !count || column.meaning.role != Role::failure_rate) return false;
  const auto first = [](const Census& own) {
    return rough_number(own.first_cell).value_or(RoughNumber{}).value;
  };
  const double product = first(censuses_[*rate]) * first(censuses_[*count]);
  return HeadingWords(column.heading).has(" total subtotal line row extended ext sum quantity ") &&
         std::abs(first(census) - product) <= 0.01 * product;
}

void Advisor::consider(std::size_t c) {
  const Column& column = columns_.all[c];
  const Census& census = censuses_[c];
  if (census.numbers + census.words == 0 || !column.in_sheet) return;
  if (column.meaning.failures >= Failures::detected) {
    if (column.meaning.failures == Failures::detected) detected_.push_back(c);
    return;
  }
  if (column.role == Role::resource && is_a_line_total(column, census)) {
    findings_.catalog().unmodelled_columns.push_back(column.name);
    return;
  }
  if (column.role == Role::text) {
    // Such as "3 months" under a heading that rap does not know.
    const bool has_times = census.typed_with_unit > 0 &&
                           (is_technical(column) || column.meaning.role < Role::resource);
    const std::optional<std::string> advice =
        has_times ? on_numbers(column, census) : on_words(column, census);
    if (advice && (has_times || !advice->empty())) doubted_.emplace_back(c, *advice);
    return;
  }
  const std::optional<std::string> advice = on_numbers(column, census);
  if (advice) doubted_.emplace_back(c, *advice);
  if (advice ? !adds_up(column) : is_figure(column.meaning.role))
    findings_.catalog().unmodelled_columns.push_back(column.name);
}

std::string Advisor::headings_of(const std::vector<std::size_t>& list) const {
  constexpr std::size_t kMostNamed = 20;
  std::vector<std::string> headings;
  for (const std::size_t c : std::span(list).first(std::min(list.size(), kMostNamed)))
    headings.push_back(quote(columns_.all[c].heading));
  return join(headings, ", ") +
         (list.size() > kMostNamed ? fmt::format(" and {} more", list.size() - kMostNamed) : "");
}

void Advisor::finish() const {
  constexpr std::size_t kMostApart = 3;
  const auto to_ignore = [&](const std::vector<std::size_t>& list) {
    std::vector<std::string> flags;
    flags.reserve(list.size());
    for (const std::size_t c : list) flags.push_back(column_flag(columns_.all[c], "ignore"));
    return list.size() > kMostApart ? "--column '*=ignore'" : join(flags, " ");
  };
  if (std::ranges::count(options_.columns, kIgnoreTheRest) > 0) return;
  if (!detected_.empty()) {
    findings_.warn(fmt::format(
        "column {} is not used: detected failures are left out, and so is the time that their "
        "repair takes, which errs on the hopeful side; if that is meant, use {}",
        headings_of(detected_), to_ignore(detected_)));
  }
  // A column for which a flag is known is told of apart, while there are few.
  auto doubted = doubted_;
  std::stable_partition(doubted.begin(), doubted.end(),
                        [](const auto& own) { return own.second.find("--") != std::string::npos; });
  std::vector<std::size_t> others;
  std::size_t apart = 0;
  for (const auto& [c, advice] : doubted) {
    if (advice.empty() || ++apart > kMostApart) {
      others.push_back(c);
      continue;
    }
    findings_.warn(fmt::format("column {} is not used: {}; if it has no bearing, use {}",
                               quote(columns_.all[c].heading), advice, to_ignore({c})));
  }
  std::ranges::sort(others);
  if (!others.empty()) {
    const bool is_one = others.size() == 1;
    findings_.warn(fmt::format(
        "{} {} {} not used, though {} may bear on reliability; if that is meant, use {}",
        is_one ? "column" : "columns", headings_of(others), is_one ? "is" : "are",
        is_one ? "it" : "they", to_ignore(others)));
  }
  std::vector<std::size_t> ignored = ignored_;
  std::erase_if(ignored, [&](std::size_t c) {
    return std::ranges::binary_search(doubted_, c, {}, [](const auto& own) { return own.first; });
  });
  if (ignored.size() == 1) {
    const Column& column = columns_.all[ignored[0]];
    findings_.note(fmt::format("column {} is ignored, as {}", quote(column.heading),
                               findings_.catalog().ignored_columns[column.name]));
  } else if (!ignored.empty()) {
    findings_.note(
        fmt::format("columns {} are ignored, as they hold text or nothing", headings_of(ignored)));
  }
}

}  // namespace rap::input
