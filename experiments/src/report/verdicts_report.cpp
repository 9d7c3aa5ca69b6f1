#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "judge/printed.hpp"
#include "report/measures.hpp"
#include "report/reports.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

struct ClaimVerdict {
  std::string place;
  std::string claim;
  std::string printed;
  std::string found;
  std::string verdict;
  std::string remark;
};

/// Loads each table's set and records once.
class Tables {
 public:
  explicit Tables(const Setup& setup) : setup_(setup) {}

  std::vector<Row> rows_for(const Fields& claim) {
    if (!claim.has("table")) return {};
    const std::string& name = claim.text("table");
    if (!rows_.contains(name)) {
      rows_[name] = read_rows(sets_.emplace(name, open_set(name, setup_)).first->second, setup_);
    }
    std::vector<Row> rows = rows_of(rows_[name], claim.text_or("group", ""));
    if (rows.empty()) claim.fail("group", "has no runs");
    return rows;
  }

  [[nodiscard]] std::string machines() const {
    std::set<std::string> names;
    for (const auto& [table, rows] : rows_) {
      for (const Row& row : rows) {
        if (row.record.status != "missing")
          names.insert(fmt::format("CBC {} on {}", row.record.cbc_version, row.record.processor));
      }
    }
    return names.empty() ? "none yet" : join(std::vector(names.begin(), names.end()), "; ");
  }

 private:
  const Setup& setup_;
  std::map<std::string, Set> sets_;
  std::map<std::string, std::vector<Row>> rows_;
};

/// Why our runs cannot test a claim, if they cannot.
std::optional<std::string> obstacle(const std::vector<Row>& rows, const Measure& measure) {
  if (std::ranges::any_of(rows, [](const Row& row) { return !row.record.answered(); }))
    return "some runs have no result";
  if (std::ranges::any_of(rows, [](const Row& row) { return row.run->is_stand_in(); })) {
    return "our runs are on stand-in data, not the paper's";
  }
  if (measure.timed) return "another solver and machine";
  return std::nullopt;
}

ClaimVerdict judge_claim(const Fields& claim, const std::vector<Row>& rows, Source source) {
  const Measure& measure = measure_of(claim);
  const bool at_most = claim.text("relation") == "<=";
  const std::string& printed = claim.text("printed");
  ClaimVerdict verdict{claim.text("place"),
                       measure.description,
                       (at_most ? "at most " : "") + printed,
                       "",
                       "not checkable",
                       ""};
  const std::optional<std::string> reason =
      source == Source::ours ? obstacle(rows, measure) : std::nullopt;
  if (reason && !measure.timed) {
    verdict.remark = *reason;
    return verdict;
  }
  const Finding finding = measure.find(rows, source);
  bool holds = finding.text == printed;
  verdict.found = finding.text;
  if (finding.number) {
    const Printed figure(printed);
    holds = at_most ? *finding.number <= figure.value() : figure.excess_of(*finding.number) == 0;
    // Our times would round to nothing at the paper's two decimals.
    const int places = figure.places() + (reason && figure.places() > 0 ? 1 : 0);
    verdict.found = printed.find('e') == std::string::npos ? fixed(finding.number, places)
                                                           : scientific(finding.number);
    verdict.remark = finding.text;
  }
  if (reason) {
    verdict.remark += (verdict.remark.empty() ? "" : "; ") + *reason;
  } else {
    verdict.verdict = holds ? "reproduced" : "differs";
  }
  return verdict;
}

/// Folds a table's claims that cannot be checked for one reason into one line.
std::vector<ClaimVerdict> condensed(const std::vector<ClaimVerdict>& verdicts) {
  std::vector<ClaimVerdict> lines;
  for (const ClaimVerdict& verdict : verdicts) {
    const auto alike = [&](const ClaimVerdict& other) {
      return other.verdict == "not checkable" && other.place == verdict.place &&
             other.remark == verdict.remark;
    };
    const auto count = std::ranges::count_if(verdicts, alike);
    if (count < 4 || !alike(verdict)) {
      lines.push_back(verdict);
    } else if (std::ranges::none_of(lines, alike)) {
      lines.push_back({verdict.place, fmt::format("{} figures", count), "", "", verdict.verdict,
                       verdict.remark});
    }
  }
  return lines;
}

std::string counts_in_words(const std::vector<ClaimVerdict>& verdicts) {
  const auto count = [&](const char* verdict) {
    return std::ranges::count(verdicts, verdict, &ClaimVerdict::verdict);
  };
  return fmt::format("{} reproduced, {} differ, {} not checkable", count("reproduced"),
                     count("differs"), count("not checkable"));
}

}  // namespace

Report verdicts_report(const Setup& setup) {
  const std::vector<Fields> claims =
      read_data_file(setup.instances / "published/claims.csv", "statistic").rows;
  Tables tables(setup);
  Report report{{{"against", "place", "claim", "printed", "found", "verdict", "remark"}}, {}, ""};
  for (const Source source : {Source::ours, Source::paper}) {
    const std::string basis = source == Source::ours ? "runs" : "rows";
    std::vector<ClaimVerdict> verdicts;
    for (const Fields& claim : claims) {
      if (std::ranges::count(claim.words("against"), basis) == 0) continue;
      const ClaimVerdict& v =
          verdicts.emplace_back(judge_claim(claim, tables.rows_for(claim), source));
      report.csv.push_back({basis, v.place, v.claim, v.printed, v.found, v.verdict, v.remark});
    }
    Sheet& sheet = report.sheets.emplace_back(
        Sheet{source == Source::ours
                  ? fmt::format("The paper's claims against our runs ({} form; {}): {}.",
                                to_string(setup.form), tables.machines(), counts_in_words(verdicts))
                  : fmt::format("The paper's summaries against its own printed rows: {}.",
                                counts_in_words(verdicts)),
              {"Place", "Claim", "Printed", "Found", "Verdict", "Remark"},
              "llrrlp"});
    for (const ClaimVerdict& v : condensed(verdicts))
      sheet.rows.push_back({v.place, v.claim, v.printed, v.found, v.verdict, v.remark});
    report.conclusion +=
        fmt::format("{}against {} {}, {}", report.conclusion.empty() ? "" : "; ",
                    source == Source::ours ? "our" : "its own", basis, counts_in_words(verdicts));
  }
  return report;
}

}  // namespace rap::experiment
