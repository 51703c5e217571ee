#pragma once

#include <gloam/occlusion.hpp>

#include <functional>

/// Scenes whose occlusion is known.
namespace gloam::shapes {

using Movement = std::function<glm::vec3(glm::vec3)>;

/// A square of `cells` x `cells` that spans `centre` +- `u` +- `v`, and faces along u x v.
[[nodiscard]] Primitive sheet(glm::vec3 centre, glm::vec3 u, glm::vec3 v, int cells = 1);

/// A horizontal sheet that faces up.
[[nodiscard]] Primitive floor(glm::vec3 centre, float half_side, int cells = 1);

/// Six flat faces that face out.
[[nodiscard]] Primitive box(glm::vec3 centre, glm::vec3 half_size, int cells = 1);

/// A smooth cube sphere, with a seam along each edge of the cube.
[[nodiscard]] Primitive sphere(glm::vec3 centre, float radius, int cells);

[[nodiscard]] Primitive inside_out(Primitive primitive);

/// Adds a node with a mesh of one primitive, both called `name`.
void add(Character& character, const std::string& name, Primitive primitive);

/// Gives the last mesh a target, without normal deltas, that takes each position to another.
void add_target(Character& character, const std::string& name, const Movement& movement);

/// Gives the last mesh a material of its own.
Material& add_material(Character& character);

/// The form factor of a square from a point under its centre.
[[nodiscard]] double plate_form_factor(double half_side, double height);

/// The index of the vertex nearest to `position`.
[[nodiscard]] std::size_t vertex_at(const Primitive& primitive, glm::vec3 position);

/// The blended values of each surface, at rest or with one target at 1.
[[nodiscard]] std::vector<std::vector<float>>
values(const Character& character, const Occlusion& occlusion, const std::string& target = {});

} // namespace gloam::shapes
