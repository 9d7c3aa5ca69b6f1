#include "formula/formula.hpp"

#include <algorithm>
#include <array>

#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {

/// By recursive descent, from the loosest operators to the tightest.
class Formula::Parser {
 public:
  Parser(Formula& formula, std::size_t start)
      : formula_(formula), text_(formula.text_), at_(start) {}

  void parse() {
    sum();
    if (peek() == 0 && at_ == text_.size()) return;
    fail(at_, peek() == ')'   ? "this bracket closes nothing"
              : peek() == ',' ? "a comma belongs only in min and max; write decimals with a point"
                              : "an operator is missing here; a product needs its *");
  }

 private:
  static bool is_digit(char c) { return c >= '0' && c <= '9'; }
  static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (c & 0x80) != 0;
  }

  [[noreturn]] void fail(std::size_t at, std::string_view cause) const {
    throw InputError(formula_.complaint(at, cause));
  }
  [[nodiscard]] char at(std::size_t place) const {
    return place < text_.size() ? text_[place] : '\0';
  }
  char peek() {
    while (at(at_) == ' ' || at(at_) == '\t') ++at_;
    return at(at_);
  }
  bool take(char sign) {
    const bool found = peek() == sign;
    at_ += found ? 1 : 0;
    return found;
  }
  void add(Operation operation, std::size_t place) {
    formula_.steps_.push_back({operation, place});
  }

  void sum() {
    for (product(); peek() == '+' || peek() == '-';) {
      const std::size_t place = at_++;
      product();
      add(text_[place] == '+' ? Operation::add : Operation::subtract, place);
    }
  }

  void product() {
    for (signed_power(); peek() == '*' || peek() == '/';) {
      const std::size_t place = at_++;
      if (text_[place] == '*' && at(at_) == '*') fail(place, "write a power with ^");
      signed_power();
      add(text_[place] == '*' ? Operation::multiply : Operation::divide, place);
    }
  }

  void signed_power() {
    if (++depth_ > kMaxFormulaNesting)
      fail(at_, fmt::format("it is nested more than the limit of {} deep", kMaxFormulaNesting));
    if (peek() == '-' || peek() == '+') {
      const std::size_t place = at_++;
      signed_power();
      if (text_[place] == '-') add(Operation::negate, place);
    } else if (operand(); peek() == '^') {
      const std::size_t place = at_++;
      signed_power();
      add(Operation::power, place);
    }
    --depth_;
  }

  void operand() {
    const char first = peek();
    const std::size_t start = at_;
    if (is_digit(first) || first == '.') return number();
    if (take('(')) {
      sum();
      return close(start);
    }
    if (!is_letter(first)) fail(start, "a number, a name or a bracket should come here");
    while (is_letter(at(at_)) || is_digit(at(at_))) ++at_;
    const std::string name(text_.substr(start, at_ - start));
    if (peek() == '(') return call(lower_case(name), start);
    add(name == "n"   ? Operation::count
        : name == "r" ? Operation::reliability
                      : Operation::parameter,
        start);
    formula_.steps_.back().name = name;
  }

  void close(std::size_t opened) {
    if (take(')')) return;
    if (at_ == text_.size()) fail(opened, "this bracket is never closed");
    fail(at_, "an operator or a closing bracket should come here");
  }

  void number() {
    const std::size_t start = at_;
    while (is_digit(at(at_)) || at(at_) == '.') ++at_;
    const std::size_t digit = at_ + (at(at_ + 1) == '-' || at(at_ + 1) == '+' ? 2 : 1);
    if ((at(at_) == 'e' || at(at_) == 'E') && is_digit(at(digit))) {
      for (at_ = digit; is_digit(at(at_));) ++at_;
    }
    add(Operation::number, start);
    try {
      formula_.steps_.back().number = Decimal::parse(text_.substr(start, at_ - start));
    } catch (const InputError& error) {
      fail(start, error.what());
    }
  }

  void call(const std::string& name, std::size_t start) {
    using Function = std::pair<std::string_view, Operation>;
    static constexpr auto kFunctions = std::to_array<Function>({{"exp", Operation::exp},
                                                                {"ln", Operation::ln},
                                                                {"log10", Operation::log10},
                                                                {"sqrt", Operation::sqrt},
                                                                {"min", Operation::min},
                                                                {"max", Operation::max}});
    if (name == "log") fail(start, "log is ambiguous; write ln or log10");
    const auto* function = std::ranges::find(kFunctions, name, &Function::first);
    if (function == kFunctions.end()) {
      fail(start, fmt::format("{} is no function; there are exp, ln, log10, sqrt, min and max, and "
                              "a product needs its *",
                              quote(name)));
    }
    const std::size_t opened = at_++;
    const bool takes_several = function->second >= Operation::min;
    sum();
    if (takes_several != (peek() == ','))
      fail(at_,
           fmt::format("{} takes {}", name, takes_several ? "two values or more" : "one value"));
    if (!takes_several) add(function->second, start);
    while (take(',')) {
      sum();
      add(function->second, start);
    }
    close(opened);
  }

  Formula& formula_;
  std::string_view text_;
  std::size_t at_;
  int depth_ = 0;
};

Formula::Formula(std::string text) : text_(std::move(text)) {
  if (text_.size() > kMaxFormulaLength)
    reject("--amount {} is longer than the limit of {} characters", quote(text_),
           kMaxFormulaLength);
  const std::size_t equals = text_.find('=');
  resource_ = lower_case(trim(std::string_view(text_).substr(0, equals)));
  if (equals == std::string::npos || name_key(resource_).empty())
    reject("--amount {}: write it as 'NAME = FORMULA'", quote(text_));
  Parser(*this, equals + 1).parse();
}

void Formula::bind(std::span<const std::string> names) {
  for (Step& step : steps_) {
    if (step.operation != Operation::parameter) continue;
    const auto found = std::ranges::find(names, name_key(step.name), name_key);
    step.slot = static_cast<std::size_t>(found - names.begin());
    if (found != names.end()) continue;
    throw InputError(complaint(
        step.at,
        fmt::format("{} is neither n, r nor a column{}{}", quote(step.name),
                    names.empty() ? "" : "; the columns are ",
                    printable(join(names.first(std::min<std::size_t>(names.size(), 40)), ", ")))));
  }
}

bool Formula::uses(Operation operation) const {
  return std::ranges::count(steps_, operation, &Step::operation) > 0;
}

bool Formula::names(std::string_view heading) const {
  return std::ranges::any_of(steps_, [key = name_key(heading)](const Step& step) {
    return step.operation == Operation::parameter && name_key(step.name) == key;
  });
}

std::string Formula::complaint(std::size_t at, std::string_view cause) const {
  const std::size_t column = display_width(printable(text_.substr(0, at)));
  return fmt::format("--amount, at character {}: {}\n  {}\n  {:>{}}", column + 1, cause,
                     printable(text_), '^', column + 1);
}

}  // namespace rap
