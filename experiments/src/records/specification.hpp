#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "rap/p6.hpp"
#include "records/data_file.hpp"

namespace rap::experiment {

/// One instance with one choice of parameters.
struct Run {
  std::string id;  ///< Names its record.
  Fields row;      ///< Of the instances file: its limits, and what the paper printed for it.
  Problem problem;
  P6Options options;
  std::optional<double> known_optimum;
};

/// Runs on one catalog: a section of a specification, or all of one that has no sections.
struct Group {
  std::string name;
  Fields settings;
  std::string catalog;  ///< The file in use, relative to the instances folder.
  std::string catalog_sha256;
  std::string data;  ///< original, reconstructed or stand-in.
  std::vector<Run> runs;

  [[nodiscard]] bool is_stand_in() const { return data == "stand-in"; }
};

enum class Shape { comparison, methods, sweep };

struct Specification {
  std::string name;  ///< Of its outputs: table2, or table2-literal.
  Shape shape;
  Fields settings;
  std::vector<Group> groups;
};

/// Where the data is, and what the command line changes in every specification.
struct Setup {
  std::filesystem::path tables;
  std::filesystem::path instances;
  std::filesystem::path results;
  Form form = Form::extended;
  std::optional<double> time_limit;
  std::filesystem::path archive;  ///< Of the networks. Empty if none is named.
};

/// `name` is a file ending in .ini, or the stem of one in setup.tables.
Specification read_specification(const std::string& name, const Setup& setup);

std::string_view to_string(Approximation approximation);

}  // namespace rap::experiment
