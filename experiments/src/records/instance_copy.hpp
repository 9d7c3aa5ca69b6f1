#pragma once

#include "sets/set.hpp"
#include "support/json.hpp"

namespace rap::experiment {

/// An instance file among the results, which outside programs read and `verify` checks against.
/// Its name has part of its hash, so a changed instance leaves the old records theirs.
class InstanceCopy {
 public:
  InstanceCopy(const Set& set, const Case& own, const Setup& setup);

  [[nodiscard]] const std::filesystem::path& file() const { return file_; }
  /// What names it in a record's inputs.
  [[nodiscard]] const Json& inputs() const { return inputs_; }
  /// Returns whether the file was absent or different.
  bool write_unless_current() const;  // NOLINT(modernize-use-nodiscard)

  /// The instance that a record's inputs name. Throws InputError if its file has changed.
  static Instance read(const Json& inputs, const Setup& setup);

 private:
  std::string text_;
  std::filesystem::path file_;
  Json inputs_;
};

}  // namespace rap::experiment
