#include "records/provenance.hpp"

#include <sha2.h>

#include <array>
#include <cstdint>
#include <fstream>

#include "commit.hpp"
#include "support/text.hpp"

namespace rap::experiment {

std::string sha256(std::string_view bytes) {
  std::array<char, SHA256_DIGEST_STRING_LENGTH> digest{};
  return SHA256Data(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(),
                    digest.data());
}

std::string source_commit() { return RAP_COMMIT; }

std::string processor_name() {
  std::ifstream cpuinfo("/proc/cpuinfo");
  for (std::string line; std::getline(cpuinfo, line);) {
    if (line.starts_with("model name")) return std::string(trim(line.substr(line.find(':') + 1)));
  }
  return "unknown";
}

}  // namespace rap::experiment
