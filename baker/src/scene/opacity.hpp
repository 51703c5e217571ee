#pragma once

#include <gloam/character.hpp>
#include <gloam/error.hpp>

#include <memory>
#include <span>

namespace gloam {

/// The fraction of light that a primitive blocks at each point, from its alpha and transmission.
class Opacity {
public:
  /// Returns nullopt if the primitive is fully opaque.
  [[nodiscard]] static std::optional<Opacity> of(const Character& character,
                                                 const Primitive& primitive);

  /// Decodes the textures of all `opacities`, each image once. An undecodable image counts as
  /// white.
  static void decode_maps(std::span<std::optional<Opacity>> opacities, const WarningCallback& warn);

  enum class Extent : std::uint8_t { none, partial, full };

  /// Conservatively classifies each triangle as fully transparent, fully opaque or neither.
  [[nodiscard]] std::vector<Extent> extents() const;

  /// `barycentric` holds the weights of the triangle's second and third corners.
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

  /// Bounds on a triangle's alpha. Reads at most `budget` texels and subtracts those read.
  [[nodiscard]] glm::vec2 alpha_range(glm::uvec3 corners, double& budget) const;

  const Primitive* primitive_;
  const Material* material_;
  Map alpha_;
  Map transmission_;
};

} // namespace gloam
