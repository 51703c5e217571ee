#pragma once

#include "index_lists.hpp"

#include <glm/vec3.hpp>

#include <algorithm>

namespace gloam {

/// Welds vertices with equal position and normal, such as the copies along a UV seam. A hard edge
/// keeps one welded vertex for each side.
class Weld {
public:
  /// Welds `vertices` (ascending), which must include all corners of `triangles`. Keeps references
  /// to `positions` and `normals`. Each pair of vertices in `seams` is welded as well.
  Weld(std::span<const glm::vec3> positions, std::span<const glm::vec3> normals,
       std::span<const std::uint32_t> vertices, std::span<const glm::uvec3> triangles,
       std::span<const std::pair<std::uint32_t, std::uint32_t>> seams = {});

  [[nodiscard]] std::size_t size() const { return representatives_.size(); }
  /// What size() would be without the seams.
  [[nodiscard]] std::size_t distinct_count() const {
    return table_.size() - std::ranges::count(table_, no_index);
  }

  /// The index of a vertex's welded vertex, or no_index if it was not among `vertices`.
  [[nodiscard]] std::uint32_t welded_of(std::uint32_t vertex) const { return welded_[vertex]; }
  [[nodiscard]] glm::uvec3 welded_corners(glm::uvec3 triangle) const {
    return {welded_[triangle.x], welded_[triangle.y], welded_[triangle.z]};
  }

  /// The welded vertex of the vertices with this position and normal, or no_index.
  [[nodiscard]] std::uint32_t find(glm::vec3 position, glm::vec3 normal) const;

  /// The lowest original vertex of a welded vertex.
  [[nodiscard]] std::uint32_t representative(std::uint32_t welded) const {
    return representatives_[welded];
  }
  [[nodiscard]] std::span<const std::uint32_t> vertices(std::uint32_t welded) const {
    return vertices_[welded];
  }
  [[nodiscard]] std::span<const std::uint32_t> triangles(std::uint32_t welded) const {
    return triangles_[welded];
  }

private:
  [[nodiscard]] std::size_t slot_for(glm::vec3 position, glm::vec3 normal) const;

  std::span<const glm::vec3> positions_;
  std::span<const glm::vec3> normals_;
  std::vector<std::uint32_t> table_; ///< Hash table of the distinct vertices, with linear probing.
  std::vector<std::uint32_t> welded_;
  std::vector<std::uint32_t> representatives_;
  IndexLists vertices_;
  IndexLists triangles_;
};

} // namespace gloam
