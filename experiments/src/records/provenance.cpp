#include "records/provenance.hpp"

#include <fstream>

#include "commit.hpp"
#include "support/text.hpp"

namespace rap::experiment {

std::string source_commit() { return RAP_COMMIT; }

std::string processor_name() {
  static const std::string kName = []() -> std::string {
    std::ifstream cpuinfo("/proc/cpuinfo");
    for (std::string line; std::getline(cpuinfo, line);) {
      if (line.starts_with("model name")) return std::string(trim(line.substr(line.find(':') + 1)));
    }
    return "unknown";
  }();
  return kName;
}

}  // namespace rap::experiment
