#pragma once

#include "tessellation.hpp"

namespace gloam::subdivision {

/// A value on the limit surface, and its derivatives along the patch's coordinates.
template <typename Value>
struct LimitValue {
  Value value{0.0F};
  Value du{0.0F};
  Value dv{0.0F};
};

/// The weights of one control value.
struct StencilEntry {
  std::uint32_t control = 0;
  LimitValue<float> weight;
};

/// The limit surface at some points, as weighted sums of control values. They hold in every pose.
class Stencils {
public:
  /// Appends a stencil, which is empty if `coord` has no face.
  void add(std::span<const Patch> patches, const PatchCoord& coord);
  /// Appends the stencil that gives one control value as it is.
  void add_control(std::uint32_t control);
  void clear();

  [[nodiscard]] std::size_t size() const { return ends_.size() - 1; }
  [[nodiscard]] std::span<const StencilEntry> operator[](std::size_t index) const {
    return {entries_.data() + ends_[index], entries_.data() + ends_[index + 1]};
  }

private:
  std::vector<StencilEntry> entries_;
  std::vector<std::size_t> ends_{0};
  std::vector<int> controls_;  ///< Scratch.
  std::vector<float> weights_; ///< Scratch.
};

/// Sums differences from one control value: a constant then comes out exact, and a small face far
/// from the origin keeps its derivatives.
template <typename Value>
[[nodiscard]] LimitValue<Value> evaluate(std::span<const StencilEntry> stencil,
                                         const std::vector<Value>& controls) {
  LimitValue<Value> limit;
  if (stencil.empty())
    return limit;
  const Value base = controls[stencil.front().control];
  for (const auto& [control, weight] : stencil.subspan(1)) {
    const Value offset = controls[control] - base;
    limit.value += weight.value * offset;
    limit.du += weight.du * offset;
    limit.dv += weight.dv * offset;
  }
  limit.value += base;
  return limit;
}

/// Of unit length; `fallback` where the surface is pinched to a line or a point.
[[nodiscard]] glm::vec3 normal_of(const glm::vec3& du, const glm::vec3& dv,
                                  const glm::vec3& fallback);

/// glTF's tangent: the direction of increasing u, and the bitangent's sign in w.
[[nodiscard]] glm::vec4 tangent_of(const glm::vec3& du, const glm::vec3& dv,
                                   const LimitValue<glm::vec2>& uv, const glm::vec3& normal);

} // namespace gloam::subdivision
