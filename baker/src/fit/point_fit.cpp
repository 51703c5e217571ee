// Each knot is one point of the survey, and its vertices take what it sees.
#include "fit/fit.hpp"
#include "fit/vertex_point.hpp"
#include "parallel.hpp"

#include <algorithm>

namespace gloam {
namespace {

Neighbourhood neighbourhood_of_knots(const World& world, const Weld& weld) {
  Neighbourhood neighbourhood;
  std::vector<std::uint32_t> ring;
  for (std::uint32_t knot = 0; knot < weld.size(); ++knot) {
    ring.clear();
    for (const std::uint32_t triangle : weld.triangles(knot))
      for (int corner = 0; corner < 3; ++corner)
        if (const std::uint32_t other = weld.knot_of(world.receivers[triangle][corner]);
            other != knot)
          ring.push_back(other);
    std::ranges::sort(ring);
    ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
    float sum = 0.0F;
    for (const std::uint32_t other : ring)
      sum += glm::distance(world.positions[weld.leader(knot)], world.positions[weld.leader(other)]);
    neighbourhood.neighbours.push_back(ring);
    neighbourhood.spacing.push_back(sum / std::max<std::size_t>(ring.size(), 1));
  }
  return neighbourhood;
}

SurveyPlan plan_knots(const Stage& stage, const Weld& weld, std::uint32_t rays) {
  SurveyPlan plan{
      std::vector<Point>(weld.size()), {}, neighbourhood_of_knots(stage.world(), weld), rays};
  for_each_index(weld.size(), [&](std::uint32_t knot) {
    plan.points[knot] = point_at_vertex(stage, weld, weld.leader(knot));
  });
  for (std::uint32_t knot = 0; knot < weld.size(); ++knot)
    if (stage.world().part_of_vertex(weld.leader(knot)).two_sided)
      plan.two_sided.push_back(knot);
  return plan;
}

bool coincide(const Stage& stage, std::uint32_t vertex, std::uint32_t other) {
  return stage.positions()[vertex] == stage.positions()[other] &&
         stage.normals()[vertex] == stage.normals()[other];
}

class PointFit final : public VertexFit {
public:
  PointFit(const Stage& stage, const Weld& weld, const BakeSettings& settings, Reuse reuse,
           const Progress& progress)
      : weld_(weld),
        survey_(stage, plan_knots(stage, weld, settings.rays), settings, reuse, progress) {}

  [[nodiscard]] Moments base(std::uint32_t knot) const override { return survey_.base(knot); }
  [[nodiscard]] std::uint64_t rays_traced() const override { return survey_.rays_traced(); }

  [[nodiscard]] std::vector<Sighting> changes(const Stage& stage) const override {
    std::vector<std::uint32_t> moved;
    std::ranges::copy_if(stage.moved_vertices(), std::back_inserter(moved),
                         [&](std::uint32_t vertex) { return weld_.knot_of(vertex) != no_index; });
    const std::vector<Sighting> sightings = survey_.changes(stage, moved_knots(stage, moved));
    std::vector<const Moments*> seen(weld_.size());
    for (const Sighting& sighting : sightings)
      seen[sighting.index] = &sighting.moments;

    const Weld met(stage.positions(), stage.normals(), moved, {});
    std::vector<Sighting> changes;
    for (std::uint32_t vertex = 0; vertex < stage.positions().size(); ++vertex) {
      if (weld_.knot_of(vertex) == no_index)
        continue;
      const std::uint32_t twin = first_twin(stage, met, vertex);
      const std::uint32_t knot = weld_.knot_of(twin);
      if (!coincide(stage, twin, weld_.leader(knot))) // A seam has opened.
        changes.push_back(
            {vertex, survey_.measure(stage, knot, point_at_vertex(stage, weld_, twin))});
      else if (seen[knot] != nullptr)
        changes.push_back({vertex, *seen[knot]});
      else if (knot != weld_.knot_of(vertex)) // A seam has closed.
        changes.push_back({vertex, base(knot)});
    }
    return changes;
  }

  [[nodiscard]] std::vector<Sighting>
  changes_of(const Stage& stage, std::span<const std::uint32_t> vertices) const override {
    std::vector<Sighting> changes(vertices.size());
    tbb::parallel_for(std::size_t{0}, vertices.size(), [&](std::size_t entry) {
      const std::uint32_t vertex = vertices[entry];
      changes[entry] = {vertex, survey_.measure(stage, weld_.knot_of(vertex),
                                                point_at_vertex(stage, weld_, vertex))};
    });
    return changes;
  }

private:
  /// A knot goes where its leader goes.
  [[nodiscard]] std::vector<MovedPoint> moved_knots(const Stage& stage,
                                                    std::span<const std::uint32_t> moved) const {
    std::vector<MovedPoint> knots;
    for (const std::uint32_t vertex : moved)
      if (weld_.leader(weld_.knot_of(vertex)) == vertex)
        knots.push_back({weld_.knot_of(vertex), {}, stage.vertex_motion(vertex)});
    for_each_index(knots.size(), [&](std::uint32_t entry) {
      auto& [knot, point, motion] = knots[entry];
      const std::uint32_t vertex = weld_.leader(knot);
      if (motion == Motion::marked) {
        point = point_at_vertex(stage, weld_, vertex);
        return;
      }
      // Its triangles are much as they were, and so is the way off them.
      const Point& base = survey_.point(knot);
      const glm::vec3 step = base.position - stage.world().positions[vertex];
      point = {stage.positions()[vertex] + step, stage.normals()[vertex], base.lift};
    });
    return knots;
  }

  /// The vertex that speaks for all with this one's position and normal on `stage`: a still one,
  /// or else the first. `met` joins the moved vertices there.
  [[nodiscard]] std::uint32_t first_twin(const Stage& stage, const Weld& met,
                                         std::uint32_t vertex) const {
    if (stage.vertex_motion(vertex) == Motion::none)
      return vertex;
    const std::uint32_t knot = weld_.find(stage.positions()[vertex], stage.normals()[vertex]);
    if (knot != no_index)
      for (const std::uint32_t other : weld_.vertices(knot))
        if (stage.vertex_motion(other) == Motion::none)
          return other;
    return met.leader(met.knot_of(vertex));
  }

  const Weld& weld_;
  Survey survey_;
};

} // namespace

std::unique_ptr<VertexFit> fit_to_points(const Stage& stage, const Weld& weld,
                                         const BakeSettings& settings, Reuse reuse,
                                         const Progress& progress) {
  return std::make_unique<PointFit>(stage, weld, settings, reuse, progress);
}

} // namespace gloam
