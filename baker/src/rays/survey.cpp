#include "rays/survey.hpp"

#include "hash.hpp"
#include "parallel.hpp"
#include "rays/coherence.hpp"

#include <algorithm>

namespace gloam {

Survey::Survey(const Stage& stage, SurveyPlan plan, const BakeSettings& settings, Reuse reuse,
               const Progress& progress)
    : reuse_(reuse), directional_(settings.bent_normals || settings.harmonics),
      lattice_(make_lattice(plan.rays, stage.world().ray_length, settings.falloff)),
      points_(std::move(plan.points)), fronts_(points_.size()), backs_(points_.size(), no_index) {
  add_sites(order_in_space(points_), plan.neighbourhood, fronts_);
  add_sites(plan.two_sided, plan.neighbourhood, backs_);
  plan.neighbourhood = {};
  const std::uint64_t seed = scramble(settings.seed);
  for_each_index(points_.size(), [&](std::uint32_t point) {
    sites_[fronts_[point]] = make_site(points_[point], scramble(seed + point));
    if (const std::uint32_t back = backs_[point]; back != no_index)
      sites_[back] = make_site(points_[point].other_side(), scramble(seed + back));
  });

  visibility_ =
      trace_visibility(stage.tracer(), lattice_, sites_, reuse != Reuse::nothing, progress);
  rays_traced_ = sites_.size() * lattice_.size();
}

void Survey::add_sites(std::span<const std::uint32_t> points, const Neighbourhood& of_points,
                       std::vector<std::uint32_t>& site_of) {
  for (std::size_t entry = 0; entry < points.size(); ++entry)
    site_of[points[entry]] = static_cast<std::uint32_t>(sites_.size() + entry);
  sites_.resize(sites_.size() + points.size());
  std::vector<std::uint32_t> neighbours;
  for (const std::uint32_t point : points) {
    neighbours.clear();
    for (const std::uint32_t neighbour : of_points.neighbours[point])
      if (site_of[neighbour] != no_index)
        neighbours.push_back(site_of[neighbour]);
    neighbourhood_.neighbours.push_back(neighbours);
    neighbourhood_.spacing.push_back(of_points.spacing[point]);
  }
}

Moments Survey::moments_at(const Site& site, std::span<const std::uint64_t> open) const {
  const auto rays = static_cast<float>(lattice_.size());
  Moments moments{.open = static_cast<float>(count_bits(open)) / rays};
  if (!directional_)
    return moments;
  for_each_bit(open, [&](std::uint32_t ray) {
    const glm::vec3 direction = lattice_.spokes[ray].direction;
    moments.first += direction;
    moments.second += glm::outerProduct(direction, direction);
  });
  moments.first /= rays;
  moments.second /= rays;
  return moments.turned(site.frame);
}

template <typename OfSite>
Moments Survey::more_open_side(std::uint32_t point, const OfSite& of_site) const {
  const Moments front = of_site(fronts_[point]);
  if (backs_[point] == no_index)
    return front;
  const Moments back = of_site(backs_[point]);
  return back.open > front.open ? back : front;
}

Moments Survey::base(std::uint32_t point) const {
  return more_open_side(
      point, [&](std::uint32_t site) { return moments_at(sites_[site], visibility_.open[site]); });
}

std::vector<Sighting> Survey::changes(const Stage& stage, std::span<const MovedPoint> moved) const {
  std::vector<Site> sites = sites_;
  std::vector<Motion> motions(sites.size());
  for_each_index(moved.size(), [&](std::uint32_t entry) {
    const auto& [index, point, motion] = moved[entry];
    sites[fronts_[index]] = carry_site(sites[fronts_[index]], point);
    motions[fronts_[index]] = motion;
    if (const std::uint32_t back = backs_[index]; back != no_index) {
      sites[back] = carry_site(sites[back], point.other_side());
      motions[back] = motion;
    }
  });

  Pass pass{lattice_, visibility_, stage, sites, motions};
  if (reuse_ == Reuse::probing)
    retrace_by_probing(pass, neighbourhood_);
  else if (reuse_ == Reuse::exact)
    retrace_exactly(pass);
  else
    retrace_everything(pass);
  rays_traced_ += pass.rays_traced;

  RayMask open = full_mask(lattice_.size());
  const auto posed = [&](std::uint32_t site) {
    std::ranges::transform(visibility_.open[site], pass.changed[site], open.begin(),
                           std::bit_xor());
    return moments_at(sites[site], open);
  };
  std::vector<Sighting> sightings;
  for (std::uint32_t point = 0; point < backs_.size(); ++point)
    if (pass.changed.any(fronts_[point]) ||
        (backs_[point] != no_index && pass.changed.any(backs_[point])) ||
        (directional_ && motions[fronts_[point]] != Motion::none))
      sightings.push_back({point, more_open_side(point, posed)});
  return sightings;
}

Moments Survey::measure(const Stage& stage, std::uint32_t index, const Point& point) const {
  return more_open_side(index, [&](std::uint32_t side) {
    const Site site = carry_site(sites_[side], side == fronts_[index] ? point : point.other_side());
    std::vector<Ray> rays(lattice_.size());
    for (std::uint32_t ray = 0; ray < rays.size(); ++ray)
      site.aim(lattice_.spokes[ray], rays[ray]);
    stage.tracer().occlude(rays);
    rays_traced_ += rays.size();
    RayBits open(1, rays.size());
    for (std::uint32_t ray = 0; ray < rays.size(); ++ray)
      open.set(0, ray, !rays[ray].blocked());
    return moments_at(site, open[0]);
  });
}

} // namespace gloam
