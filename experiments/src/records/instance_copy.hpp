#pragma once

#include "sets/set.hpp"
#include "support/json.hpp"

namespace rap::experiment {

/// An instance file among the results, which outside programs read and `verify` checks against.
/// Its name has part of its hash, so a changed instance leaves the old records theirs. The
/// case must outlive it.
class InstanceCopy {
 public:
  InstanceCopy(const Set& set, const Case& own, const Setup& setup);

  [[nodiscard]] const std::filesystem::path& file() const { return file_; }
  /// What names it in a record's inputs.
  [[nodiscard]] const Json& inputs() const { return inputs_; }
  void write_unless_current() const;
  /// Its size and time, which tell whether something wrote to it.
  [[nodiscard]] std::pair<std::uintmax_t, std::filesystem::file_time_type> stamp() const;

  /// The instance that a record's inputs name. Throws InputError if its file has changed.
  static Instance read(const Json& inputs, const Setup& setup);

 private:
  const Instance& instance_;
  std::string hash_;
  std::filesystem::path file_;
  Json inputs_;
};

}  // namespace rap::experiment
