#include "rays/retrace.hpp"

#include "parallel.hpp"
#include "rays/coherence.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace gloam {
namespace {

/// Calls `enqueue(hemisphere, batch, scratch)` for each of `hemispheres`, and returns the changed
/// rays, sorted by hemisphere.
template <typename Enqueue>
std::vector<RayIndex> retrace_hemispheres(Pass& pass, std::span<const std::uint32_t> hemispheres,
                                          const Enqueue& enqueue) {
  const std::size_t chunk_size = exceeds_cpu_caches(pass.scene.world()) ? 16384 : 512;
  std::vector<std::vector<RayIndex>> found(hemispheres.size() / chunk_size + 1);
  for_each_chunk(hemispheres.size(), chunk_size, [&](std::uint32_t begin, std::uint32_t end) {
    RetraceBatch batch(pass);
    RayMask scratch = full_mask(pass.lattice.size());
    for (const std::uint32_t hemisphere : hemispheres.subspan(begin, end - begin))
      enqueue(hemisphere, batch, scratch);
    found[begin / chunk_size] = batch.finish();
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
  const ProbeSeeds seeds(pass, neighbourhood);
  std::vector<RayIndex> changes = retrace_hemispheres(
      pass, all_hemispheres(pass), std::bind_front(&ProbeSeeds::enqueue, &seeds));
  FloodFill flood_fill(pass, neighbourhood.neighbours);
  while (!changes.empty())
    changes = retrace_hemispheres(pass, flood_fill.advance(std::move(changes)),
                                  std::bind_front(&FloodFill::enqueue, &flood_fill));
}

} // namespace gloam
