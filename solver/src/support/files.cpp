#include "support/files.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <optional>
#include <system_error>

#include "rap/sizes.hpp"
#include "support/checkpoint.hpp"
#include "support/reject.hpp"

namespace rap {
namespace {

namespace fs = std::filesystem;

std::string last_error() { return std::generic_category().message(errno); }

int standard_output = STDOUT_FILENO;

/// As with the system's own calls, false means that errno has the reason.
bool write_all(int descriptor, std::string_view contents) {
  while (!contents.empty()) {
    const ssize_t written = write(descriptor, contents.data(), contents.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) contents.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

bool close_after(bool succeeded, int descriptor) {
  const int reason = errno;
  if (close(descriptor) != 0) return false;
  errno = reason;
  return succeeded;
}

/// The descriptor of this process that a path such as /dev/fd/1 stands for.
std::optional<int> descriptor_named(const fs::path& file) {
  std::error_code ignored;
  const fs::path folder = fs::canonical(fs::absolute(file, ignored).parent_path(), ignored);
  const auto is = [&](const char* other) { return folder == fs::canonical(other, ignored); };
  const std::string name = file.filename().string();
  int descriptor = 0;
  const auto parsed = std::from_chars(name.data(), name.data() + name.size(), descriptor);
  if (parsed.ec != std::errc{} || *parsed.ptr != 0 || folder.empty() ||
      !(is("/dev/fd") || is("/proc/self/fd") || is("/proc/thread-self/fd"))) {
    return std::nullopt;
  }
  return descriptor == STDOUT_FILENO ? standard_output : descriptor;
}

/// `old` describes the file, if there is one.
bool replace(const fs::path& file, const struct stat* old, std::string_view contents) {
  if (old != nullptr && access(file.c_str(), W_OK) != 0) return false;
  constexpr std::size_t kLongestStem = 200;
  const fs::path partial =
      file.parent_path() /
      fmt::format(".{}.partial-{}", file.filename().string().substr(0, kLongestStem), getpid());
  unlink(partial.c_str());
  const int descriptor =
      open(partial.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, old != nullptr ? 0600 : 0666);
  if (descriptor < 0) return false;
  if (old != nullptr) {
    // Only root may keep another's ownership. If the group changes, its rights must not pass on.
    const bool same_group = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                            fchown(descriptor, static_cast<uid_t>(-1), old->st_gid) == 0;
    fchmod(descriptor, old->st_mode & (same_group ? 0777 : 0707));
  }
  if (close_after(write_all(descriptor, contents) && fsync(descriptor) == 0, descriptor) &&
      std::rename(partial.c_str(), file.c_str()) == 0) {
    return true;
  }
  const int reason = errno;
  unlink(partial.c_str());
  errno = reason;
  return false;
}

bool write_through_links(fs::path file, std::string_view contents) {
  constexpr int kMostLinks = 40;
  for (int links = 0; links <= kMostLinks; ++links) {
    if (const auto descriptor = descriptor_named(file)) return write_all(*descriptor, contents);
    struct stat status {};
    if (lstat(file.c_str(), &status) != 0) return replace(file, nullptr, contents);
    if (S_ISREG(status.st_mode)) return replace(file, &status, contents);
    if (!S_ISLNK(status.st_mode)) {  // A device or a pipe must not be replaced.
      const int descriptor = open(file.c_str(), O_WRONLY | O_CLOEXEC);
      return descriptor >= 0 && close_after(write_all(descriptor, contents), descriptor);
    }
    file = file.parent_path() / fs::read_symlink(file);
  }
  errno = ELOOP;
  return false;
}

}  // namespace

std::string source_name(const fs::path& file) {
  return file == "-" ? "standard input" : file.string();
}

std::string read_file(const fs::path& file) {
  // Without blocking, which a named pipe would do until it has a writer.
  const struct Input {
    int descriptor;
    ~Input() {
      if (descriptor >= 0) close(descriptor);
    }
  } input{file == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                      : open(file.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)};
  const auto fail = [&] { reject("{}: cannot read: {}", source_name(file), last_error()); };
  if (input.descriptor < 0) fail();

  const auto require_small = [&](std::size_t size) {
    if (size > kMaxFileBytes) {
      reject("{}: larger than the limit of {} MiB", source_name(file), kMaxFileBytes >> 20);
    }
  };
  struct stat status {};
  if (fstat(input.descriptor, &status) != 0) status.st_size = 0;
  require_small(static_cast<std::size_t>(status.st_size));
  std::string bytes;
  bytes.reserve(static_cast<std::size_t>(status.st_size));
  std::array<char, 1 << 16> buffer{};
  for (pollfd wanted{input.descriptor, POLLIN, 0};; checkpoint_now()) {
    constexpr int kMilliseconds = 20;
    if (poll(&wanted, 1, kMilliseconds) <= 0) continue;
    const ssize_t got = read(input.descriptor, buffer.data(), buffer.size());
    if (got == 0) return bytes;
    if (got < 0 && errno != EINTR && errno != EAGAIN) fail();
    if (got < 0) continue;
    require_small(bytes.size() + static_cast<std::size_t>(got));
    bytes.append(buffer.data(), static_cast<std::size_t>(got));
  }
}

void write_file(const fs::path& file, std::string_view contents) {
  if (!write_through_links(file, contents)) {
    reject("{}: cannot write: {}", file.string(), last_error());
  }
}

void divert_standard_output() {
  // Far above the numbers that a user's shell hands out.
  constexpr int kLeastNumber = 200;
  standard_output = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, kLeastNumber);
  if (standard_output < 0) standard_output = dup(STDOUT_FILENO);
  dup2(STDERR_FILENO, STDOUT_FILENO);
}

void print(std::string_view text) {
  if (!write_all(standard_output, text)) reject("standard output: cannot write: {}", last_error());
}

bool prints_to_standard_error() {
  struct stat out {};
  struct stat error {};
  return fstat(standard_output, &out) == 0 && fstat(STDERR_FILENO, &error) == 0 &&
         out.st_dev == error.st_dev && out.st_ino == error.st_ino;
}

}  // namespace rap
