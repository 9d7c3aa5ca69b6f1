#pragma once

#include <string>
#include <vector>

namespace rap {

/// A text file as UTF-8, from UTF-8, UTF-16, UTF-32 or Windows-1252. The last is a guess, which is
/// added to `notes`. Throws InputError if the file is not text.
std::string decode(std::string bytes, const std::string& source, std::vector<std::string>& notes);

/// `code` is below 0x10000, and no surrogate.
void append_utf8(std::string& text, unsigned code);

}  // namespace rap
