#include "support/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <optional>
#include <stdexcept>

#include "support/reject.hpp"

namespace rap {
namespace {

using namespace std::string_view_literals;

/// Converts as far as it can into `out`, if given. Returns the bytes it got through.
std::size_t convert(std::string& bytes, const char* from, const char* to, std::string* out) {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw std::runtime_error(fmt::format("iconv cannot convert from {}", from));
  }
  char* in = bytes.data();
  std::size_t in_left = bytes.size();
  std::array<char, 1 << 14> buffer{};
  for (bool more = true; more && in_left > 0;) {
    char* next = buffer.data();
    std::size_t room = buffer.size();
    more = iconv(converter, &in, &in_left, &next, &room) != std::size_t(-1) || errno == E2BIG;
    if (out != nullptr) out->append(buffer.data(), next);
  }
  iconv_close(converter);
  return bytes.size() - in_left;
}

std::size_t line_at(std::string_view text, std::size_t offset) {
  return 1 + static_cast<std::size_t>(std::ranges::count(text.substr(0, offset), '\n'));
}

const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // With no mark, mostly-ASCII UTF-16 has a zero in every other byte.
  const std::string_view sample = bytes.substr(0, 400);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t k = 0; k < sample.size(); ++k) zeros[k % 2] += sample[k] == 0 ? 1 : 0;
  if (zeros[1] > sample.size() / 4 && zeros[0] < zeros[1] / 8) return "UTF-16LE";
  if (zeros[0] > sample.size() / 4 && zeros[1] < zeros[0] / 8) return "UTF-16BE";
  return nullptr;
}

}  // namespace

std::string decode(std::string bytes, const std::string& source, std::vector<std::string>& notes) {
  if (bytes.starts_with("PK\3\4"))
    reject("{}: this is a workbook, not text; save it as CSV", source);
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
    reject(
        "{}: this is an .xls or encrypted workbook; save it as CSV, or as .xlsx with no password",
        source);
  }
  constexpr std::string_view kMark = "\ufeff";
  const char* encoding = wide_encoding(bytes);
  if (encoding == nullptr) {
    // Through UTF-32, as iconv checks UTF-8 fully only when it has to decode it.
    const std::size_t valid = convert(bytes, "UTF-8", "UTF-32LE", nullptr);
    const bool had_utf8 = std::ranges::any_of(std::string_view(bytes).substr(0, valid),
                                              [](char c) { return (c & 0x80) != 0; });
    if (valid < bytes.size() && had_utf8) {
      reject("{}:{}: UTF-8 up to here, but not after; save it as CSV UTF-8", source,
             line_at(bytes, valid));
    }
    if (valid < bytes.size()) {
      encoding = "WINDOWS-1252";
      notes.push_back(source + ": not UTF-8, so read as Windows-1252");
    }
  }
  if (encoding != nullptr) {
    std::string text;
    if (convert(bytes, encoding, "UTF-8", &text) < bytes.size()) {
      reject("{}:{}: neither UTF-8 nor {}; save it as CSV UTF-8", source,
             line_at(text, text.size()), encoding);
    }
    bytes = std::move(text);
  }
  while (bytes.starts_with(kMark)) bytes.erase(0, kMark.size());
  // DOS programs end a file with Ctrl-Z.
  if (bytes.ends_with('\x1A')) bytes.pop_back();
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    reject("{}:{}: has a zero byte, so it is not text; save it as CSV", source,
           line_at(bytes, zero));
  }
  return bytes;
}

void append_utf8(std::string& text, unsigned code) {
  const int continuations = code < 0x80 ? 0 : code < 0x800 ? 1 : 2;
  const unsigned lead = continuations == 0 ? 0 : continuations == 1 ? 0xC0 : 0xE0;
  text += static_cast<char>(lead | code >> (6 * continuations));
  for (int k = continuations - 1; k >= 0; --k)
    text += static_cast<char>(0x80 | (code >> (6 * k) & 0x3F));
}

}  // namespace rap
