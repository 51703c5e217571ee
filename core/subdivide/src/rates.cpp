// Chooses tessellation rates from a screen-space error estimate. Where a surface has the second
// derivatives Puu, Puv and Pvv, a cell of du by dv that is split along its better diagonal deviates
// from it by
//
//     max(|Puu| du^2 + |Pvv| dv^2, 2 |Puv| du dv) / 8.
//
// The derivatives are estimated from the points and normals of the surface at a face's corners, the
// middles of its sides and its centre.

#include "rates.hpp"

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::subdivision {
namespace {

constexpr int max_rate = 64;
constexpr int max_hidden_rate = 8;
constexpr float hidden_slack = 4.0F;       // Times the tolerance: only the shadow shows.
constexpr float safety = 1.15F;            // The derivatives peak between the samples.
constexpr float stitching = 0.3F;          // Transitions between rates may use the worse diagonal.
constexpr float min_displaced_edge = 2.0F; // Pixels; bump shading shows what is finer.
constexpr float cull_margin = 0.02F; // Sine of the angle past edge-on at which a face is culled.
constexpr float displaced_cull_margin = 0.5F; // The same where displacement may tilt it into view.

/// In the camera's space.
struct SurfaceSample {
  glm::vec3 position;
  glm::vec3 normal;
  glm::vec3 along_border{0.0F}; ///< The derivative, in the middle of an edge that has one face.
};

/// The second derivative along a line across a face, with the face as the unit of length.
struct SecondDerivative {
  float mean = 0.0F;
  float maximum = 0.0F; ///< At one end, since it is linear along a cubic.

  /// At the middle of the worst cell. An S-curve has mean 0, but still deviates from its chord.
  [[nodiscard]] float at(float rate) const {
    return glm::mix(mean, maximum, std::max(0.2F, 1.0F - 1.0F / rate));
  }
};

SecondDerivative worst_of(std::initializer_list<SecondDerivative> derivatives) {
  return {std::ranges::max(derivatives, {}, &SecondDerivative::mean).mean,
          std::ranges::max(derivatives, {}, &SecondDerivative::maximum).maximum};
}

struct FaceDerivatives {
  SecondDerivative u{};
  SecondDerivative v{};
  float twist = 0.0F;
  float curvature_exponent = 0.0F; ///< See LimitSurface::curvature_exponents.

  [[nodiscard]] float error_at(const glm::vec2& rate) const {
    const float bending = u.at(rate.x) / (rate.x * rate.x) + v.at(rate.y) / (rate.y * rate.y);
    // How many times nearer to a corner the cells are than the samples.
    const float closer = std::max(rate.x, rate.y) / 2.0F;
    const float growth =
        curvature_exponent > 0.0F && closer > 1.0F ? std::pow(closer, curvature_exponent) : 1.0F;
    const float twisting = 2.0F * twist / (rate.x * rate.y);
    return growth * (std::max(bending, twisting) + stitching * std::min(bending, twisting)) / 8.0F;
  }
};

/// The samples of one face: corners and edge midpoints alternating around its boundary, and then
/// its centre.
using FaceSamples = std::span<const SurfaceSample>;

/// The larger second derivative at the ends of the cubic that is perpendicular to both normals.
float hermite_derivative(const SurfaceSample& from, const SurfaceSample& to) {
  const glm::vec3 chord = to.position - from.position;
  const float start = glm::dot(from.normal, chord), end = glm::dot(to.normal, chord);
  return 2.0F * std::max(std::abs(2.0F * start + end), std::abs(start + 2.0F * end));
}

/// Normals alone would miss a line that curves within the surface, such as a flat disc's boundary.
SecondDerivative derivative_through(const SurfaceSample& from, const SurfaceSample& middle,
                                    const SurfaceSample& to) {
  const glm::vec3 chord = to.position - from.position;
  const float length = glm::length(chord);
  const auto across = [&](const glm::vec3& vector) {
    return glm::length(length > 0.0F ? glm::cross(vector, chord / length) : vector);
  };
  const float mean =
      4.0F * across((from.position - middle.position) + (to.position - middle.position));
  // A cubic's derivative at its middle differs from its chord by 1/24 of its third derivative.
  return {mean, std::max({mean + 12.0F * across(middle.along_border),
                          4.0F * hermite_derivative(from, middle),
                          4.0F * hermite_derivative(middle, to)})};
}

FaceDerivatives quad_derivatives(FaceSamples samples) {
  const SurfaceSample& centre = samples.back();
  const auto second_derivative = [&](int from, int middle, int to) {
    return derivative_through(samples[from], samples[middle], samples[to]);
  };
  // 6 5 4
  // 7 8 3
  // 0 1 2
  FaceDerivatives derivatives{.u = worst_of({second_derivative(0, 1, 2), second_derivative(7, 8, 3),
                                             second_derivative(6, 5, 4)}),
                              .v = worst_of({second_derivative(0, 7, 6), second_derivative(1, 8, 5),
                                             second_derivative(2, 3, 4)})};
  for (std::size_t corner = 0; corner < 8; corner += 2) {
    const glm::vec3 twist =
        4.0F * ((samples[corner].position - samples[(corner + 7) % 8].position) -
                (samples[corner + 1].position - centre.position));
    derivatives.twist = std::max({derivatives.twist, std::abs(glm::dot(twist, centre.normal)),
                                  std::abs(glm::dot(twist, samples[corner].normal))});
  }
  return derivatives;
}

/// Any other face has one rate, and uses its largest second derivative in both directions.
FaceDerivatives polygon_derivatives(FaceSamples samples) {
  const std::size_t boundary = samples.size() - 1;
  float second_derivative = 0.0F;
  for (std::size_t corner = 0; corner < boundary; corner += 2)
    second_derivative = std::max(
        {second_derivative,
         derivative_through(samples[corner], samples[corner + 1], samples[(corner + 2) % boundary])
             .maximum,
         4.0F * hermite_derivative(samples[corner + 1], samples.back()),
         2.0F * hermite_derivative(samples[corner], samples.back())});
  return {.u = {second_derivative, second_derivative}, .v = {second_derivative, second_derivative}};
}

/// Raises the rate of the direction with the larger error, until the error is within `allowed`.
glm::ivec2 rate_for(const FaceDerivatives& derivatives, float allowed, int maximum) {
  // Either rate reduces the twist error.
  const glm::vec2 errors =
      glm::vec2(derivatives.u.maximum, derivatives.v.maximum) + derivatives.twist / 4.0F;
  glm::ivec2 rate(1);
  while (derivatives.error_at(rate) > allowed && rate != glm::ivec2(maximum)) {
    const bool u_is_worse = errors.x * rate.y * rate.y >= errors.y * rate.x * rate.x;
    ++(rate.y == maximum || (rate.x < maximum && u_is_worse) ? rate.x : rate.y);
  }
  return rate;
}

int rate_for(const DisplacementBounds& displaced, float allowed, float pixels_across, int maximum) {
  if (displaced.range <= allowed)
    return 1;
  const float rate = std::min({static_cast<float>(maximum),
                               std::sqrt(displaced.second_derivative / (2.0F * allowed)),
                               displaced.texels, pixels_across / min_displaced_edge});
  return static_cast<int>(std::ceil(rate));
}

class Frustum {
public:
  explicit Frustum(const TessellationView& view) {
    const auto up = static_cast<float>(std::tan(glm::radians(view.field_of_view) / 2.0));
    const float across = up * view.size.x / view.size.y;
    for (const float sign : {-1.0F, 1.0F}) {
      sides_.push_back(glm::normalize(glm::vec3(sign, 0.0F, across)));
      sides_.push_back(glm::normalize(glm::vec3(0.0F, sign, up)));
    }
    // Perspective stretches what is in the corners of the picture, by 1 / cosine.
    pixel_ = 2.0F * up / view.size.y / glm::length(glm::vec3(across, up, 1.0F));
  }

  /// The least size of a pixel at a depth.
  [[nodiscard]] float pixel_at(float depth) const { return pixel_ * std::max(depth, 0.0F); }

  [[nodiscard]] bool is_off_screen(FaceSamples samples, float margin) const {
    return std::ranges::any_of(sides_, [&](const glm::vec3& outward) {
      return std::ranges::all_of(samples, [&](const SurfaceSample& sample) {
        return glm::dot(sample.position, outward) > margin;
      });
    });
  }

private:
  std::vector<glm::vec3> sides_; ///< The outward normals of the frustum.
  float pixel_ = 0.0F;
};

/// A conservative back-face test. Between samples the normal may turn toward the eye: by more if
/// their normals differ, and on an S-curve, where both tilt the same way along the chord.
bool faces_away(FaceSamples samples, float margin) {
  const auto away_of = [](const SurfaceSample& sample) {
    return glm::dot(sample.normal, sample.position) / glm::length(sample.position);
  };
  const auto is_away_between = [&](const SurfaceSample& from, const SurfaceSample& to) {
    const glm::vec3 chord = to.position - from.position;
    const float swing = 0.75F * std::abs(glm::dot(from.normal + to.normal, chord)) / length(chord);
    return std::min(away_of(from), away_of(to)) >
           margin + swing + 0.15F * glm::distance(from.normal, to.normal);
  };
  const std::size_t boundary = samples.size() - 1;
  for (std::size_t index = 0; index < boundary; ++index)
    if (!is_away_between(samples[index], samples.back()) ||
        !is_away_between(samples[index], samples[(index + 1) % boundary]))
      return false;
  return true;
}

std::vector<SurfaceSample> sample_surface(const LimitSurface& model, const PosedCage& posed,
                                          const TessellationView& view) {
  std::vector<glm::vec4> points(posed.points.size());
  std::ranges::transform(posed.points, points.begin(), [&](const glm::vec4& point) {
    return glm::vec4(view.camera * glm::dvec4(glm::vec3(point), 1.0));
  });
  std::vector<SurfaceSample> samples(model.samples.size());
  for (std::size_t index = 0; index < samples.size(); ++index) {
    const auto limit = evaluate(model.samples[index], points);
    samples[index] = {limit.value,
                      normal_of(limit.du, posed.is_mirrored ? -limit.dv : limit.dv, {})};
  }
  for (const auto& [index, way] : model.borders) {
    const auto limit = evaluate(model.samples[index], points);
    samples[index].along_border = way.x * limit.du + way.y * limit.dv;
  }
  return samples;
}

struct FacePlan {
  bool is_visible = false;
  glm::ivec2 rate{0};
};

FacePlan plan_face(const LimitSurface& model, std::size_t face, FaceSamples samples,
                   const Frustum& frustum, const TessellationView& view) {
  const DisplacementBounds& displaced = model.displacement_bounds[face];
  const bool has_two_rates = is_quad(model.cage.vertex_patches[face]);
  FaceDerivatives derivatives =
      has_two_rates ? quad_derivatives(samples) : polygon_derivatives(samples);
  derivatives.curvature_exponent = model.curvature_exponents[face];
  const float margin = derivatives.error_at(glm::vec2(1.0F)) + displaced.max_offset;
  const bool is_visible =
      !frustum.is_off_screen(samples, margin) &&
      (model.materials[model.cage.faces[face].primitive].double_sided ||
       !faces_away(samples, displaced.range > 0.0F ? displaced_cull_margin : cull_margin));
  if (!is_visible && !view.shadows)
    return {};

  const auto depth_of = [](const SurfaceSample& sample) { return -sample.position.z; };
  const float pixel = is_visible
                          ? frustum.pixel_at(depth_of(std::ranges::min(samples, {}, depth_of)))
                          : frustum.pixel_at(hidden_slack * glm::length(samples.back().position));
  const float allowed = pixel * view.tolerance / safety;
  const int maximum = is_visible ? max_rate : max_hidden_rate;
  const float across = 2.0F * glm::distance(samples.front().position, samples.back().position);
  // Displacement, if there is any, takes up to half of the tolerance.
  const float displacement_tolerance = std::min(displaced.range, allowed / 2.0F);
  const glm::ivec2 rate =
      glm::max(rate_for(derivatives, allowed - displacement_tolerance, maximum),
               rate_for(displaced, displacement_tolerance, across / pixel, maximum));
  return {is_visible, has_two_rates ? rate : glm::ivec2(std::max(rate.x, rate.y))};
}

} // namespace

Plan plan_tessellation(const LimitSurface& model, const PosedCage& posed,
                       const TessellationView& view) {
  const Cage& cage = model.cage;
  const Frustum frustum(view);
  const std::vector<SurfaceSample> all_samples = sample_surface(model, posed, view);
  Plan plan{uniform_rates(cage, 1), std::vector<bool>(cage.faces.size())};
  std::vector<SurfaceSample> samples;
  for (std::size_t face = 0; face < cage.faces.size(); ++face) {
    samples.clear();
    for (const Corner& corner : cage.corners_of(face)) {
      samples.push_back(all_samples[corner.point]);
      samples.push_back(all_samples[model.edge_sample(corner.edge)]);
    }
    samples.push_back(all_samples[model.face_sample(face)]);

    const auto [is_visible, rate] = plan_face(model, face, samples, frustum, view);
    plan.is_visible[face] = is_visible;
    plan.rates.faces[face] = rate;
    // An edge takes the higher rate of the faces that share it, so that they meet without cracks.
    for (int side = 0; const Corner& corner : cage.corners_of(face))
      plan.rates.edges[corner.edge] = std::max(plan.rates.edges[corner.edge], rate[side++ % 2]);
  }
  return plan;
}

} // namespace gloam::subdivision
