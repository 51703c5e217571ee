#pragma once

#include "dice.hpp"

namespace gloam::subdivision {

/// A value on the limit surface, and its derivatives along the patch's coordinates.
template <typename Value>
struct Jet {
  Value value{0.0F};
  Value du{0.0F};
  Value dv{0.0F};
};

/// What one control value adds to a Jet.
struct Tap {
  std::uint32_t control = 0;
  Jet<float> weight;
};

/// The limit surface at some sites, as weighted sums of control values: they hold in every pose.
class Stencils {
public:
  /// Appends a stencil, which is empty if the site has no face.
  void add(std::span<const Patch> patches, const Site& site);
  /// Appends the stencil that gives one control value as it is.
  void add_control(std::uint32_t control);
  void clear();

  [[nodiscard]] std::size_t size() const { return ends_.size() - 1; }
  [[nodiscard]] std::span<const Tap> operator[](std::size_t index) const {
    return {taps_.data() + ends_[index], taps_.data() + ends_[index + 1]};
  }

private:
  std::vector<Tap> taps_;
  std::vector<std::size_t> ends_{0};
  std::vector<int> controls_;  ///< Scratch.
  std::vector<float> weights_; ///< Scratch.
};

/// Sums differences from one control value: a constant then comes out exact, and a small face far
/// from the origin keeps its derivatives.
template <typename Value>
[[nodiscard]] Jet<Value> evaluate(std::span<const Tap> stencil,
                                  const std::vector<Value>& controls) {
  Jet<Value> jet;
  if (stencil.empty())
    return jet;
  const Value base = controls[stencil.front().control];
  for (const auto& [control, weight] : stencil.subspan(1)) {
    const Value offset = controls[control] - base;
    jet.value += weight.value * offset;
    jet.du += weight.du * offset;
    jet.dv += weight.dv * offset;
  }
  jet.value += base;
  return jet;
}

/// Of unit length; `fallback` where the surface is pinched to a line or a point.
[[nodiscard]] glm::vec3 normal_of(const glm::vec3& du, const glm::vec3& dv,
                                  const glm::vec3& fallback);

/// glTF's tangent: the way that u grows, and in w the side on which v falls.
[[nodiscard]] glm::vec4 tangent_of(const glm::vec3& du, const glm::vec3& dv,
                                   const Jet<glm::vec2>& uv, const glm::vec3& normal);

} // namespace gloam::subdivision
