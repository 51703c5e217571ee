#pragma once

#include <gloam/character.hpp>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

// A model as modelling programs hold it. A control point ("point") has a position, skin weights and
// a delta in each blend shape. Normals, UVs and colours belong to polygon corners.
namespace gloam::importing {

/// The polygons of one material. Each attribute has a value for every corner, or is empty.
struct Submesh {
  std::optional<std::size_t> material{};
  std::vector<std::uint32_t> polygon_sizes{};
  std::vector<std::uint32_t> corners{};          ///< Into Source::points.
  std::vector<glm::vec3> normals{};              ///< Of any length, zero included.
  std::vector<std::vector<glm::vec2>> uv_sets{}; ///< v runs up the image.
  std::vector<glm::vec4> colors{};               ///< sRGB, up to 1 or to 255 throughout a file.
};

struct Delta {
  std::uint32_t point = 0;
  glm::vec3 vector{0.0F};
};

/// A blend shape.
struct Shape {
  std::string name{};
  float weight = 0.0F; ///< The default.
  std::vector<Delta> deltas{};
};

struct SourceJoint {
  std::size_t node = 0;
  glm::dmat4 inverse_bind{1.0};
};

struct PointWeight {
  std::uint32_t point = 0;
  Influence influence{}; ///< Its joint is an index into SourceMesh::joints.
};

struct SourceMesh {
  std::string name{};
  std::vector<Submesh> submeshes{};
  std::vector<Shape> shapes{};
  std::string skin_name{};
  std::vector<SourceJoint> joints{};  ///< Empty if it is not skinned. May have repeats.
  std::vector<PointWeight> weights{}; ///< In any order; they need not sum to 1.
};

struct Source {
  /// All but the meshes, skins and targets. Node::mesh is an index into `meshes` below.
  Character scene{};
  std::vector<glm::dvec3> points{}; ///< Of all meshes, in the file's order.
  std::vector<SourceMesh> meshes{};
  double metres_per_unit = 1.0; ///< The scene's root already applies it.
  bool is_unindexed = false;    ///< Corners that share a vertex may have a point each, as in STL.
};

/// A scene of one root node.
[[nodiscard]] Source make_source(std::string name);

/// Gives a mesh one more blend shape, which its clips leave at 0.
void add_shape(Source& source, std::size_t mesh, Shape shape);

/// Appends a child to `parent`, and returns its index.
std::size_t add_child(Character& scene, std::size_t parent, Node child);

/// Moves a node's mesh and weight channels to a new child, whose name gains `suffix`.
std::size_t move_mesh_to_child(Character& scene, std::size_t node, std::string_view suffix);

} // namespace gloam::importing
