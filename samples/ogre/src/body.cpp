#include "anatomy.hpp"

#include <span>

namespace gloam::ogre {
namespace {

constexpr int trunk_columns = 36;
constexpr int front_column = trunk_columns / 2;

constexpr auto torso_sections = std::to_array<BodySection>({
    {0.680, 0.060, 0.680, -0.260, 0.280, hips},
    {0.760, 0.130, 0.780, -0.320, 0.325, hips},
    {0.840, 0.190, 0.880, -0.325, 0.335, hips},
    {0.920, 0.275, 0.970, -0.315, 0.365, spine},
    {1.030, 0.295, 1.070, -0.315, 0.365, spine},
    {1.140, 0.250, 1.170, -0.340, 0.345, spine},
    {1.215, 0.170, 1.260, -0.370, 0.335, chest}, // 6: the armpit
    {1.255, 0.175, 1.340, -0.390, 0.350, chest},
    {1.320, 0.172, 1.420, -0.390, 0.365, chest},
    {1.385, 0.135, 1.510, -0.370, 0.365, chest},
    {1.435, 0.095, 1.590, -0.330, 0.335, chest, 0.05},
    {1.468, 0.062, 1.635, -0.270, 0.255, neck, 0.15},
    {1.492, 0.070, 1.660, -0.222, 0.196, neck, 0.27},
});

constexpr auto head_sections = std::to_array<BodySection>({
    {1.498, 0.140, 1.672, -0.205, 0.192, head, 0.37},
    {1.512, 0.200, 1.682, -0.198, 0.204, head, 0.43},
    {1.545, 0.232, 1.690, -0.194, 0.215, head, 0.45},
    {1.580, 0.228, 1.702, -0.191, 0.221, head, 0.45}, // 4: under the mouth
    {1.635, 0.220, 1.715, -0.188, 0.222, head, 0.45},
    {1.684, 0.210, 1.730, -0.186, 0.215, head, 0.45},
    {1.700, 0.202, 1.745, -0.184, 0.206, head, 0.45}, // 7: under the nose
    {1.728, 0.190, 1.762, -0.182, 0.193, head, 0.45},
    {1.756, 0.176, 1.780, -0.180, 0.179, head, 0.45}, // 9: under the eyes
    {1.788, 0.163, 1.800, -0.178, 0.167, head, 0.45},
    {1.820, 0.158, 1.822, -0.175, 0.161, head, 0.45},
    {1.853, 0.168, 1.845, -0.170, 0.158, head, 0.45}, // 12: over the eyes
    {1.877, 0.166, 1.870, -0.164, 0.153, head, 0.45},
    {1.900, 0.143, 1.895, -0.156, 0.144, head, 0.42},
    {1.930, 0.126, 1.925, -0.143, 0.130, head, 0.33},
    {1.962, 0.098, 1.958, -0.119, 0.106, head, 0.18},
    {1.985, 0.058, 1.983, -0.082, 0.070, head, 0},
});

QuadGrid& loft(QuadMesh& body, const Loop& first, std::span<const BodySection> sections) {
  QuadGrid& grid = body.tube(first);
  for (const BodySection& section : sections)
    grid.rows.push_back(add_section(body, trunk_columns, section));
  return grid;
}

/// A block whose columns are counted from the front toward one side.
Block beside(int side, Block block) {
  block.column =
      side == left ? front_column + block.column : front_column - block.column - block.columns;
  return block;
}

void sculpt_trunk(QuadMesh& body) {
  body.grab({{0.16, 1.29, 0.16}, {0.17, 0.11, 0.14}}, {0, -0.010, 0.035});         // Chest
  body.grab({{0, 1.31, 0.18}, {0.05, 0.14, 0.10}}, {0, 0, -0.012});                // Breastbone
  body.grab({{0, 1.25, -0.37}, {0.07, 0.40, 0.15}}, {0, 0, 0.028});                // Spine
  body.grab({{0.17, 1.40, -0.36}, {0.14, 0.16, 0.12}}, {0, 0, -0.022});            // Shoulder blade
  body.grab({{0.125, 1.728, 0.14}, {0.080, 0.055, 0.09}}, {0.010, 0.002, 0.030});  // Cheek
  body.grab({{0.065, 1.866, 0.16}, {0.105, 0.036, 0.09}}, {0.004, -0.003, 0.028}); // Brow
  body.grab({{0, 1.785, 0.17}, {0.036, 0.065, 0.06}}, {0, 0, 0.030});       // Bridge of the nose
  body.grab({{0.155, 1.85, 0.04}, {0.05, 0.06, 0.06}}, {-0.008, 0, 0});     // Temple
  body.grab({{0.04, 1.535, 0.22}, {0.07, 0.05, 0.08}}, {0, -0.008, 0.012}); // Chin
  body.grab({{0.185, 1.59, 0.07}, {0.08, 0.07, 0.10}}, {0.014, -0.012, 0.006}); // Jowl
}

/// The jaw takes what lies under the mouth, with an edge that blurs toward the hinge.
void rig_jaw(QuadMesh& body) {
  for (Vertex& vertex : body.vertices) {
    const Point place = on_left(vertex.position);
    const double blur = 0.035 + 0.075 * ramp(0.08, 0.22, place.x);
    const double parting = lip_line(std::min(place.x / mouth_corner.x, 1.0)).y;
    vertex.jaw = ramp(parting + blur, parting - blur, place.y) * ramp(-0.12, 0.10, place.z) *
                 (vertex.weights[head] + 0.45 * vertex.weights[neck]);
  }
}

void add_face(QuadMesh& body, QuadGrid& skull) {
  body.detail = 2.6;
  for (const int side : both_sides) {
    add_eyelids(body, skull.cut(beside(side, {9, 1, 3, 5})), side);
    add_ear(body, skull.cut(beside(side, {8, 10, 4, 2})), side);
  }
  add_nose(body, skull.cut({7, front_column - 2, 2, 4}));
  add_mouth(body, skull.cut({4, front_column - 6, 2, 12}));
}

} // namespace

Loop add_section(QuadMesh& shape, std::size_t count, const BodySection& section) {
  return shape.ring(count, [&](double around) {
    const double from_front = 2 * around - 1;
    const glm::dvec2 unit =
        squircle(pi * from_front * glm::mix(1.0, std::abs(from_front), section.crowding), 2.3);
    const double forward = (unit.x + 1) / 2;
    return bound_to(section.joint, {unit.y * section.half_width,
                                    glm::mix(section.back_y, section.front_y, forward),
                                    glm::mix(section.back_z, section.front_z, forward)});
  });
}

QuadMesh model_body() {
  QuadMesh body;
  QuadGrid& torso = loft(body, add_section(body, trunk_columns, torso_sections[0]),
                         std::span(torso_sections).subspan(1));
  QuadGrid& seat = body.cap(reversed(torso.rows.front()), 12, x_axis, 0.06);
  body.detail = 2.4;
  QuadGrid& skull = loft(body, torso.rows.back(), head_sections);
  body.cap(skull.rows.back(), 8, x_axis, 0.016);
  sculpt_trunk(body);
  rig_jaw(body);
  add_face(body, skull);

  body.detail = 1;
  for (const int side : both_sides) {
    add_arm(body, torso.cut(beside(side, {6, 7, 4, 4})), side);
    add_leg(body, seat.cut({1, side == left ? 7 : 1, 4, 4}), side);
  }
  body.smooth_weights(2);
  return body;
}

} // namespace gloam::ogre
