#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace rap {

using Json = nlohmann::ordered_json;

// Not inline, so that the parser and the writer are compiled once.

/// Throws Json::exception.
Json parse_json(const std::string& text);

/// With a final newline, and on one line if `indent` is -1. Bytes that are not UTF-8 are replaced.
std::string dump(const Json& document, int indent = 2);

}  // namespace rap
