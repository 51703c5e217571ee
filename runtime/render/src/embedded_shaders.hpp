#pragma once

#include <string_view>

namespace gloam::render {

/// The text of shaders/NAME, asked for as "gloam/NAME". Empty if there is no such file.
[[nodiscard]] std::string_view embedded_shader(std::string_view name);

} // namespace gloam::render
