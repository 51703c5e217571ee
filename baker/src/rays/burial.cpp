#include "rays/burial.hpp"

#include <algorithm>
#include <array>
#include <limits>

namespace gloam {

bool is_buried(const Stage& stage, const Point& point) {
  static const Lattice lattice = make_lattice(8, std::numeric_limits<float>::infinity(), 0.0);
  const Site site = make_site(point, 0);
  std::array<Ray, 8> rays;
  std::ranges::transform(lattice.spokes, rays.begin(),
                         [&](auto& spoke) { return site.ray(spoke); });
  const std::vector<std::uint32_t> blockers = stage.tracer().find_blockers(rays);

  std::size_t backs = 0;
  for (std::size_t ray = 0; ray < rays.size(); ++ray) {
    if (blockers[ray] == no_index)
      return false;
    if (blockers[ray] == ground_blocker)
      continue;
    const glm::uvec3 corners = stage.world().blockers[blockers[ray]];
    const glm::vec3 apex = stage.positions()[corners.x];
    const glm::vec3 front =
        glm::cross(stage.positions()[corners.y] - apex, stage.positions()[corners.z] - apex);
    backs += glm::dot(front, rays[ray].direction) > 0.0F ? 1 : 0;
  }
  return 2 * backs >= rays.size();
}

} // namespace gloam
