#pragma once

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/mat4x4.hpp>

#include <limits>

namespace gloam::render {

struct Box {
  glm::dvec3 least{std::numeric_limits<double>::max()};
  glm::dvec3 most{std::numeric_limits<double>::lowest()};

  [[nodiscard]] bool empty() const { return least.x > most.x; }
  [[nodiscard]] glm::dvec3 center() const {
    return empty() ? glm::dvec3(0.0) : (least + most) / 2.0;
  }

  /// Of the sphere around it; 1 if it has no size.
  [[nodiscard]] double radius() const {
    return empty() || least == most ? 1.0 : glm::distance(least, most) / 2.0;
  }

  void add(const glm::dvec3& point) {
    least = glm::min(least, point);
    most = glm::max(most, point);
  }

  void add(const Box& box, const glm::dmat4& matrix = glm::dmat4(1.0)) {
    for (int corner = 0; corner < 8 && !box.empty(); ++corner) {
      const glm::bvec3 high((corner & 1) != 0, (corner & 2) != 0, (corner & 4) != 0);
      add(glm::dvec3(matrix * glm::dvec4(glm::mix(box.least, box.most, high), 1.0)));
    }
  }
};

} // namespace gloam::render
