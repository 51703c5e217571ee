#pragma once

#include <optional>
#include <string>
#include <string_view>

// The URI decoders of the glTF reader, which the importers need too.
namespace gloam::gltf {

/// Nothing, if the URI is damaged.
[[nodiscard]] std::optional<std::string> decode_data_uri(std::string_view uri);

/// A percent sign without two hexadecimal digits after it stands for itself.
[[nodiscard]] std::string percent_decode(std::string_view uri);

} // namespace gloam::gltf
