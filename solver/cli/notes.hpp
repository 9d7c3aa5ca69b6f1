#pragma once

#include "flags.hpp"

namespace rap::cli {

/// Shows notes on standard error. Where that is the screen or file that the result goes to, they
/// wait for the result, and only those that it lacks are shown.
class Notes {
 public:
  Notes();
  Notes(const Notes&) = delete;
  Notes& operator=(const Notes&) = delete;
  /// Shows those that are waiting.
  ~Notes();

  /// The terminal, with the reader's notes coming here.
  [[nodiscard]] Host host();
  /// Takes a result's notes, and whether its document has them.
  void add(const std::vector<std::string>& notes, bool in_document);

 private:
  void show(const std::string& note, const std::string& line);

  bool waits_;
  std::vector<std::string> seen_;
  std::vector<std::pair<std::string, std::string>> waiting_;  // Each with its line.
};

}  // namespace rap::cli
