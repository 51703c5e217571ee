#pragma once

#include <gloam/character.hpp>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

// A model as modelling programs hold it. A *point* is what they call a vertex: it has a position,
// skin weights and an offset in each shape. Normals, UVs and colours belong to polygon *corners*.
namespace gloam::importing {

/// The polygons of one material. Each attribute has a value for every corner, or is empty.
struct Submesh {
  std::optional<std::size_t> material{};
  std::vector<std::uint32_t> polygon_sizes{};
  std::vector<std::uint32_t> corners{}; ///< Into Source::points.
  std::vector<glm::vec3> normals{};     ///< Of any length, zero included.
  std::vector<std::vector<glm::vec2>> uv_sets{};
  std::vector<glm::vec4> colors{}; ///< sRGB.
};

struct Delta {
  std::uint32_t point = 0;
  glm::vec3 vector{0.0F};
};

struct Shape {
  std::string name{};
  float weight = 0.0F; ///< When nothing else sets it.
  std::vector<Delta> deltas{};
};

struct PointWeight {
  std::uint32_t point = 0;
  Influence influence{};
};

struct SourceMesh {
  std::string name{};
  std::vector<Submesh> submeshes{};
  std::vector<Shape> shapes{};
  std::optional<std::size_t> skin{};
  std::vector<PointWeight> weights{}; ///< In any order; they need not sum to 1.
};

struct Source {
  /// All but the meshes and targets. Node::mesh is an index into `meshes` below.
  Character scene{};
  std::vector<glm::vec3> points{}; ///< Of all meshes, in the file's order.
  std::vector<SourceMesh> meshes{};
  double metres_per_unit = 1.0; ///< The scene's root already applies it.
  bool is_unindexed = false;    ///< The format cannot say that corners share a point.
};

/// Replaces the points: what referred to point i now refers to points[new_numbers[i]].
void renumber_points(Source& source, std::span<const std::uint32_t> new_numbers,
                     std::vector<glm::vec3> points);

/// Makes one point of those that agree in position and in every shape. For unskinned models.
void merge_equal_points(Source& source);

/// Adds polygons to a mesh, in the part that has their material and attributes if there is one.
void add_submesh(SourceMesh& mesh, Submesh submesh);

/// Gives a mesh one more shape, which its clips leave at 0.
void add_shape(Source& source, std::size_t mesh, Shape shape);

/// A new last child of `parent`.
std::size_t add_child(Character& scene, std::size_t parent, Node child);

/// The index in the skin of the joint that follows `node` from that bind pose, new if need be.
std::uint32_t add_joint(Character& scene, std::size_t skin, std::size_t node,
                        const glm::mat4& inverse_bind);

} // namespace gloam::importing
