#pragma once

#include "scene/opacity.hpp"

#include <gloam/settings.hpp>

namespace gloam {

/// One instance of a surface in the world.
struct Part {
  const Character* character = nullptr;
  Surface surface;
  std::size_t instance = 0;
  bool blocks = true;
  bool receives = false;
  bool two_sided = false;     ///< Each point gets the value of its more open side.
  bool hidden = false;        ///< Not drawn. It may still be baked, for when it is shown.
  bool always_blocks = false; ///< The settings overrule what would leave it out.
  bool mirrored = false;      ///< Its triangles' second and third corners are swapped.
  std::uint32_t first_vertex = 0;
  std::size_t surface_index = 0;              ///< Into surfaces_of(*character).
  std::optional<std::size_t> hiding_target{}; ///< In a bake, if it is removable.

  [[nodiscard]] const Primitive& primitive() const { return primitive_of(*character, surface); }
  /// Whether its material is drawn from the back too.
  [[nodiscard]] bool double_sided() const {
    return primitive().material && character->materials[*primitive().material].double_sided;
  }
};

/// A triangle that lets some light through.
struct AlphaTriangle {
  std::uint32_t part = 0;
  std::uint32_t triangle = 0;  ///< In its primitive.
  std::uint32_t component = 0; ///< Index of its connected component of alpha triangles.
};

/// The scene in the base pose, flattened into arrays.
/// World space is model space translated to the centre of detail, where floats are then most
/// precise, and scaled by a power of two to a size near 1. All triangles are counter-clockwise in
/// it, including mirrored ones.
struct World {
  const Character* character = nullptr;
  Pose pose;
  /// One for each of surfaces_of(character), then further instances, then the occluders' own.
  std::vector<Part> parts;
  std::size_t surface_count = 0;

  glm::dvec3 origin{0.0};
  double scale = 1.0;

  std::vector<glm::vec3> positions;
  std::vector<glm::vec3> normals;
  /// Per vertex, the magnitude of its coordinates in the file. Its rounding error is an ulp of
  /// this.
  std::vector<float> magnitudes;

  std::vector<glm::uvec3> receivers;
  std::vector<glm::uvec3> blockers; ///< The opaque ones, then one for each of `alpha_triangles`.
  std::vector<AlphaTriangle> alpha_triangles;
  std::vector<std::optional<Opacity>> opacities; ///< For each part, if it lets light through.

  float size = 0.0F;         ///< The diagonal of the model's box, without the occluders.
  float typical_edge = 0.0F; ///< The median edge length.
  float ray_length = 0.0F;   ///< Infinite, unless the settings give a distance.
  std::optional<float> ground_height;

  [[nodiscard]] std::size_t opaque_count() const {
    return blockers.size() - alpha_triangles.size();
  }
  [[nodiscard]] const Part& part_of_vertex(std::uint32_t vertex) const;

  /// Whether a pose hides a part that the base pose shows.
  [[nodiscard]] bool is_hidden(const Part& part, const Pose& other) const;

  /// Transforms from model space. Throws if the point is too far away to trace.
  [[nodiscard]] glm::vec3 place(const glm::dvec3& point) const;

  /// These parts then neither block nor receive.
  void leave_out(std::span<const std::size_t> indices);
};

/// The world points into `character` and the settings' occluders.
[[nodiscard]] World make_world(const Character& character, const BakeSettings& settings,
                               const WarningCallback& warn);

} // namespace gloam
