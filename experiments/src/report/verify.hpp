#pragma once

#include "records/network_record.hpp"

namespace rap::experiment {

/// Rechecks a record's designs in rational arithmetic, from the record and its catalog alone.
/// Returns how many there are; throws InputError with what is wrong.
int verify_record(const std::filesystem::path& file, const std::filesystem::path& instances,
                  const std::vector<NetworkCase>& networks);

}  // namespace rap::experiment
