#include "anatomy.hpp"

#include <algorithm>

namespace gloam::ogre {
namespace {

/// A fraction of the way from one joint to another.
Point between(Joint from, Joint to, double fraction) {
  return glm::mix(rest_position_of(from), rest_position_of(to), fraction);
}

/// The column of a row that lies furthest in a direction.
int column_toward(const QuadMesh& body, const Loop& row, const Point& direction) {
  const auto reach = [&](std::size_t index) {
    return glm::dot(body.vertices[index].position, direction);
  };
  return static_cast<int>(std::ranges::max_element(row, {}, reach) - row.begin());
}

/// A finger or a toe, with a nail on the side that `back` points to.
void add_digit(QuadMesh& body, const Loop& boundary, const Limb& limb, const Point& back) {
  const QuadGrid& digit = body.extrude(boundary, limb);
  body.cap(digit.rows.back(), 2, limb.across, 0.010);
  const int column = column_toward(body, digit.rows.back(), on_side(limb.side, back));
  const int last = static_cast<int>(digit.rows.size()) - 1;
  for (const int row : {last - 1, last})
    for (const int step : {-1, 0, 1})
      body.vertices[digit.at(row, column + step)].masks.horn = step == 0 ? 1 : 0.55;
}

void add_fingers(QuadMesh& body, const Loop& boundary, int side) {
  const PaintMasks thin{.flush = 0.15, .thin = 0.6};
  QuadGrid& end = body.cap(boundary, 6, z_axis, 0.008);
  for (const int finger : {-1, 0, 1}) {
    const Point spread(0, 0.010 * std::abs(finger) + 0.014 * finger, 0.064 * finger);
    const Point root = rest_position_of(knuckles), middle = rest_position_of(fingertips);
    add_digit(
        body, end.cut({0, 2 + 2 * finger, 2, 2}),
        {side,
         z_axis,
         2.3,
         {{root + spread + Point(0.002, -0.040, 0.008), 0.030, 0.032, knuckles},
          {middle + 1.10 * spread + Point(0, -0.008, 0), 0.032, 0.033, fingertips, thin},
          {middle + 1.16 * spread + Point(-0.018, -0.045, 0.007), 0.029, 0.028, fingertips, thin},
          {middle + 1.20 * spread + Point(-0.040, -0.074, 0.012), 0.025, 0.022, fingertips, thin}}},
        x_axis);
  }
}

void add_thumb(QuadMesh& body, const Loop& boundary, int side) {
  const PaintMasks thin{.flush = 0.15, .thin = 0.6};
  const Point root = rest_position_of(thumb);
  add_digit(body, boundary,
            {side,
             x_axis,
             2.2,
             {{root + Point(-0.004, -0.008, 0.050), 0.036, 0.038, thumb},
              {root + Point(-0.018, -0.030, 0.085), 0.033, 0.034, thumb, thin},
              {root + Point(-0.034, -0.062, 0.108), 0.031, 0.029, thumb, thin},
              {root + Point(-0.048, -0.092, 0.120), 0.026, 0.022, thumb, thin}}},
            {0.2, 0.5, 1});
}

void add_toes(QuadMesh& body, const Loop& boundary, int side) {
  QuadGrid& end = body.cap(boundary, 6, on_side(side, x_axis), 0.008);
  for (const int toe : {-1, 0, 1}) {
    const double girth = 0.037 - 0.005 * toe;
    const Point root(0.298 + 0.070 * toe, girth, 0.135 - 0.020 * toe);
    const Point along(0.22 + 0.10 * toe, 0, 1);
    add_digit(body, end.cut({0, 2 + 2 * toe, 2, 2}),
              {side,
               x_axis,
               2.4,
               {{root, 0.92 * girth, girth, ankle},
                {root + 0.035 * along, 1.05 * girth, 1.05 * girth, ankle},
                {root + 0.070 * along - 0.005 * y_axis, 0.85 * girth, 0.75 * girth, ankle}}},
              y_axis);
  }
}

} // namespace

void add_arm(QuadMesh& body, const Loop& boundary, int side) {
  for (const std::size_t index : boundary)
    body.vertices[index] = bound_to(node_of(clavicle, side), body.vertices[index].position);
  const PaintMasks rough{.flush = 0.15};
  const QuadGrid& arm =
      body.extrude(boundary, {side,
                              z_axis,
                              2,
                              {{{0.420, 1.380, -0.11}, 0.160, 0.158, shoulder},
                               {{0.490, 1.310, -0.115}, 0.160, 0.158, shoulder},
                               {between(shoulder, elbow, 0.50), 0.128, 0.124, shoulder},
                               {between(shoulder, elbow, 0.68), 0.134, 0.122, shoulder},
                               {between(shoulder, elbow, 0.90), 0.102, 0.100, shoulder},
                               {between(elbow, wrist, 0.08), 0.106, 0.104, elbow, rough},
                               {between(elbow, wrist, 0.30), 0.128, 0.120, elbow},
                               {between(elbow, wrist, 0.62), 0.102, 0.090, elbow},
                               {between(elbow, wrist, 0.92), 0.072, 0.060, elbow}}});
  body.relax(boundary, 0.7);
  QuadGrid& palm = body.extrude(arm.rows.back(),
                                {side,
                                 z_axis,
                                 2.6,
                                 {{between(wrist, knuckles, 0.15), 0.076, 0.054, wrist},
                                  {between(wrist, knuckles, 0.45), 0.095, 0.054, wrist},
                                  {between(wrist, knuckles, 0.75), 0.102, 0.049, wrist},
                                  {between(wrist, knuckles, 1.00), 0.102, 0.043, wrist, rough}}});
  const int thumb_column = column_toward(body, palm.rows[2], on_side(side, {-0.3, 0, 1}));
  add_thumb(body, palm.cut({1, thumb_column - 1, 2, 2}), side);
  add_fingers(body, palm.rows.back(), side);
}

void add_leg(QuadMesh& body, const Loop& boundary, int side) {
  const std::size_t first = body.vertices.size();
  const QuadGrid& leg =
      body.extrude(boundary, {side,
                              x_axis,
                              2.2,
                              {{between(thigh, knee, 0.45), 0.152, 0.162, thigh},
                               {between(thigh, knee, 0.80), 0.138, 0.142, thigh},
                               {between(knee, ankle, 0.02), 0.124, 0.132, knee, {.flush = 0.15}},
                               {{0.245, 0.310, -0.090}, 0.138, 0.138, knee},
                               {{0.253, 0.185, -0.105}, 0.096, 0.098, knee},
                               {{0.256, 0.100, -0.100}, 0.094, 0.104, ankle},
                               {{0.260, 0.050, -0.060}, 0.102, 0.105, ankle},
                               {{0.274, 0.050, 0.020}, 0.104, 0.062, ankle},
                               {{0.288, 0.042, 0.092}, 0.114, 0.048, ankle}}});
  add_toes(body, leg.rows.back(), side);
  const Brush heel{on_side(side, {0.255, 0, -0.16}), {0.14, 0.11, 0.12}};
  for (std::size_t index = first; index < body.vertices.size(); ++index) {
    Point& place = body.vertices[index].position;
    place += heel(place) * Point(0, -0.04, -0.06);
    place.y = std::max(place.y, 0.0);
  }
}

} // namespace gloam::ogre
