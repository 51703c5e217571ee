#pragma once

#include <nlohmann/json.hpp>

#include <stdexcept>
#include <string>

namespace gloam::cli {

using Json = nlohmann::ordered_json;

/// Indented ASCII, so that invalid UTF-8 and terminal escapes in names are harmless.
[[nodiscard]] inline std::string json_text(const Json& json) {
  return json.dump(2, ' ', true, Json::error_handler_t::replace) + "\n";
}

/// Parses gloam's own small formats. Depth is limited, because copying a deeply nested value would
/// overflow the stack.
[[nodiscard]] inline Json parse_shallow_json(const std::string& text) {
  return Json::parse(text, [](int depth, Json::parse_event_t /*event*/, const Json& /*value*/) {
    if (depth >= 8)
      throw std::invalid_argument("it is nested too deeply");
    return true;
  });
}

} // namespace gloam::cli
