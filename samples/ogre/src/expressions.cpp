#include "expressions.hpp"

#include "anatomy.hpp"

namespace gloam::ogre {
namespace {

constexpr Point still{0};
constexpr Point jaw_hinge{0, 1.72, -0.05};

Point rotate_about(const Point& place, const Point& pivot, const glm::dquat& rotation) {
  return rotation * (place - pivot) - (place - pivot);
}

/// 1 on the left and 0 on the right, blending across the middle so that the two sides sum to 1.
double leftness(const Point& place) {
  return ramp(-0.03, 0.03, place.x);
}

Point jaw_open(const Vertex& vertex, PartKind /*unused*/) {
  if (vertex.jaw == 0)
    return still;
  // The jaw slides forward as it drops, which keeps the chin off the chest.
  return rotate_about(vertex.position, jaw_hinge, axis_angle(21 * vertex.jaw, x_axis)) +
         vertex.jaw * Point(0, 0, 0.035) + vertex.lip * Point(0, 0.009, 0);
}

Point jaw_left(const Vertex& vertex, PartKind /*unused*/) {
  return vertex.jaw * rotate_about(vertex.position, jaw_hinge, axis_angle(4.5, y_axis));
}

Point tongue_out(const Vertex& vertex, PartKind kind) {
  const double tip = ramp(-0.02, 0.18, vertex.position.z);
  return kind == PartKind::tongue ? tip * Point(0, 0.046 - 0.026 * tip * tip * tip, 0.15) : still;
}

Point mouth_pucker(const Vertex& vertex) {
  const Point& place = vertex.position;
  const double near = Brush{{0, 1.645, 0.20}, {0.24, 0.075, 0.15}}(place);
  const double middle = ramp(0.10, 0, std::abs(place.x));
  return near * Point(-0.40 * place.x, 0, 0.024) + middle * vertex.lip * Point(0, 0.007, 0) +
         middle * std::abs(vertex.lip) * Point(0, 0, 0.012);
}

Point cheek_puff(const Vertex& vertex) {
  const Point& place = vertex.position;
  return Brush{{0.18, 1.66, 0.11},
               {0.11, 0.095, 0.13}}(on_left(place))*Point(std::copysign(0.040, place.x), 0, 0.022);
}

Point brow_inner_up(const Vertex& vertex) {
  return Brush{{0, 1.872, 0.18}, {0.115, 0.075, 0.09}}(vertex.position) *
         ramp(12, 0, std::abs(vertex.blink)) * Point(0, 0.026, -0.004);
}

// Each of the rest has a left and a right, and is written for the left.

Point eye_blink(const Vertex& vertex) {
  const Point& place = vertex.position;
  return place.x > 0 ? rotate_about(place, eye_centre, axis_angle(vertex.blink, x_axis)) : still;
}

Point eye_wide(const Vertex& vertex) {
  const Point& place = vertex.position;
  return place.x > 0 ? rotate_about(place, eye_centre, axis_angle(-0.35 * vertex.blink, x_axis))
                     : still;
}

Point brow_down(const Vertex& vertex) {
  return Brush{{0.040, 1.872, 0.18}, {0.115, 0.058, 0.09}}(vertex.position) *
             leftness(vertex.position) * ramp(25, 0, std::abs(vertex.blink)) *
             Point(-0.005, -0.022, 0.008) +
         0.12 * eye_blink(vertex);
}

Point mouth_smile(const Vertex& vertex) {
  const Point& place = vertex.position;
  return Brush{mouth_corner + Point(0.01, 0, 0), {0.135, 0.095, 0.12}}(place)*Point(0.022, 0.034,
                                                                                    -0.014) +
         Brush{{0.125, 1.73, 0.15}, {0.075, 0.052, 0.08}}(place)*Point(0.005, 0.010, 0.010) +
         (vertex.blink < 0 ? 0.6 * eye_blink(vertex) : still);
}

Point mouth_frown(const Vertex& vertex) {
  return Brush{mouth_corner, {0.140, 0.110, 0.12}}(vertex.position) * Point(0.003, -0.046, 0);
}

Point mouth_upper_up(const Vertex& vertex) {
  const Point& place = vertex.position;
  return leftness(place) * (std::max(vertex.lip, 0.0) * Point(0, 0.017, 0.004) +
                            Brush{{0.04, 1.71, 0.21}, {0.10, 0.05, 0.10}}(place) *
                                (1 - std::abs(vertex.lip)) * Point(0, 0.010, 0));
}

using SkinMove = Point (*)(const Vertex&);

Expression on_skin(const std::string& name, SkinMove move, int side = left) {
  return {name, [=](Vertex vertex, PartKind kind) {
            vertex.position = on_side(side, vertex.position);
            return kind == PartKind::skin ? on_side(side, move(vertex)) : still;
          }};
}

} // namespace

std::vector<Expression> make_expressions() {
  std::vector<Expression> expressions{
      {"jawOpen", jaw_open},
      {"jawLeft", jaw_left},
      {"tongueOut", tongue_out},
      on_skin("mouthPucker", mouth_pucker),
      on_skin("cheekPuff", cheek_puff),
      on_skin("browInnerUp", brow_inner_up),
  };
  const std::initializer_list<std::pair<std::string, SkinMove>> pairs{
      {"eyeBlink", eye_blink},     {"eyeWide", eye_wide},       {"browDown", brow_down},
      {"mouthSmile", mouth_smile}, {"mouthFrown", mouth_frown}, {"mouthUpperUp", mouth_upper_up}};
  for (const auto& [name, move] : pairs) {
    expressions.push_back(on_skin(name + "Left", move, left));
    expressions.push_back(on_skin(name + "Right", move, right));
  }
  return expressions;
}

} // namespace gloam::ogre
