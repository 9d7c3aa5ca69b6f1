#include <fmt/format.h>

#include <algorithm>

#include "report/quantities.hpp"
#include "report/reports.hpp"

namespace rap::experiment {
namespace {

constexpr int kPlaces = 7;

std::string on_stand_in(const std::vector<Row>& rows) {
  const auto is_stand_in = [](const Row& row) { return row.run->is_stand_in(); };
  return std::ranges::any_of(rows, is_stand_in) ? ", on stand-in data" : "";
}

std::size_t count_impossible(const std::vector<Row>& rows) {
  return static_cast<std::size_t>(std::ranges::count_if(rows, &Row::rival_is_impossible));
}

Sheet instance_sheet(const Set& set, const Group& group, const std::vector<Row>& rows) {
  Sheet sheet{fmt::format("{}{}. {}", group.settings.text_or("title", set.name), on_stand_in(rows),
                          conditions(rows)),
              {"No.", "Cost", "Weight", group.settings.text_or("rival-name", "Rival"), "R_ILP",
               "P6", "Bound", "Gap", "Optimum", "Distance", "Time (s)", "Paper (s)", "Status"},
              "rrrrrrrrrrrrl"};
  bool starred = false;
  for (const Row& row : rows) {
    const Record& record = row.record;
    const Fields& instance = row.run->row;
    const std::string star = record.status == "time_limit" ? "*" : "";
    const std::string paper_star = row.published("hit_time_limit") == "true" ? "*" : "";
    starred |= !star.empty() || !paper_star.empty();
    sheet.rows.push_back(
        {instance.text("instance"), instance.text_or("cost_limit", ""),
         instance.text_or("weight_limit", ""), row.rival() + (row.rival_is_impossible() ? "!" : ""),
         row.published("r_ilp") + paper_star, fixed(record.reliability, kPlaces) + star,
         fixed(record.upper_bound, kPlaces) + star, scientific(record.gap()),
         fixed(record.optimum, kPlaces), scientific(record.distance()), fixed(record.seconds, 3),
         row.published("cpu_seconds"),
         record.status == "bounded" || !star.empty() ? "" : record.status});
  }
  sheet.drop_empty_columns();
  if (!rows.front().published("r_ilp").empty())
    sheet.caption += " The columns left of P6 are the paper's.";
  if (!rows.front().published("cpu_seconds").empty())
    sheet.caption += " Its times are for CPLEX 8 on a Pentium 4.";
  if (count_impossible(rows) > 0)
    sheet.caption += " An exclamation mark follows an impossible value, above the proved optimum.";
  if (starred) sheet.caption += " A star marks a run that hit its time limit.";
  return sheet;
}

std::size_t count_optimal(const std::vector<Row>& rows) {
  return static_cast<std::size_t>(
      std::ranges::count_if(rows, [](const Row& row) { return row.record.is_optimal(); }));
}

Sheet summary_sheet(const Group& group, const std::vector<Row>& rows) {
  std::string caption =
      group.settings.text_or("summary-title", "Summary") + on_stand_in(rows) + ".";
  if (std::ranges::any_of(rows, [](const Row& row) { return !row.rival().empty(); })) {
    const auto count = [&](int sign) { return with_improvement(rows, sign, Source::ours).size(); };
    caption += fmt::format(" Against {}, at its printed precision: {} better, {} equal, {} worse.",
                           group.settings.text_or("rival-name", "the rival"), count(1), count(0),
                           count(-1));
    if (const std::size_t impossible = count_impossible(rows); impossible > 0)
      caption += fmt::format(" {} of its values are impossible, and left out.", impossible);
  }
  caption += fmt::format(" Against the proved optimum: {} equal, {} worse.", count_optimal(rows),
                         rows.size() - count_optimal(rows));

  Sheet sheet{caption, {"", "Improvement", "Distance", "Gap", "Time (s)"}, "lrrrr"};
  for (const auto& [name, member] :
       {std::pair{"min", &Spread::min}, {"mean", &Spread::mean}, {"max", &Spread::max}}) {
    const auto figure = [&, part = member](Quantity quantity) {
      const std::optional<Spread> spread = spread_of(rows, quantity, Source::ours);
      return spread ? std::optional((*spread).*part) : std::nullopt;
    };
    sheet.rows.push_back({name, fixed(figure(Quantity::improvement), 5),
                          scientific(figure(Quantity::distance)), scientific(figure(Quantity::gap)),
                          fixed(figure(Quantity::seconds), 3)});
  }
  sheet.drop_empty_columns();
  return sheet;
}

std::string conclusion(const std::vector<Row>& rows) {
  std::size_t published = 0;
  std::size_t reproduced = 0;
  std::size_t stand_ins = 0;
  std::size_t stopped = 0;
  double seconds = 0;
  for (const Row& row : rows) {
    published += row.published("r_ilp").empty() ? 0 : 1;
    reproduced += row.matches_published() ? 1 : 0;
    stand_ins += row.run->is_stand_in() ? 1 : 0;
    stopped += row.record.status == "time_limit" ? 1 : 0;
    seconds += row.record.seconds.value_or(0);
  }
  std::string text;
  if (published > 0) text += fmt::format("{} of {} reproduced; ", reproduced, published);
  if (const std::size_t impossible = count_impossible(rows); impossible > 0)
    text += fmt::format("{} of the rival's values impossible; ", impossible);
  if (stand_ins > 0)
    text += fmt::format("{} on stand-in data, not comparable with the paper; ", stand_ins);
  return text + fmt::format("{} of {} optimal; {} at the time limit; {:.2f} s in P6",
                            count_optimal(rows), rows.size(), stopped, seconds);
}

}  // namespace

Report comparison_report(const Set& set, const std::vector<Row>& rows) {
  Report report{{run_columns()}, {}, conclusion(rows)};
  report.csv.front().insert(report.csv.front().end(), {"rival", "published_upper_bound",
                                                       "published_seconds", "rival_verdict"});
  for (const Row& row : rows) {
    std::vector<std::string>& cells = report.csv.emplace_back(run_cells(row));
    const bool is_judged = row.record.optimum && !row.rival().empty();
    cells.insert(cells.end(),
                 {row.rival(), row.published("upper_bound"), row.published("cpu_seconds"),
                  row.rival_is_impossible() ? "impossible"
                  : is_judged               ? "possible"
                                            : ""});
  }
  for (const Group& group : set.groups) {
    const std::vector<Row> own = rows_of(rows, group.name);
    report.sheets.push_back(instance_sheet(set, group, own));
    report.sheets.push_back(summary_sheet(group, own));
  }
  return report;
}

}  // namespace rap::experiment
