#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "rap/decimal.hpp"

namespace rap::experiment {

/// Named values with the place they came from: a row of a data file, or a section of a
/// specification. The getters throw InputError with that place.
class Fields {
 public:
  struct Field {
    std::string text;
    std::string where;
  };

  Fields() = default;
  explicit Fields(std::string where) : where_(std::move(where)) {}

  /// Sets or replaces a value.
  void set(const std::string& name, Field field) { fields_[name] = std::move(field); }

  void erase(const std::string& name) { fields_.erase(name); }

  [[nodiscard]] bool has(const std::string& name) const { return fields_.contains(name); }
  [[nodiscard]] const std::string& text(const std::string& name) const;
  [[nodiscard]] std::string text_or(const std::string& name, const std::string& fallback) const;
  [[nodiscard]] Decimal decimal(const std::string& name) const;
  [[nodiscard]] std::optional<double> number(const std::string& name) const;
  [[nodiscard]] std::optional<int> whole(const std::string& name) const;
  /// The value split at spaces; empty if it is absent.
  [[nodiscard]] std::vector<std::string> words(const std::string& name) const;
  [[nodiscard]] const std::map<std::string, Field>& all() const { return fields_; }

  /// The place of a value, or else of them all.
  [[nodiscard]] const std::string& where(const std::string& name = "") const {
    return has(name) ? fields_.at(name).where : where_;
  }
  [[noreturn]] void fail(const std::string& name, const std::string& cause) const;

 private:
  std::string where_;
  std::map<std::string, Field> fields_;
};

struct DataFile {
  Fields header;             ///< A field for each heading, in lower case.
  std::vector<Fields> rows;  ///< An empty cell is an absent field.
};

/// Reads a CSV file whose header has the column `key`.
DataFile read_data_file(const std::filesystem::path& file, const std::string& key);

/// The one of `names` that `name` seems to be a misspelling of; empty if there is none.
std::string likely_meant(std::string_view name, const std::vector<std::string>& names);

/// The parts of a text between separators, trimmed, and without the empty ones.
std::vector<std::string> split_at(std::string_view text, char separator);

}  // namespace rap::experiment
