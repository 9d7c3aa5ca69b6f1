#pragma once

// What the records of all runs share. docs/experiments.md has the file format.

#include <filesystem>
#include <functional>
#include <optional>

#include "support/json.hpp"

namespace rap::experiment {

inline constexpr int kFormatVersion = 1;

void create_folder(const std::filesystem::path& folder);

/// In any order of keys, so that a tool which sorts them does not make a record stale.
bool same_inputs(const Json& a, const Json& b);

/// Throws InputError if a later release wrote it, and Json::exception if it is damaged.
Json load_record(const std::filesystem::path& file);

/// Has `read` read a record. False if the file is absent, damaged or made from other inputs.
/// Throws InputError if a later release wrote it.
bool read_if_current(const std::filesystem::path& file, const Json& inputs,
                     const std::function<void(const Json&)>& read);

/// Nothing if it is absent or null.
std::optional<double> number_at(const Json& object, const char* key);

}  // namespace rap::experiment
