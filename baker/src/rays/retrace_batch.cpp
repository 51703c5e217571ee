#include "rays/retrace_batch.hpp"

#include "vectorised.hpp"

#include <algorithm>
#include <utility>

// The outcome for a ray is unpredictable, so these loops compact their arrays without branches.
namespace gloam {
namespace {

constexpr std::size_t candidates_per_cull = 2048;

} // namespace

void RetraceBatch::enqueue(std::uint32_t hemisphere, RayMask& rays, Motion threshold) {
  const std::span<std::uint64_t> resolved = pass_.resolved[hemisphere];
  std::uint64_t any = 0;
  for (std::size_t word = 0; word < rays.size(); ++word)
    any |= rays[word] &= ~resolved[word];
  if (any == 0)
    return;
  const PosedScene& scene = pass_.scene;
  if (pass_.hemisphere_motions[hemisphere] >= threshold) {
    std::ranges::transform(resolved, rays, resolved.begin(), std::bit_or());
    for_each_bit(rays, [&](std::uint32_t ray) {
      prefetch(pass_.base.entry_of(hemisphere, ray));
      to_trace_.add({hemisphere, ray});
    });
  } else if (const Cone cone = scene.region(threshold).seen_from(pass_.hemispheres[hemisphere],
                                                                 scene.world().ray_length);
             !cone.empty()) {
    std::size_t count = candidate_count_;
    candidates_.resize(std::max<std::size_t>(candidates_.size(), count + pass_.lattice.size()));
    for_each_bit(rays, [&](std::uint32_t ray) {
      candidates_[count] = {{hemisphere, ray}, threshold};
      count += cone.holds(pass_.lattice.samples[ray].direction) ? 1 : 0;
    });
    candidate_count_ = count;
    if (count >= candidates_per_cull)
      cull_static_rays();
  }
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
  const std::span candidates = std::span(candidates_).first(std::exchange(candidate_count_, 0));
  for (const Candidate& candidate : candidates)
    prefetch(pass_.base.entry_of(candidate.index.hemisphere, candidate.index.ray));
  for (Candidate& candidate : candidates)
    candidate.blocker = pass_.base.blocker(candidate.index.hemisphere, candidate.index.ray);
  std::size_t kept = 0;
  for (const Candidate candidate : candidates) {
    candidates[kept] = candidate;
    kept += pass_.scene.blocker_motion(candidate.blocker) >= candidate.threshold ? 1 : 0;
  }
  for (const auto& [index, threshold, blocker] : candidates.first(kept)) {
    const auto [hemisphere, ray] = index;
    if (pass_.resolved.test(hemisphere, ray) ||
        (blocker == no_index && !pass_.scene.region(threshold).is_crossed_by(
                                    pass_.hemispheres[hemisphere], pass_.lattice.samples[ray])))
      continue;
    pass_.resolved.set(hemisphere, ray);
    to_trace_.add(index);
  }
}

void RetraceBatch::trace_queued() {
  to_trace_.drain([&](std::span<RayIndex> batch) { trace(batch); });
}

void RetraceBatch::trace(std::span<RayIndex> indices) {
  rays_.resize(std::max(rays_.size(), indices.size()));
  guesses_.resize(rays_.size());
  for (std::uint32_t entry = 0; entry < indices.size(); ++entry)
    guesses_[entry] = {entry, pass_.base.blocker(indices[entry].hemisphere, indices[entry].ray)};
  const std::size_t opaque_count = pass_.scene.world().opaque_count();
  std::size_t guessed = 0;
  for (std::size_t entry = 0; entry < indices.size(); ++entry) {
    pass_.hemispheres[indices[entry].hemisphere].make_ray(pass_.lattice.samples[indices[entry].ray],
                                                          rays_[entry]);
    const BlockerWalk::Guess guess = guesses_[guessed] = guesses_[entry];
    guessed += guess.blocker < opaque_count ? 1 : 0;
  }
  const std::span rays = std::span(rays_).first(indices.size());
  pass_.base.walk.block(pass_.scene.tracer(), std::span(guesses_).first(guessed), rays);
  pass_.rays_traced += rays.size() - std::ranges::count_if(rays, &Ray::blocked);
  pass_.scene.tracer().occlude(rays);
  for (std::size_t entry = 0; entry < rays.size(); ++entry) {
    const auto [hemisphere, ray] = indices[entry];
    if (rays[entry].blocked() == pass_.start.test(hemisphere, ray)) {
      pass_.changed.set(hemisphere, ray);
      changed_.push_back(indices[entry]);
    }
  }
}

} // namespace gloam
