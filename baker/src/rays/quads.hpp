#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace gloam {

/// Triangles joined in pairs. Embree tests both halves of a quad at once, and the BVH has half the
/// leaves to traverse and refit. A quad (a, b, c, d) is the triangles (a, b, d) and (c, d, b), so
/// the surface is unchanged. A triangle that has no partner is (a, b, d, d).
class Quads {
public:
  struct Hit {
    std::uint32_t triangle = 0;
    glm::vec2 barycentric{}; ///< The weights of its second and third corners.
  };

  /// Unless `paired`, no triangle gets a partner.
  Quads(std::span<const glm::uvec3> triangles, std::span<const glm::vec3> positions, bool paired);

  [[nodiscard]] std::span<const glm::uvec4> corners() const { return corners_; }

  /// `uv` is 0 at a quad's first corner and 1 at its third, as Embree reports it.
  [[nodiscard]] std::uint32_t triangle_at(std::uint32_t quad, glm::vec2 uv) const {
    return halves_[quad][uv.x + uv.y > 1.0F ? 1 : 0].triangle;
  }
  [[nodiscard]] Hit hit_at(std::uint32_t quad, glm::vec2 uv) const;

private:
  struct Half {
    std::uint32_t triangle = 0;
    int apex = 0; ///< Its corner that is not on the shared edge.
  };

  std::vector<glm::uvec4> corners_;
  std::vector<std::array<Half, 2>> halves_; ///< A single triangle stands twice.
};

} // namespace gloam
