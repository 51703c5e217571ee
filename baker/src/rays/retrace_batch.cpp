#include "rays/retrace_batch.hpp"

#include <algorithm>
#include <utility>

namespace gloam {
namespace {

float l1_norm(glm::vec3 vector) {
  return std::abs(vector.x) + std::abs(vector.y) + std::abs(vector.z);
}

/// A conservative Möller-Trumbore test, without the division: true only if the hit is inside the
/// triangle by more than the rounding error, so that the tracer would find it too.
bool surely_hits(const Ray& ray, const glm::mat3& corners) {
  const glm::vec3 first = corners[1] - corners[0];
  const glm::vec3 second = corners[2] - corners[0];
  const glm::vec3 offset = ray.origin - corners[0];
  const glm::vec3 normal = glm::cross(first, second);
  const glm::vec3 offset_cross_direction = glm::cross(offset, ray.direction);
  const float facing = -glm::dot(normal, ray.direction);
  const float sign = std::copysign(1.0F, facing);
  const float determinant = sign * facing;
  const float u = sign * glm::dot(offset_cross_direction, second);
  const float v = -sign * glm::dot(offset_cross_direction, first);
  const float t = sign * glm::dot(normal, offset);
  const float size = l1_norm(first) + l1_norm(second);
  const float margin = 1e-6F * size * (size + l1_norm(offset));
  const float inside = std::min(std::min(u, v), determinant - u - v) - margin;
  const float in_range = std::min(t, ray.length * (determinant - margin) - t) - margin * size;
  return std::min(inside, in_range) > 0.0F;
}

} // namespace

void RetraceBatch::enqueue(std::uint32_t hemisphere, RayMask& rays, Motion threshold) {
  std::uint64_t any = 0;
  for (std::size_t word = 0; word < rays.size(); ++word)
    any |= rays[word] &= ~pass_.resolved[hemisphere][word];
  if (any == 0)
    return;
  const PosedScene& scene = pass_.scene;
  const bool is_static = pass_.hemisphere_motions[hemisphere] < threshold;
  const Cone cone = is_static ? scene.region(threshold).seen_from(pass_.hemispheres[hemisphere],
                                                                  scene.world().ray_length)
                              : Cone{};
  if (cone.empty())
    return;
  for_each_bit(rays, [&](std::uint32_t ray) {
    if (cone.holds(pass_.lattice.samples[ray].direction))
      candidates_.push_back({{hemisphere, ray}, is_static ? threshold : Motion::none});
  });
  if (candidates_.size() >= 2048)
    cull_static_rays();
  if (to_trace_.full())
    trace_queued();
}

std::vector<RayIndex> RetraceBatch::finish() {
  cull_static_rays();
  trace_queued();
  if (!std::ranges::is_sorted(changed_, {}, &RayIndex::hemisphere))
    std::ranges::sort(changed_, {}, &RayIndex::hemisphere);
  return std::exchange(changed_, {});
}

void RetraceBatch::cull_static_rays() {
  // A separate loop lets the cache misses of these reads overlap.
  for (Candidate& candidate : candidates_)
    candidate.blocker = pass_.base.blocker(candidate.index.hemisphere, candidate.index.ray);
  std::size_t kept = 0;
  for (const Candidate candidate : candidates_) {
    const auto [hemisphere, ray] = candidate.index;
    bool may_change = !pass_.resolved.test(hemisphere, ray);
    if (candidate.blocker != no_index)
      may_change &= pass_.scene.blocker_motion(candidate.blocker) >= candidate.threshold;
    else if (candidate.threshold != Motion::none)
      may_change &= pass_.scene.region(candidate.threshold)
                        .is_crossed_by(pass_.hemispheres[hemisphere], pass_.lattice.samples[ray]);
    pass_.resolved.set(hemisphere, ray, may_change);
    candidates_[kept] = candidate;
    kept += may_change ? 1 : 0;
  }
  for (const Candidate& candidate : std::span(candidates_).first(kept))
    to_trace_.add(candidate.index, candidate);
  candidates_.clear();
}

void RetraceBatch::trace_queued() {
  to_trace_.drain([&](std::span<Candidate> batch) { trace(batch); });
}

void RetraceBatch::trace(std::span<Candidate> candidates) {
  // A separate loop lets the cache misses of these reads overlap.
  triangles_.resize(std::max(triangles_.size(), candidates.size()));
  for (std::size_t entry = 0; entry < candidates.size(); ++entry)
    triangles_[entry] = pass_.scene.opaque_triangle(candidates[entry].blocker);
  // Branchless compaction, because the outcome is unpredictable.
  rays_.resize(std::max(rays_.size(), candidates.size()));
  std::size_t kept = 0;
  for (std::size_t entry = 0; entry < candidates.size(); ++entry) {
    const Candidate candidate = candidates[entry];
    pass_.hemispheres[candidate.index.hemisphere].make_ray(
        pass_.lattice.samples[candidate.index.ray], rays_[kept]);
    candidates[kept] = candidate;
    kept += candidate.blocker != no_index && surely_hits(rays_[kept], triangles_[entry]) ? 0 : 1;
  }
  pass_.scene.tracer().occlude(std::span(rays_).first(kept));
  pass_.rays_traced += kept;
  for (std::size_t entry = 0; entry < kept; ++entry) {
    const auto [hemisphere, ray] = candidates[entry].index;
    if (rays_[entry].blocked() == pass_.base.open.test(hemisphere, ray)) {
      pass_.changed.set(hemisphere, ray);
      changed_.push_back({hemisphere, ray});
    }
  }
}

} // namespace gloam
