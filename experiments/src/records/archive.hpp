#pragma once

// The archive of Feng, Chen, Che and Chu (2025), in the layout in which it is published.

#include "records/specification.hpp"

namespace rap::experiment {

/// One row of the archive's results.
struct PublishedRow {
  std::string source;  ///< File and line, within the archive.
  std::string method;  ///< BB, or the name of a MILP model.
  std::string value;   ///< As printed.
  double seconds;
  bool finished;
  Design design;
};

/// An instance with a system of its size.
struct NetworkCase {
  std::string id;  ///< Names its record.
  std::string set;
  std::string instance;
  std::string system;
  std::string sha256;
  std::string paths;
  Problem problem;
  std::vector<PublishedRow> published{};
};

/// Throws InputError, and without an archive in the setup says where to get one.
std::vector<NetworkCase> read_archive(const Setup& setup);

}  // namespace rap::experiment
