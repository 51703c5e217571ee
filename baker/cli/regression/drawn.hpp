#pragma once

#include "regression/comparison.hpp"

#include <gloam/document.hpp>

namespace gloam::cli {

/// Two snapshots laid on the model that one of them was taken from.
class DrawnPair {
public:
  /// Keeps its arguments.
  DrawnPair(const Snapshot& before, const Snapshot& after, const Document& model,
            bool model_is_after);

  struct Values {
    Pose pose{};
    /// What each snapshot draws, through the model's surfaces. 0 on those that are not in a pair.
    std::array<DrawnValues, 2> drawn{};
    /// How far the pose takes a vertex from its rest value, in either snapshot; at rest, 1.
    std::vector<float> change{};
  };

  [[nodiscard]] Values in_pose_of(LayerKind kind, const std::string& name,
                                  std::span<const SurfacePair> pairs) const;

private:
  std::array<const Snapshot*, 2> snapshots_;
  const Document& model_;
  bool model_is_after_;
};

} // namespace gloam::cli
