// line := side ("<=" | ">=" | "=") side      side := [sign] term {sign term}
// term := number | [number ["*"]] name "." name      name := word | "quoted text"

#include <algorithm>

#include "rap/constraint.hpp"
#include "read/languages/component_index.hpp"
#include "support/checkpoint.hpp"
#include "support/encoding.hpp"
#include "support/files.hpp"

namespace rap {
namespace input {
namespace {

constexpr std::size_t kMostTerms = 100'000;

class LineParser {
 public:
  LineParser(std::string_view line, const ComponentIndex& index)
      : line_(line), rest_(line), index_(index) {}

  Constraint parse() {
    read_side(1);
    constraint_.sense = read_sense();
    read_side(-1);
    if (!at_end()) reject("unexpected {}; write one comparison on each line", quote(rest_));
    if (constraint_.terms.empty()) reject("no component is named; write it as subsystem.component");
    constraint_.text = trim(line_.substr(0, line_.size() - rest_.size()));
    return std::move(constraint_);
  }

 private:
  bool at_end() {
    rest_ = trim(rest_);
    return rest_.empty() || rest_.starts_with('#');
  }

  bool take(std::string_view token) {
    if (at_end() || !rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  Sense read_sense() {
    if (take("<=") || take("≤")) return Sense::at_most;
    if (take(">=") || take("≥")) return Sense::at_least;
    if (take("==") || take("=")) return Sense::equal;
    reject("expected <=, >= or = {}",
           at_end() ? "before the end of the line" : "at " + quote(rest_));
  }

  void read_side(int side) {
    int sign = take("-") ? -1 : 1;
    if (sign == 1) take("+");
    do {
      read_term(side * sign, side < 0);
      sign = take("-") ? -1 : take("+") ? 1 : 0;
    } while (sign != 0);
  }

  [[nodiscard]] bool at_name() { return !at_end() && word_length() > 0; }

  /// Up to a space or an operator, with quoted stretches taken whole.
  [[nodiscard]] std::size_t word_length() const {
    bool quoted = false;
    for (std::size_t k = 0; k < rest_.size(); ++k) {
      if (rest_[k] == '"') quoted = !quoted;
      const std::string_view here = rest_.substr(k);
      if (!quoted && (std::string_view(" \t+-*<>=#").find(rest_[k]) != std::string_view::npos ||
                      here.starts_with("≤") || here.starts_with("≥"))) {
        return k;
      }
    }
    if (quoted) reject("a quote is never closed");
    return rest_.size();
  }

  std::string_view take_word() {
    if (!at_name()) {
      reject("expected a number or subsystem.component {}",
             at_end() ? "before the end of the line" : "at " + quote(rest_));
    }
    const std::string_view word = rest_.substr(0, word_length());
    rest_.remove_prefix(word.size());
    return word;
  }

  void read_term(int sign, bool right_side) {
    const auto signed_number = [](std::string_view word, int factor) {
      const Decimal number = Decimal::parse(word);
      return Decimal(factor * number.mantissa(), number.exponent());
    };
    std::string_view word = take_word();
    Decimal coefficient = sign;
    if (take("*") || at_name()) {
      if (!is_number(word))
        reject("expected an operator after {}; put names with spaces in quotes", quote(word));
      coefficient = signed_number(word, sign);
      word = take_word();
    } else if (is_number(word) && !names_component(word, right_side)) {
      if (has_constant_)
        reject("more than one plain number; add them up, or check {}", quote(word));
      has_constant_ = true;
      constraint_.bound = signed_number(word, -sign);
      return;
    }
    const auto [subsystem, component] = find(word);
    if (constraint_.terms.size() == kMostTerms) reject("more than {} terms", kMostTerms);
    constraint_.terms.push_back({subsystem, component, coefficient});
  }

  static bool is_number(std::string_view word) {
    return word.find_first_not_of("0123456789.") == std::string_view::npos;
  }

  // Where subsystems and components are numbered, 1.2 is a component on the left of the comparison.
  // On the right it could as well be the bound, unless a bound has been given.
  [[nodiscard]] bool names_component(std::string_view word, bool right_side) const {
    try {
      static_cast<void>(find(word));
    } catch (const InputError&) {
      // 1.9 among numbered components is more likely a slip than a constant on the left.
      const std::size_t point = word.find('.');
      return !right_side && point != std::string_view::npos &&
             index_.has_subsystem(word.substr(0, point));
    }
    if (right_side && !has_constant_) {
      reject(
          "{} could be a number or a component; write 1 {} for the component, or 0{} for the "
          "number",
          quote(word), word, word);
    }
    return true;
  }

  [[nodiscard]] ComponentIndex::Place find(std::string_view word) const {
    const auto unquoted = [](std::string_view name) {
      if (name.size() < 2 || !name.starts_with('"') || !name.ends_with('"'))
        return std::string(name);
      std::string text;
      for (std::size_t k = 1; k + 1 < name.size(); k += name[k] == '"' ? 2 : 1) text += name[k];
      return text;
    };
    // The first point outside quotes ends the subsystem's name.
    bool quoted = false;
    for (std::size_t k = 0; k < word.size(); ++k) {
      if (word[k] == '"') quoted = !quoted;
      if (!quoted && word[k] == '.') {
        return index_.find(unquoted(word.substr(0, k)), unquoted(word.substr(k + 1)));
      }
    }
    reject("{} is neither a number nor subsystem.component", quote(word));
  }

  std::string_view line_;
  std::string_view rest_;
  const ComponentIndex& index_;
  Constraint constraint_;
  bool has_constant_ = false;
};

}  // namespace
}  // namespace input

std::vector<Constraint> parse_constraints(std::string bytes, const std::string& source,
                                          const Catalog& catalog) {
  std::vector<std::string> notes;  // A wrong guess at the encoding shows as an unknown name.
  const std::string text = decode(std::move(bytes), source, notes);
  const input::ComponentIndex index(catalog);
  std::vector<Constraint> constraints;
  std::string_view rest = text;
  for (std::size_t number = 1; !rest.empty(); ++number) {
    checkpoint();
    const std::string_view line = trim(take_line(rest));
    if (line.empty() || line.starts_with('#')) continue;
    try {
      if (constraints.size() == kMaxConstraints)
        reject("more than the limit of {} constraints", kMaxConstraints);
      constraints.push_back(input::LineParser(line, index).parse());
    } catch (const InputError& error) {
      reject("{}:{}: {}", source, number, error.what());
    }
  }
  return constraints;
}

std::vector<Constraint> read_constraints(const std::filesystem::path& file,
                                         const Catalog& catalog) {
  return parse_constraints(read_file(file), source_name(file), catalog);
}

}  // namespace rap
