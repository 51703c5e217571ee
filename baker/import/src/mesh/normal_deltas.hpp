#pragma once

#include <gloam/character.hpp>

#include <span>
#include <vector>

namespace gloam::importing {

/// Makes a mesh's morphs from displacements alone: each normal turns as the surface under it does,
/// so that an artist's normals keep their character.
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
  /// For each vertex the first with its position and normal: copies along a seam turn together.
  std::vector<std::size_t> representatives_;
  std::vector<glm::dvec3> rest_normals_;
};

} // namespace gloam::importing
