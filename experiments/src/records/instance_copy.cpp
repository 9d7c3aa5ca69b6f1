#include "records/instance_copy.hpp"

#include "records/record.hpp"
#include "sets/names.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"

namespace rap::experiment {

InstanceCopy::InstanceCopy(const Set& set, const Case& own, const Setup& setup)
    : text_(to_json(own.instance)) {
  const std::string hash = sha256(text_);
  const std::string name =
      fmt::format("instances/{}/{}-{}.json", set.specification.name, own.id, hash.substr(0, 12));
  file_ = std::filesystem::absolute(setup.results / name);
  inputs_ = {{"instance_file", name}, {"instance_sha256", hash}};
}

bool InstanceCopy::write_unless_current() const {
  std::error_code absent;
  if (std::filesystem::file_size(file_, absent) == text_.size() && read_file(file_) == text_)
    return false;
  create_folder(file_.parent_path());
  write_file(file_, text_);
  return true;
}

Instance InstanceCopy::read(const Json& inputs, const Setup& setup) {
  const std::filesystem::path file = setup.results / inputs.at("instance_file").get<std::string>();
  std::string bytes = read_file(file);
  if (sha256(bytes) != inputs.at("instance_sha256").get<std::string>())
    reject("{} has changed since the run", file.string());
  return parse_instance(std::move(bytes), file.string());
}

}  // namespace rap::experiment
