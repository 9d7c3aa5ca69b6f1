#include "tables.hpp"

#include <algorithm>

#include "report/networks_report.hpp"
#include "report/reports.hpp"
#include "report/rrap_report.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"

namespace rap::experiment {
namespace {

class SpecifiedTable : public Table {
 public:
  SpecifiedTable(const std::string& name, const Setup& setup)
      : setup_(setup), specification_(read_specification(name, setup)) {
    require_catalogs_fit(specification_);
  }

  [[nodiscard]] std::string name() const override { return specification_.name; }

  [[nodiscard]] std::vector<Job> jobs() const override {
    std::vector<Job> all;
    for (const Row& row : read_rows(specification_, setup_))
      all.push_back(job_for(setup_, specification_, *row.group, *row.run));
    return all;
  }

  [[nodiscard]] std::vector<std::string> faults_among(
      const std::vector<std::size_t>& jobs) const override {
    const std::vector<Row> rows = read_rows(specification_, setup_);
    std::vector<Row> chosen;
    chosen.reserve(jobs.size());
    for (const std::size_t k : jobs) chosen.push_back(rows[k]);
    return faults(chosen);
  }

  [[nodiscard]] std::vector<std::string> write() const override {
    const std::vector<Row> rows = read_rows(specification_, setup_);
    if (!rows.empty() &&
        std::ranges::all_of(rows, [](const Row& row) { return row.record.status == "missing"; })) {
      reject("{} has no records of {} for the present inputs; run it first",
             setup_.results.string(), name());
    }
    const Shape shape = specification_.shape;
    const Report report = shape == Shape::methods ? methods_report(specification_, setup_)
                          : shape == Shape::sweep ? sweep_report(specification_, rows)
                                                  : comparison_report(specification_, rows);
    print(publish(report, name(), setup_));
    return faults(rows);
  }

 private:
  const Setup& setup_;
  Specification specification_;
};

class NetworksTable : public Table {
 public:
  explicit NetworksTable(const Setup& setup) : setup_(setup), cases_(read_archive(setup)) {}

  [[nodiscard]] std::string name() const override { return "networks"; }

  [[nodiscard]] std::vector<Job> jobs() const override {
    std::vector<Job> all;
    all.reserve(cases_.size());
    for (const NetworkCase& network : cases_) all.push_back(job_for(setup_, network));
    return all;
  }

  [[nodiscard]] std::vector<std::string> faults_among(
      const std::vector<std::size_t>& jobs) const override {
    std::vector<NetworkCase> chosen;
    chosen.reserve(jobs.size());
    for (const std::size_t k : jobs) chosen.push_back(cases_[k]);
    return chosen.empty() ? std::vector<std::string>() : networks_report(chosen, setup_).faults;
  }

  [[nodiscard]] std::vector<std::string> write() const override {
    const NetworksReport report = networks_report(cases_, setup_);
    publish(report.rows, name(), setup_);
    print(publish(report.summary, "networks-summary", setup_));
    return report.faults;
  }

 private:
  const Setup& setup_;
  std::vector<NetworkCase> cases_;
};

class RrapTable : public Table {
 public:
  explicit RrapTable(const Setup& setup)
      : setup_(setup), cases_(read_rrap_cases(setup.instances)) {}

  [[nodiscard]] std::string name() const override { return "rrap"; }

  [[nodiscard]] std::vector<Job> jobs() const override {
    std::vector<Job> all;
    all.reserve(cases_.size());
    for (const RrapCase& instance : cases_) all.push_back(job_for(setup_, instance));
    return all;
  }

  [[nodiscard]] std::vector<std::string> faults_among(
      const std::vector<std::size_t>& jobs) const override {
    std::vector<RrapCase> chosen;
    chosen.reserve(jobs.size());
    for (const std::size_t k : jobs) chosen.push_back(cases_[k]);
    return chosen.empty() ? std::vector<std::string>() : rrap_report(chosen, setup_).faults;
  }

  [[nodiscard]] std::vector<std::string> write() const override {
    const RrapReport result = rrap_report(cases_, setup_);
    print(publish(result.report, name(), setup_));
    return result.faults;
  }

 private:
  const Setup& setup_;
  std::vector<RrapCase> cases_;
};

}  // namespace

std::unique_ptr<Table> open_table(const std::string& name, const Setup& setup) {
  if (name == "networks") return std::make_unique<NetworksTable>(setup);
  if (name == "rrap") return std::make_unique<RrapTable>(setup);
  return std::make_unique<SpecifiedTable>(name, setup);
}

}  // namespace rap::experiment
