#include "rays/visibility_cache.hpp"

#include "hash.hpp"
#include "parallel.hpp"
#include "rays/coherence.hpp"

#include <algorithm>

namespace gloam {

VisibilityCache::VisibilityCache(const PosedScene& scene, SamplePoints samples,
                                 const BakeSettings& settings, Reuse reuse,
                                 const Progress& progress)
    : reuse_(reuse), directional_(settings.bent_normals || settings.harmonics),
      lattice_(make_lattice(samples.rays, scene.world().ray_length, settings.falloff)),
      points_(std::move(samples.points)), fronts_(points_.size()),
      backs_(points_.size(), no_index) {
  add_hemispheres(order_in_space(points_), samples.neighbourhood, fronts_);
  add_hemispheres(samples.two_sided, samples.neighbourhood, backs_);
  samples.neighbourhood = {};
  const std::uint64_t seed = scramble(settings.seed);
  for_each_index(points_.size(), [&](std::uint32_t point) {
    hemispheres_[fronts_[point]] = make_hemisphere(points_[point], scramble(seed + point));
    if (const std::uint32_t back = backs_[point]; back != no_index)
      hemispheres_[back] = make_hemisphere(points_[point].other_side(), scramble(seed + back));
  });

  visibility_ =
      trace_visibility(scene.tracer(), lattice_, hemispheres_, reuse != Reuse::nothing, progress);
  rays_traced_ = hemispheres_.size() * lattice_.size();
}

void VisibilityCache::add_hemispheres(std::span<const std::uint32_t> points,
                                      const Neighbourhood& of_points,
                                      std::vector<std::uint32_t>& hemisphere_of) {
  for (std::size_t entry = 0; entry < points.size(); ++entry)
    hemisphere_of[points[entry]] = static_cast<std::uint32_t>(hemispheres_.size() + entry);
  hemispheres_.resize(hemispheres_.size() + points.size());
  std::vector<std::uint32_t> neighbours;
  for (const std::uint32_t point : points) {
    neighbours.clear();
    for (const std::uint32_t neighbour : of_points.neighbours[point])
      if (hemisphere_of[neighbour] != no_index)
        neighbours.push_back(hemisphere_of[neighbour]);
    neighbourhood_.neighbours.push_back(neighbours);
    neighbourhood_.spacing.push_back(of_points.spacing[point]);
  }
}

Moments VisibilityCache::moments_at(const Hemisphere& hemisphere,
                                    std::span<const std::uint64_t> open) const {
  const auto rays = static_cast<float>(lattice_.size());
  Moments moments{.open = static_cast<float>(count_bits(open)) / rays};
  if (!directional_)
    return moments;
  for_each_bit(open, [&](std::uint32_t ray) {
    const glm::vec3 direction = lattice_.samples[ray].direction;
    moments.first += direction;
    moments.second += glm::outerProduct(direction, direction);
  });
  moments.first /= rays;
  moments.second /= rays;
  return moments.turned(hemisphere.frame);
}

template <typename OfHemisphere>
Moments VisibilityCache::more_open_side(std::uint32_t point,
                                        const OfHemisphere& of_hemisphere) const {
  const Moments front = of_hemisphere(fronts_[point]);
  if (backs_[point] == no_index)
    return front;
  const Moments back = of_hemisphere(backs_[point]);
  return back.open > front.open ? back : front;
}

Moments VisibilityCache::base(std::uint32_t point) const {
  return more_open_side(point, [&](std::uint32_t hemisphere) {
    return moments_at(hemispheres_[hemisphere], visibility_.open[hemisphere]);
  });
}

std::vector<VertexVisibility> VisibilityCache::changes(const PosedScene& scene,
                                                       std::span<const MovedPoint> moved,
                                                       FrameRays& frame) const {
  std::vector<Hemisphere> hemispheres = hemispheres_;
  std::vector<Motion> motions(hemispheres.size());
  for_each_index(moved.size(), [&](std::uint32_t entry) {
    const auto& [index, point, motion] = moved[entry];
    hemispheres[fronts_[index]] = move_hemisphere(hemispheres[fronts_[index]], point);
    motions[fronts_[index]] = motion;
    if (const std::uint32_t back = backs_[index]; back != no_index) {
      hemispheres[back] = move_hemisphere(hemispheres[back], point.other_side());
      motions[back] = motion;
    }
  });

  Pass pass{lattice_,    visibility_, scene,
            hemispheres, motions,     frame.around ? frame.around->before : visibility_.open};
  if (frame.around)
    retrace_between(pass, neighbourhood_, *frame.around);
  else if (reuse_ == Reuse::probing)
    retrace_by_probing(pass, neighbourhood_);
  else if (reuse_ == Reuse::exact)
    retrace_exactly(pass);
  else
    retrace_everything(pass);
  rays_traced_ += pass.rays_traced;

  frame.open = std::move(pass.changed);
  frame.open ^= pass.start;
  const RayBits& open = frame.open;
  const auto posed = [&](std::uint32_t hemisphere) {
    return moments_at(hemispheres[hemisphere], open[hemisphere]);
  };
  const auto differs = [&](std::uint32_t hemisphere) {
    return hemisphere != no_index &&
           !std::ranges::equal(open[hemisphere], visibility_.open[hemisphere]);
  };
  std::vector<VertexVisibility> visibilities;
  for (std::uint32_t point = 0; point < backs_.size(); ++point)
    if (differs(fronts_[point]) || differs(backs_[point]) ||
        (directional_ && motions[fronts_[point]] != Motion::none))
      visibilities.push_back({point, more_open_side(point, posed)});
  return visibilities;
}

Moments VisibilityCache::measure(const PosedScene& scene, std::uint32_t index,
                                 const Point& point) const {
  return more_open_side(index, [&](std::uint32_t side) {
    const Hemisphere hemisphere =
        move_hemisphere(hemispheres_[side], side == fronts_[index] ? point : point.other_side());
    std::vector<Ray> rays(lattice_.size());
    for (std::uint32_t ray = 0; ray < rays.size(); ++ray)
      hemisphere.make_ray(lattice_.samples[ray], rays[ray]);
    scene.tracer().occlude(rays);
    rays_traced_ += rays.size();
    RayBits open(1, rays.size());
    for (std::uint32_t ray = 0; ray < rays.size(); ++ray)
      open.set(0, ray, !rays[ray].blocked());
    return moments_at(hemisphere, open[0]);
  });
}

} // namespace gloam
