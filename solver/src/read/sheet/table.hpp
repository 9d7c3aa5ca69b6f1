#pragma once

#include "rap/catalog.hpp"
#include "read/files/rows.hpp"

namespace rap::input {

/// The one table of a file that is a catalog.
class Table {
 public:
  /// Throws InputError if there is none, or several. Adds what it assumed to the catalog's notes.
  Table(std::string bytes, const std::string& source, const CatalogOptions& options,
        Catalog& catalog);
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;

  /// A cursor on the header.
  [[nodiscard]] const Rows& header() const { return *header_; }

 private:
  void open_workbook(const std::string& bytes, const std::string& source);
  void choose_sheet(const std::string& source, const CatalogOptions& options, Catalog& catalog);

  std::size_t bytes_left_ = kMaxFileBytes;
  std::string text_;
  std::vector<Sheet> sheets_;
  std::unique_ptr<Rows> header_;
};

/// Adds a note that every result repeats.
void warn(Catalog& catalog, const std::string& warning);

}  // namespace rap::input
