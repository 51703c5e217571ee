#pragma once

#include <gloam/pose.hpp>

/// The visible error as it is defined: pixel by pixel, sharing nothing with the baker but Embree.
namespace gloam::textbook {

/// An orthographic view.
struct View {
  glm::vec3 centre{0.0F};
  float width = 1.0F;
  glm::vec3 toward_eye{0.0F, 0.0F, 1.0F};
  int pixels = 128; ///< On each side.
};

/// `count` views of a ball, from directions spread evenly over the sphere.
[[nodiscard]] std::vector<View> views_from_all_sides(glm::vec3 centre, float width, int count,
                                                     int pixels);

/// A pixel that shows the front of a triangle.
struct Pixel {
  std::uint32_t index = 0; ///< Row by row, from the top.
  glm::uvec3 corners{};    ///< Counted through all surfaces.
  glm::vec3 barycentric{};
  glm::vec2 truth{}; ///< Two independent estimates.

  [[nodiscard]] float drawn(std::span<const float> values) const {
    return glm::dot(barycentric, {values[corners.x], values[corners.y], values[corners.z]});
  }
};

/// The pixels of each view. Each estimate has `rays` rays, which is a square number.
/// Alpha counts, from the base colour's factor and its nearest texel.
[[nodiscard]] std::vector<std::vector<Pixel>>
trace_pixels(const Character& character, const Pose& pose, std::span<const View> views, int rays);

/// The RMS difference between drawn values and the truth, over any number of views and poses.
/// It sums the product of the differences from the two estimates, so their noise adds nothing.
class PixelError {
public:
  void add(std::span<const Pixel> pixels, std::span<const float> values);
  PixelError& operator+=(const PixelError& other);
  [[nodiscard]] double rms() const;

private:
  double sum_ = 0.0;
  std::size_t count_ = 0;
};

} // namespace gloam::textbook
