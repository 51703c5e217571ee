#pragma once

#include <gloam/pose.hpp>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace gloam {

enum class Fit {
  point,   ///< A vertex has the occlusion of its own position.
  area,    ///< Vertices have the values that best reproduce the occlusion all over their triangles.
  visible, ///< Rest values and deltas best reproduce what is seen, over mixes of the targets.
};

enum class Quality {
  draft, ///< The other settings decide.
  best,  ///< As best_settings() chooses: all that suits the character.
};

enum class DistanceUnit {
  world,
  percent, ///< Of the diagonal of the model's bounding box.
};

/// Another model that blocks rays, in its default pose, and gets no values.
struct Occluder {
  std::string file{}; ///< Where it came from. Only this is stored with a bake.
  std::shared_ptr<const Character> character{};

  bool operator==(const Occluder& other) const { return file == other.file; }
};

/// Clips to learn joint corrections from.
struct MotionSource {
  /// A pattern for the model's own clips, or the name of a file. Only this is stored with a bake.
  std::string name{};
  /// That file's content, whose clips are retargeted to the model. Null for a pattern.
  std::shared_ptr<const Character> character{};
  /// Optional: those clips, if they have been retargeted already.
  std::shared_ptr<const std::vector<Clip>> retargeted{};

  bool operator==(const MotionSource& other) const { return name == other.name; }
};

/// Patterns with * and ?. One for surfaces matches the name of the node, the mesh or the material,
/// or only one of those if it starts with "node:", "mesh:" or "material:".
using Globs = std::vector<std::string>;

/// All that decides a bake's values. It is stored with them. Most users need only `quality`.
struct BakeSettings {
  std::uint32_t rays = 256;         ///< For each vertex and pass, 1 to 65,536.
  std::optional<double> distance{}; ///< Blockers further away do not count.
  std::uint64_t seed = 0;           ///< Rotates each vertex's rays about its normal.
  bool exact = false;               ///< Trace every ray that a target could have changed.

  DistanceUnit distance_unit = DistanceUnit::world;
  double falloff = 0.0; ///< A blocker at t counts (1 - t / distance)^falloff.
  double minimum = 0.0; ///< Lower values are raised to it.
  Fit fit = Fit::point;
  bool bent_normals = false;
  bool harmonics = false;
  bool subdivide = false; ///< Cast the rays from and against the meshes' limit surfaces.

  bool ground = false; ///< An endless plane under the model's lowest point.
  std::vector<Occluder> occluders{};
  Globs ignored{};      ///< Surfaces that do not block, and get the value 1.
  Globs receive_only{}; ///< Surfaces that do not block, but are baked.
  Globs two_sided{};    ///< Surfaces that get the value of their more open side.
  Globs targets{};      ///< The targets to bake. Empty is all.
  /// Baked in place of the rest pose. The targets that it weights are held, and get no deltas.
  std::optional<PoseRequest> pose{};

  bool mixes = false;               ///< Also learn what the linear blend misses between targets.
  std::uint32_t mix_poses = 0;      ///< The poses traced for that; 0 is 50 for each target.
  std::vector<std::string> clips{}; ///< Clips to follow frame by frame, by name, or "all".

  bool joints = false;                 ///< Also learn corrections for any pose of the skeleton.
  std::vector<MotionSource> motions{}; ///< What they learn from. Empty is the model's own clips.

  /// Surfaces that block though they are hidden, an outline shell or of another level of detail.
  Globs blocking{};
  /// Trace only the surfaces whose finest level of detail is this one; all others get the value 1.
  /// By default, each level is traced in a scene of its own.
  std::optional<std::size_t> level{};

  bool light = false; ///< Also store which directions are open, and the bounced light.
  /// Surfaces that may be hidden at run time. Those of one node are one part.
  Globs removable{};

  /// How coarsely a fit rounds what it stores, from 0.25 to 8. More gives a smaller file once it
  /// is compressed, and a larger error.
  double compression = 1.0;

  /// A bake resolves this into the settings above, and stores those.
  Quality quality = Quality::draft;

  /// Also bake an occlusion map of this side for each material: 16 to 8,192, or 0 for none.
  std::uint32_t texture_size = 0;
  std::size_t uv_set = 0; ///< The one that the maps use.

  bool operator==(const BakeSettings&) const = default;
};

} // namespace gloam
