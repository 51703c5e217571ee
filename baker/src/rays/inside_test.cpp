#include "rays/inside_test.hpp"

#include <limits>

namespace gloam {

bool is_buried(const PosedScene& scene, const Point& point) {
  static const Lattice lattice = make_lattice(8, std::numeric_limits<float>::infinity(), 0.0);
  const Hemisphere hemisphere = make_hemisphere(point, 0);
  std::uint32_t backs = 0;
  for (const Lattice::SampleDirection& sample : lattice.samples) {
    Ray ray;
    hemisphere.make_ray(sample, ray);
    const std::uint32_t blocker = scene.tracer().nearest_blocker(ray);
    if (blocker == no_index)
      return false;
    if (blocker == ground_blocker)
      continue;
    const glm::uvec3 corners = scene.world().blockers[blocker];
    const glm::vec3 apex = scene.positions()[corners.x];
    const glm::vec3 front =
        glm::cross(scene.positions()[corners.y] - apex, scene.positions()[corners.z] - apex);
    backs += glm::dot(front, ray.direction) > 0.0F ? 1 : 0;
  }
  return 2 * backs >= lattice.size();
}

} // namespace gloam
