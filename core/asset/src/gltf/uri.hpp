#pragma once

#include <internal/uri.hpp>

#include <span>
#include <string>
#include <string_view>

namespace gloam::gltf {

[[nodiscard]] bool is_data_uri(std::string_view uri);

/// A buffer's data URI, for the bytes of `pieces` one after another.
[[nodiscard]] std::string encode_data_uri(std::span<const std::string_view> pieces);

[[nodiscard]] std::string percent_encode(std::string_view path);

} // namespace gloam::gltf
