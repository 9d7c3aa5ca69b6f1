#include "problem/names.hpp"

#include <array>

namespace rap {

std::string_view trim(std::string_view text) {
  static constexpr std::array<std::string_view, 9> kSpaces{
      " ", "\t", "\r", "\n", "\u00a0", "\u202f", "\u200b", "\u3000", "\ufeff"};
  const auto printable = [](char c) { return c > ' ' && c <= '~'; };
  std::size_t before = std::string_view::npos;
  while (!text.empty() && text.size() != before &&
         !(printable(text.front()) && printable(text.back()))) {
    before = text.size();
    for (const std::string_view space : kSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string name_key(std::string_view name) {
  std::string key = lower_case(trim(name));
  std::erase_if(key, [](char c) { return c == ' ' || c == '_' || c == '-' || c == '\n'; });
  return key;
}

std::string quote(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  std::string quoted = "'";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (quoted.size() > kLongest && (byte & 0xC0) != 0x80) return quoted + "...'";
    quoted += byte < ' ' || byte == 0x7F ? ' ' : c;
  }
  return quoted + "'";
}

std::string join(std::span<const std::string> parts, std::string_view separator) {
  std::string joined;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    if (k > 0) joined += separator;
    joined += parts[k];
  }
  return joined;
}

}  // namespace rap
