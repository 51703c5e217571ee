#pragma once

#include <gloam/renderer.hpp>

#include <functional>

/// Small characters, maps and lights whose correct rendering is known.
namespace gloam::test {

/// A square that faces +Z, with u along +X and v down.
[[nodiscard]] Primitive square(glm::vec3 center = glm::vec3(0.0F), float half_side = 1.0F);

/// A unit sphere about the origin.
[[nodiscard]] Primitive ball();

/// One node and one mesh, with a material of its own for each primitive.
[[nodiscard]] Character character_of(std::vector<Primitive> primitives,
                                     const Material& material = {});

/// A bake without targets, from a function of position.
[[nodiscard]] Occlusion occlusion_by(const Character& character,
                                     const std::function<float(glm::vec3)>& value);

/// Adds a 16 x 16 image, from a function of the texel's (u, v), and returns a map of it.
Texture add_map(Character& character, const std::function<glm::vec4(glm::vec2)>& color);
Texture add_map(Character& character, glm::vec4 color);

[[nodiscard]] Panorama panorama_of(int width, const std::function<glm::vec3(glm::vec3)>& radiance);

/// The same radiance from all sides, with the main light at +X.
[[nodiscard]] Environment even_light(float radiance);

/// A square whose occlusion is 0.2, and 0.8 under the target "open". The clip "fade" sets that
/// target from 0 to 1 in a second. A small square, on the node "satellite", is open and to the
/// right.
struct MorphingSquare {
  MorphingSquare();

  /// Makes the square's node "prop" a joint input: rotating it about +Z adds 0.4 sin(angle).
  void add_joint_correction();

  Character character;
  Occlusion occlusion;
};

} // namespace gloam::test
