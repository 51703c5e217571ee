#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace gloam::gltf {

[[nodiscard]] bool is_data_uri(std::string_view uri);

/// Nothing, if the URI is damaged.
[[nodiscard]] std::optional<std::string> decode_data_uri(std::string_view uri);

/// A buffer's data URI, for the bytes of `pieces` one after another.
[[nodiscard]] std::string encode_data_uri(std::span<const std::string_view> pieces);

/// A percent sign without two hexadecimal digits after it stands for itself.
[[nodiscard]] std::string percent_decode(std::string_view uri);
[[nodiscard]] std::string percent_encode(std::string_view path);

} // namespace gloam::gltf
