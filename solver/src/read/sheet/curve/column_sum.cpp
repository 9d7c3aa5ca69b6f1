#include "read/sheet/curve/column_sum.hpp"

#include <algorithm>

#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

constexpr std::string_view kSigns = "+-*/()";

class SumParser {
 public:
  SumParser(const std::string& text, const std::vector<Column>& columns)
      : text_(text), rest_(trim(text)), columns_(columns) {}

  ColumnSum parse() {
    constexpr std::size_t kLongestSum = 4000;
    if (text_.size() > kLongestSum) fail("it is too long");
    ColumnSum whole = sum(0);
    if (!rest_.empty()) fail(fmt::format("{} is out of place", quote(rest_)));
    if (whole.factors.empty()) fail("it names no column");
    return whole;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    reject("--curve-demand {}: {}", quote(text_), cause);
  }

  bool take(char sign) {
    if (!rest_.starts_with(sign)) return false;
    rest_ = trim(rest_.substr(1));
    return true;
  }

  static ColumnSum scaled(ColumnSum own, double factor) {
    for (auto& entry : own.factors) entry.second *= factor;
    own.constant *= factor;
    return own;
  }

  ColumnSum sum(int depth) {
    ColumnSum total = product(depth);
    for (bool subtracts = false; (subtracts = take('-')) || take('+');) {
      const ColumnSum term = scaled(product(depth), subtracts ? -1 : 1);
      for (const auto& [c, factor] : term.factors) total.factors[c] += factor;
      total.constant += term.constant;
    }
    return total;
  }

  ColumnSum product(int depth) {
    ColumnSum total = operand(depth);
    for (bool divides = false; (divides = take('/')) || take('*');) {
      const ColumnSum other = operand(depth);
      if (!other.factors.empty() && (divides || !total.factors.empty()))
        fail("columns may be added, and multiplied or divided by numbers only");
      if (divides && other.constant == 0) fail("it divides by 0");
      total = other.factors.empty() ? scaled(total, divides ? 1 / other.constant : other.constant)
                                    : scaled(other, total.constant);
    }
    return total;
  }

  [[nodiscard]] std::optional<std::size_t> column_called(std::string_view name) const {
    const Names names(name);
    for (const bool exactly : {true, false}) {
      std::vector<std::size_t> found;
      for (std::size_t c = 0; c < columns_.size(); ++c) {
        const Column& column = columns_[c];
        if (!column.heading.empty() &&
            (exactly ? is_called(column, name)
                     : HeadingWords(column.heading).is(names, UnitKind::amount)))
          found.push_back(c);
      }
      if (found.size() > 1) fail(fmt::format("several columns are called {}", quote(name)));
      if (!found.empty()) return found[0];
    }
    return std::nullopt;
  }

  ColumnSum column(std::string_view name, std::size_t length) {
    const std::optional<std::size_t> c = column_called(name);
    if (!c) {
      std::vector<std::string> terms;
      for (const Column& own :
           std::span(columns_).first(std::min<std::size_t>(columns_.size(), 40)))
        terms.push_back(ColumnSum::term_for(own));
      fail(fmt::format("no column is called {}; the columns are {}", quote(name),
                       printable(join(terms, ", "))));
    }
    rest_ = trim(rest_.substr(length));
    return {{{*c, 1}}};
  }

  ColumnSum operand(int depth) {
    constexpr int kMostBrackets = 20;
    if (depth > kMostBrackets) fail("it is nested too deeply");
    if (take('(')) {
      ColumnSum inner = sum(depth + 1);
      if (!take(')')) fail("a bracket is never closed");
      return inner;
    }
    if (rest_.starts_with('"')) {
      const std::size_t close = rest_.find('"', 1);
      if (close == std::string_view::npos) fail("a quote is never closed");
      return column(rest_.substr(1, close - 1), close + 1);
    }
    // A heading may have signs of its own, as "Load (MW)" does.
    std::string_view longest;
    for (const Column& own : columns_) {
      const std::string_view start = rest_.substr(0, own.heading.size());
      const std::string_view after = trim(rest_.substr(start.size()));
      if (start.size() > longest.size() && lower_case(start) == lower_case(own.heading) &&
          (after.empty() || kSigns.find(after[0]) != std::string_view::npos))
        longest = start;
    }
    // "1 + 2" adds the columns so headed, but in "2 * load" it is a number.
    const bool scales = text_.find_first_of("*/") != std::string::npos;
    if (!longest.empty() && !(scales && parse_double(longest)))
      return column(longest, longest.size());
    std::size_t end = std::min(rest_.find_first_of(kSigns), rest_.size());
    if (end > 1 && end < rest_.size() && (rest_[end - 1] | ' ') == 'e' &&
        parse_double(rest_.substr(0, end - 1)))
      end = std::min(rest_.find_first_of(kSigns, end + 1), rest_.size());
    const std::string_view word = trim(rest_.substr(0, end));
    if (word.empty()) fail("a column or a number is missing");
    const bool is_percent = word.ends_with('%');
    const std::optional<double> number =
        parse_double(word.substr(0, word.size() - (is_percent ? 1 : 0)));
    if (!number) return column(word, end);
    rest_ = trim(rest_.substr(end));
    return {{}, is_percent ? *number / 100 : *number};
  }

  const std::string& text_;
  std::string_view rest_;
  const std::vector<Column>& columns_;
};

}  // namespace

ColumnSum ColumnSum::parse(const std::string& text, const std::vector<Column>& columns) {
  return SumParser(text, columns).parse();
}

std::string ColumnSum::term_for(const Column& column) {
  const bool is_plain =
      column.heading.find_first_of(kSigns) == std::string::npos && !parse_double(column.heading);
  return is_plain ? column.heading : '"' + column.heading + '"';
}

}  // namespace rap::input
