#include "rays/retrace.hpp"

#include "hash.hpp"
#include "parallel.hpp"
#include "rays/coherence.hpp"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <functional>
#include <utility>

namespace gloam {
namespace {

/// Between two frames, a hemisphere that has few neighbours to flood it gets this many times the
/// seeds.
constexpr std::uint32_t lone_seed_factor = 6;

/// Runs the rounds of one pass. Each thread keeps its batch, and so its buffers, between them.
class Rounds {
public:
  explicit Rounds(Pass& pass) : pass_(pass), batches_([&pass] { return RetraceBatch(pass); }) {}

  /// Calls `enqueue(hemisphere, batch, scratch)` for each of `hemispheres`, and returns the changed
  /// rays, sorted by hemisphere.
  template <typename Enqueue>
  std::vector<RayIndex> retrace(std::span<const std::uint32_t> hemispheres,
                                const Enqueue& enqueue) {
    const std::size_t chunk_size = exceeds_cpu_caches(pass_.scene.world()) ? 16384 : 1024;
    std::vector<std::vector<RayIndex>> found(hemispheres.size() / chunk_size + 1);
    for_each_chunk(hemispheres.size(), chunk_size, [&](std::uint32_t begin, std::uint32_t end) {
      RetraceBatch& batch = batches_.local();
      RayMask scratch = full_mask(pass_.lattice.size());
      for (const std::uint32_t hemisphere : hemispheres.subspan(begin, end - begin))
        enqueue(hemisphere, batch, scratch);
      found[begin / chunk_size] = batch.finish();
    });
    std::vector<RayIndex> changes;
    for (const std::vector<RayIndex>& some : found)
      changes.insert(changes.end(), some.begin(), some.end());
    return changes;
  }

  template <typename Enqueue>
  std::vector<RayIndex> retrace_all(const Enqueue& enqueue) {
    std::vector<std::uint32_t> hemispheres(pass_.hemispheres.size());
    std::iota(hemispheres.begin(), hemispheres.end(), 0U);
    return retrace(hemispheres, enqueue);
  }

  void flood_from(std::vector<RayIndex> changes, const Neighbourhood& neighbourhood) {
    FloodFill flood_fill(pass_, neighbourhood.neighbours);
    while (!changes.empty())
      changes = retrace(flood_fill.advance(std::move(changes)),
                        std::bind_front(&FloodFill::enqueue, &flood_fill));
  }

private:
  Pass& pass_;
  tbb::enumerable_thread_specific<RetraceBatch> batches_;
};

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
  Rounds(pass).retrace_all([&](std::uint32_t hemisphere, RetraceBatch& batch, RayMask& scratch) {
    batch.enqueue(hemisphere, scratch = all, Motion::tiny);
  });
}

void retrace_by_probing(Pass& pass, const Neighbourhood& neighbourhood) {
  const ProbeSeeds seeds(pass, neighbourhood);
  Rounds rounds(pass);
  rounds.flood_from(rounds.retrace_all(std::bind_front(&ProbeSeeds::enqueue, &seeds)),
                    neighbourhood);
}

void retrace_between(Pass& pass, const Neighbourhood& neighbourhood, const RaysAround& around) {
  Rounds rounds(pass);
  std::vector<RayIndex> changes =
      rounds.retrace_all([&](std::uint32_t hemisphere, RetraceBatch& batch, RayMask& rays) {
        std::ranges::transform(around.before[hemisphere], around.after[hemisphere], rays.begin(),
                               std::bit_xor());
        const std::uint64_t random = scramble(around.seed + pass.hemispheres[hemisphere].key);
        const std::uint32_t spacing = neighbourhood.has_few_neighbours(hemisphere)
                                          ? 1 + around.seed_spacing / lone_seed_factor
                                          : around.seed_spacing;
        for (std::uint64_t ray = random % spacing; ray < pass.lattice.size(); ray += spacing)
          set_bit(rays, static_cast<std::uint32_t>(ray));
        batch.enqueue(hemisphere, rays, pass.exact_threshold(hemisphere));
      });
  std::erase_if(changes, [&](RayIndex change) {
    return around.before.test(change.hemisphere, change.ray) !=
           around.after.test(change.hemisphere, change.ray);
  });
  rounds.flood_from(std::move(changes), neighbourhood);
}

} // namespace gloam
