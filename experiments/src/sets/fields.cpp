#include "sets/fields.hpp"

#include <algorithm>
#include <sstream>

#include "support/csv.hpp"
#include "support/encoding.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {

void Fields::fail(const std::string& name, const std::string& cause) const {
  reject("{}: {}: {}", where(name), name, cause);
}

const std::string& Fields::text(const std::string& name) const {
  if (!has(name)) fail(name, "is missing");
  return fields_.at(name).text;
}

std::string Fields::text_or(const std::string& name, const std::string& fallback) const {
  return has(name) ? text(name) : fallback;
}

Decimal Fields::decimal(const std::string& name) const {
  const std::string& value = text(name);
  try {
    return Decimal::parse(value);
  } catch (const InputError& error) {
    fail(name, error.what());
  }
}

std::optional<double> Fields::number(const std::string& name) const {
  return has(name) ? std::optional(decimal(name).to_double()) : std::nullopt;
}

std::optional<int> Fields::whole(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  const Decimal value = decimal(name);
  if (value.exponent() < 0 || value < 0 || value > 1'000'000)
    fail(name, "is not a whole number from 0 to a million");
  return static_cast<int>(value.to_double());
}

std::vector<std::string> Fields::words(const std::string& name) const {
  std::vector<std::string> words;
  std::istringstream stream(text_or(name, ""));
  for (std::string word; stream >> word;) words.push_back(word);
  return words;
}

DataFile read_data_file(const std::filesystem::path& file, const std::string& key) {
  std::vector<std::string> notes;
  const std::string text = decode(read_file(file), file.string(), notes);
  CsvReader reader = find_header(text, file.string(), {key});
  DataFile data{Fields(reader.where()), {}};
  std::vector<std::string> names;
  for (const std::string& heading : reader.cells()) {
    const std::string& name = names.emplace_back(
        heading.empty() ? fmt::format("column {}", names.size() + 1) : lower_case(heading));
    if (std::ranges::count(names, name_key(name), name_key) > 1)
      reader.fail(fmt::format("two columns are headed {}", quote(name)));
    data.header.set(name, {heading, reader.where()});
  }
  while (reader.next()) {
    if (reader.cells().size() > names.size()) reader.fail("more cells than the header has");
    Fields& row = data.rows.emplace_back(reader.where());
    for (std::size_t c = 0; c < reader.cells().size(); ++c) {
      if (!reader.cell(c).empty()) row.set(names[c], {reader.cells()[c], reader.where()});
    }
  }
  return data;
}

std::string likely_meant(std::string_view name, const std::vector<std::string>& names) {
  const std::string key = name_key(name);
  const auto distance = [&](const std::string& other) {
    return edit_distance(key, name_key(other));
  };
  const auto nearest = std::ranges::min_element(names, {}, distance);
  const std::size_t slips = key.size() < 4 ? 0 : key.size() < 8 ? 1 : 2;
  return nearest != names.end() && distance(*nearest) <= slips ? *nearest : "";
}

std::vector<std::string> split_at(std::string_view text, char separator) {
  std::vector<std::string> parts;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find(separator), text.size());
    if (const std::string_view part = trim(text.substr(0, end)); !part.empty())
      parts.emplace_back(part);
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return parts;
}

}  // namespace rap::experiment
