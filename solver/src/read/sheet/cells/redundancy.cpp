#include "read/sheet/cells/redundancy.hpp"

#include <algorithm>
#include <charconv>
#include <string>

#include "rap/sizes.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

class RedundancyScanner {
 public:
  explicit RedundancyScanner(std::string_view text) : rest_(text) {}

  bool take(std::string_view word) {
    const bool found = rest_.starts_with(word);
    if (found) rest_.remove_prefix(word.size());
    return found;
  }
  std::optional<int> count() {
    unsigned value = 0;
    const auto read = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (read.ec != std::errc{} || value > kMaxRequired) return std::nullopt;
    rest_.remove_prefix(static_cast<std::size_t>(read.ptr - rest_.data()));
    return static_cast<int>(value);
  }
  [[nodiscard]] bool is_done() const { return rest_.empty(); }

 private:
  std::string_view rest_;
};

}  // namespace

std::optional<Redundancy> Redundancy::parse(std::string_view cell) {
  std::string text = lower_case(half_width(cell.substr(0, 40)));
  std::erase(text, ' ');
  if (listed(" none simplex single ", text)) return Redundancy{std::nullopt, 1, 0, true};
  RedundancyScanner scanner(text);
  const std::optional<int> first = scanner.count();
  if (first == 0) return std::nullopt;
  const bool bracketed = scanner.take("(");
  Redundancy redundancy;
  std::optional<int> spares = 0;
  if (scanner.take("n")) {
    redundancy.times = first.value_or(1);
    if (scanner.take("+")) spares = scanner.count();
    if (bracketed && (!spares || !scanner.take(")"))) return std::nullopt;
    if (bracketed) *spares *= redundancy.times;
  } else if (first && !bracketed && (scanner.take("x") || scanner.take("×"))) {
    // Each of so many units can carry this share of the duty, and 33% stands for a third.
    const std::optional<int> share = scanner.count();
    if (!share || share == 0 || !scanner.take("%")) return std::nullopt;
    redundancy.required = (98 + *share) / *share;
    spares = *first - *redundancy.required;
  } else if (first && !bracketed) {
    redundancy.required = first;
    const bool adds = scanner.take("+");
    if (!adds && !scanner.take("oo") && !scanner.take("of") && !scanner.take("outof") &&
        !scanner.take("-out-of-") && !scanner.take("-of-") && !scanner.take("-oo-") &&
        !scanner.take("/"))
      return std::nullopt;
    spares = scanner.count();
    if (spares && !adds) *spares -= *first;
  } else {
    return std::nullopt;
  }
  if (!spares || *spares < 0 || !scanner.is_done()) return std::nullopt;
  redundancy.spares = *spares;
  return redundancy;
}

bool Redundancy::is_unmistakable(std::string_view cell) {
  const auto is_digit = [&](std::size_t k) {
    return k < cell.size() && cell[k] >= '0' && cell[k] <= '9';
  };
  if (!is_digit(0) && !cell.starts_with('N') && !cell.starts_with('n')) return false;
  const std::string text = lower_case(cell.substr(0, 40));
  const std::size_t after = text.find_first_not_of("0123456789");
  if (after > 0 && after < text.size() && text.compare(after, 2, "oo") == 0 && is_digit(after + 2))
    return true;
  // "5 N" is a force, and "2/3" a fraction.
  return cell == "2N" || (text.find_first_of("o+%") != std::string::npos &&
                          text.find_first_of("0123456789") != std::string::npos && parse(cell));
}

std::optional<int> Redundancy::required_for(int installed) const {
  const int needed = (installed - spares) / times;
  const bool fits = needed >= 1 && needed <= kMaxRequired && installed_for(needed) == installed;
  return fits ? std::optional(needed) : std::nullopt;
}

}  // namespace rap::input
