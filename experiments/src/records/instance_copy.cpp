#include "records/instance_copy.hpp"

#include "records/record.hpp"
#include "sets/names.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"

namespace rap::experiment {

InstanceCopy::InstanceCopy(const Set& set, const Case& own, const Setup& setup)
    : instance_(own.instance), hash_(sha256(to_json(instance_))) {
  const std::string name =
      fmt::format("instances/{}/{}-{}.json", set.specification.name, own.id, hash_.substr(0, 12));
  file_ = std::filesystem::absolute(setup.results / name);
  inputs_ = {{"instance_file", name}, {"instance_sha256", hash_}};
}

void InstanceCopy::write_unless_current() const {
  if (stamp().first <= kMaxFileBytes && sha256(read_file(file_)) == hash_) return;
  create_folder(file_.parent_path());
  write_file(file_, to_json(instance_));
}

std::pair<std::uintmax_t, std::filesystem::file_time_type> InstanceCopy::stamp() const {
  std::error_code absent;
  return {std::filesystem::file_size(file_, absent),
          std::filesystem::last_write_time(file_, absent)};
}

Instance InstanceCopy::read(const Json& inputs, const Setup& setup) {
  const std::filesystem::path file = setup.results / inputs.at("instance_file").get<std::string>();
  std::string bytes = read_file(file);
  if (sha256(bytes) != inputs.at("instance_sha256").get<std::string>())
    reject("{} has changed since the run", file.string());
  return parse_instance(std::move(bytes), file.string());
}

}  // namespace rap::experiment
