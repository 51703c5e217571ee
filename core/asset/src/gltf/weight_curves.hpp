#pragma once

#include <gloam/character.hpp>

// A node has one weights channel for all its targets, so separate curves must share a list of keys.
namespace gloam::gltf {

/// One target's weight through a clip.
struct WeightCurve {
  const Channel* channel = nullptr; ///< Null if the weight stays at `constant`.
  std::size_t column = 0;
  std::size_t columns = 0;
  float constant = 0.0F;
};

/// The curves that drive one weight. At each key the one of largest magnitude holds, as in Pose.
using WeightColumn = std::vector<WeightCurve>;

/// A channel with the keys of every curve; with none, if all are constant. Without `interpolation`
/// it takes the one that reproduces them all. Curves that are smoother than it are resampled.
[[nodiscard]] Channel merge_columns(const std::vector<WeightColumn>& columns,
                                    std::optional<Interpolation> interpolation = {});

} // namespace gloam::gltf
