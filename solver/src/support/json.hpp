#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace rap {

using Json = nlohmann::ordered_json;

/// With a final newline, and on one line if `indent` is -1. Bytes that are not UTF-8 are replaced.
inline std::string dump(const Json& document, int indent = 2) {
  return document.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace rap
