#pragma once

#include <nlohmann/json.hpp>

#include "rap/result.hpp"

namespace rap::io {

using Json = nlohmann::ordered_json;

/// The object that `rap solve --format json` prints.
Json result_json(const Problem& problem, const Result& result);

/// Reads the value of a result's "design" key. Throws InputError if it does not fit the catalog.
Design design_from_json(const Json& entries, const Catalog& catalog);

/// Indented, with a final newline. Bytes that are not UTF-8 are replaced.
std::string dump(const Json& document);

}  // namespace rap::io
