#pragma once

#include "index_lists.hpp"
#include "scene/world.hpp"

#include <memory>
#include <span>

namespace gloam {

/// Has the layout of RTCRay, so that a batch is traced in place.
struct alignas(16) Ray {
  glm::vec3 origin{};
  float start = 0.0F;
  glm::vec3 direction{};
  float time = 0.0F;
  float length = 0.0F;
  std::uint32_t mask = UINT32_MAX;
  std::uint32_t key = 0; ///< Seeds the stochastic alpha test.
  std::uint32_t flags = 0;

  /// Valid after Tracer::occlude().
  [[nodiscard]] bool blocked() const { return length < 0.0F; }
};

/// The blocker index of the ground plane, which is not in World::blockers.
inline constexpr std::uint32_t ground_blocker = no_index - 1;

enum class Traversal : std::uint8_t {
  watertight,
  /// A fifth faster, but a ray can slip between two triangles. That is lost in the noise of samples
  /// that a fit averages.
  fast,
};

struct BlockerGeometries;

/// What the tracers of one world share: the Embree device, and the triangles paired into quads.
class TracingDevice {
public:
  /// Keeps `world`. BVHs are built in the caller's task arena.
  explicit TracingDevice(const World& world, Traversal traversal = Traversal::watertight);

private:
  friend class Tracer;
  std::shared_ptr<void> handle_;
  Traversal traversal_;
  std::shared_ptr<BlockerGeometries> geometries_;
};

/// Traces rays against a world whose vertices can move. Triangles block from both sides.
class Tracer {
public:
  /// Keeps `device`.
  explicit Tracer(const TracingDevice& device);
  Tracer(const Tracer&) = delete;
  Tracer& operator=(const Tracer&) = delete;
  ~Tracer();

  [[nodiscard]] const World& world() const { return world_; }

  /// One for each of the world's vertices. Call refit() after a change.
  [[nodiscard]] std::span<glm::vec3> positions() { return {positions_.data(), vertex_count()}; }
  [[nodiscard]] std::span<const glm::vec3> positions() const {
    return {positions_.data(), vertex_count()};
  }

  /// Refits the BVH to the moved triangles, keeping its topology.
  void refit();

  /// Marks the rays that are blocked. It skips those that are marked already.
  void occlude(std::span<Ray> rays) const;

  /// Like occlude(), and returns for each ray any one triangle that blocks it, or no_index.
  [[nodiscard]] std::vector<std::uint32_t> find_blockers(std::span<Ray> rays) const;

  /// The closest hit's blocker, or no_index.
  [[nodiscard]] std::uint32_t nearest_blocker(const Ray& ray) const;

private:
  struct Scene;

  [[nodiscard]] std::size_t vertex_count() const { return world_.positions.size(); }
  [[nodiscard]] bool hits_ground(const Ray& ray) const;
  void block_by_ground(std::span<Ray> rays) const;

  const World& world_;
  std::vector<glm::vec3> positions_;
  std::unique_ptr<Scene> scene_;
};

} // namespace gloam
