// Any XML in the parts of a workbook must give an InputError or a valid catalog. The input is the
// parts, divided by zero bytes; they are zipped here, since no mutation survives a checksum.

#include <zip.h>

#include <cstdint>
#include <cstdio>

#include "rap/rap.hpp"

namespace {

using Parts = std::vector<std::pair<const char*, std::string_view>>;

std::string zipped(const Parts& parts) {
  zip_source_t* buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(buffer);
  zip_t* archive = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
  for (const auto& [name, text] : parts) {
    const zip_int64_t entry =
        zip_file_add(archive, name, zip_source_buffer(archive, text.data(), text.size(), 0), 0);
    zip_set_file_compression(archive, static_cast<zip_uint64_t>(entry), ZIP_CM_STORE, 0);
  }
  zip_close(archive);
  std::string bytes(1 << 16, '\0');
  zip_source_open(buffer);
  bytes.resize(static_cast<std::size_t>(zip_source_read(buffer, bytes.data(), bytes.size())));
  zip_source_close(buffer);
  zip_source_free(buffer);
  return bytes;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::string_view rest(reinterpret_cast<const char*>(data), size);
  const auto next = [&] {
    const std::string_view part = rest.substr(0, rest.find('\0'));
    rest.remove_prefix(std::min(part.size() + 1, rest.size()));
    return part;
  };
  const std::string_view first = next();
  const Parts parts =
      rest.empty() ? Parts{{"content.xml", first}}
                   : Parts{{"sheet.xml", first},
                           {"strings.xml", next()},
                           {"styles.xml", next()},
                           {"book.xml", R"(<b><sheet name="s" id="1"/></b>)"},
                           {"_rels/.rels",
                            R"(<Relationship Id="1" Type="officeDocument" Target="book.xml"/>)"},
                           {"_rels/book.xml.rels",
                            R"(<r><Relationship Id="1" Type="worksheet" Target="sheet.xml"/>
          <Relationship Id="2" Type="sharedStrings" Target="strings.xml"/>
          <Relationship Id="3" Type="styles" Target="styles.xml"/></r>)"}};
  rap::Catalog catalog;
  try {
    catalog = rap::parse_catalog(zipped(parts), "fuzz");
  } catch (const rap::InputError&) {
    return 0;
  }
  const rap::Problem problem(catalog, {});
  return 0;
}
