// The tables that have a shape of their own: the paper's, the sweep, rrap and the networks.

#include <algorithm>

#include "command_line.hpp"
#include "commands/experiment.hpp"
#include "rap/output.hpp"
#include "records/instance_copy.hpp"
#include "report/networks_report.hpp"
#include "report/reports.hpp"
#include "report/rrap_report.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"

namespace rap::experiment {
namespace {

class Table : public Experiment {
 public:
  Table(Set set, const Setup& setup)
      : setup_(setup), set_(std::move(set)), shape_(set_.specification.shape) {
    require_catalogs_fit(set_);
  }

  [[nodiscard]] std::string name() const override { return set_.name; }

  [[nodiscard]] std::vector<Job> jobs() const override {
    std::vector<Job> all;
    for (const Case* own : set_.cases()) {
      if (needs_instance_copy(set_, *own)) InstanceCopy(set_, *own, setup_).write_unless_current();
      all.push_back(job_for(*own));
    }
    return all;
  }

  [[nodiscard]] Outcome outcome_of(const std::vector<std::size_t>& jobs) const override {
    const std::vector<Row> rows = read_rows(set_, setup_);
    std::vector<Row> chosen;
    chosen.reserve(jobs.size());
    for (const std::size_t k : jobs) chosen.push_back(rows[k]);
    return outcome_of_rows(chosen);
  }

  [[nodiscard]] Outcome write() const override {
    const std::vector<Row> rows = read_rows(set_, setup_);
    if (!rows.empty() &&
        std::ranges::all_of(rows, [](const Row& row) { return row.record.status == "missing"; })) {
      reject("{} has no records of {} for the present inputs; run it first",
             setup_.results.string(), name());
    }
    if (shape_ == Shape::networks) {
      const NetworksReport report = networks_report(rows);
      publish(report.rows, name(), setup_);
      print(publish(report.summary, name() + "-summary", setup_));
    } else {
      print(publish(shape_ == Shape::methods ? methods_report(set_)
                    : shape_ == Shape::sweep ? sweep_report(set_, rows)
                    : shape_ == Shape::rrap  ? rrap_report(set_, rows)
                                             : comparison_report(set_, rows),
                    name(), setup_));
    }
    for (const Row& row : rows) {
      if (!row.rival_is_impossible()) continue;
      show_note(fmt::format("{}: the rival's {} is impossible: the proved optimum is {}",
                            row.run->row.where(), row.rival(), *row.record.optimum));
    }
    return outcome_of_rows(rows);
  }

 private:
  [[nodiscard]] Job job_for(const Case& own) const {
    const bool has_p6 = set_.specification.runs_p6_and_exact();
    const double limit = own.time_limit();
    // The exact method takes milliseconds, so a short limit for P6 must not starve it.
    const double exact_seconds = has_p6 ? 2 + limit / 10 : limit;
    return {fmt::format("{} {}{}", name(), own.id, own.is_stand_in() ? " (stand-in)" : ""),
            record_file(set_, own, setup_),
            inputs_of(set_, own, setup_),
            limit,
            (has_p6 ? limit : 0) + exact_seconds + kGraceSeconds,
            [&own, has_p6, exact_seconds] {
              const Result exact = solve_instance(own.instance, {.control = {exact_seconds}});
              Json results;
              if (has_p6)
                results["p6"] =
                    parse_json(to_json(own.problem(), solve_p6(own.problem(), own.options)));
              results["exact"] = parse_json(to_json(own.problem(), exact));
              return results;
            },
            [this, &own] {
              const Record record = read_record(set_, own, setup_);
              return record.answered() && record.time_limit == own.time_limit();
            }};
  }

  [[nodiscard]] Outcome outcome_of_rows(const std::vector<Row>& rows) const {
    Outcome outcome{shape_ == Shape::networks ? networks_faults(rows)
                    : shape_ == Shape::rrap   ? rrap_faults(rows)
                                              : faults(rows)};
    outcome.status = outcome.faults.empty() ? cli::kSuccess : cli::kNoAnswer;
    return outcome;
  }

  const Setup& setup_;
  Set set_;
  Shape shape_;
};

}  // namespace

std::unique_ptr<Experiment> open_table(Set set, const Setup& setup) {
  return std::make_unique<Table>(std::move(set), setup);
}

}  // namespace rap::experiment
