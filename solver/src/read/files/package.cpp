#include "read/files/package.hpp"

#include <expat.h>
#include <zip.h>

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <exception>
#include <utility>

#include "rap/sizes.hpp"
#include "support/checkpoint.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

constexpr int kDeepest = 64;

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

void require_unpackable(std::uint64_t bytes) {
  if (bytes > kMaxFileBytes) reject("it unpacks past the limit of {} MiB", kMaxFileBytes >> 20);
}

class XmlReader {
 public:
  explicit XmlReader(const XmlEvents& events)
      : events_(events), parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_open, on_close);
    XML_SetCharacterDataHandler(parser_.get(), on_text);
    XML_SetStartDoctypeDeclHandler(parser_.get(), on_doctype);
  }

  /// An empty piece ends the document.
  void feed(const std::string& part, std::string_view piece) {
    checkpoint_now();
    // Expat holds an unfinished tag whole, and older versions parse it again with every piece.
    constexpr std::size_t kLongestTag = 1 << 20;
    if ((silent_bytes_ += piece.size()) > kLongestTag)
      reject("{} has a tag of more than 1 MiB", quote(part));
    if (XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()),
                  piece.empty() ? 1 : 0) == XML_STATUS_OK)
      return;
    if (thrown_) std::rethrow_exception(thrown_);
    reject("{} is damaged or encrypted: {}", quote(part),
           XML_ErrorString(XML_GetErrorCode(parser_.get())));
  }

 private:
  /// No exception may pass through Expat, which is C.
  template <typename Action>
  static void guarded(void* data, Action action) {
    XmlReader& self = *static_cast<XmlReader*>(data);
    self.silent_bytes_ = 0;
    try {
      if (!self.thrown_) action(self);
    } catch (...) {
      self.thrown_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  static void on_open(void* data, const char* name, const char** attributes) {
    guarded(data, [&](XmlReader& self) {
      if (++self.depth_ > kDeepest) reject("its XML is nested more than {} deep", kDeepest);
      self.events_.open({local_name(name), attributes});
    });
  }
  static void on_close(void* data, const char* name) {
    guarded(data, [&](XmlReader& self) {
      --self.depth_;
      self.events_.close(local_name(name));
    });
  }
  static void on_text(void* data, const char* text, int length) {
    guarded(data, [&](XmlReader& self) {
      self.events_.text({text, static_cast<std::size_t>(length)});
    });
  }
  static void on_doctype(void* data, const char*, const char*, const char*, int) {
    guarded(data, [](XmlReader&) { reject("its XML has a DOCTYPE, which no spreadsheet writes"); });
  }

  const XmlEvents& events_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::exception_ptr thrown_;
  int depth_ = 0;
  std::size_t silent_bytes_ = 0;
};

}  // namespace

std::string_view Element::operator[](std::string_view attribute) const {
  std::string_view value;
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == attribute) value = pair[1];
  }
  return value;
}

std::size_t Element::count(std::string_view attribute, std::size_t fallback) const {
  const std::string_view text = (*this)[attribute];
  if (text.empty()) return fallback;
  std::int32_t value = -1;
  if (std::from_chars(text.data(), text.data() + text.size(), value).ptr !=
          text.data() + text.size() ||
      value < 0) {
    reject("{} is {}, which is no count below the limit of 2^31", attribute, quote(text));
  }
  return static_cast<std::size_t>(value);
}

std::string part_name(std::string_view written) {
  std::string name = lower_case(written);
  std::ranges::replace(name, '\\', '/');
  return name;
}

Package::Package(std::string_view bytes) : archive_(nullptr, zip_discard) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (!archive_) {
    zip_source_free(source);
    reject("the workbook is damaged: it is no whole zip archive");
  }
  const zip_int64_t entries = zip_get_num_entries(archive_.get(), 0);
  for (zip_uint64_t k = 0; std::cmp_less(k, entries); ++k) {
    if (const char* name = zip_get_name(archive_.get(), k, 0))
      entries_.try_emplace(part_name(name + (name[0] == '/' ? 1 : 0)), k);
  }
}

bool Package::has(const std::string& part) const { return entries_.contains(part); }

void Package::read(const std::string& part, const XmlEvents& events) {
  if (!has(part)) reject("cannot open {} in it: there is no such part", quote(part));
  const zip_uint64_t index = entries_.at(part);
  if (zip_stat_t entry{}; zip_stat_index(archive_.get(), index, 0, &entry) == 0)
    require_unpackable(entry.size);
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen_index(archive_.get(), index, 0), zip_fclose);
  if (!file) reject("cannot open {} in it: {}", quote(part), zip_strerror(archive_.get()));
  XmlReader reader(events);
  std::string piece(1 << 16, '\0');
  for (zip_int64_t got = 1; got > 0;) {
    got = zip_fread(file.get(), piece.data(), piece.size());
    if (got < 0) reject("{} is damaged: {}", quote(part), zip_file_strerror(file.get()));
    // The sizes that the archive declares may be false.
    require_unpackable(unpacked_ += static_cast<std::size_t>(got));
    reader.feed(part, {piece.data(), static_cast<std::size_t>(got)});
  }
}

}  // namespace rap::input
