#pragma once

#include <map>

#include "records/table_record.hpp"

namespace rap::experiment {

/// Rechecks the designs of records in rational arithmetic, from each record and its input files.
class Verifier {
 public:
  explicit Verifier(const Setup& setup);

  /// Returns how many designs the record has; throws InputError with what is wrong.
  int verify(const std::filesystem::path& file);

 private:
  Instance instance_of(const Json& inputs);
  const Set& shipped(const std::string& name);

  const Setup& setup_;
  std::map<std::string, Set> sets_;
  std::map<std::string, Instance> copies_;  ///< By their files and hashes.
};

}  // namespace rap::experiment
