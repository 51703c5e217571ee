#pragma once

#include <gloam/character.hpp>

namespace gloam {

/// A deeply wrinkled ball around a smaller one, with 98 joints, 50 targets and about `vertices`
/// vertices. Each target displaces the fraction `moved` of it.
[[nodiscard]] Character wrinkled_ball(std::size_t vertices, double moved);

} // namespace gloam
