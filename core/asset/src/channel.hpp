#pragma once

#include <gloam/character.hpp>

#include <vector>

namespace gloam {

/// A channel's value at a time, by the rules of glTF 2.0, appendix C. A rotation is a unit xyzw.
[[nodiscard]] std::vector<double> sample_channel(const Channel& channel, double time);

} // namespace gloam
