#pragma once

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vec3.hpp>

#include <limits>

namespace gloam {

/// An axis-aligned box, empty until something is added.
template <typename T>
struct Bounds {
  using Vector = glm::vec<3, T>;

  Vector low{std::numeric_limits<T>::max()};
  Vector high{std::numeric_limits<T>::lowest()};

  void add(const Vector& point) { add(Bounds{point, point}); }
  void add(const Bounds& other) {
    low = glm::min(low, other.low);
    high = glm::max(high, other.high);
  }

  [[nodiscard]] bool empty() const { return low.x > high.x; }
  /// Of an empty box, the origin.
  [[nodiscard]] Vector centre() const { return (low + high) / T{2}; }
  [[nodiscard]] T diagonal() const { return empty() ? T{0} : glm::distance(low, high); }
};

} // namespace gloam
