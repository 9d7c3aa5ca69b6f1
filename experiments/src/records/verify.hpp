#pragma once

#include <map>

#include "records/table_record.hpp"

namespace rap::experiment {

/// Rechecks the designs of records in rational arithmetic, from each record and its input files.
class Verifier {
 public:
  /// Is given each design that a record calls optimal, with the record's file.
  using OnOptimum =
      std::function<void(const std::filesystem::path&, const Instance&, const Solution&)>;

  Verifier(const Setup& setup, OnOptimum on_optimum);

  /// Returns how many designs the record has; throws InputError with what is wrong.
  int verify(const std::filesystem::path& file);

 private:
  Instance instance_of(const Json& inputs);
  const Set& shipped(const std::string& name);

  const Setup& setup_;
  OnOptimum on_optimum_;
  std::map<std::string, Set> sets_;
  std::map<std::string, Instance> copies_;  ///< By their files and hashes.
};

}  // namespace rap::experiment
