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
  static void decode_maps(std::span<Opacity> opacities, const WarningCallback& warn);

  /// `barycentric` weighs the triangle's second and third corners.
  [[nodiscard]] float at(std::uint32_t triangle, glm::vec2 barycentric) const;

private:
  struct Map {
    const Texture* texture = nullptr;
    const Image* image = nullptr;
    std::shared_ptr<const Pixels> pixels;
  };

  Opacity(const Primitive& primitive, const Material& material)
      : primitive_(&primitive), material_(&material) {}

  [[nodiscard]] float sample(const Map& map, int channel, glm::uvec3 corners,
                             glm::vec3 weights) const;

  const Primitive* primitive_;
  const Material* material_;
  Map alpha_;
  Map transmission_;
};

} // namespace gloam
