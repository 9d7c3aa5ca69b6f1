#pragma once

#include <memory>

#include "run/solving.hpp"

namespace rap::experiment {

/// What a TABLE on the command line stands for: some jobs, and the report of their records.
class Table {
 public:
  virtual ~Table() = default;

  [[nodiscard]] virtual std::string name() const = 0;
  [[nodiscard]] virtual std::vector<Job> jobs() const = 0;
  /// A line for each of these jobs that has no answer, or contradicts an optimum.
  [[nodiscard]] virtual std::vector<std::string> faults_among(
      const std::vector<std::size_t>& jobs) const = 0;
  /// Writes the CSV and LaTeX from the records, and prints the summary. Returns all faults.
  [[nodiscard]] virtual std::vector<std::string> write() const = 0;
};

/// Reads and checks all that the table needs. The setup must outlive it.
std::unique_ptr<Table> open_table(const std::string& name, const Setup& setup);

}  // namespace rap::experiment
