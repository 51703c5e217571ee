#pragma once

#include <gloam/corrections.hpp>
#include <gloam/pose.hpp>
#include <gloam/settings.hpp>

#include <array>
#include <vector>

namespace gloam {

/// Visibility x cosine / pi in three bands of real spherical harmonics, whose basis is
/// proportional to 1, y, z, x, xy, yz, 3zz - 1, xz, xx - yy, with positive factors.
using Harmonics = std::array<float, 9>;

/// Where the sky is open, in the primitive's space. Each array is empty unless it was baked.
/// Both are linear in the visibility, so they blend as the occlusion does.
struct DirectionalOcclusion {
  /// The mean over all rays of the open ones' directions: 2/3 of the normal under an open sky.
  std::vector<glm::vec3> bent_normals{};
  std::vector<Harmonics> harmonics{};
};

/// What one target at weight 1 adds to vec4(normal, occlusion), for the vertices it affects.
struct OcclusionDeltas {
  std::size_t target = 0;                ///< Into Character::targets. The mesh may lack it.
  std::vector<std::uint32_t> vertices{}; ///< Ascending.
  std::vector<glm::vec4> deltas{};       ///< xyz is the morph's own normal delta, or 0.
  DirectionalOcclusion directional{};    ///< Deltas, for each of `vertices`.
};

struct SurfaceOcclusion {
  /// For each vertex its normal, in the primitive's space, and in w the cosine-weighted open
  /// fraction of its hemisphere: 1 is open sky, 0 is enclosed. Linear.
  std::vector<glm::vec4> rest{};
  std::vector<OcclusionDeltas> targets{}; ///< By ascending target; one with no effect is left out.
  DirectionalOcclusion directional{};     ///< At rest, for each vertex.
};

/// The occlusionTexture of one material: the occlusion averaged over the poses that show it.
struct OcclusionMap {
  std::vector<std::size_t> surfaces{}; ///< Those that have the material, ascending.
  /// Nothing, if their UVs cannot hold a map. A file then shows Occlusion::map_references, through
  /// a spare UV set into a ramp from black to white.
  std::optional<std::size_t> uv_set{};
  Image image{}; ///< Its red is linear, and it repeats.
};

/// A bake.
struct Occlusion {
  std::optional<BakeSettings> settings{};   ///< Nothing, if another program wrote the values.
  std::vector<SurfaceOcclusion> surfaces{}; ///< One for each of surfaces_of(character).
  Corrections corrections{};
  /// Internal. Empty, or the words of the section "light" of docs/gloam-file.md, for blend_light.
  std::vector<std::uint32_t> light{};
  std::vector<OcclusionMap> maps{}; ///< Empty without BakeSettings::texture_size.
  /// With maps, for each vertex of all surfaces: the value at which it shows its map unchanged.
  std::vector<float> map_references{};
};

/// The occlusion of each vertex as it is drawn: rest + sum(weight x delta) + corrections, clamped
/// to [0, 1]. One array for each of surfaces_of(character).
[[nodiscard]] std::vector<std::vector<float>> blend_occlusion(const Character& character,
                                                              const Occlusion& occlusion,
                                                              const Pose& pose,
                                                              CorrectionChoice choice = {});

/// The corrections alone, for a renderer that blends the rest itself and adds these before its
/// clamp. One array for each surface; they are empty if the bake holds no corrections.
[[nodiscard]] std::vector<std::vector<float>>
occlusion_corrections(const Occlusion& occlusion, const Pose& pose, CorrectionChoice choice = {});

} // namespace gloam
