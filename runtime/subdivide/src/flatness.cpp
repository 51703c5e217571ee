// Where a surface has the second derivatives Puu, Puv and Pvv, a cell of du by dv that is cut along
// its better diagonal strays from it by
//
//     max(|Puu| du^2 + |Pvv| dv^2, 2 |Puv| du dv) / 8.
//
// The derivatives are estimated from the points and normals of the surface at a face's corners, the
// middles of its sides and its centre.

#include "flatness.hpp"

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::subdivision {
namespace {

constexpr int most_rate = 64;
constexpr int most_hidden_rate = 8;
constexpr float hidden_slack = 4.0F;  // Times the tolerance: only the shadow shows.
constexpr float safety = 1.15F;       // The derivatives peak between the probes.
constexpr float stitching = 0.3F;     // Between unlike rates, not every diagonal is the better one.
constexpr float finest_relief = 2.0F; // Pixels along an edge; bump shading shows what is finer.
constexpr float least_lean = 0.02F;   // The sine by which a face must lean away, to be dropped.
constexpr float displaced_lean = 0.5F; // Likewise, where displacement may tilt it back into sight.

/// In the camera's space.
struct Probe {
  glm::vec3 position;
  glm::vec3 normal;
  glm::vec3 along_border{0.0F}; ///< The derivative, in the middle of an edge that has one face.
};

/// The second derivative along a line across a face, with the face as the unit of length.
struct Bend {
  float mean = 0.0F;
  float most = 0.0F; ///< At one end, since it is linear along a cubic.

  /// At the middle of the worst cell. An S has no mean, and still strays from its chord.
  [[nodiscard]] float at(float rate) const {
    return glm::mix(mean, most, std::max(0.2F, 1.0F - 1.0F / rate));
  }
};

Bend worst_of(std::initializer_list<Bend> bends) {
  return {std::ranges::max(bends, {}, &Bend::mean).mean,
          std::ranges::max(bends, {}, &Bend::most).most};
}

struct Bends {
  Bend u{};
  Bend v{};
  float twist = 0.0F;
  float peak = 0.0F; ///< See SmoothModel::peaks.

  [[nodiscard]] float error_at(const glm::vec2& rate) const {
    const float arch = u.at(rate.x) / (rate.x * rate.x) + v.at(rate.y) / (rate.y * rate.y);
    const float closer = std::max(rate.x, rate.y) / 2.0F; // Than the probes, to a corner.
    const float growth = peak > 0.0F && closer > 1.0F ? std::pow(closer, peak) : 1.0F;
    const float warp = 2.0F * twist / (rate.x * rate.y);
    return growth * (std::max(arch, warp) + stitching * std::min(arch, warp)) / 8.0F;
  }
};

/// The probes of one face: around its rim a corner, the middle of a side, the next corner and so
/// on; and last its centre.
using FaceProbes = std::span<const Probe>;

/// The larger second derivative at the ends of the cubic that is square to both normals.
float bend_between(const Probe& from, const Probe& to) {
  const glm::vec3 chord = to.position - from.position;
  const float start = glm::dot(from.normal, chord), end = glm::dot(to.normal, chord);
  return 2.0F * std::max(std::abs(2.0F * start + end), std::abs(start + 2.0F * end));
}

/// Normals alone would miss a line that curves within the surface, such as a flat disc's rim.
Bend bend_through(const Probe& from, const Probe& middle, const Probe& to) {
  const glm::vec3 chord = to.position - from.position;
  const float length = glm::length(chord);
  const auto across = [&](const glm::vec3& vector) {
    return glm::length(length > 0.0F ? glm::cross(vector, chord / length) : vector);
  };
  const float mean =
      4.0F * across((from.position - middle.position) + (to.position - middle.position));
  // A cubic's derivative at its middle differs from its chord by 1/24 of its third derivative.
  return {mean, std::max({mean + 12.0F * across(middle.along_border),
                          4.0F * bend_between(from, middle), 4.0F * bend_between(middle, to)})};
}

Bends bends_of_quad(FaceProbes probes) {
  const Probe& centre = probes.back();
  const auto bend = [&](int from, int middle, int to) {
    return bend_through(probes[from], probes[middle], probes[to]);
  };
  // 6 5 4
  // 7 8 3
  // 0 1 2
  Bends bends{.u = worst_of({bend(0, 1, 2), bend(7, 8, 3), bend(6, 5, 4)}),
              .v = worst_of({bend(0, 7, 6), bend(1, 8, 5), bend(2, 3, 4)})};
  for (std::size_t corner = 0; corner < 8; corner += 2) {
    const glm::vec3 twist = 4.0F * ((probes[corner].position - probes[(corner + 7) % 8].position) -
                                    (probes[corner + 1].position - centre.position));
    bends.twist = std::max({bends.twist, std::abs(glm::dot(twist, centre.normal)),
                            std::abs(glm::dot(twist, probes[corner].normal))});
  }
  return bends;
}

/// Any other face has one rate, and takes its worst bend in both directions.
Bends bends_of_polygon(FaceProbes probes) {
  const std::size_t rim = probes.size() - 1;
  float bend = 0.0F;
  for (std::size_t corner = 0; corner < rim; corner += 2)
    bend = std::max(
        {bend, bend_through(probes[corner], probes[corner + 1], probes[(corner + 2) % rim]).most,
         4.0F * bend_between(probes[corner + 1], probes.back()),
         2.0F * bend_between(probes[corner], probes.back())});
  return {.u = {bend, bend}, .v = {bend, bend}};
}

/// Raises the rate of the direction that strays more, until the error is allowed.
glm::ivec2 rate_for(const Bends& bends, float allowed, int most) {
  // Either rate lessens the twist.
  const glm::vec2 strays = glm::vec2(bends.u.most, bends.v.most) + bends.twist / 4.0F;
  glm::ivec2 rate(1);
  while (bends.error_at(rate) > allowed && rate != glm::ivec2(most)) {
    const bool u_is_worse = strays.x * rate.y * rate.y >= strays.y * rate.x * rate.x;
    ++(rate.y == most || (rate.x < most && u_is_worse) ? rate.x : rate.y);
  }
  return rate;
}

int rate_for(const Relief& relief, float allowed, float pixels_across, int most) {
  if (relief.range <= allowed)
    return 1;
  const float rate = std::min({static_cast<float>(most), std::sqrt(relief.bend / (2.0F * allowed)),
                               relief.texels, pixels_across / finest_relief});
  return static_cast<int>(std::ceil(rate));
}

class Lens {
public:
  explicit Lens(const TessellationView& view) {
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

  [[nodiscard]] bool is_off_screen(FaceProbes probes, float margin) const {
    return std::ranges::any_of(sides_, [&](const glm::vec3& outward) {
      return std::ranges::all_of(
          probes, [&](const Probe& probe) { return glm::dot(probe.position, outward) > margin; });
    });
  }

private:
  std::vector<glm::vec3> sides_; ///< The outward normals of the frustum.
  float pixel_ = 0.0F;
};

/// Between probes the normal may swing toward the eye, the more so the more they differ, and where
/// the surface bends in an S: then both lean the same way along the chord.
bool faces_away(FaceProbes probes, float lean) {
  const auto away_of = [](const Probe& probe) {
    return glm::dot(probe.normal, probe.position) / glm::length(probe.position);
  };
  const auto is_away_between = [&](const Probe& from, const Probe& to) {
    const glm::vec3 chord = to.position - from.position;
    const float swing = 0.75F * std::abs(glm::dot(from.normal + to.normal, chord)) / length(chord);
    return std::min(away_of(from), away_of(to)) >
           lean + swing + 0.15F * glm::distance(from.normal, to.normal);
  };
  const std::size_t rim = probes.size() - 1;
  for (std::size_t index = 0; index < rim; ++index)
    if (!is_away_between(probes[index], probes.back()) ||
        !is_away_between(probes[index], probes[(index + 1) % rim]))
      return false;
  return true;
}

std::vector<Probe> probe_surface(const SmoothModel& model, const PosedCage& posed,
                                 const TessellationView& view) {
  std::vector<glm::vec4> points(posed.points.size());
  std::ranges::transform(posed.points, points.begin(), [&](const glm::vec4& point) {
    return glm::vec4(view.camera * glm::dvec4(glm::vec3(point), 1.0));
  });
  std::vector<Probe> probes(model.probes.size());
  for (std::size_t index = 0; index < probes.size(); ++index) {
    const auto jet = evaluate(model.probes[index], points);
    probes[index] = {jet.value, normal_of(jet.du, posed.is_mirrored ? -jet.dv : jet.dv, {})};
  }
  for (const auto& [index, way] : model.borders) {
    const auto jet = evaluate(model.probes[index], points);
    probes[index].along_border = way.x * jet.du + way.y * jet.dv;
  }
  return probes;
}

struct Verdict {
  bool is_seen = false;
  glm::ivec2 rate{0};
};

Verdict judge(const SmoothModel& model, std::size_t face, FaceProbes probes, const Lens& lens,
              const TessellationView& view) {
  const Relief& relief = model.reliefs[face];
  const bool has_two_rates = is_quad(model.cage.shapes[face]);
  Bends bends = has_two_rates ? bends_of_quad(probes) : bends_of_polygon(probes);
  bends.peak = model.peaks[face];
  const float margin = bends.error_at(glm::vec2(1.0F)) + relief.reach;
  const bool is_seen = !lens.is_off_screen(probes, margin) &&
                       (model.finishes[model.cage.faces[face].primitive].double_sided ||
                        !faces_away(probes, relief.range > 0.0F ? displaced_lean : least_lean));
  if (!is_seen && !view.shadows)
    return {};

  const auto depth_of = [](const Probe& probe) { return -probe.position.z; };
  const float pixel = is_seen ? lens.pixel_at(depth_of(std::ranges::min(probes, {}, depth_of)))
                              : lens.pixel_at(hidden_slack * glm::length(probes.back().position));
  const float allowed = pixel * view.tolerance / safety;
  const int most = is_seen ? most_rate : most_hidden_rate;
  const float across = 2.0F * glm::distance(probes.front().position, probes.back().position);
  // The relief, if there is one, has a share of the tolerance.
  const float for_relief = std::min(relief.range, allowed / 2.0F);
  const glm::ivec2 rate = glm::max(rate_for(bends, allowed - for_relief, most),
                                   rate_for(relief, for_relief, across / pixel, most));
  return {is_seen, has_two_rates ? rate : glm::ivec2(std::max(rate.x, rate.y))};
}

} // namespace

Plan plan_tessellation(const SmoothModel& model, const PosedCage& posed,
                       const TessellationView& view) {
  const Cage& cage = model.cage;
  const Lens lens(view);
  const std::vector<Probe> all_probes = probe_surface(model, posed, view);
  Plan plan{uniform_rates(cage, 1), std::vector<bool>(cage.faces.size())};
  std::vector<Probe> probes;
  for (std::size_t face = 0; face < cage.faces.size(); ++face) {
    probes.clear();
    for (const Corner& corner : cage.corners_of(face)) {
      probes.push_back(all_probes[corner.point]);
      probes.push_back(all_probes[model.edge_probe(corner.edge)]);
    }
    probes.push_back(all_probes[model.face_probe(face)]);

    const auto [is_seen, rate] = judge(model, face, probes, lens, view);
    plan.is_seen[face] = is_seen;
    plan.rates.faces[face] = rate;
    // An edge takes the finer rate of the faces that share it, and so both cut it alike.
    for (int side = 0; const Corner& corner : cage.corners_of(face))
      plan.rates.edges[corner.edge] = std::max(plan.rates.edges[corner.edge], rate[side++ % 2]);
  }
  return plan;
}

} // namespace gloam::subdivision
