#pragma once

#include "light/light_fit.hpp"
#include "samples/scattering.hpp"

namespace gloam {

inline constexpr std::uint32_t rays_per_transfer = 32;

/// How the diffuse light at a point depends on a distant light: the radiance transfer of Sloan,
/// Kautz and Snyder, 2002. The openness is (visibility - its mean) x cosine / pi in harmonics. The
/// bounce is that under an even sky of radiance 1; its direction is its luminance times the mean
/// direction that it came from. All directions are turned by `rotation`.
[[nodiscard]] LightTerms trace_transfer(const PosedScene& scene, const Albedo& albedo,
                                        const ShadingPoint& point, const glm::mat3& rotation,
                                        double falloff, Random& random);

} // namespace gloam
