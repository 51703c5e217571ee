#include "anatomy.hpp"

namespace gloam::ogre {
namespace {

/// A ring of the eyelids, on a ball about the eye. Angles are in degrees from straight ahead.
struct LidRing {
  double radius;
  double half_width, top, bottom;
  double follow; ///< How much of the lids' closing it shares.
  PaintMasks masks{};
};

constexpr auto lid_rings = std::to_array<LidRing>({
    {0.0440, 70, 66, -56, 0.05},
    {0.0475, 63, 48, -44, 0.50, {.flush = 0.15}},
    {0.0480, 56, 30, -30, 0.97, {.flush = 0.35}},
    {0.0445, 53, 23, -26, 1.00, {.flush = 0.6, .horn = 0.9}},
    {0.0350, 56, 27, -29, 1.00, {.flush = 1, .wet = 1}},
});

Vertex lid_vertex(const LidRing& ring, double angle, int side) {
  constexpr double upper_travel = 43, lower_travel = 11, outward_turn = 9;
  const double height = std::sin(angle);
  const double elevation =
      std::abs(height) * (height > 0 ? ring.top : ring.bottom) - 4 * (1 - std::abs(height));
  const double azimuth = ring.half_width * std::cos(angle) + side * outward_turn;
  const Point direction = axis_angle(-elevation, x_axis) * axis_angle(azimuth, y_axis) * z_axis;
  Vertex vertex = bound_to(head, on_side(side, eye_centre) + ring.radius * direction);
  vertex.blink = ring.follow * height * (height > 0 ? upper_travel : lower_travel);
  vertex.masks = ring.masks;
  vertex.masks.horn *= ramp(-0.8, 0.3, height);
  return vertex;
}

/// A smaller copy of a loop, moved.
Loop inset(QuadMesh& body, const Loop& loop, double scale, const Point& move,
           const PaintMasks& masks) {
  const Point centre = body.centre_of(loop);
  return body.ring(loop.size(), [&, next = loop.begin()](double /*around*/) mutable {
    Vertex vertex = body.vertices[*next++];
    vertex.position = glm::mix(centre, vertex.position, scale) + move;
    vertex.masks = masks;
    return vertex;
  });
}

void add_nostril(QuadMesh& body, const Loop& boundary, int side) {
  QuadGrid& nostril = body.tube(boundary);
  nostril.rows.push_back(inset(body, boundary, 0.7, {0, -0.001, 0.003}, {.flush = 0.6}));
  nostril.rows.push_back(inset(body, nostril.rows[1], 0.8, on_side(side, {-0.010, 0.022, -0.008}),
                               {.flush = 1, .horn = 1}));
  body.cap(nostril.rows.back(), 2, z_axis, 0);
}

/// A tapering lock of hair, closed at both ends.
void add_lock(QuadMesh& hair, const Limb& limb) {
  const QuadGrid& lock = hair.extrude(8, limb);
  hair.cap(reversed(lock.rows.front()), 2, limb.across, 0.003);
  hair.cap(lock.rows.back(), 2, limb.across, 0.003);
}

} // namespace

void add_eyelids(QuadMesh& body, const Loop& boundary, int side) {
  constexpr double first_angle = -2 * pi * 6.5 / 16; // The loop begins at its lower corner.
  QuadGrid& lids = body.tube(boundary);
  for (const LidRing& ring : lid_rings)
    lids.rows.push_back(body.ring(boundary.size(), [&](double around) {
      return lid_vertex(ring, first_angle + 2 * pi * around, side);
    }));
  body.cap(lids.rows.back(), 5, x_axis, -0.02);
}

void add_nose(QuadMesh& body, const Loop& boundary) {
  const PaintMasks rosy{.flush = 0.3, .thin = 0.4};
  body.grab({{0, 1.76, 0.19}, {0.036, 0.06, 0.07}}, {0, 0.028, 0.016}); // Up to the bridge.
  QuadGrid& nose = body.extrude(boundary, {left,
                                           x_axis,
                                           2.2,
                                           {{{0, 1.730, 0.198}, 0.076, 0.036, head, {.flush = 0.1}},
                                            {{0, 1.733, 0.224}, 0.074, 0.037, head, rosy},
                                            {{0, 1.737, 0.243}, 0.042, 0.039, head, rosy},
                                            {{0, 1.733, 0.266}, 0.036, 0.029, head, rosy}}});
  body.cap(nose.rows.back(), 4, x_axis, 0.012);
  body.grab({{0.06, 1.745, 0.22}, {0.05, 0.04, 0.06}}, {-0.003, -0.008, 0});
  body.grab({{0, 1.768, 0.198}, {0.045, 0.035, 0.045}}, {0, 0.012, 0.016});
  body.grab({{0.050, 1.705, 0.238}, {0.045, 0.035, 0.026}}, {0.006, 0.013, 0.004}); // Flare.
  for (const std::size_t row : {1, 0, 1}) // Smooth the upper side into the bridge.
    body.relax({nose.rows[row].begin() + 6, nose.rows[row].begin() + 11}, 0.6);
  add_nostril(body, nose.cut({1, 3, 2, 1}), left);
  add_nostril(body, nose.cut({1, 0, 2, 1}), right);
}

void add_ear(QuadMesh& body, const Loop& boundary, int side) {
  const PaintMasks thin{.flush = 0.35, .thin = 1};
  const QuadGrid& ear =
      body.extrude(boundary, {side,
                              y_axis,
                              2.4,
                              {{{0.180, 1.804, -0.012}, 0.036, 0.020},
                               {{0.205, 1.803, -0.020}, 0.052, 0.014, head, thin},
                               {{0.240, 1.816, -0.034}, 0.052, 0.011, head, thin},
                               {{0.275, 1.838, -0.048}, 0.033, 0.009, head, thin},
                               {{0.312, 1.862, -0.056}, 0.009, 0.006, head, thin}}});
  body.cap(ear.rows.back(), 4, y_axis, 0.006);
  body.relax(boundary, 0.6);
  // Cup it: the middle goes back, and the front of the middle further.
  for (std::size_t row = 2; row < 5; ++row) {
    const Point centre = body.centre_of(ear.rows[row]);
    for (const std::size_t index : ear.rows[row]) {
      Vertex& vertex = body.vertices[index];
      const double middle = ramp(0.05, 0, glm::distance(vertex.position, centre));
      const bool in_front = vertex.position.z > centre.z;
      vertex.position.z += 0.010 - middle * (in_front ? 0.036 : 0.022);
      vertex.masks.flush += in_front ? 0.6 * middle : 0;
    }
  }
}

QuadMesh model_eyes() {
  QuadMesh eyes;
  eyes.detail = 4;
  for (const int side : both_sides) {
    Limb ball{side};
    for (const double degrees : {140, 100, 72, 48, 26}) {
      const double radius = 1.06 * eye_radius; // Subdivision shrinks it.
      const double girth = radius * std::sin(glm::radians(degrees));
      ball.sections.push_back(
          {eye_centre + radius * std::cos(glm::radians(degrees)) * z_axis, girth, girth});
    }
    const QuadGrid& grid = eyes.extrude(12, ball);
    eyes.cap(reversed(grid.rows.front()), 4, x_axis, 0.008);
    eyes.cap(grid.rows.back(), 4, x_axis, 0.0045);
  }
  return eyes;
}

QuadMesh model_hair() {
  QuadMesh hair;
  hair.detail = 2;
  for (const int side : both_sides)
    add_lock(hair, {side,
                    y_axis,
                    2,
                    {{{0.020, 1.857, 0.190}, 0.008, 0.006},
                     {{0.038, 1.865, 0.192}, 0.017, 0.012},
                     {{0.075, 1.877, 0.182}, 0.016, 0.012},
                     {{0.110, 1.877, 0.148}, 0.012, 0.010},
                     {{0.138, 1.864, 0.100}, 0.003, 0.003}}});
  add_lock(hair, {left,
                  x_axis,
                  2,
                  {{{0, 1.980, -0.030}, 0.050, 0.050},
                   {{0, 2.010, -0.036}, 0.026, 0.026},
                   {{0, 2.040, -0.042}, 0.020, 0.020},
                   {{0.008, 2.072, -0.050}, 0.046, 0.042},
                   {{0.044, 2.104, -0.074}, 0.040, 0.032},
                   {{0.092, 2.100, -0.100}, 0.020, 0.016},
                   {{0.130, 2.112, -0.116}, 0.003, 0.003}}});
  return hair;
}

} // namespace gloam::ogre
