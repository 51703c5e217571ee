#include "rays/burial.hpp"

#include <limits>

namespace gloam {

bool is_buried(const Stage& stage, const Point& point) {
  static const Lattice lattice = make_lattice(8, std::numeric_limits<float>::infinity(), 0.0);
  const Site site = make_site(point, 0);
  std::uint32_t backs = 0;
  for (const Lattice::Spoke& spoke : lattice.spokes) {
    Ray ray;
    site.aim(spoke, ray);
    const std::uint32_t blocker = stage.tracer().nearest_blocker(ray);
    if (blocker == no_index)
      return false;
    if (blocker == ground_blocker)
      continue;
    const glm::uvec3 corners = stage.world().blockers[blocker];
    const glm::vec3 apex = stage.positions()[corners.x];
    const glm::vec3 front =
        glm::cross(stage.positions()[corners.y] - apex, stage.positions()[corners.z] - apex);
    backs += glm::dot(front, ray.direction) > 0.0F ? 1 : 0;
  }
  return 2 * backs >= lattice.size();
}

} // namespace gloam
