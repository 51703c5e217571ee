#pragma once

#include <gloam/character.hpp>

#include <span>
#include <vector>

namespace gloam::importing {

/// Builds morph targets from position deltas. Each normal is rotated with the surface under it,
/// which preserves custom normals.
class MorphBuilder {
public:
  /// `primitives` must outlive this.
  explicit MorphBuilder(std::span<const Primitive> primitives);

  /// From a displacement for each vertex, primitive after primitive, a morph for each primitive.
  [[nodiscard]] std::vector<Morph> build(std::span<const glm::vec3> displacements) const;

private:
  [[nodiscard]] std::vector<glm::dvec3>
  area_normals(std::span<const glm::vec3> displacements) const;

  std::span<const Primitive> primitives_;
  /// For each vertex the first with its position and normal: seam copies rotate together.
  std::vector<std::size_t> representatives_;
  std::vector<glm::dvec3> rest_normals_;
};

} // namespace gloam::importing
