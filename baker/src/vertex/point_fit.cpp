// The point fit: traces one point per welded vertex, and gives its value to all copies of that
// vertex.
#include "parallel.hpp"
#include "vertex/fit.hpp"
#include "vertex/vertex_point.hpp"

#include <algorithm>

namespace gloam {
namespace {

Neighbourhood vertex_neighbourhood(const World& world, const Weld& weld) {
  Neighbourhood neighbourhood;
  std::vector<std::uint32_t> ring;
  for (std::uint32_t welded = 0; welded < weld.size(); ++welded) {
    ring.clear();
    for (const std::uint32_t triangle : weld.triangles(welded))
      for (int corner = 0; corner < 3; ++corner)
        if (const std::uint32_t other = weld.welded_of(world.receivers[triangle][corner]);
            other != welded)
          ring.push_back(other);
    std::ranges::sort(ring);
    ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
    float sum = 0.0F;
    for (const std::uint32_t other : ring)
      sum += glm::distance(world.positions[weld.representative(welded)],
                           world.positions[weld.representative(other)]);
    neighbourhood.neighbours.push_back(ring);
    neighbourhood.spacing.push_back(sum / std::max<std::size_t>(ring.size(), 1));
  }
  return neighbourhood;
}

SamplePoints vertex_points(const PosedScene& scene, const Weld& weld, std::uint32_t rays) {
  SamplePoints result{
      std::vector<Point>(weld.size()), {}, vertex_neighbourhood(scene.world(), weld), rays};
  for_each_index(weld.size(), [&](std::uint32_t welded) {
    result.points[welded] = point_at_vertex(scene, weld, weld.representative(welded));
  });
  for (std::uint32_t welded = 0; welded < weld.size(); ++welded)
    if (scene.world().part_of_vertex(weld.representative(welded)).two_sided)
      result.two_sided.push_back(welded);
  return result;
}

bool coincide(const PosedScene& scene, std::uint32_t vertex, std::uint32_t other) {
  return scene.positions()[vertex] == scene.positions()[other] &&
         scene.normals()[vertex] == scene.normals()[other];
}

class PointFit final : public VertexFit {
public:
  PointFit(const PosedScene& scene, const Weld& weld, const BakeSettings& settings, Reuse reuse,
           const Progress& progress)
      : weld_(weld),
        cache_(scene, vertex_points(scene, weld, settings.rays), settings, reuse, progress) {}

  [[nodiscard]] Moments base(std::uint32_t welded) const override { return cache_.base(welded); }
  [[nodiscard]] std::uint64_t rays_traced() const override { return cache_.rays_traced(); }

  [[nodiscard]] std::vector<VertexVisibility> changes(const PosedScene& scene) const override {
    FrameRays frame;
    return changes_in_frame(scene, frame);
  }

  [[nodiscard]] std::vector<VertexVisibility> changes_in_frame(const PosedScene& scene,
                                                               FrameRays& frame) const override {
    std::vector<std::uint32_t> moved;
    std::ranges::copy_if(scene.moved_vertices(), std::back_inserter(moved),
                         [&](std::uint32_t vertex) { return weld_.welded_of(vertex) != no_index; });
    const std::vector<VertexVisibility> visibilities =
        cache_.changes(scene, moved_points(scene, moved), frame);
    std::vector<const Moments*> changed_moments(weld_.size());
    for (const VertexVisibility& visibility : visibilities)
      changed_moments[visibility.index] = &visibility.moments;

    const Weld posed_weld(scene.positions(), scene.normals(), moved, {});
    std::vector<VertexVisibility> changes;
    for (std::uint32_t vertex = 0; vertex < scene.positions().size(); ++vertex) {
      if (weld_.welded_of(vertex) == no_index)
        continue;
      const std::uint32_t coincident = first_coincident(scene, posed_weld, vertex);
      const std::uint32_t welded = weld_.welded_of(coincident);
      if (!coincide(scene, coincident, weld_.representative(welded))) // A seam has opened.
        changes.push_back(
            {vertex, cache_.measure(scene, welded, point_at_vertex(scene, weld_, coincident))});
      else if (changed_moments[welded] != nullptr)
        changes.push_back({vertex, *changed_moments[welded]});
      else if (welded != weld_.welded_of(vertex)) // A seam has closed.
        changes.push_back({vertex, base(welded)});
    }
    return changes;
  }

  [[nodiscard]] std::vector<VertexVisibility>
  changes_of(const PosedScene& scene, std::span<const std::uint32_t> vertices) const override {
    std::vector<VertexVisibility> changes(vertices.size());
    tbb::parallel_for(std::size_t{0}, vertices.size(), [&](std::size_t entry) {
      const std::uint32_t vertex = vertices[entry];
      changes[entry] = {vertex, cache_.measure(scene, weld_.welded_of(vertex),
                                               point_at_vertex(scene, weld_, vertex))};
    });
    return changes;
  }

private:
  /// A welded vertex follows its representative.
  [[nodiscard]] std::vector<MovedPoint> moved_points(const PosedScene& scene,
                                                     std::span<const std::uint32_t> moved) const {
    std::vector<MovedPoint> points;
    for (const std::uint32_t vertex : moved)
      if (weld_.representative(weld_.welded_of(vertex)) == vertex)
        points.push_back({weld_.welded_of(vertex), {}, scene.vertex_motion(vertex)});
    for_each_index(points.size(), [&](std::uint32_t entry) {
      auto& [welded, point, motion] = points[entry];
      const std::uint32_t vertex = weld_.representative(welded);
      if (motion == Motion::large) {
        point = point_at_vertex(scene, weld_, vertex);
        return;
      }
      // Small motion: reuse the base pose's ray offset and inward step.
      const Point& base = cache_.point(welded);
      const glm::vec3 step = base.position - scene.world().positions[vertex];
      point = {scene.positions()[vertex] + step, scene.normals()[vertex], base.ray_offset};
    });
    return points;
  }

  /// The representative of all vertices with this one's position and normal in `scene`: a static
  /// one if there is one, or else the first. `posed_weld` welds the moved vertices in this pose.
  [[nodiscard]] std::uint32_t first_coincident(const PosedScene& scene, const Weld& posed_weld,
                                               std::uint32_t vertex) const {
    if (scene.vertex_motion(vertex) == Motion::none)
      return vertex;
    const std::uint32_t welded = weld_.find(scene.positions()[vertex], scene.normals()[vertex]);
    if (welded != no_index)
      for (const std::uint32_t other : weld_.vertices(welded))
        if (scene.vertex_motion(other) == Motion::none)
          return other;
    return posed_weld.representative(posed_weld.welded_of(vertex));
  }

  const Weld& weld_;
  VisibilityCache cache_;
};

} // namespace

std::unique_ptr<VertexFit> fit_to_points(const PosedScene& scene, const Weld& weld,
                                         const BakeSettings& settings, Reuse reuse,
                                         const Progress& progress) {
  return std::make_unique<PointFit>(scene, weld, settings, reuse, progress);
}

} // namespace gloam
