#pragma once

// The language of --amount. A formula is parsed into steps on a stack, and never executed as code.

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rap/decimal.hpp"

namespace rap {

inline constexpr std::size_t kMaxFormulaLength = 1000;
inline constexpr int kMaxFormulaNesting = 50;

class Formula {
 public:
  enum class Operation {
    number,
    count,
    reliability,
    parameter,
    // These take one operand,
    negate,
    exp,
    ln,
    log10,
    sqrt,
    // and these two.
    add,
    subtract,
    multiply,
    divide,
    power,
    min,
    max,
  };
  struct Step {
    Operation operation;
    std::size_t at;  ///< Its place in the text.
    Decimal number{};
    std::string name{};    ///< Of a parameter, as written.
    std::size_t slot = 0;  ///< Its place among the names that were bound.
  };

  /// Reads "NAME = FORMULA". Throws InputError with the place and the cause.
  explicit Formula(std::string text);

  /// Finds each parameter among `names`, whatever its case, spaces and underscores.
  void bind(std::span<const std::string> names);

  [[nodiscard]] const std::string& resource() const { return resource_; }
  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  [[nodiscard]] bool uses(Operation operation) const;
  [[nodiscard]] bool names(std::string_view heading) const;

  /// An InputError's text, which shows the formula with a mark under that place.
  [[nodiscard]] std::string complaint(std::size_t at, std::string_view cause) const;

 private:
  class Parser;

  std::string text_;
  std::string resource_;
  std::vector<Step> steps_;
};

/// Works some steps off. `leaf(step)`, `unary(step, a)` and `binary(step, a, b)` give Values.
template <typename Step, typename Value, typename Algebra>
Value work_off(const std::vector<Step>& steps, Algebra& algebra, std::vector<Value>& stack) {
  stack.clear();
  for (const Step& step : steps) {
    if (step.operation < Formula::Operation::negate) {
      stack.push_back(algebra.leaf(step));
    } else if (step.operation < Formula::Operation::add) {
      stack.back() = algebra.unary(step, stack.back());
    } else {
      Value& left = stack[stack.size() - 2];
      left = algebra.binary(step, left, stack.back());
      stack.pop_back();
    }
  }
  return stack.back();
}

}  // namespace rap
