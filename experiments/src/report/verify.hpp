#pragma once

#include <filesystem>

namespace rap::experiment {

/// Rechecks a record's designs in rational arithmetic, from the record and its catalog alone.
/// Returns how many there are; throws InputError with what is wrong.
int verify_record(const std::filesystem::path& file, const std::filesystem::path& instances);

}  // namespace rap::experiment
