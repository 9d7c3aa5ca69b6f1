#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

struct zip;

namespace rap::input {

/// Whether the bytes are those of a zip archive, as a workbook's are.
inline bool is_workbook(std::string_view bytes) { return bytes.starts_with("PK\3\4"); }

/// An XML element as it opens. Names have no namespace prefix.
struct Element {
  std::string_view name;
  const char** attributes;  ///< Names and values in turn, and then null.

  /// The last of that name; empty if there is none.
  [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
  /// Throws InputError unless it is absent or a whole number below 2^31.
  [[nodiscard]] std::size_t count(std::string_view attribute, std::size_t fallback) const;
};

struct XmlEvents {
  std::function<void(const Element&)> open;
  std::function<void(std::string_view name)> close = [](std::string_view) {};
  std::function<void(std::string_view text)> text = [](std::string_view) {};
};

/// The form in which a Package knows a part: writers differ in case and in their slashes.
std::string part_name(std::string_view written);

/// A workbook's zip archive of XML parts, on libzip and Expat. It opens nothing outside itself and
/// expands no entity. Its functions throw InputError, which does not name the file.
class Package {
 public:
  /// The bytes must outlive it.
  explicit Package(std::string_view bytes);

  [[nodiscard]] bool has(const std::string& part) const;
  void read(const std::string& part, const XmlEvents& events);

 private:
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::map<std::string, std::uint64_t> entries_;
  std::size_t unpacked_ = 0;
};

}  // namespace rap::input
