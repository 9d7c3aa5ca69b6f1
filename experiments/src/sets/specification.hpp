#pragma once

// A specification and its instances file, read and checked, with no problem stated yet.

#include <filesystem>
#include <string>
#include <vector>

#include "sets/fields.hpp"
#include "sets/setup.hpp"

namespace rap::experiment {

/// Which table `run` makes of a set.
enum class Shape { comparison, methods, sweep, rrap, networks };

/// An instance as a specification lists it.
struct Listing {
  std::string name;  ///< Within the whole set.
  Fields cells;      ///< Its row of the instances file.
  Fields fields;     ///< The cells that are not ignored, over the keys of its section.
};

/// A section, or all of a specification that has none.
struct Section {
  std::string name;
  Fields settings;
  std::vector<Listing> rows{};
};

struct Specification {
  std::string name;
  Shape shape = Shape::comparison;
  Fields settings;                   ///< Those above the first section.
  std::vector<std::string> solvers;  ///< The built-in methods that `run` runs.
  std::vector<Section> sections;
  std::vector<std::filesystem::path> folders;  ///< Where its files are looked for, in order.
  std::vector<std::string> notes;              ///< On the keys and columns that have no effect.

  [[nodiscard]] const std::filesystem::path& shipped_folder() const { return folders.at(1); }
  /// Empty if there is no such file.
  [[nodiscard]] std::filesystem::path look_for(const std::string& file) const;
  /// The file that a key names. Throws InputError with the folders that were tried.
  [[nodiscard]] std::filesystem::path find(const Fields& fields, const std::string& key) const;
  [[nodiscard]] bool runs_p6_and_exact() const;
  void note(const std::string& text);
};

/// `name` is a file ending in .ini, or the stem of one in setup.tables.
Specification read_specification(const std::string& name, const Setup& setup);

/// The stems of those in setup.tables, in order.
std::vector<std::string> shipped_sets(const Setup& setup);

/// The flags in a file that `rap --config` takes too.
Fields read_config(const std::filesystem::path& file);

/// The position of a key's value among `names`; 0 if it is absent.
std::size_t read_choice(const Fields& fields, const std::string& key,
                        const std::vector<std::string>& names);

}  // namespace rap::experiment
