#include "records/network_record.hpp"

#include "support/reject.hpp"

namespace rap::experiment {

std::filesystem::path record_file(const Setup& setup, const NetworkCase& network) {
  return setup.results / "records" / "networks" / (network.id + ".json");
}

Json inputs_of(const NetworkCase& network) {
  return {{"network", network.id}, {"instance_sha256", network.sha256}, {"paths", network.paths}};
}

NetworkRecord read_record(const Setup& setup, const NetworkCase& network) {
  NetworkRecord record;
  const std::filesystem::path file = record_file(setup, network);
  const bool current = read_if_current(file, inputs_of(network), [&](const Json& json) {
    record.status = json.at("status").get<std::string>();
    record.time_limit = json.at("time_limit").get<double>();
    record.processor = json.at("cpu").get<std::string>();
    if (!json.contains("exact")) return;
    record.seconds = json["exact"].at("seconds").get<double>();
    if (json["exact"].at("reliability").is_null()) return;
    const Design design =
        parse_design(dump(json["exact"].at("design")), file.string(), network.problem.catalog());
    record.solution = {design, check(network.problem, design)};
    if (!record.solution->evaluation.feasible())
      reject("{}: the recorded design is infeasible", file.string());
  });
  return current ? record : NetworkRecord();
}

}  // namespace rap::experiment
