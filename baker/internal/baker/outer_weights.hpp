#pragma once

#include <gloam/character.hpp>

namespace gloam {

/// A stretch of a target's weights outside [0, 1].
struct OuterWeight {
  std::size_t target = 0;
  float start = 0.0F; ///< 0 or 1.
  float end = 0.0F;
};

/// Those that the file's default weights, clips and expressions reach, by ascending target.
[[nodiscard]] std::vector<OuterWeight> outer_weights(const Character& character);

} // namespace gloam
