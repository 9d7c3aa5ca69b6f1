#include "read/sheet/findings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/text.hpp"

namespace rap::input {

void Findings::Messages::add(const std::string& text) {
  constexpr std::size_t kMostKinds = 100;
  constexpr std::size_t kMostKept = 1000;
  if (++count <= kMostKept) each.push_back(text);
  std::string key = text;
  std::erase_if(key, [](char c) { return c >= '0' && c <= '9'; });
  if (kinds.size() >= kMostKinds && !kinds.contains(key)) key.clear();
  Kind& kind = kinds[key];
  if (kind.count > 0 && texts[kind.last_shown] == text) return;
  if (++kind.count > shown_of_a_kind) return;
  kind.last_shown = texts.size();
  texts.push_back(text);
}

std::vector<std::string> Findings::Messages::take() {
  for (const auto& [key, kind] : kinds) {
    if (kind.count > shown_of_a_kind) {
      texts[kind.last_shown] += fmt::format(" (and {} more{})", kind.count - shown_of_a_kind,
                                            key.empty() ? "" : " like it");
    }
  }
  return std::move(texts);
}

void Findings::warn(const std::string& warning) { warnings_.add(warning); }

void Findings::lack(const std::string& fault) { faults_.add(fault); }

void Findings::skip(std::size_t line, std::string_view why) {
  constexpr std::size_t kMostListed = 10'000;
  if (reading_.skipped.size() < kMostListed) reading_.skipped.push_back({line, std::string(why)});
}

void Findings::finish() {
  reading_.missing = faults_.take();
  if (has_enough()) reading_.missing.emplace_back("the rest of the sheet is not checked");
  Catalog& own = catalog();
  own.warnings = own.doubts = warnings_.take();
  std::ranges::move(told_.take(), std::back_inserter(own.warnings));
  own.notes.insert(own.notes.begin(), own.warnings.begin(), own.warnings.end());
  std::ranges::sort(reading_.skipped, {}, &Reading::Skipped::line);
}

}  // namespace rap::input
