#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace rap::io {

/// The bytes of a file, or of standard input for "-". Throws InputError if it cannot be read or is
/// larger than kMaxFileBytes.
std::string read_file(const std::filesystem::path& file);

/// How messages name that file.
std::string source_name(const std::filesystem::path& file);

/// Replaces a file in one step: a crash or a full disk leaves the old one whole. Throws InputError
/// with the system's reason.
void write_file(const std::filesystem::path& file, std::string_view contents);

}  // namespace rap::io
