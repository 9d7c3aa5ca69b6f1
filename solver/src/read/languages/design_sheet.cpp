#include "read/languages/design_sheet.hpp"

#include <set>

#include "read/sheet/cells/redundancy.hpp"
#include "read/sheet/rows/summary_marks.hpp"
#include "read/sheet/rows/table.hpp"

namespace rap::input {
namespace {

constexpr std::size_t kNoColumn = SIZE_MAX;

/// The lower, the surer it is that a heading is that of the counts.
std::optional<int> distance_to_count(const std::string& heading) {
  const std::string key = name_key(parse_heading(heading).name);
  if (key == "count" || key == "n") return key == "count" ? 0 : 1;
  const Meaning meaning = meaning_of(heading);
  if ((meaning.role == Role::quantity || meaning.role == Role::installed) &&
      meaning.closeness < Closeness::loose)
    return 2;
  return listed(" units counts number ", key) ? std::optional(3) : std::nullopt;
}

Likeness likeness_to_design(const Rows& row) {
  bool names = false;
  bool counts = false;
  for (const std::string& cell : row.cells()) {
    names |= is_name(meaning_of(cell).role);
    counts |= distance_to_count(cell).has_value();
  }
  return names && counts ? Likeness::certain : names || counts ? Likeness::some : Likeness::none;
}

/// A text that is no number is left as it is, to be refused by name.
std::string plain_number(const Rows& row, std::size_t c, bool is_share) {
  const std::optional<NumberCell> number = parse_quantity(row.cell(c));
  if (!number || !number->unit.empty() || !number->currency.empty())
    return is_none(row.cell(c)) ? "0" : std::string(row.cell(c));
  const std::optional<std::string> digits = row.kind(c) == CellKind::number
                                                ? number->with_point
                                                : DecimalMarks(row.delimiter()).resolve(*number);
  if (!digits || (number->percent && !is_share)) return std::string(row.cell(c));
  return number->percent ? *digits + "e-2" : *digits;
}

class DesignSheetReader {
 public:
  DesignSheetReader(const Rows& header, const Catalog& catalog,
                    std::span<const std::string> copied_blocks, bool needs_reliability)
      : header_(header), catalog_(catalog), index_(catalog) {
    subsystem_ = name_column(Role::subsystem);
    component_ = name_column(Role::component);
    if (subsystem_ == kNoColumn && component_ == kNoColumn)
      header.fail("the header has no 'subsystem' column");
    choose_count_column();
    if (needs_reliability) choose_reliability_column();
    for (const std::string& block : copied_blocks) {
      if (const std::size_t c = column_keyed(name_key("copies_" + block)); c != kNoColumn)
        copies_.emplace_back(block, c);
    }
  }

  DesignSheet read(const std::function<void(const DesignRow&)>& take) {
    DesignSheet sheet{header_.where(), {}, unused_columns()};
    doubt_settings(sheet);
    std::string subsystem;
    double units = 0;
    bool is_first = true;
    for (const auto row = header_.fork(); row->next(); is_first = false) {
      sheet.end = row->where();
      if (is_no_entry(*row, is_first)) continue;
      if (is_a_total(*row)) {
        const std::optional<RoughNumber> total = rough_number(row->cell(count_));
        if (total && total->value != units && !row->fork()->next())
          sheet.doubts.push_back(
              fmt::format("{}: the total is {} units, but the rows add up to {}; check them",
                          row->where(), total->value, units));
        continue;
      }
      if (!row->cell(subsystem_).empty()) subsystem = unguard_formula(row->cell(subsystem_));
      if (heads_a_group(*row)) continue;
      try {
        const DesignRow entry = entry_in(*row, subsystem);
        take(entry);
        units += parse_double(entry.count).value_or(0);
      } catch (const InputError& error) {
        row->fail(error.what());
      }
    }
    return sheet;
  }

 private:
  [[nodiscard]] std::size_t column_keyed(std::string_view key) const {
    const auto found = std::ranges::find(header_.cells(), key, [](const std::string& cell) {
      return name_key(parse_heading(cell).name);
    });
    return found == header_.cells().end()
               ? kNoColumn
               : static_cast<std::size_t>(found - header_.cells().begin());
  }

  /// The reserved heading, or else one of its kind over names that the catalog has.
  [[nodiscard]] std::size_t name_column(Role role) const {
    if (const std::size_t c = column_keyed(to_string(role)); c != kNoColumn) return c;
    std::set<std::string_view> names;
    for (const Subsystem& subsystem : catalog_.subsystems) {
      const std::string_view name = subsystem.name;
      if (role == Role::subsystem) names.insert({name, name.substr(0, name.find('/'))});
      for (const Component& component : subsystem.components) {
        if (role == Role::component) names.insert(component.name);
      }
    }
    std::size_t unknown = kNoColumn;
    for (std::size_t c = 0; c < header_.cells().size(); ++c) {
      if (meaning_of(header_.cell(c)).role != role) continue;
      const auto row = header_.fork();
      for (int k = 0; k < 3 && row->next(); ++k) {
        if (names.contains(unguard_formula(row->cell(c)))) return c;
      }
      if (role == Role::subsystem || subsystem_ == kNoColumn) unknown = std::min(unknown, c);
    }
    return unknown;
  }

  void choose_count_column() {
    int least = 4;
    std::size_t rival = kNoColumn;
    for (std::size_t c = 0; c < header_.cells().size(); ++c) {
      const int distance = distance_to_count(header_.cells()[c]).value_or(5);
      if (distance == least && distance > 0) rival = c;
      if (distance >= least) continue;
      least = distance;
      count_ = c;
      rival = kNoColumn;
    }
    if (count_ == kNoColumn) header_.fail("the header has no 'count' column");
    if (rival != kNoColumn)
      header_.fail(fmt::format("{} and {} could both be the count; head one of them 'count'",
                               quote(header_.cell(count_)), quote(header_.cell(rival))));
  }

  /// In what rap writes, the reliability is the system's.
  [[nodiscard]] bool is_our_own() const { return column_keyed("unreliability") != kNoColumn; }

  void choose_reliability_column() {
    for (const char* key : {"unitreliability", "r"}) {
      if (reliability_ == kNoColumn) reliability_ = column_keyed(key);
    }
    for (std::size_t c = 0; c < header_.cells().size() && reliability_ == kNoColumn; ++c) {
      const Meaning meaning = meaning_of(header_.cell(c));
      if (meaning.role == Role::reliability && meaning.closeness < Closeness::loose &&
          !is_our_own())
        reliability_ = c;
    }
    in_percent_ = HeadingWords(header_.cell(reliability_)).has(" % ");
  }

  [[nodiscard]] std::vector<std::string> unused_columns() const {
    std::vector<std::string> unused;
    for (std::size_t c = 0, end = is_our_own() ? 0 : header_.cells().size(); c < end; ++c) {
      if (c != subsystem_ && c != component_ && c != count_ && c != reliability_ &&
          !header_.cell(c).empty() &&
          std::ranges::count(copies_, c, [](const auto& own) { return own.second; }) == 0)
        unused.emplace_back(header_.cell(c));
    }
    return unused;
  }

  /// A design gives only counts, so a column on how its units work would be lost in silence.
  void doubt_settings(DesignSheet& sheet) const {
    const auto first = header_.fork();
    if (is_our_own() || !first->next()) return;
    for (std::size_t c = 0; c < header_.cells().size(); ++c) {
      const Meaning meaning = meaning_of(header_.cell(c));
      const bool is_setting =
          meaning.closeness <= Closeness::qualified &&
          (meaning.role == Role::required || meaning.role == Role::test_interval ||
           (meaning.role >= Role::redundancy && meaning.role <= Role::demand));
      if (c == subsystem_ || c == component_ || c == count_ ||
          !(is_setting || Redundancy::is_unmistakable(first->cell(c))))
        continue;
      sheet.doubts.push_back(fmt::format(
          "{}: column {} is not used, as a design gives only counts; put it in the catalog",
          header_.where(), quote(header_.cell(c))));
    }
  }

  [[nodiscard]] std::string_view name_on(const Rows& row) const {
    return unguard_formula(row.cell(subsystem_ != kNoColumn ? subsystem_ : component_));
  }

  /// A repeated header, a remark, or a row of units.
  [[nodiscard]] bool is_no_entry(const Rows& row, bool is_first) const {
    if (row.cells() == header_.cells()) return true;
    if (index_.has_subsystem(name_on(row)) || parse_quantity(row.cell(count_))) return false;
    const auto is_unit = [](std::string_view cell) {
      return is_gap(cell) || cell.starts_with('[') || cell.starts_with('(') ||
             listed(" unit units unit: units: uom text name ", lower_case(cell));
    };
    return row.cell(0).starts_with('#') || row.cell(0).starts_with("```") ||
           (is_first && is_unit(row.cell(subsystem_)) && is_unit(row.cell(component_)));
  }

  [[nodiscard]] bool is_a_total(const Rows& row) const {
    const auto is_label = [](const std::string& cell) {
      return label_of(cell, "") >= Label::summary;
    };
    const auto label = std::ranges::find_if(row.cells(), is_label);
    if (label == row.cells().end() || index_.has_subsystem(*label)) return false;
    const auto c = static_cast<std::size_t>(label - row.cells().begin());
    const auto has_it = [&](const Subsystem& own) {
      return std::ranges::count(own.components, *label, &Component::name) > 0;
    };
    return c == subsystem_ ||
           (c == component_ ? std::ranges::none_of(catalog_.subsystems, has_it)
                            : is_gap(row.cell(subsystem_)) && is_gap(row.cell(component_)));
  }

  /// Whether it has only a subsystem's name, with its components below.
  [[nodiscard]] bool heads_a_group(const Rows& row) const {
    if (!row.cell(count_).empty() || !row.cell(component_).empty()) return false;
    const auto below = row.fork();
    return below->next() && below->cell(subsystem_).empty() && !below->cell(component_).empty();
  }

  /// A sheet's subsystems never differ in case alone.
  [[nodiscard]] std::string as_in_catalog(const std::string& subsystem) {
    if (spellings_.empty()) {
      for (const Subsystem& own : catalog_.subsystems)
        spellings_.emplace(lower_case(own.name), own.name);
    }
    const auto found = spellings_.find(lower_case(half_width(subsystem)));
    return found == spellings_.end() ? subsystem : found->second;
  }

  /// For a sheet that names only components.
  [[nodiscard]] std::string subsystem_of(const std::string& component) {
    if (owners_.empty()) {
      for (const Subsystem& subsystem : catalog_.subsystems) {
        for (const Component& own : subsystem.components) owners_.emplace(own.name, &subsystem);
      }
    }
    const auto [first, end] = owners_.equal_range(component);
    if (first == end) reject("the catalog has no component {}", quote(component));
    if (std::next(first) != end)
      reject("several subsystems have a component {}; add a 'subsystem' column", quote(component));
    return first->second->name;
  }

  [[nodiscard]] DesignRow entry_in(const Rows& row, const std::string& subsystem) {
    for (const std::size_t c : {subsystem_, component_, count_, reliability_}) {
      if (row.kind(c) == CellKind::fault) throw InputError(std::string(row.cell(c)));
    }
    DesignRow entry{subsystem,
                    std::string(unguard_formula(row.cell(component_))),
                    plain_number(row, count_, false),
                    plain_number(row, reliability_, true),
                    {}};
    if (in_percent_ && !entry.reliability.empty() && !row.cell(reliability_).ends_with('%'))
      entry.reliability += "e-2";
    // A parts list joins the two names.
    if (const std::string joined = subsystem + "/" + entry.component;
        !index_.has_subsystem(subsystem) && index_.has_subsystem(joined))
      entry.subsystem = joined;
    if (subsystem_ == kNoColumn) entry.subsystem = subsystem_of(entry.component);
    if (!index_.has_subsystem(entry.subsystem)) entry.subsystem = as_in_catalog(entry.subsystem);
    for (const auto& [block, c] : copies_) {
      if (!row.cell(c).empty()) entry.copies.emplace_back(block, plain_number(row, c, false));
    }
    return entry;
  }

  const Rows& header_;
  const Catalog& catalog_;
  ComponentIndex index_;
  std::unordered_multimap<std::string_view, const Subsystem*> owners_;
  std::unordered_map<std::string, std::string> spellings_;
  std::size_t subsystem_ = kNoColumn;
  std::size_t component_ = kNoColumn;
  std::size_t count_ = kNoColumn;
  std::size_t reliability_ = kNoColumn;
  bool in_percent_ = false;
  std::vector<std::pair<std::string, std::size_t>> copies_;
};

}  // namespace

DesignSheet read_design_sheet(std::string bytes, const std::string& source, const Catalog& catalog,
                              std::span<const std::string> copied_blocks, bool needs_reliability,
                              const std::function<void(const DesignRow&)>& take) {
  Reading reading;
  Findings findings(reading);
  const Table table(std::move(bytes), source, {"design", likeness_to_design}, findings);
  DesignSheet sheet =
      DesignSheetReader(table.header(), catalog, copied_blocks, needs_reliability).read(take);
  findings.finish();
  std::ranges::move(reading.catalog.doubts, std::back_inserter(sheet.doubts));
  return sheet;
}

}  // namespace rap::input
