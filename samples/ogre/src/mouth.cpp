#include "anatomy.hpp"

namespace gloam::ogre {
namespace {

/// How far a ring stands from the line where the lips meet: away from the other lip, and forward.
struct LipOffset {
  double away, forward;
};

struct LipRing {
  LipOffset upper, corner, lower;
  double lip; ///< How much it moves as a lip.
  PaintMasks masks{};
};

// From the face, over the lips and in. The lips overlap a little, so that no light gets through.
constexpr auto lip_rings = std::to_array<LipRing>({
    {{0.028, -0.001}, {0.017, 0.007}, {0.044, 0.004}, 0.55},
    {{0.015, 0.005}, {0.010, 0.004}, {0.033, 0.028}, 0.9, {.flush = 0.35}},
    {{0.003, 0.006}, {0.004, -0.003}, {0.008, 0.034}, 1, {.flush = 0.9}},
    {{-0.003, -0.004}, {0.000, -0.010}, {-0.004, 0.014}, 1, {.flush = 1, .wet = 0.3}},
    {{-0.001, -0.015}, {0.000, -0.018}, {-0.002, -0.012}, 1, {.flush = 1, .wet = 1}},
    {{0.030, -0.020}, {0.008, -0.028}, {0.036, -0.010}, 0.5, {.flush = 1, .wet = 1}},
});

/// A slice of the cavity behind the lips.
struct CavityRing {
  double z, half_width, top, bottom;
};

constexpr auto cavity_rings = std::to_array<CavityRing>({
    {0.110, 0.140, 1.695, 1.580},
    {0.030, 0.115, 1.700, 1.585},
    {-0.030, 0.050, 1.670, 1.610},
});

/// The upper teeth go with the skull, the lower with the jaw.
struct Arch {
  double gum_y;
  double bite;  ///< The way that the teeth point: -1 is down.
  double front; ///< The z of the front teeth.
  double jaw;
  std::array<double, 5> lengths; ///< From the middle outward; 0 leaves room for a tusk.
};

constexpr std::array<Arch, 2> arches{{
    {1.652, -1, 0.194, 0, {0.040, 0.036, 0.042, 0.032, 0.029}},
    {1.606, 1, 0.210, 1, {0.033, 0.035, 0, 0.029, 0.026}},
}};

/// The gum's crest, from -1 at the back on the right to 1 on the left.
Point along_arch(const Arch& arch, double along) {
  const double angle = 1.45 * along;
  return {0.102 * std::sin(angle), arch.gum_y + 0.012 * along * along,
          arch.front - 0.120 * (1 - std::cos(angle))};
}

Vertex lip_vertex(const LipRing& ring, double angle) {
  const double along = std::cos(angle), height = std::sin(angle);
  const LipOffset& lip = height > 0 ? ring.upper : ring.lower;
  const double fullness = ramp(0, 0.75, std::abs(height));
  const Point outward = glm::normalize(Point(0.8 * along, 0, 1));
  const Point sideways(outward.z, 0, -outward.x);
  Vertex vertex = bound_to(
      head, lip_line(along) + glm::mix(ring.corner.forward, lip.forward, fullness) * outward +
                ring.corner.away * along * sideways +
                lip.away * std::copysign(fullness, height) * y_axis);
  vertex.jaw = ramp(0.8, -0.8, height);
  vertex.lip = ring.lip * height;
  vertex.masks = ring.masks;
  return vertex;
}

Vertex cavity_vertex(const CavityRing& ring, double angle) {
  const glm::dvec2 unit = squircle(angle, 2.8);
  Vertex vertex =
      bound_to(head, {ring.half_width * unit.x, glm::mix(ring.bottom, ring.top, (unit.y + 1) / 2),
                      ring.z + 0.25 * ring.half_width * (1 - 2 * unit.x * unit.x)});
  vertex.jaw = ramp(0.8, -0.8, unit.y);
  vertex.masks = {.flush = 1, .wet = 1};
  return vertex;
}

/// Sets how far the vertices from `first` on follow the jaw.
void set_jaw_weight(QuadMesh& shape, std::size_t first, double jaw) {
  for (std::size_t index = first; index < shape.vertices.size(); ++index)
    shape.vertices[index].jaw = jaw;
}

void add_tooth(QuadMesh& teeth, const Arch& arch, std::size_t place, int side) {
  const double along = (place + 0.5) / 5.3;
  const Point root = along_arch(arch, along);
  const Point tip = root + arch.bite * arch.lengths[place] * y_axis;
  const bool is_canine = place == 2;
  const double width = 0.0158, depth = place > 2 ? 0.013 : 0.009;
  const QuadGrid& tooth = teeth.extrude(8, {side,
                                            along_arch(arch, along + 0.01) - root,
                                            4,
                                            {{root, 0.8 * width, depth},
                                             {glm::mix(root, tip, 0.55), 1.05 * width, 1.1 * depth},
                                             {tip, (is_canine ? 0.45 : 1) * width, 0.6 * depth}}});
  teeth.cap(tooth.rows.back(), 2, x_axis, 0.001);
}

} // namespace

void add_mouth(QuadMesh& body, const Loop& boundary) {
  constexpr double first_angle = -2 * pi * 13 / 28; // The loop begins at its lower corner.
  const auto add_rings = [&](const Loop& first, const auto& rings, auto vertex_of) {
    QuadGrid& grid = body.tube(first);
    for (const auto& ring : rings)
      grid.rows.push_back(body.ring(boundary.size(), [&](double around) {
        return vertex_of(ring, first_angle + 2 * pi * around);
      }));
    return grid.rows.back();
  };
  const Loop behind_lips = add_rings(boundary, lip_rings, lip_vertex);
  body.relax(boundary, 0.3);
  body.detail = 0.5;
  const QuadGrid& throat =
      body.cap(add_rings(behind_lips, cavity_rings, cavity_vertex), 12, x_axis, 0);
  for (const std::size_t index : throat.rows[1])
    body.vertices[index].jaw = 0.5;
}

QuadMesh model_teeth() {
  QuadMesh teeth;
  for (const Arch& arch : arches) {
    const std::size_t first = teeth.vertices.size();
    for (const int side : both_sides)
      for (std::size_t place = 0; place < arch.lengths.size(); ++place)
        if (arch.lengths[place] > 0)
          add_tooth(teeth, arch, place, side);
    set_jaw_weight(teeth, first, arch.jaw);
  }
  return teeth;
}

QuadMesh model_tusks() {
  QuadMesh tusks;
  tusks.detail = 2;
  for (const int side : both_sides) {
    const QuadGrid& tusk = tusks.extrude(8, {side,
                                             x_axis,
                                             2,
                                             {{{0.068, 1.600, 0.175}, 0.016, 0.015},
                                              {{0.080, 1.634, 0.208}, 0.020, 0.017},
                                              {{0.092, 1.668, 0.227}, 0.018, 0.016},
                                              {{0.102, 1.700, 0.232}, 0.012, 0.011},
                                              {{0.105, 1.726, 0.226}, 0.004, 0.004}}});
    tusks.cap(tusk.rows.back(), 2, x_axis, 0.004);
  }
  set_jaw_weight(tusks, 0, 1);
  return tusks;
}

QuadMesh model_gums() {
  QuadMesh gums;
  for (const Arch& arch : arches) {
    const std::size_t first = gums.vertices.size();
    Limb ridge{left, y_axis};
    for (int step = -4; step <= 4; ++step)
      ridge.sections.push_back(
          {along_arch(arch, 0.27 * step) - Point(0, arch.bite * 0.008, 0), 0.021, 0.018});
    gums.extrude(6, ridge);
    set_jaw_weight(gums, first, arch.jaw);
  }
  return gums;
}

QuadMesh model_tongue() {
  QuadMesh tongue;
  const QuadGrid& grid = tongue.extrude(12, {left,
                                             x_axis,
                                             2.3,
                                             {{{0, 1.590, -0.005}, 0.045, 0.018},
                                              {{0, 1.616, 0.040}, 0.064, 0.026},
                                              {{0, 1.622, 0.090}, 0.068, 0.022},
                                              {{0, 1.620, 0.135}, 0.058, 0.016},
                                              {{0, 1.620, 0.168}, 0.036, 0.010}}});
  tongue.cap(grid.rows.back(), 4, x_axis, 0.008);
  tongue.cap(reversed(grid.rows.front()), 4, x_axis, 0);
  tongue.grab({{0, 1.645, 0.09}, {0.025, 0.025, 0.10}}, {0, -0.010, 0});
  set_jaw_weight(tongue, 0, 1);
  return tongue;
}

} // namespace gloam::ogre
