#pragma once

#include "regression/snapshot.hpp"

// The poses in which a snapshot evaluates a bake's corrections.
namespace gloam::cli {

/// The name of the mix that is the baked pose with --hide.
inline constexpr const char* hidden_layer = "with --hide";

/// A layer with a pose and no values for each. The poses are those of `other` where it has them and
/// the character can take them.
[[nodiscard]] std::vector<Layer> correction_poses(const Character& character,
                                                  const Occlusion& occlusion, const Globs& hidden,
                                                  const Snapshot& other);

[[nodiscard]] Pose pose_of_layer(const Character& character, const Occlusion& occlusion,
                                 const Layer& layer);

/// The flags that give a pose, quoted for a shell; empty for the default pose.
[[nodiscard]] std::string pose_flags_text(const PoseRequest& pose);

} // namespace gloam::cli
