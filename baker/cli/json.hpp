#pragma once

#include <nlohmann/json.hpp>

#include <string>

namespace gloam::cli {

using Json = nlohmann::ordered_json;

/// Indented ASCII. Names need not be UTF-8, and none can drive a terminal.
[[nodiscard]] inline std::string json_text(const Json& json) {
  return json.dump(2, ' ', true, Json::error_handler_t::replace) + "\n";
}

} // namespace gloam::cli
