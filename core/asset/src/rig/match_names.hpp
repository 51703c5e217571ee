#pragma once

#include <internal/skeleton.hpp>

namespace gloam {

/// For each node of `model`, the node of `motion` with the same name, whatever the case, the
/// separators, and a prefix or a numbered suffix that one of the two rigs has throughout.
[[nodiscard]] Parents match_names(const Character& model, const Character& motion);

} // namespace gloam
