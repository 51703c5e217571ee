#pragma once

#include <gloam/character.hpp>
#include <gloam/error.hpp>

#include <memory>
#include <span>

namespace gloam {

/// The share of the light that a primitive stops, at any point of it.
class Opacity {
public:
  /// Nothing, if the primitive stops all light everywhere.
  [[nodiscard]] static std::optional<Opacity> of(const Character& character,
                                                 const Primitive& primitive);

  /// Gives each its maps, decoding an image once. One that cannot be decoded counts as white.
  static void decode_maps(std::span<std::optional<Opacity>> opacities, const WarningCallback& warn);

  enum class Extent : std::uint8_t { none, partial, full };

  /// For each triangle, whether it is sure to stop no light or all of it.
  [[nodiscard]] std::vector<Extent> extents() const;

  /// `barycentric` weighs the triangle's second and third corners.
  [[nodiscard]] float at(std::uint32_t triangle, glm::vec2 barycentric) const;

private:
  struct Map {
    const Material* material = nullptr;
    const Texture* texture = nullptr;
    const Image* image = nullptr;
    std::shared_ptr<const Pixels> pixels;
  };

  Opacity(const Primitive& primitive, const Material& material)
      : primitive_(&primitive), material_(&material) {}

  [[nodiscard]] float sample(const Map& map, int channel, glm::uvec3 corners,
                             glm::vec3 weights) const;

  /// Bounds on a triangle's alpha, read from up to `budget` texels, which it counts down.
  [[nodiscard]] glm::vec2 alpha_range(glm::uvec3 corners, double& budget) const;

  const Primitive* primitive_;
  const Material* material_;
  Map alpha_;
  Map transmission_;
};

} // namespace gloam
