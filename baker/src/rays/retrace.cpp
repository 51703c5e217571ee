#include "rays/retrace.hpp"

#include "parallel.hpp"
#include "rays/coherence.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace gloam {
namespace {

/// Calls `enqueue(site, inquiry, scratch)` for each of `hemispheres`, and returns the changes
/// found, by site.
template <typename Enqueue>
std::vector<RayIndex> retrace_hemispheres(Pass& pass, std::span<const std::uint32_t> hemispheres,
                                          const Enqueue& enqueue) {
  const std::size_t run = exceeds_cpu_caches(pass.scene.world()) ? 16384 : 512;
  std::vector<std::vector<RayIndex>> found(hemispheres.size() / run + 1);
  for_each_chunk(hemispheres.size(), run, [&](std::uint32_t begin, std::uint32_t end) {
    RetraceBatch batch(pass);
    RayMask scratch = full_mask(pass.lattice.size());
    for (const std::uint32_t hemisphere : hemispheres.subspan(begin, end - begin))
      enqueue(hemisphere, batch, scratch);
    found[begin / run] = batch.finish();
  });
  std::vector<RayIndex> changes;
  for (const std::vector<RayIndex>& some : found)
    changes.insert(changes.end(), some.begin(), some.end());
  return changes;
}

std::vector<std::uint32_t> all_hemispheres(const Pass& pass) {
  std::vector<std::uint32_t> hemispheres(pass.hemispheres.size());
  std::iota(hemispheres.begin(), hemispheres.end(), 0U);
  return hemispheres;
}

} // namespace

void retrace_everything(Pass& pass) {
  const Visibility now =
      trace_visibility(pass.scene.tracer(), pass.lattice, pass.hemispheres, false, [](double) {});
  for (std::size_t hemisphere = 0; hemisphere < pass.hemispheres.size(); ++hemisphere)
    std::ranges::transform(now.open[hemisphere], pass.base.open[hemisphere],
                           pass.changed[hemisphere].begin(), std::bit_xor());
  pass.rays_traced = pass.hemispheres.size() * pass.lattice.size();
}

void retrace_exactly(Pass& pass) {
  const RayMask all = full_mask(pass.lattice.size());
  retrace_hemispheres(pass, all_hemispheres(pass),
                      [&](std::uint32_t hemisphere, RetraceBatch& batch, RayMask& scratch) {
                        batch.enqueue(hemisphere, scratch = all, Motion::tiny);
                      });
}

void retrace_by_probing(Pass& pass, const Neighbourhood& neighbourhood) {
  const ProbeSeeds seeding(pass, neighbourhood);
  std::vector<RayIndex> changes = retrace_hemispheres(
      pass, all_hemispheres(pass), std::bind_front(&ProbeSeeds::enqueue, &seeding));
  FloodFill front(pass, neighbourhood.neighbours);
  while (!changes.empty())
    changes = retrace_hemispheres(pass, front.advance(std::move(changes)),
                                  std::bind_front(&FloodFill::enqueue, &front));
}

} // namespace gloam
