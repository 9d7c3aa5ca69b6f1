#include "read/sheet/headings/survey.hpp"

#include <algorithm>
#include <climits>
#include <unordered_map>
#include <utility>

#include "read/sheet/cells/values.hpp"
#include "read/sheet/headings/advice.hpp"
#include "read/sheet/headings/column_units.hpp"
#include "read/sheet/headings/company.hpp"
#include "read/sheet/rows/component_rows.hpp"
#include "read/sheet/rows/total_check.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

class SizeGuard {
 public:
  [[nodiscard]] bool has_rivals() const { return components_ > options_.size(); }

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
  Surveyor(const Rows& header, const CatalogOptions& options, Findings& findings)
      : header_(header),
        options_(options),
        findings_(findings),
        catalog_(findings.catalog()),
        columns_(read_columns(header, options, findings)),
        tally_{std::vector<Census>(columns_.all.size())},
        subsystem_column_(columns_.find(Role::subsystem)) {
    catalog_.formulas = options.formulas;
    const bool has_alternatives =
        columns_.has(Role::subsystem) &&
        (columns_.has(Role::component) || columns_.has(Role::tabulated_by) || columns_.is_fleet);
    catalog_.parts_list = options.parts_list || !has_alternatives;
    if (options.parts_list && columns_.has(Role::tabulated_by))
      findings.lack(
          "--parts-list needs every row, but the rows are tabulated by count, and a design takes "
          "one of them");
  }

  Survey run() {
    SizeGuard guard;
    ComponentRows rows(header_, columns_, catalog_.parts_list, findings_);
    while (rows.next()) {
      guard.count(rows);
      count_row(rows);
    }
    std::set<std::size_t> fallbacks;
    for (std::size_t c = 0; c < censuses_.size(); ++c) {
      if (columns_.all[c].fallback.empty() || (is_name(columns_.all[c].role) && lacks_a_subsystem_))
        continue;
      censuses_[c].count_fallback(columns_.all[c]);
      fallbacks.insert(c);
    }
    require_company(columns_, tally_, options_, findings_);
    Advisor advisor(header_, columns_, censuses_, options_, findings_);
    advisor.ask_for_missing_columns();
    for (std::size_t c = 0; c < censuses_.size(); ++c) decide(c, advisor);
    advisor.finish();
    keep_resources_within_limit();
    DecimalMarks marks(header_.delimiter());
    for (std::size_t c = 0; c < censuses_.size(); ++c) {
      findings_.attempt([&] { settle(c); });
      if (columns_.all[c].role == Role::text) continue;
      for (const NumberCell& number : censuses_[c].telling) marks.observe(number);
    }
    for (std::size_t c = 0; c < censuses_.size(); ++c) {
      if (columns_.all[c].role != Role::text)
        note_ambiguous_number(columns_.all[c], censuses_[c], marks, findings_);
    }
    note_scheme_columns();
    note_figures();
    settle_demand(columns_, tally_, options_, findings_);
    for (const TotalRow& total : rows.totals())
      check_total(total, columns_, censuses_, guard.has_rivals(), findings_);
    return {std::move(columns_),  marks,
            rows.kept_lines(),    std::move(mission_row_),
            std::move(fallbacks), std::move(censuses_)};
  }

 private:
  void count_row(const ComponentRows& rows) {
    const Rows& row = rows.row();
    bool has_settled_figure = false;
    bool named_yet = false;
    int first_place = INT_MAX;
    leaders_.clear();
    for (std::size_t c = 0; c < row.cells().size(); ++c) {
      // Unnamed columns on the left are row numbers.
      named_yet |= !columns_.is_outside(c);
      if (row.cell(c).empty() || !named_yet) continue;
      if (columns_.is_outside(c)) {
        count_stray(row, c);
        continue;
      }
      const Column& column = columns_.all[c];
      if (is_name(column.role)) continue;
      censuses_[c].count_whole(row.cell(c));
      if (column.role == Role::text) {
        censuses_[c].count_word(row.cell(c));
        continue;
      }
      const std::size_t words = censuses_[c].words;
      censuses_[c].count(row, c, column);
      if (column.role >= Role::resource || is_gap(row.cell(c))) continue;
      has_settled_figure |= is_figure(column.role) && column.meaning.settled;
      if (is_figure(column.role) && !is_companion(column.role) &&
          column.precedence <= first_place && !Values::is_blank(column, row.cell(c)) &&
          (censuses_[c].words == words || column.meaning.closeness <= Closeness::plain)) {
        if (std::exchange(first_place, column.precedence) > column.precedence) leaders_.clear();
        leaders_.push_back(c);
      }
      if (column.role == Role::demand || column.role == Role::crews ||
          column.role == Role::test_interval) {
        const double value = rough_number(row.cell(c)).value_or(RoughNumber{}).value;
        const std::size_t key = std::hash<std::string>{}(rows.subsystem()) + c;
        censuses_[c].differs |= settings_.try_emplace(key, value).first->second != value;
      } else if (column.role == Role::mission_time) {
        if (!mission_row_) mission_row_ = row.fork();
        censuses_[c].differs |= mission_row_->cell(c) != row.cell(c);
      }
    }
    ++tally_.rows;
    for (const std::size_t c : leaders_) ++censuses_[c].leads;
    tally_.lacks_a_figure |= leaders_.empty();
    if (subsystem_column_) lacks_a_subsystem_ |= columns_.cell(row, *subsystem_column_).empty();
    tally_.lacks_settled_figure |= !has_settled_figure;
  }

  /// In a text file, a cell that adjoins the table may have been pushed out by an unquoted
  /// delimiter.
  void count_stray(const Rows& row, std::size_t c) {
    if (row.delimiter() != 0 && !columns_.is_outside(c - 1)) {
      findings_.lack(
          fmt::format("{}: {} is in column {}, which has no heading; name the column, or quote any "
                      "cell that holds the delimiter",
                      row.where(c), quote(row.cell(c)), c + 1));
    } else if (stray_columns_.insert(c).second) {
      findings_.warn(
          fmt::format("{}: {} is ignored with the rest of its column, which has no heading",
                      row.where(c), quote(row.cell(c))));
    }
  }

  void give_to_formulas(Column& column) {
    column.role = column.is_parameter ? Role::parameter : Role::text;
    column.is_also_resource = false;
    if (column.is_parameter) return;
    catalog_.ignored_columns[column.name] = "--amount takes its place";
    findings_.warn(fmt::format(
        "column {} is not used, as the formula that takes its place does not name it; if that is "
        "meant, use {}",
        quote(column.heading), column_flag(column, "ignore")));
  }

  /// Makes an undecided column a resource or text.
  void decide(std::size_t c, Advisor& advisor) {
    Column& column = columns_.all[c];
    const Census& census = censuses_[c];
    if (column.role == Role::text) {
      catalog_.ignored_columns.try_emplace(column.name, column.chosen ? "--column sets it aside"
                                                        : column.meaning.failures != Failures::all
                                                            ? "its failures are safe or detected"
                                                            : "it is a descriptive column");
      if (!column.chosen) advisor.consider(c);
    }
    const bool is_free = column.role == Role::undecided || column.role == Role::resource;
    if (is_free && (column.is_redefined || (column.is_parameter && !column.is_also_resource &&
                                            !(column.chosen && column.fallback.empty()))))
      return give_to_formulas(column);
    if (column.role != Role::undecided) return;
    const bool sought =
        column.is_also_resource || (column.chosen && column.meaning.role == Role::undecided);
    column.is_also_resource = false;
    // "12 V" describes a part, unless a flag asks for its column.
    const std::size_t amounts = census.numbers - (sought ? 0 : census.typed_with_unit);
    const std::size_t filled = census.numbers + census.words;
    column.role = amounts > 0 && 2 * amounts >= filled ? Role::resource : Role::text;
    if (column.role == Role::text) {
      catalog_.ignored_columns[column.name] = filled > 0 ? "it holds text: " + census.first_word
                                              : census.errors > 0
                                                  ? "it has no values: " + census.first_error
                                                  : "it is empty";
      if (!column.is_assigned) advisor.note_ignored(c);
    }
    if (!sought) advisor.consider(c);
  }

  /// Sets aside the last of the columns that nothing asks for.
  void keep_resources_within_limit() {
    auto count =
        static_cast<std::size_t>(std::ranges::count_if(columns_.all, &Column::is_resource));
    // The count of units is a resource too.
    const std::size_t most = count > kMaxResources ? kMaxResources - 1 : count;
    const std::size_t before = count;
    std::string first;
    for (auto column = columns_.all.rbegin(); column != columns_.all.rend() && count > most;
         ++column) {
      if (column->role != Role::resource || column->chosen ||
          column->meaning.role == Role::resource)
        continue;
      column->role = Role::text;
      catalog_.ignored_columns[column->name] = "the sheet has too many columns of numbers";
      first = column->heading;
      --count;
    }
    if (count > kMaxResources)
      header_.fail(fmt::format("more than the limit of {} resources", kMaxResources));
    if (count == before) return;
    findings_.note(
        fmt::format("{} columns of numbers from {} on are ignored, as a catalog has at most {} "
                    "resources; a flag that names one keeps it",
                    before - count, quote(first), kMaxResources));
  }

  void settle(std::size_t c) {
    Column& column = columns_.all[c];
    if (column.is_resource()) catalog_.resources.push_back(column.name);
    if (column.is_parameter) catalog_.parameters.push_back(column.name);
    if (column.role > Role::parameter || is_name(column.role) || column.role == Role::tabulated_by)
      return;
    if (column.role < Role::resource && !is_figure(column.role) &&
        columns_.find(column.role) != c) {
      const Column& other = columns_.all[columns_.find(column.role).value_or(c)];
      header_.fail(fmt::format("two columns give the {}; keep one with {} or {}",
                               to_string(std::exchange(column.role, Role::text)),
                               column_flag(column, "ignore"), column_flag(other, "ignore")),
                   c);
    }
    settle_unit(column, censuses_[c], header_.where(c), findings_);
  }

  void note_figures() {
    for (const Column& column : columns_.all) {
      if (!is_figure(column.role) || column.chosen) continue;
      const std::string reading = fmt::format(
          "column {} is read as {}{}", quote(column.heading), reserved_for(column.role)->sense,
          column.meaning.unit.ends_with("/year") ? ", per year" : "");
      if (column.meaning.closeness == Closeness::last_resort) findings_.tell(reading);
      if (column.meaning.closeness != Closeness::loose) continue;
      const std::string role(to_string(column.role));
      findings_.warn(fmt::format("{}, though its heading says more; if that is right, use {}{}",
                                 reading, column_flag(column, role),
                                 columns_.find_count() && column.role != Role::weibull_scale
                                     ? ", and if it is that of all the row's units, " +
                                           column_flag(column, role + " per row")
                                     : ""));
    }
  }

  /// Where the sheet would also make sense with these columns as resources or text.
  void note_scheme_columns() {
    if (const auto c = columns_.find(Role::crews);
        c && !columns_.all[*c].chosen && !options_.with_repair) {
      findings_.tell(
          fmt::format("{} limits how many repairs go on at once; --column HEADING=resource or "
                      "=ignore reads it otherwise",
                      quote(columns_.all[*c].heading)));
    }
    if (tally_.lacks_settled_figure || catalog_.parts_list || columns_.has_repair() ||
        columns_.has(Role::test_interval) || options_.demand_curve)
      return;
    std::vector<std::string> headings;
    for (std::size_t c = 0; c < censuses_.size(); ++c) {
      const Column& column = columns_.all[c];
      if (is_name(column.role) && !column.meaning.settled) return;
      if (column.role < Role::standby || column.role >= Role::resource || column.chosen) continue;
      if (censuses_[c].numbers > 0 && censuses_[c].numbers < tally_.rows) return;
      headings.push_back(quote(column.heading));
    }
    if (headings.empty()) return;
    findings_.tell(fmt::format("{} {} how subsystems work", join(headings, " and "),
                               headings.size() == 1 ? "says" : "say"));
  }

  const Rows& header_;
  const CatalogOptions& options_;
  Findings& findings_;
  Catalog& catalog_;
  Columns columns_;
  Tally tally_;
  std::vector<Census>& censuses_ = tally_.censuses;
  std::optional<std::size_t> subsystem_column_;
  bool lacks_a_subsystem_ = false;
  std::unordered_map<std::size_t, double> settings_;  // By the hash of subsystem and column.
  std::unique_ptr<Rows> mission_row_;
  std::set<std::size_t> stray_columns_;
  std::vector<std::size_t> leaders_;  // The columns that could give the last row its figure.
};

}  // namespace

Survey survey_catalog(const Rows& header, const CatalogOptions& options, Findings& findings) {
  return Surveyor(header, options, findings).run();
}

}  // namespace rap::input
