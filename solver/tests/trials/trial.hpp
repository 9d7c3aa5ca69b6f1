#pragma once

#include "query.hpp"
#include "tally.hpp"

namespace rap::test {

/// The problem of one seed. What is asked of it, and how, follows from the seed alone.
class Trial {
 public:
  explicit Trial(std::uint64_t seed);

  /// Whether taking the feature out changes the oracle's answer, which must have a design that
  /// works.
  bool depends_on(Question question, Feature feature);
  /// Whether the manual says that the question is refused, and the problem has this feature.
  bool is_refused_with(Question question, Feature feature);

  /// Asks the product, and judges its reply. With `measures_reach`, the tally's table gains the
  /// pairs that it reached. With a `program`, that is asked in place of this build. Throws
  /// std::logic_error, with the commands that show the fault.
  void ask(Question question, Tally& tally, bool measures_reach,
           const std::optional<std::string>& program = {});

 private:
  const std::optional<Query>& query_for(Question question);
  /// Of the problem with a feature taken out; none if it lacks that, or the designs are too many.
  const std::optional<Oracle>& ablation(Feature feature);
  Features present_features();
  /// Returns whether it was answered with a proof.
  bool put(const Query& query, Tally& tally, const std::optional<std::string>& program);
  void expect_refusal(const Query& query, std::string_view words,
                      const std::optional<std::string>& program);

  std::uint64_t seed_;
  Features features_;  // Those asked of the generator.
  Oracle oracle_;
  std::map<Question, std::optional<Query>> queries_;
  std::map<Question, std::vector<double>> answers_;
  std::map<Feature, std::optional<Oracle>> ablations_;
};

}  // namespace rap::test
