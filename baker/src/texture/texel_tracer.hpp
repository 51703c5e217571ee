// A texel is traced in the pose that the file opens with, and then in many random ones. Those share
// the rays of one spiral, each by how open the surface is in it. So they cost less than one pose,
// and where nothing moves the estimate is as well stratified.
#pragma once

#include "rays/lattice.hpp"
#include "rays/traced_scene.hpp"
#include "texture/uv_layout.hpp"

#include <gloam/occlusion.hpp>

namespace gloam {

/// A point's mean occlusion is its vertices' mean + offset + detail.
struct TexelValue {
  float detail = 0.0F; ///< What the vertices' values leave wrong, mostly in the opening pose.
  float offset = 0.0F;
  float seen = 0.0F; ///< The mean itself, which is also how often the point is seen.
};

class TexelTracer {
public:
  /// Draws the poses. Keeps `scene` and `occlusion`, which is a bake of `character`.
  TexelTracer(const Character& character, const Occlusion& occlusion, TracedScene& scene,
              const Progress& progress);

  /// For each vertex of the surfaces, the mean of its drawn values.
  [[nodiscard]] const std::vector<float>& vertex_means() const { return means_; }

  [[nodiscard]] std::vector<TexelValue>
  trace(const UvLayout& layout, std::span<const TexelPoint> points, const Progress& progress);

  [[nodiscard]] std::uint32_t rays_per_texel() const { return rays_; }
  [[nodiscard]] BakeStatistics statistics() const { return work_; }

private:
  /// Each array has an entry for each vertex of the surfaces.
  struct WeightedPose {
    Pose pose;
    std::vector<float> drawn{};
    std::vector<float> weight_so_far{}; ///< Of this random pose and those before it.
  };
  struct Sums;
  struct Batch;

  [[nodiscard]] std::vector<float> openness(const PosedScene& posed, std::size_t index);
  [[nodiscard]] std::vector<std::uint8_t> find_backs(const UvLayout& layout,
                                                     std::span<const TexelPoint> points);
  void find_means();
  [[nodiscard]] TexelValue value_of(glm::uvec3 corners, glm::vec3 weights, const Sums& opening,
                                    const Sums& posed) const;
  /// Returns how many rays it traced.
  std::size_t trace_batch(const PosedScene& posed, std::size_t pose, const Batch& batch) const;

  const BakeSettings& settings_;
  TracedScene& scene_;
  std::uint32_t rays_;
  /// For the opening pose, and for the others.
  std::array<std::vector<std::vector<Lattice::SampleDirection>>, 2> patterns_;
  std::vector<glm::vec2> rotations_;
  std::vector<WeightedPose> poses_; ///< The opening pose comes first, with no weight.
  std::vector<float> opening_weights_;
  std::vector<float> means_;
  BakeStatistics work_;
};

} // namespace gloam
