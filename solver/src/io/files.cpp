#include "io/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "problem/reject.hpp"
#include "rap/catalog.hpp"

namespace rap::io {
namespace {

namespace fs = std::filesystem;

std::string last_error() { return std::generic_category().message(errno); }

/// Returns the reason if it fails.
std::optional<std::string> write_whole(const fs::path& file, std::string_view contents, bool sync) {
  std::FILE* stream = std::fopen(file.c_str(), "wb");
  if (stream == nullptr) return last_error();
  std::optional<std::string> error;
  if (std::fwrite(contents.data(), 1, contents.size(), stream) != contents.size() ||
      std::fflush(stream) != 0 || (sync && fsync(fileno(stream)) != 0)) {
    error = last_error();
  }
  if (std::fclose(stream) != 0 && !error) error = last_error();
  return error;
}

}  // namespace

std::string source_name(const fs::path& file) {
  return file == "-" ? "standard input" : file.string();
}

std::string read_file(const fs::path& file) {
  const auto close = [](std::FILE* stream) {
    if (stream != stdin) std::fclose(stream);
  };
  const std::unique_ptr<std::FILE, decltype(close)> stream(
      file == "-" ? stdin : std::fopen(file.c_str(), "rb"), close);
  if (!stream) reject("{}: cannot read: {}", source_name(file), last_error());
  const auto require_small = [&](std::size_t size) {
    if (size > kMaxFileBytes) {
      reject("{}: larger than the limit of {} MiB", source_name(file), kMaxFileBytes >> 20);
    }
  };
  struct stat status {};
  if (fstat(fileno(stream.get()), &status) != 0) status.st_size = 0;
  require_small(static_cast<std::size_t>(status.st_size));
  std::string bytes;
  bytes.reserve(static_cast<std::size_t>(status.st_size));
  std::array<char, 1 << 16> buffer{};
  while (const std::size_t got = std::fread(buffer.data(), 1, buffer.size(), stream.get())) {
    require_small(bytes.size() + got);
    bytes.append(buffer.data(), got);
  }
  if (std::ferror(stream.get()) != 0)
    reject("{}: cannot read: {}", source_name(file), last_error());
  return bytes;
}

void write_file(const fs::path& file, std::string_view contents) {
  std::error_code ignored;
  std::optional<std::string> error;
  if (fs::exists(file, ignored) && !fs::is_regular_file(file, ignored)) {
    error = write_whole(file, contents, false);  // A device or a pipe must not be replaced.
  } else {
    const fs::path target =
        fs::is_symlink(file, ignored) ? fs::weakly_canonical(file, ignored) : file;
    const fs::path partial =
        target.parent_path() / fmt::format(".{}.partial-{}", target.filename().string(), getpid());
    error = write_whole(partial, contents, true);
    if (!error && std::rename(partial.c_str(), target.c_str()) != 0) error = last_error();
    if (error) fs::remove(partial, ignored);
  }
  if (error) reject("{}: cannot write: {}", file.string(), *error);
}

}  // namespace rap::io
