#include <fmt/format.h>

#include <algorithm>

#include "rap/reading.hpp"
#include "support/json.hpp"
#include "support/text.hpp"
#include "support/text_table.hpp"

namespace rap {

std::string to_text(const Reading& reading) {
  TextRows columns{{"Column", "Role", "Unit", "Meaning"}};
  for (const Reading::Column& column : reading.columns) {
    if (column.heading.empty() && column.role == "ignore") continue;
    columns.push_back(
        {printable(column.heading), column.role, printable(column.unit), column.meaning});
  }
  std::string text = text_table(columns, "llll");
  const auto list = [&](std::string_view title, const std::vector<std::string>& lines) {
    if (!lines.empty()) text += fmt::format("\n{}\n  {}\n", title, join(lines, "\n  "));
  };
  std::vector<std::string> skipped;
  skipped.reserve(reading.skipped.size());
  for (const Reading::Skipped& row : reading.skipped)
    skipped.push_back(fmt::format("line {}: {}", row.line, row.why));
  list("Left out", skipped);
  std::vector<std::string> notes = reading.catalog.notes;
  std::erase_if(notes, [&](const std::string& note) {
    return std::ranges::count(reading.catalog.doubts, note) > 0;
  });
  list("Doubts", reading.catalog.doubts);
  list("Notes", notes);
  list("Missing", reading.missing);
  if (!reading.missing.empty()) return text;
  return text + "\n" +
         join(wrap("Read " + reading.catalog.reading + ". Nothing is missing.", 100, 6), "\n") +
         "\n";
}

std::string to_json(const Reading& reading) {
  Json document = Json::object();
  document["columns"] = Json::array();
  document["skipped"] = Json::array();
  for (const Reading::Column& column : reading.columns) {
    Json& entry = document["columns"].emplace_back();
    entry["heading"] = column.heading;
    entry["role"] = column.role;
    entry["unit"] = column.unit.empty() ? Json() : Json(column.unit);
    entry["meaning"] = column.meaning;
  }
  for (const Reading::Skipped& row : reading.skipped) {
    Json& entry = document["skipped"].emplace_back();
    entry["line"] = row.line;
    entry["why"] = row.why;
  }
  document["missing"] = reading.missing;
  document["notes"] = reading.catalog.notes;
  document["doubts"] = reading.catalog.doubts;
  document["unused_columns"] = Json::array();
  for (const Catalog::Column& column : reading.catalog.columns) {
    const auto counts = [&](const std::string& name) {
      return std::ranges::count(reading.catalog.unmodelled_columns, name) == 0;
    };
    if (column.use == Catalog::Column::Use::through_resources &&
        std::ranges::none_of(column.resources, counts))
      document["unused_columns"].push_back(column.heading);
  }
  return dump(document);
}

}  // namespace rap
