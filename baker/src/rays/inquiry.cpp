#include "rays/inquiry.hpp"

#include <algorithm>
#include <utility>

namespace gloam {
namespace {

float sum_of_sizes(glm::vec3 vector) {
  return std::abs(vector.x) + std::abs(vector.y) + std::abs(vector.z);
}

/// Whether a ray hits a triangle so squarely that the tracer is sure to find it blocked: Möller and
/// Trumbore's test, without its division and with a margin for rounding on every side.
bool surely_hits(const Ray& ray, const glm::mat3& corners) {
  const glm::vec3 first = corners[1] - corners[0];
  const glm::vec3 second = corners[2] - corners[0];
  const glm::vec3 offset = ray.origin - corners[0];
  const glm::vec3 normal = glm::cross(first, second);
  const glm::vec3 swing = glm::cross(offset, ray.direction);
  const float facing = -glm::dot(normal, ray.direction);
  const float sign = std::copysign(1.0F, facing);
  const float whole = sign * facing;
  const float u = sign * glm::dot(swing, second);
  const float v = -sign * glm::dot(swing, first);
  const float t = sign * glm::dot(normal, offset);
  const float size = sum_of_sizes(first) + sum_of_sizes(second);
  const float margin = 1e-6F * size * (size + sum_of_sizes(offset));
  const float inside = std::min(std::min(u, v), whole - u - v) - margin;
  const float in_range = std::min(t, ray.length * (whole - margin) - t) - margin * size;
  return std::min(inside, in_range) > 0.0F;
}

} // namespace

void Inquiry::ask(std::uint32_t site, RayMask& rays, Motion least) {
  std::uint64_t any = 0;
  for (std::size_t word = 0; word < rays.size(); ++word)
    any |= rays[word] &= ~pass_.settled[site][word];
  if (any == 0)
    return;
  const Stage& stage = pass_.stage;
  const bool still = pass_.site_motions[site] < least;
  const Cone cone =
      still ? stage.region(least).seen_from(pass_.sites[site], stage.world().ray_length) : Cone{};
  if (cone.empty())
    return;
  for_each_bit(rays, [&](std::uint32_t ray) {
    if (cone.holds(pass_.lattice.spokes[ray].direction))
      suspects_.push_back({{site, ray}, still ? least : Motion::none});
  });
  if (suspects_.size() >= 2048)
    clear_by_stillness();
  if (doubtful_.full())
    trace_doubtful();
}

std::vector<RayIndex> Inquiry::answers() {
  clear_by_stillness();
  trace_doubtful();
  if (!std::ranges::is_sorted(changed_, {}, &RayIndex::site))
    std::ranges::sort(changed_, {}, &RayIndex::site);
  return std::exchange(changed_, {});
}

void Inquiry::clear_by_stillness() {
  // In a loop of their own, these reads from a large table overlap.
  for (Suspect& suspect : suspects_)
    suspect.blocker = pass_.base.blocker(suspect.index.site, suspect.index.ray);
  std::size_t kept = 0;
  for (const Suspect suspect : suspects_) {
    const auto [site, ray] = suspect.index;
    bool in_doubt = !pass_.settled.test(site, ray);
    if (suspect.blocker != no_index)
      in_doubt &= pass_.stage.blocker_motion(suspect.blocker) >= suspect.least;
    else if (suspect.least != Motion::none)
      in_doubt &= pass_.stage.region(suspect.least)
                      .is_crossed_by(pass_.sites[site], pass_.lattice.spokes[ray]);
    pass_.settled.set(site, ray, in_doubt);
    suspects_[kept] = suspect;
    kept += in_doubt ? 1 : 0;
  }
  for (const Suspect& suspect : std::span(suspects_).first(kept))
    doubtful_.add(suspect.index, suspect);
  suspects_.clear();
}

void Inquiry::trace_doubtful() {
  doubtful_.drain([&](std::span<Suspect> batch) { trace(batch); });
}

void Inquiry::trace(std::span<Suspect> suspects) {
  // In a loop of their own again.
  triangles_.resize(std::max(triangles_.size(), suspects.size()));
  for (std::size_t entry = 0; entry < suspects.size(); ++entry)
    triangles_[entry] = pass_.stage.opaque_triangle(suspects[entry].blocker);
  // Kept or dropped without a branch, which would go either way at random.
  rays_.resize(std::max(rays_.size(), suspects.size()));
  std::size_t kept = 0;
  for (std::size_t entry = 0; entry < suspects.size(); ++entry) {
    const Suspect suspect = suspects[entry];
    pass_.sites[suspect.index.site].aim(pass_.lattice.spokes[suspect.index.ray], rays_[kept]);
    suspects[kept] = suspect;
    kept += suspect.blocker != no_index && surely_hits(rays_[kept], triangles_[entry]) ? 0 : 1;
  }
  pass_.stage.tracer().occlude(std::span(rays_).first(kept));
  pass_.rays_traced += kept;
  for (std::size_t entry = 0; entry < kept; ++entry) {
    const auto [site, ray] = suspects[entry].index;
    if (rays_[entry].blocked() == pass_.base.open.test(site, ray)) {
      pass_.changed.set(site, ray);
      changed_.push_back({site, ray});
    }
  }
}

} // namespace gloam
