#pragma once

#include <gloam/character.hpp>

namespace gloam {

/// A deeply wrinkled ball round a smaller one, with 98 joints and 50 targets, of about so many
/// vertices. Each target pushes on the `moved` share of it.
[[nodiscard]] Character wrinkled_ball(std::size_t vertices, double moved);

} // namespace gloam
