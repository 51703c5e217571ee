#include "scene/weld.hpp"

#include "hash.hpp"

#include <internal/disjoint_sets.hpp>

#include <bit>

namespace gloam {

Weld::Weld(std::span<const glm::vec3> positions, std::span<const glm::vec3> normals,
           std::span<const std::uint32_t> vertices, std::span<const glm::uvec3> triangles,
           std::span<const std::pair<std::uint32_t, std::uint32_t>> seams)
    : positions_(positions), normals_(normals),
      table_(std::bit_ceil(2 * vertices.size() + 1), no_index),
      welded_(positions.size(), no_index) {
  // First each vertex gets the lowest that it is welded to, and then that one's number.
  for (const std::uint32_t vertex : vertices) {
    std::uint32_t& first = table_[slot_for(positions[vertex], normals[vertex])];
    welded_[vertex] = first = std::min(first, vertex);
  }
  if (!seams.empty()) {
    DisjointSets joined(positions.size());
    for (const auto& [one, other] : seams)
      joined.join(welded_[one], welded_[other]);
    for (const std::uint32_t vertex : vertices)
      welded_[vertex] = static_cast<std::uint32_t>(joined.find(welded_[vertex]));
  }
  for (const std::uint32_t vertex : vertices) {
    if (welded_[vertex] == vertex) {
      welded_[vertex] = static_cast<std::uint32_t>(representatives_.size());
      representatives_.push_back(vertex);
    } else {
      welded_[vertex] = welded_[welded_[vertex]];
    }
  }
  vertices_ = IndexLists(size(), [&](const auto& add) {
    for (const std::uint32_t vertex : vertices)
      add(welded_[vertex], vertex);
  });
  triangles_ = IndexLists(size(), [&](const auto& add) {
    for (std::uint32_t triangle = 0; triangle < triangles.size(); ++triangle)
      for (int corner = 0; corner < 3; ++corner)
        add(welded_[triangles[triangle][corner]], triangle);
  });
}

std::uint32_t Weld::find(glm::vec3 position, glm::vec3 normal) const {
  const std::uint32_t vertex = table_[slot_for(position, normal)];
  return vertex == no_index ? no_index : welded_[vertex];
}

std::size_t Weld::slot_for(glm::vec3 position, glm::vec3 normal) const {
  // Adding 0 makes -0 and 0 the same bits.
  const auto bits = [](float value) { return std::bit_cast<std::uint32_t>(value + 0.0F); };
  std::uint64_t sum = 0;
  for (int axis = 0; axis < 3; ++axis)
    sum = std::rotl(sum, 21) + (std::uint64_t{bits(position[axis])} << 32U | bits(normal[axis]));
  std::uint64_t slot = scramble(sum);
  for (;; ++slot) {
    slot &= table_.size() - 1;
    const std::uint32_t vertex = table_[slot];
    if (vertex == no_index || (positions_[vertex] == position && normals_[vertex] == normal))
      return slot;
  }
}

} // namespace gloam
