#pragma once

#include <glm/geometric.hpp>
#include <glm/vec3.hpp>

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

struct RTCSceneTy;

// What the reference tracers share: Embree used in the plainest way, and random directions.
namespace gloam::textbook {

struct Hit {
  std::uint32_t geometry = 0;
  std::uint32_t triangle = 0;
  glm::vec3 barycentric{};
  glm::vec3 normal{}; ///< Of the triangle, on either side.
  float distance = 0.0F;
};

class EmbreeScene {
public:
  EmbreeScene();

  /// Keeps `triangles`.
  void attach(std::size_t geometry, std::span<const glm::dvec3> positions,
              std::span<const glm::uvec3> triangles);
  void commit();

  /// Of its bounding box; 0 if it is empty.
  [[nodiscard]] float diagonal() const;
  [[nodiscard]] bool is_blocked(glm::vec3 origin, glm::vec3 direction) const;
  [[nodiscard]] std::optional<Hit> nearest_hit(glm::vec3 origin, glm::vec3 direction,
                                               float start = 0.0F) const;

private:
  std::shared_ptr<RTCSceneTy> scene_;
};

/// Cosine-weighted directions: one in each cell of a grid of `side` x `side`, again and again.
class CosineSampler {
public:
  CosineSampler(glm::vec3 normal, std::uint32_t side, std::uint64_t seed);

  [[nodiscard]] glm::vec3 next();

private:
  [[nodiscard]] float random();

  glm::vec3 normal_;
  glm::vec3 x_;
  glm::vec3 y_;
  std::uint32_t side_;
  std::uint32_t drawn_ = 0;
  std::uint64_t state_;
};

} // namespace gloam::textbook
