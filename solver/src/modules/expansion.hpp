#pragma once

#include <cstdint>

#include <span>
#include <vector>

#include "problem/layout.hpp"

namespace rap::modules {

/// A network's chance of failure F as a sum of products of its children's chances, with no negative
/// term. Each *term* is a sum of three later values: one as it is, one times its level's chance to
/// fail, and one times its chance to work.
///
/// A relaxation lets a child's two chances add up to less than 1, so every factor "works" in a
/// product weakens its bound.
class Expansion {
 public:
  struct Term {
    std::uint32_t always;
    std::uint32_t if_fails;
    std::uint32_t if_works;
  };

  /// F is taken as the sum over the children of what each one's failure adds. A failure is soon
  /// either fatal or forgotten, so a product has factors from a few levels only. Where that takes
  /// too many terms, there is one product for each path of the diagram instead.
  static Expansion of(const Diagram& diagram);

  /// Values are numbered: the constants, and then the terms, level by level. The first term is F.
  [[nodiscard]] std::size_t values() const { return firsts_.back(); }
  [[nodiscard]] std::size_t first_on(std::size_t level) const { return firsts_[level]; }
  [[nodiscard]] std::span<const Term> on(std::size_t level) const {
    return std::span(terms_).subspan(firsts_[level] - firsts_[0],
                                     firsts_[level + 1] - firsts_[level]);
  }

  /// The constants are 0, 1, and the chances of ending well from the diagram's nodes. This sets
  /// them to lower bounds, for the designs with F at most `most_fails` in which each child's chance
  /// of failure is between its `best` and its `worst`.
  void set_constants(std::span<const double> best, std::span<const double> worst, double most_fails,
                     std::span<double> values) const;
  /// For each level, how fast F falls through the constants as its `worst` rises. `reach` has the
  /// weight of each constant in F, and is used up.
  [[nodiscard]] std::vector<double> slopes_of_constants(std::span<const double> worst,
                                                        std::span<const double> values,
                                                        std::span<double> reach) const;

 private:
  static constexpr std::uint32_t kZero = 0;
  static constexpr std::uint32_t kOne = 1;

  Expansion(const Diagram& diagram, bool differences, std::size_t most);
  [[nodiscard]] std::uint32_t ending_well(std::size_t level, int node) const;

  [[nodiscard]] double by_children(std::size_t level, const Diagram::Node& node, double worst,
                                   std::span<const double> values) const;

  const Diagram* diagram_;
  std::vector<std::size_t> constants_;  // The first of each level; empty if only 0 and 1 are used.
  std::vector<std::size_t> firsts_;
  std::vector<Term> terms_;
};

}  // namespace rap::modules
