#pragma once

#include <gloam/occlusion.hpp>

#include <cstddef>
#include <vector>

namespace gloam {

/// The bake alone as the bytes of a .gloam file, for <gloam/evaluate.h>. It has all that
/// blend_occlusion uses, but no directional values.
[[nodiscard]] std::vector<std::byte> export_bake(const Character& character,
                                                 const Occlusion& occlusion);

} // namespace gloam
