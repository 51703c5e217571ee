#pragma once

#include "rays/traced_scene.hpp"

namespace gloam {

/// The baked surfaces as one mesh of welded vertices. Its triangles are World::receivers.
struct SurfaceMesh {
  explicit SurfaceMesh(const TracedScene& scene);

  const Weld& weld;
  std::vector<glm::uvec3> triangles;
  std::vector<glm::vec3> positions;
  std::vector<float> areas; ///< Of each triangle, as a multiple of their mean.
  IndexLists neighbours;    ///< Of each vertex, along the edges.
  IndexLists triangles_at;  ///< Of each vertex, each once.

  [[nodiscard]] std::size_t vertex_count() const { return positions.size(); }
};

/// A number for each welded vertex and each of some columns.
class VertexTable {
public:
  VertexTable() = default;
  VertexTable(std::size_t vertices, std::size_t columns)
      : columns_(columns), numbers_(vertices * columns) {}

  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::span<float> operator[](std::size_t vertex) {
    return {numbers_.data() + vertex * columns_, columns_};
  }
  [[nodiscard]] std::span<const float> operator[](std::size_t vertex) const {
    return {numbers_.data() + vertex * columns_, columns_};
  }

private:
  std::size_t columns_ = 0;
  std::vector<float> numbers_;
};

} // namespace gloam
