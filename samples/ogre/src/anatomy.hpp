#pragma once

#include "clay.hpp"

namespace gloam::ogre {

// Landmarks that the shapes, the expressions and the paint agree on.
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

/// A slice of the trunk or of a garment, which may tilt.
struct Hoop {
  double front_y, front_z, back_y, back_z;
  double half_width;
  Joint joint;
  double crowding = 0; ///< From 0 to 1: how far the vertices gather toward the front.
};

/// Begins at the back, and passes the right side first.
Loop add_hoop(Clay& clay, std::size_t count, const Hoop& hoop);

// The skin: one closed surface. Each feature grows from the rim of a hole in it.
[[nodiscard]] Clay model_body();
void add_eyelids(Clay& body, const Loop& rim, int side);
void add_nose(Clay& body, const Loop& rim);
void add_ear(Clay& body, const Loop& rim, int side);
void add_mouth(Clay& body, const Loop& rim);
void add_arm(Clay& body, const Loop& rim, int side);
void add_leg(Clay& body, const Loop& rim, int side);

[[nodiscard]] Clay model_eyes();
[[nodiscard]] Clay model_hair();
[[nodiscard]] Clay model_teeth();
[[nodiscard]] Clay model_tusks();
[[nodiscard]] Clay model_gums();
[[nodiscard]] Clay model_tongue();
[[nodiscard]] Clay model_kilt();
[[nodiscard]] Clay model_straps();
[[nodiscard]] Clay model_buckle();

} // namespace gloam::ogre
