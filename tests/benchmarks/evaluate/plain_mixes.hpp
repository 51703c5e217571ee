#pragma once

#include <gloam/occlusion.hpp>

#include <span>

namespace gloam {

/// Adds the mix patches the plain way: on floats, with the standard library.
void add_mixes_plainly(const Occlusion& occlusion, std::vector<float> weights,
                       std::span<float> values);

} // namespace gloam
