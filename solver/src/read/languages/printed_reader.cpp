#include "read/languages/printed_reader.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

#include "problem/flat_design.hpp"
#include "problem/layout.hpp"
#include "rap/cells.hpp"
#include "read/files/package.hpp"
#include "support/encoding.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace input::printed {
namespace {

/// Papers also put their lists in brackets.
constexpr std::string_view kSeparators = " \t\r\n,;()[]";

std::vector<std::string> entries_of(std::string_view text) {
  std::vector<std::string> entries;
  for (std::size_t start = 0;
       (start = text.find_first_not_of(kSeparators, start)) != std::string_view::npos;) {
    start +=
        entries.emplace_back(text.substr(start, text.find_first_of(kSeparators, start) - start))
            .size();
  }
  return entries;
}

int count_in(const std::string& entry) {
  const std::optional<double> count = parse_double(entry);
  if (!count || *count < 0 || *count > kMaxUnits || *count != std::floor(*count))
    reject("{} is not a whole number from 0 to {}", quote(entry), kMaxUnits);
  return static_cast<int>(*count);
}

/// The components' places in the catalog, by their numbers in print.
std::vector<std::size_t> order_of(const Subsystem& subsystem, Numbering numbering) {
  const std::vector<Component>& components = subsystem.components;
  std::vector<std::size_t> order(components.size());
  std::iota(order.begin(), order.end(), 0);
  if (numbering == Numbering::catalog || order.size() == 1) return order;
  std::ranges::stable_sort(order, {}, [&](std::size_t j) {
    if (components[j].range) {
      reject("the components of subsystem {} have no order by reliability, as that is a choice",
             quote(subsystem.name));
    }
    return std::pair(components[j].reliability.fails(), -components[j].reliability.works());
  });
  return order;
}

/// With one entry for each subsystem, which `fill(subsystem, entry, counts)` reads.
template <typename Fill>
Design by_subsystem(const Problem& problem, std::string_view text, std::string_view entry_name,
                    const Fill& fill) {
  const std::vector<std::string> entries = entries_of(text);
  const std::size_t subsystems = problem.subsystems().size();
  const std::size_t blocks = count_copied_blocks(problem);
  if (entries.size() != subsystems + blocks) {
    reject("it has {} {} and needs {}: one for each subsystem{}", entries.size(), entry_name,
           subsystems + blocks, blocks > 0 ? ", and then the copies of each copied block" : "");
  }
  Design design = empty_design(problem);
  for (std::size_t i = 0; i < subsystems; ++i) fill(problem.subsystems()[i], entries[i], design[i]);
  for (std::size_t k = 0; k < blocks; ++k) set_copies(design, k, count_in(entries[subsystems + k]));
  return design;
}

void fill_from_digits(const Subsystem& subsystem, const std::string& group,
                      std::vector<int>& counts) {
  if (group == "0" || group == "-") return;
  if (counts.size() > 9) {
    reject("subsystem {} has more components than a digit can name; give counts",
           quote(subsystem.name));
  }
  if (group.size() > kMaxUnits) reject("a group has more than {} units", kMaxUnits);
  for (const char digit : group) {
    if (digit < '1' || digit > '0' + std::ssize(counts)) {
      reject("{} is no group for subsystem {}, whose components are 1 to {}", quote(group),
             quote(subsystem.name), counts.size());
    }
    ++counts[static_cast<std::size_t>(digit - '1')];
  }
}

void fill_from_number(const Subsystem& subsystem, const std::string& entry,
                      std::vector<int>& counts) {
  if (counts.size() > 1) {
    reject("subsystem {} has several components, so n does not say which; give a design or counts",
           quote(subsystem.name));
  }
  counts[0] = count_in(entry);
}

Design design_in(const Problem& problem, const PrintedDesign& printed) {
  if (std::ranges::count_if(std::array{&printed.design, &printed.counts, &printed.n},
                            [](const std::string* text) { return !text->empty(); }) != 1)
    reject("a design needs exactly one of 'design', 'counts' and 'n'");
  if (!printed.design.empty())
    return by_subsystem(problem, printed.design, "groups", fill_from_digits);
  if (!printed.n.empty()) return by_subsystem(problem, printed.n, "values of n", fill_from_number);
  std::vector<int> counts;
  for (const std::string& entry : entries_of(printed.counts)) counts.push_back(count_in(entry));
  return unflatten(problem, counts);
}

bool is_none(const std::string& entry) { return entry.empty() || entry == "-"; }

/// A fixed reliability may be repeated, at fewer digits.
void require_as_in_catalog(const Component& component, const std::string& entry) {
  const double half_a_digit = 0.5 * std::pow(10.0, -printed_decimals(entry));
  if (std::abs(Probability::parse(entry).works() - component.reliability.works()) >
      half_a_digit + 1e-15) {
    reject("{} has the reliability {} in the catalog, and no range", quote(component.name),
           component.reliability.to_string());
  }
}

void add_choices(const Problem& problem, std::span<const std::string> entries, GivenDesign& given) {
  if (entries.empty() && !problem.has_choices()) return;
  const std::size_t ranges = count_ranges(problem);
  const bool is_for_each = entries.size() == count_components(problem);
  if (!is_for_each && entries.size() != ranges) {
    reject("it has {} reliabilities and needs {}: one for each component that has a range",
           entries.size(), ranges);
  }
  for (std::size_t i = 0, next = 0; i < problem.subsystems().size(); ++i) {
    const Subsystem& subsystem = problem.subsystems()[i];
    for (std::size_t j = 0; j < subsystem.components.size(); ++j) {
      const Component& component = subsystem.components[j];
      if (!component.range && !is_for_each) continue;
      const std::string& entry = entries[next++];
      if (given.design[i][j] == 0 || (!component.range && is_none(entry))) continue;
      if (!component.range) {
        require_as_in_catalog(component, entry);
      } else if (is_none(entry)) {
        reject("{} of subsystem {} has a range, so the design needs its reliability",
               quote(component.name), quote(subsystem.name));
      } else {
        given.choices.push_back({i, j, Probability::parse(entry)});
        given.decimals.push_back(printed_decimals(entry));
      }
    }
  }
}

/// Nothing unless the text's first line has only the headings of a PrintedDesign.
std::optional<PrintedDesign> printed_in_sheet(const std::string& text, const std::string& source) {
  static const std::map<std::string, std::string PrintedDesign::*> kColumns{
      {"design", &PrintedDesign::design},
      {"counts", &PrintedDesign::counts},
      {"n", &PrintedDesign::n},
      {"r", &PrintedDesign::r}};
  std::string_view rest = trim(text);
  std::string first_line = lower_case(take_line(rest));
  std::erase(first_line, '"');
  const std::vector<std::string> headings = entries_of(first_line);
  const auto is_known = [](const std::string& name) { return kColumns.contains(name); };
  if (headings.empty() || !std::ranges::all_of(headings, is_known)) return std::nullopt;
  const SheetCells cells = parse_cells(text, source, headings);
  if (cells.rows.size() != 1) {
    reject("{}: it needs one row, with a whole design; rap-experiment score takes many",
           cells.header.place);
  }
  PrintedDesign printed;
  for (std::size_t c = 0; c < cells.header.cells.size(); ++c) {
    if (const auto column = kColumns.find(name_key(cells.header.cells[c]));
        column != kColumns.end())
      printed.*column->second = cells.rows[0].cells[c];
  }
  return printed;
}

}  // namespace
}  // namespace input::printed

int input::printed_decimals(std::string_view number) {
  const std::size_t mark = std::min(number.find_first_of("eE"), number.size());
  const std::size_t point = number.find('.');
  std::string_view power = number.substr(std::min(mark + 1, number.size()));
  if (power.starts_with('+')) power.remove_prefix(1);
  int exponent = 0;
  std::from_chars(power.data(), power.data() + std::min<std::size_t>(power.size(), 5), exponent);
  return (point < mark ? static_cast<int>(mark - point - 1) : 0) - exponent;
}

Numbering parse_numbering(std::string_view name) {
  if (name == "by-reliability") return Numbering::by_reliability;
  if (name != "catalog") reject("the numbering is catalog or by-reliability, not {}", quote(name));
  return Numbering::catalog;
}

GivenDesign parse_printed(const Problem& problem, const PrintedDesign& printed,
                          Numbering numbering) {
  using namespace input::printed;
  GivenDesign given{design_in(problem, printed)};
  std::vector<std::string> reliabilities = entries_of(printed.r);
  const bool is_for_each = reliabilities.size() == count_components(problem);
  for (std::size_t i = 0, first = 0;
       numbering != Numbering::catalog && i < problem.subsystems().size(); ++i) {
    const std::vector<std::size_t> order = order_of(problem.subsystems()[i], numbering);
    const auto renumber = [&](auto row) {
      const std::vector in_print(row.begin(), row.end());
      for (std::size_t k = 0; k < order.size(); ++k) row[order[k]] = in_print[k];
    };
    renumber(std::span(given.design[i]));
    if (is_for_each) renumber(std::span(reliabilities).subspan(first, order.size()));
    first += order.size();
  }
  add_choices(problem, reliabilities, given);
  return given;
}

GivenDesign from_counts(const Problem& problem, std::span<const int> counts,
                        std::span<const std::string> reliabilities) {
  GivenDesign given{unflatten(problem, counts)};
  input::printed::add_choices(problem, reliabilities, given);
  given.decimals.clear();
  return given;
}

GivenDesign parse_given(std::string bytes, const std::string& source, const Problem& problem,
                        Numbering numbering) {
  using namespace input::printed;
  std::vector<std::string> notes;  // A wrong guess at the encoding shows as an unknown name.
  const std::string text = input::is_workbook(bytes) ? "" : decode(bytes, source, notes);
  const bool is_bare =
      !entries_of(text).empty() &&
      text.find_first_not_of(std::string(kSeparators) + "0123456789-") == std::string::npos;
  const std::optional<PrintedDesign> printed =
      is_bare ? PrintedDesign{text} : printed_in_sheet(text, source);
  if (!printed && numbering != Numbering::catalog)
    reject("{}: it names its components, so no numbering applies", source);
  if (!printed) return input::parse_listed_design(std::move(bytes), source, problem);
  try {
    return parse_printed(problem, *printed, numbering);
  } catch (const InputError& error) {
    reject("{}: {}", source, error.what());
  }
}

PrintedDesign to_printed(const Problem& problem, const GivenDesign& given) {
  std::vector<std::string> counts;
  for (const int count : flatten(given.design)) counts.push_back(std::to_string(count));
  std::map<std::pair<std::size_t, std::size_t>, std::string> chosen;
  for (const auto& [i, j, reliability] : given.choices) chosen[{i, j}] = reliability.to_string();
  std::vector<std::string> reliabilities;
  for (std::size_t i = 0; problem.has_choices() && i < problem.subsystems().size(); ++i) {
    for (std::size_t j = 0; j < given.design[i].size(); ++j) {
      if (problem.subsystems()[i].components[j].range)
        reliabilities.push_back(chosen.try_emplace({i, j}, "-").first->second);
    }
  }
  return {.counts = join(counts, " "), .r = join(reliabilities, " ")};
}

}  // namespace rap
