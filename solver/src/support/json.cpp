#include "support/json.hpp"

namespace rap {

Json parse_json(const std::string& text) { return Json::parse(text); }

std::string dump(const Json& document, int indent) {
  return document.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace rap
