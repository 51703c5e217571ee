#pragma once

#include <gloam/document.hpp>

#include <nlohmann/json_fwd.hpp>

#include <string>

namespace gloam::cli {

/// What `info --json` prints and `bake --report` writes: the scene, and its bake if it has one.
[[nodiscard]] nlohmann::ordered_json describe(const Document& document);

/// "26,783 vertices, 48,836 triangles, 53 targets", from a description.
[[nodiscard]] std::string size_text(const nlohmann::ordered_json& description);

/// "0.000 to 1.000, mean 0.412", from a description's "occlusion" member.
[[nodiscard]] std::string range_text(const nlohmann::ordered_json& range);

/// "5 traced occlusion maps, and 1 ramp", from a description's `maps`.
[[nodiscard]] std::string maps_text(const nlohmann::ordered_json& maps);

} // namespace gloam::cli
