#pragma once

#include "rays/visibility_cache.hpp"
#include "scene/weld.hpp"

namespace gloam {

/// The visibility at a point of a triangle, and its weight in the fit.
struct Observation {
  glm::uvec3 corners{}; ///< Welded vertices.
  glm::vec3 barycentric{};
  float weight = 0.0F;
  Moments moments;
};

/// The values at the welded vertices whose interpolation best fits the observations, with a penalty
/// on gradient jumps across edges. They are not clamped.
class LeastSquares {
public:
  /// Only the occlusion is fitted, unless `directional`.
  LeastSquares(const World& world, const Weld& weld, std::size_t count,
               const std::function<Observation(std::uint32_t)>& observation_at, bool directional);
  LeastSquares(const LeastSquares&) = delete;
  LeastSquares& operator=(const LeastSquares&) = delete;
  ~LeastSquares();

  /// Returns nullopt for a welded vertex that no observation constrains.
  [[nodiscard]] std::optional<Moments> value(std::uint32_t vertex) const;

  /// The solution with `updates` added to the observations; a negative weight removes one. Solves
  /// only for the welded vertices near the updates, and returns those in ascending order.
  [[nodiscard]] std::vector<VertexVisibility> updated(std::span<const Observation> updates) const;

private:
  struct System;
  std::unique_ptr<System> system_;
};

} // namespace gloam
