#include "read/sheet/table.hpp"

#include <algorithm>

#include "read/files/formats.hpp"
#include "read/sheet/columns.hpp"
#include "support/encoding.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

/// The row that is most like a catalog's header, among those seen so far.
struct HeaderSearch {
  std::unique_ptr<Rows> header;
  std::pair<Likeness, std::size_t> rank{Likeness::none, 0};
  std::vector<std::pair<char, std::string>> complaints;  // By delimiter.

  void look(std::unique_ptr<Rows> rows, const CatalogOptions& options) {
    for (int row = 0; row < kRowsBeforeHeader && rank.first != Likeness::certain; ++row) {
      try {
        if (!rows->next()) return;
      } catch (const InputError& error) {
        complaints.emplace_back(rows->delimiter(), error.what());
        return;
      }
      const Likeness likeness = likeness_to_header(*rows, options);
      const auto filled =
          std::ranges::count_if(rows->cells(), [](const auto& cell) { return !cell.empty(); });
      const std::pair new_rank(likeness,
                               likeness >= Likeness::enough ? 0 : static_cast<std::size_t>(filled));
      if (new_rank <= rank) continue;
      rank = new_rank;
      header = rows->fork();
    }
  }

  /// Even a poor one, for read_columns to say what it lacks.
  std::unique_ptr<Rows> take(const std::string& source) {
    for (const auto& [delimiter, complaint] : complaints) {
      // Under the wrong delimiter, quotes seem misplaced.
      const bool is_wrong = rank.second > 1 && delimiter != header->delimiter();
      if (rank.first == Likeness::none && !is_wrong) throw InputError(complaint);
    }
    if (!header) reject("{}: the file is empty", source);
    return std::move(header);
  }
};

std::string names_of(const std::vector<const Sheet*>& sheets) {
  std::vector<std::string> names;
  names.reserve(sheets.size());
  for (const Sheet* sheet : sheets) names.push_back(quote(sheet->name()));
  return join(names, ", ");
}

}  // namespace

void warn(Catalog& catalog, const std::string& warning) {
  catalog.notes.push_back(warning);
  catalog.warnings.push_back(warning);
}

Table::Table(std::string bytes, const std::string& source, const CatalogOptions& options,
             Catalog& catalog) {
  if (bytes.starts_with("PK\3\4")) {
    open_workbook(bytes, source);
    choose_sheet(source, options, catalog);
    return;
  }
  if (options.sheet) reject("{}: --sheet is for a workbook, and this is text", source);
  text_ = decode(std::move(bytes), source, catalog.notes);
  HeaderSearch search;
  for (const char delimiter : {',', ';', '\t', '|'})
    search.look(delimited_rows(text_, delimiter, source), options);
  if (search.rank.first != Likeness::certain || search.header->delimiter() == '|') {
    sheets_ = markdown_tables(text_, source, bytes_left_);
  }
  if (sheets_.empty()) {
    header_ = search.take(source);
  } else {
    choose_sheet(source, options, catalog);
  }
}

void Table::open_workbook(const std::string& bytes, const std::string& source) {
  try {
    Package package(bytes);
    if (!package.has("content.xml") && !package.has("_rels/.rels"))
      reject("it is a zip archive, but no .xlsx or .ods workbook");
    sheets_ = (package.has("content.xml") ? ods_sheets : xlsx_sheets)(package, source, bytes_left_);
  } catch (const InputError& error) {
    reject("{}: {}", source, error.what());
  }
}

void Table::choose_sheet(const std::string& source, const CatalogOptions& options,
                         Catalog& catalog) {
  std::vector<const Sheet*> all;
  std::vector<const Sheet*> catalogs;
  HeaderSearch best;
  for (const Sheet& sheet : sheets_) {
    all.push_back(&sheet);
    if (options.sheet && lower_case(sheet.name()) != lower_case(*options.sheet)) continue;
    HeaderSearch search;
    search.look(sheet.rows(), options);
    if (search.rank.first >= Likeness::enough || options.sheet) catalogs.push_back(&sheet);
    if (search.rank > best.rank) best = std::move(search);
  }
  if (options.sheet && catalogs.empty()) {
    reject("{}: there is no sheet {}, only {}", source, quote(*options.sheet), names_of(all));
  }
  if (catalogs.size() > 1 && catalogs.front()->name().empty()) {
    reject("{}: {} tables could be the catalog; keep one in the file", source, catalogs.size());
  }
  if (catalogs.size() > 1) {
    reject("{}: the sheets {} could each be the catalog; choose one with --sheet", source,
           names_of(catalogs));
  }
  header_ = best.take(source);
  if (!catalogs.empty() && catalogs.front()->hides_rows_after(header_->line())) {
    warn(catalog, "the sheet has hidden or filtered rows, and they are read like the others");
  }
}

}  // namespace rap::input
