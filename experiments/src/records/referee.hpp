#pragma once

#include <map>

#include "rap/instance.hpp"
#include "sets/setup.hpp"

namespace rap::experiment {

/// Puts claims of optimality to the checkers in scripts/, which share nothing with the solver.
class Referee {
 public:
  enum class Verdict { confirmed, refused, undecided, not_covered };
  struct Ruling {
    std::string name;
    Verdict verdict;
    std::string words;  ///< What was proved, or why it was not.
  };

  /// `seconds` is for each claim.
  Referee(const Setup& setup, double seconds) : checkers_(setup.checkers), seconds_(seconds) {}

  /// What keeps an instance from both checkers; empty if one may take it.
  static std::string bar_to(const Instance& instance);

  /// Writes what its checker reads, to files whose names start with `stem`. A claim that was made
  /// before is written and checked only once.
  void submit(std::string name, const Instance& instance, const Solution& solution,
              const std::filesystem::path& stem);
  /// Records a claim that no checker will see.
  void pass_over(Ruling ruling) { claims_.push_back({std::move(ruling), {}}); }
  [[nodiscard]] std::size_t claims() const { return claims_.size(); }
  /// In the order of the claims. Throws InputError if a checker cannot be run.
  [[nodiscard]] std::vector<Ruling> rule(int jobs) const;

 private:
  struct Claim {
    Ruling ruling;                   ///< It stands if there are no files.
    std::vector<std::string> files;  ///< A certificate; or an instance and a design.
  };

  [[nodiscard]] std::vector<std::string> check(const std::vector<std::string>& files,
                                               bool has_choices) const;

  std::filesystem::path checkers_;
  double seconds_;
  std::vector<Claim> claims_;
  std::map<std::string, std::vector<std::string>> written_;  ///< By their contents.
};

/// As the checkers print it.
std::string_view to_string(Referee::Verdict verdict);

}  // namespace rap::experiment
