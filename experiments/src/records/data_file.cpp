#include "records/data_file.hpp"

#include <sstream>

#include "support/csv.hpp"
#include "support/encoding.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {

void Fields::fail(const std::string& name, const std::string& cause) const {
  reject("{}: {}: {}", has(name) ? fields_.at(name).where : where_, name, cause);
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

std::vector<Fields> read_data_file(const std::filesystem::path& file, const std::string& key) {
  std::vector<std::string> notes;
  const std::string text = decode(read_file(file), file.string(), notes);
  CsvReader reader = find_header(text, file.string(), {key});
  const std::vector<std::string> header = reader.cells();
  std::vector<Fields> rows;
  while (reader.next()) {
    if (reader.cells().size() > header.size()) reader.fail("more cells than the header has");
    Fields& row = rows.emplace_back(reader.where());
    for (std::size_t c = 0; c < reader.cells().size(); ++c) {
      if (!reader.cell(c).empty())
        row.set(lower_case(header[c]), {reader.cells()[c], reader.where()});
    }
  }
  return rows;
}

}  // namespace rap::experiment
