#pragma once

#include <cstdint>
#include <optional>

namespace gloam {

/// All that decides a bake's values. It is stored with them.
struct BakeSettings {
  std::uint32_t rays = 256;         ///< For each vertex and pass, 1 to 65,536.
  std::optional<double> distance{}; ///< Blockers further away, in world units, do not count.
  std::uint64_t seed = 0;           ///< Turns each vertex's rays about its normal.
  bool exact = false;               ///< Trace every ray that a target could have changed.

  bool operator==(const BakeSettings&) const = default;
};

} // namespace gloam
