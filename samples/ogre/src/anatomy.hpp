#pragma once

#include "quad_mesh.hpp"

namespace gloam::ogre {

// Landmarks shared by the shapes, the expressions and the textures.
constexpr Point eye_centre{0.070, 1.803, 0.128};
constexpr double eye_radius = 0.040;
constexpr Point mouth_corner{0.132, 1.662, 0.166};
constexpr Point mouth_middle{0, 1.640, 0.226};

/// Where the lips meet, from -1 at the right corner to 1 at the left.
[[nodiscard]] inline Point lip_line(double along) {
  Point point = glm::mix(mouth_middle, mouth_corner, along * along);
  point.x = along * mouth_corner.x;
  return point;
}

/// A cross-section of the torso or of a garment. It may tilt.
struct BodySection {
  double front_y, front_z, back_y, back_z;
  double half_width;
  Joint joint;
  double crowding = 0; ///< From 0 to 1: how far the vertices gather toward the front.
};

/// Begins at the back, and passes the right side first.
Loop add_section(QuadMesh& shape, std::size_t count, const BodySection& section);

// The skin: one closed surface. Each feature is extruded from the boundary of a hole in it.
[[nodiscard]] QuadMesh model_body();
void add_eyelids(QuadMesh& body, const Loop& boundary, int side);
void add_nose(QuadMesh& body, const Loop& boundary);
void add_ear(QuadMesh& body, const Loop& boundary, int side);
void add_mouth(QuadMesh& body, const Loop& boundary);
void add_arm(QuadMesh& body, const Loop& boundary, int side);
void add_leg(QuadMesh& body, const Loop& boundary, int side);

[[nodiscard]] QuadMesh model_eyes();
[[nodiscard]] QuadMesh model_hair();
[[nodiscard]] QuadMesh model_teeth();
[[nodiscard]] QuadMesh model_tusks();
[[nodiscard]] QuadMesh model_gums();
[[nodiscard]] QuadMesh model_tongue();
[[nodiscard]] QuadMesh model_kilt();
[[nodiscard]] QuadMesh model_straps();
[[nodiscard]] QuadMesh model_buckle();

} // namespace gloam::ogre
