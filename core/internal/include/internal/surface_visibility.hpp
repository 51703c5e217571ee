#pragma once

#include <gloam/character.hpp>

#include <cstdint>

namespace gloam {

/// When a surface is drawn. The default is always.
struct SurfaceVisibility {
  bool hidden = false;
  std::size_t first_level = 0; ///< The finest level of detail that has it.
  std::size_t last_level = SIZE_MAX;
  bool is_collider = false; ///< It is hidden only by its name, such as "UCX_Body_01".

  [[nodiscard]] bool in_level(std::size_t level) const {
    return first_level <= level && level <= last_level;
  }
};

/// One for each of surfaces_of(character).
[[nodiscard]] std::vector<SurfaceVisibility> surface_visibility(const Character& character);

} // namespace gloam
