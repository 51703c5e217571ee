#pragma once

#include "source.hpp"

namespace gloam::importing {

// assimp gives each corner a copy of its position and no word of which point that was. So it is
// shown the points' numbers in place of their positions, and the positions are put back afterwards.

/// Three coordinates that spell `point`.
[[nodiscard]] std::string number_as_position(std::size_t point);

/// Replaces points that spell numbers with `points`, into which those numbers lead.
void restore_positions(Source& source, std::vector<glm::vec3> points);

} // namespace gloam::importing
