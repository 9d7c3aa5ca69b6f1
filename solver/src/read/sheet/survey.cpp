// Only a settled heading always has its role. Any other could be the name of a resource in a
// catalog that must keep its meaning, so outside the right company it is a resource or text, with a
// note.

#include "read/sheet/survey.hpp"

#include <algorithm>
#include <unordered_map>

#include "read/sheet/component_rows.hpp"
#include "read/sheet/table.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

/// What the cells of one column look like.
struct Census {
  std::size_t numbers = 0;
  std::size_t words = 0;
  std::size_t standby_words = 0;
  std::string first_word;  // With its place.
  std::string currency;
  std::optional<NumberCell> ambiguous;
  std::vector<NumberCell> telling;  // One number for each decimal mark that the column uses.
};

bool is_like_standby(std::string_view cell) {
  const std::string key = name_key(cell.substr(0, 40));
  return key == "hot" || key == "best" ||
         std::ranges::any_of(std::array{"active", "cold", "warm"}, [&](const char* kind) {
           return key.find(kind) != std::string::npos ||
                  (key[0] == kind[0] && edit_distance(key, kind) <= 1);
         });
}

void count_cell(const Rows& row, std::size_t c, const Column& column, Census& census) {
  const std::string_view cell = row.cell(c);
  if (is_gap(cell)) return;
  std::optional<NumberCell> number = parse_number_cell(cell);
  if (!number) {
    if (census.words++ == 0)
      census.first_word = fmt::format("{} has {}", row.where(c), quote(cell));
    if (column.role == Role::standby && is_like_standby(cell)) ++census.standby_words;
    return;
  }
  ++census.numbers;
  if (census.currency.empty()) census.currency = number->currency;
  if (!number->currency.empty() && number->currency != census.currency) {
    row.fail(fmt::format("{} is in {} here but in {} above; use one currency", quote(column.name),
                         number->currency, census.currency),
             c);
  }
  if (row.kind(c) == CellKind::text && number->with_point && number->with_comma &&
      number->with_point != number->with_comma)
    census.ambiguous = number;
  const auto same_mark = [&](const NumberCell& seen) {
    return seen.with_point.has_value() == number->with_point.has_value();
  };
  if (row.kind(c) == CellKind::text && !(number->with_point && number->with_comma) &&
      std::ranges::none_of(census.telling, same_mark)) {
    census.telling.push_back(std::move(*number));
  }
}

class SizeGuard {
 public:
  void count(const ComponentRows& rows) {
    if (++components_ > kMaxComponents) {
      rows.row().fail(fmt::format("more than the limit of {} components", kMaxComponents));
    }
    if (++options_[std::hash<std::string>{}(rows.subsystem())] > kMaxOptions) {
      rows.row().fail(fmt::format("subsystem {} has more than the limit of {} options",
                                  quote(rows.subsystem()), kMaxOptions));
    }
    if (options_.size() > kMaxSubsystems) {
      rows.row().fail(fmt::format("more than the limit of {} subsystems", kMaxSubsystems));
    }
  }

 private:
  std::size_t components_ = 0;
  std::unordered_map<std::size_t, std::size_t> options_;  // By hash, so that no name is stored.
};

class Surveyor {
 public:
  Surveyor(const Rows& header, const CatalogOptions& options, Catalog& catalog)
      : header_(header),
        options_(options),
        catalog_(catalog),
        columns_(read_columns(header, options)),
        censuses_(columns_.all.size()) {
    catalog.parts_list =
        options.parts_list || !columns_.has(Role::subsystem) || !columns_.has(Role::component);
  }

  Survey run() {
    SizeGuard guard;
    ComponentRows rows(header_, columns_, catalog_.parts_list);
    while (rows.next()) {
      guard.count(rows);
      count_row(rows);
    }
    for (const std::string& note : rows.notes()) warn(catalog_, note);
    // In the order of the roles, as each depends only on earlier ones.
    for (auto role = Role::reliability; role < Role::resource;
         role = static_cast<Role>(static_cast<int>(role) + 1)) {
      for (std::size_t c = 0; c < censuses_.size(); ++c) {
        Column& column = columns_.all[c];
        if (column.role == role && !column.meaning.settled && !has_company(column, censuses_[c]))
          column.role = Role::undecided;
      }
    }
    DecimalMarks marks(header_.delimiter());
    for (std::size_t c = 0; c < censuses_.size(); ++c) {
      settle(c);
      if (columns_.all[c].role == Role::text) continue;
      for (const NumberCell& number : censuses_[c].telling) marks.observe(number);
    }
    for (std::size_t c = 0; c < censuses_.size(); ++c) {
      if (const auto& number = censuses_[c].ambiguous;
          number && marks.takes_for_thousands(*number)) {
        catalog_.notes.push_back(fmt::format(
            "column {} has prices as text; a mark before three digits is read as thousands",
            quote(columns_.all[c].heading)));
      }
    }
    note_scheme_columns();
    return {std::move(columns_), marks};
  }

 private:
  void count_row(const ComponentRows& rows) {
    const Rows& row = rows.row();
    bool has_settled_figure = false;
    bool named_yet = false;
    for (std::size_t c = 0; c < row.cells().size(); ++c) {
      const Role role = c < columns_.all.size() ? columns_.all[c].role : Role::unnamed;
      // Unnamed columns on the left are row numbers; elsewhere they mean that cells have shifted.
      named_yet |= role != Role::unnamed;
      if (row.cell(c).empty() || !named_yet || role == Role::text) continue;
      if (role == Role::unnamed) {
        row.fail(
            fmt::format("{} is in column {}, which has no heading; name the column{}",
                        quote(row.cell(c)), c + 1,
                        row.delimiter() != 0 ? ", or quote any cell that holds the delimiter" : ""),
            c);
      }
      if (row.kind(c) == CellKind::fault) row.fail(row.cell(c), c);
      if (is_name(role)) continue;
      count_cell(row, c, columns_.all[c], censuses_[c]);
      has_settled_figure |=
          is_figure(role) && columns_.all[c].meaning.settled && !is_gap(row.cell(c));
      if (role == Role::demand) {
        const double value = rough_value(row.cell(c));
        demands_differ_ |=
            demands_.try_emplace(std::hash<std::string>{}(rows.subsystem()), value).first->second !=
            value;
      }
    }
    ++rows_;
    lacks_settled_figure_ |= !has_settled_figure;
  }

  [[nodiscard]] bool is_full(Role role) const {
    const auto c = columns_.find(role);
    return c && censuses_[*c].numbers == rows_;
  }

  [[nodiscard]] bool has_numbers(Role role) const {
    const auto c = columns_.find(role);
    return c && censuses_[*c].numbers > 0;
  }

  [[nodiscard]] bool has_company(const Column& column, const Census& census) const {
    const bool numeric = census.numbers > 0 || column.chosen;
    switch (column.role) {
      case Role::mttr:
        return numeric && !options_.mission_time &&
               (has_numbers(Role::mtbf) || has_numbers(Role::failure_rate));
      case Role::quantity:
        return catalog_.parts_list;
      case Role::standby:
        return census.standby_words > 0 || column.chosen;
      case Role::dormancy:
      case Role::switch_reliability:
        return numeric && (columns_.has(Role::standby) || options_.standby != Standby::active);
      case Role::common_cause:
        return numeric;
      case Role::demand:
        // A demand that differs from row to row is each unit's own: a resource, like power.
        return numeric && has_numbers(Role::capacity) &&
               !(demands_differ_ && is_full(Role::demand) && is_full(Role::capacity) &&
                 !column.chosen);
      case Role::capacity:
        return columns_.has(Role::demand);
      default:
        return column.chosen || lacks_settled_figure_;
    }
  }

  /// Makes an undecided column a resource or text, and reads the unit of any other.
  void settle(std::size_t c) {
    Column& column = columns_.all[c];
    if (column.role == Role::text)
      catalog_.ignored_columns[column.name] =
          column.chosen ? "--column sets it aside" : "it is a descriptive column";
    if (column.role == Role::undecided) read_as_before(column, censuses_[c]);
    if (column.role == Role::resource) {
      catalog_.resources.push_back(column.name);
      if (catalog_.resources.size() > kMaxResources)
        header_.fail(fmt::format("more than the limit of {} resources", kMaxResources));
    }
    if (column.role >= Role::resource) return;
    if (!is_figure(column.role) && columns_.find(column.role) != c) {
      header_.fail(
          fmt::format("two columns give the {}; set one aside with --column HEADING=ignore",
                      to_string(column.role)),
          c);
    }
    const std::optional<Unit> unit = unit_for(column.role, column.meaning.unit);
    // A remark in brackets after a probability, such as "(10 years)", is no unit.
    const bool scales = parse_rate_unit(column.meaning.unit).value_or(Unit{}).power != 0;
    if (!unit &&
        (is_timed(column.role) || column.role == Role::mttr || (scales && !column.meaning.settled)))
      fail_on_unit(c);
    column.unit = unit.value_or(Unit{});
  }

  [[noreturn]] void fail_on_unit(std::size_t c) const {
    const Column& column = columns_.all[c];
    header_.fail(fmt::format("the unit {} of column {} is not one that rap knows, such as h, "
                             "years, FIT, per 10^6 h or %",
                             quote(column.meaning.unit), quote(column.name)),
                 c);
  }

  void read_as_before(Column& column, const Census& census) {
    column.role =
        census.numbers > 0 && census.numbers >= census.words ? Role::resource : Role::text;
    const bool sought = column.chosen && column.meaning.role == Role::undecided;
    const bool empty = census.numbers + census.words == 0;
    const std::optional<std::string> advice =
        sought || empty ? std::nullopt : advice_on(column.name, column.meaning.role);
    if (column.role == Role::text) {
      const std::string reason = empty ? "it is empty" : "it holds text: " + census.first_word;
      catalog_.ignored_columns[column.name] = reason;
      const std::string note =
          fmt::format("column {} is ignored, as {}", quote(column.heading), reason);
      if (advice) return warn(catalog_, note + "; " + *advice);
      catalog_.notes.push_back(note);
    } else if (advice) {
      warn(catalog_, fmt::format("column {} is not used, beyond being summed as a resource: {}",
                                 quote(column.heading), *advice));
    }
  }

  /// Where the sheet would also make sense with these columns as resources or text.
  void note_scheme_columns() {
    if (lacks_settled_figure_ || catalog_.parts_list || columns_.has(Role::mttr)) return;
    std::vector<std::string> headings;
    for (std::size_t c = 0; c < censuses_.size(); ++c) {
      const Column& column = columns_.all[c];
      if (is_name(column.role) && !column.meaning.settled) return;
      if (column.role < Role::standby || column.role >= Role::resource || column.chosen) continue;
      if (censuses_[c].numbers > 0 && censuses_[c].numbers < rows_) return;
      headings.push_back(quote(column.heading));
    }
    if (headings.empty()) return;
    warn(catalog_, fmt::format("{} {} how subsystems work; --column HEADING=resource or =ignore "
                               "reads a column otherwise",
                               join(headings, " and "), headings.size() == 1 ? "says" : "say"));
  }

  const Rows& header_;
  const CatalogOptions& options_;
  Catalog& catalog_;
  Columns columns_;
  std::vector<Census> censuses_;
  std::size_t rows_ = 0;
  bool lacks_settled_figure_ = false;
  std::unordered_map<std::size_t, double> demands_;  // By the hash of the subsystem's name.
  bool demands_differ_ = false;
};

}  // namespace

Survey survey_catalog(const Rows& header, const CatalogOptions& options, Catalog& catalog) {
  return Surveyor(header, options, catalog).run();
}

}  // namespace rap::input
