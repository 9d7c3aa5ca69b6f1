#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace rap {

/// The bytes of a file, or of standard input for "-". Throws InputError if it cannot be read or is
/// larger than kMaxFileBytes.
std::string read_file(const std::filesystem::path& file);

/// How messages name that file.
std::string source_name(const std::filesystem::path& file);

/// Replaces a file in one step: a crash or a full disk leaves the old one whole. Keeps its
/// permissions, follows links, and writes into a device, a pipe or /dev/stdout as it stands. Throws
/// InputError with the system's reason.
void write_file(const std::filesystem::path& file, std::string_view contents);

/// From now on, what libraries print by themselves goes to standard error. Only print() and
/// write_file() still reach standard output.
void divert_standard_output();
void print(std::string_view text);
/// Whether what print() writes goes to the same terminal, pipe or file as standard error.
bool prints_to_standard_error();

}  // namespace rap
