#include "sets/names.hpp"

#include <fmt/format.h>
#include <sha2.h>

#include <array>
#include <cctype>
#include <cstdint>

namespace rap::experiment {

std::string file_name(std::string_view text) {
  std::string name;
  for (const unsigned char c : text) {
    const bool plain = (c < 128 && std::isalnum(c) != 0) || c == '-' || (c == '.' && !name.empty());
    name += plain ? std::string(1, static_cast<char>(c)) : fmt::format("_{:02x}", c);
  }
  return name;
}

std::string sha256(std::string_view bytes) {
  std::array<char, SHA256_DIGEST_STRING_LENGTH> digest{};
  return SHA256Data(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(),
                    digest.data());
}

}  // namespace rap::experiment
