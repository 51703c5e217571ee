#pragma once

#include "rays/visibility_cache.hpp"
#include "scene/weld.hpp"

namespace gloam {

/// What was seen at a point of a triangle, and how much that counts.
struct Observation {
  glm::uvec3 welded{};
  glm::vec3 barycentric{};
  float weight = 0.0F;
  Moments moments;
};

/// The values at the knots that, interpolated over the triangles, come nearest to some
/// observations without creasing much. They are not clamped.
class LeastSquares {
public:
  /// Only the occlusion is fitted, unless `directional`.
  LeastSquares(const World& world, const Weld& weld, std::size_t count,
               const std::function<Observation(std::uint32_t)>& observation_at, bool directional);
  LeastSquares(const LeastSquares&) = delete;
  LeastSquares& operator=(const LeastSquares&) = delete;
  ~LeastSquares();

  /// Nothing for a knot that no observation bears on.
  [[nodiscard]] std::optional<Moments> value(std::uint32_t welded) const;

  /// The values with `updates` added to the observations, where a negative weight takes one
  /// back. Only knots near them are solved for, and they are returned in ascending order.
  [[nodiscard]] std::vector<VertexVisibility> updated(std::span<const Observation> updates) const;

private:
  struct System;
  std::unique_ptr<System> system_;
};

} // namespace gloam
