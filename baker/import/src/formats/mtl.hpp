#pragma once

#include "context.hpp"

namespace gloam::importing {

/// The material libraries that follow the word `mtllib`, as one text in the form that assimp
/// expects. One that is lost is left out, with a warning.
[[nodiscard]] std::string read_material_libraries(std::string_view names, Context& context);

} // namespace gloam::importing
