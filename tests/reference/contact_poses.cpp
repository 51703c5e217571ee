#include "reference/contact_poses.hpp"

#include <internal/rig.hpp>

#include <glm/gtc/quaternion.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::textbook {
namespace {

constexpr glm::dvec3 upward(0, 1, 0);

/// The first axis is along `along`, and the second as near `toward` as it can be.
glm::dmat3 frame_along(const glm::dvec3& along, const glm::dvec3& toward) {
  const glm::dvec3 first = glm::normalize(along);
  const glm::dvec3 third = glm::normalize(glm::cross(first, toward));
  return {first, glm::cross(third, first), third};
}

class Animator {
public:
  explicit Animator(const Character& character)
      : character_(character), body_(rig_of(character).bodies.at(0)), rest_(rest_pose(character)) {
    const glm::dmat3 axes = body_axes(body_, rest_.world, character.forward);
    left = axes[0];
    forward = axes[2];
    for (const Surface& surface : surfaces_of(character)) {
      const PosedVertices posed = pose_vertices(character, rest_, surface);
      for (const glm::uvec3 corners : primitive_of(character, surface).triangles)
        triangles_.emplace_back(posed.positions[corners.x], posed.positions[corners.y],
                                posed.positions[corners.z]);
    }
    palm = 0.28 * glm::distance(at(JointKind::elbow, Side::left), at(JointKind::wrist, Side::left));
  }

  [[nodiscard]] std::size_t node(JointKind kind, Side side) const {
    return body_.at({kind, side}).front();
  }
  [[nodiscard]] glm::dvec3 at(JointKind kind, Side side = Side::centre) const {
    return rest_.world[node(kind, side)][3];
  }

  /// Where a ray from inside the body last leaves it, within `limit`.
  [[nodiscard]] glm::dvec3 skin(const glm::dvec3& inside, const glm::dvec3& direction,
                                double limit = 1e9) const {
    double furthest = 0.0;
    for (const glm::dmat3& corners : triangles_) {
      const glm::dvec3 solved =
          glm::inverse(glm::dmat3(corners[1] - corners[0], corners[2] - corners[0], -direction)) *
          (inside - corners[0]);
      if (solved.x >= 0 && solved.y >= 0 && solved.x + solved.y <= 1 && solved.z < limit)
        furthest = std::max(furthest, solved.z);
    }
    return inside + furthest * direction;
  }

  /// The point of the face's middle that lies furthest forward and down.
  [[nodiscard]] glm::dvec3 chin() const {
    const glm::dvec3 base =
        at(body_.contains({JointKind::neck}) ? JointKind::neck : JointKind::head);
    glm::dvec3 best = base;
    for (const glm::dmat3& corners : triangles_)
      if (const glm::dvec3 point = corners[0];
          point.y > base.y && std::abs(glm::dot(point - base, left)) < 0.3 * palm &&
          glm::dot(point - best, forward - 0.6 * upward) > 0)
        best = point;
    return best;
  }

  /// Gives a joint this rotation in the model's space, counted from its rest.
  void turn(JointKind kind, Side side, const glm::dmat3& rotation, PoseRequest& request) const {
    const std::size_t joint = node(kind, side);
    const glm::dquat now = decompose(make_pose(character_, request).world[joint]).rotation;
    glm::dquat own =
        glm::inverse(now) * glm::quat_cast(rotation) * decompose(rest_.world[joint]).rotation;
    own = own.w < 0 ? -own : own;
    request.joints.push_back(
        {character_.nodes[joint].name, glm::round(glm::degrees(glm::angle(own)) * glm::axis(own))});
  }

  /// Lays a palm on `point`, whose surface has `normal`, `layers` hands above it.
  void lay_hand(Side side, const glm::dvec3& point, const glm::dvec3& normal, glm::dvec3 fingers,
                double layers, PoseRequest& request) const {
    using enum JointKind;
    const glm::dvec3 root = at(shoulder, side);
    const glm::dvec3 upper = at(elbow, side) - root;
    const glm::dvec3 lower = at(wrist, side) - at(elbow, side);
    const glm::dvec3 past_wrist = at(wrist, side) + 0.3 * palm * glm::normalize(lower);
    const double thickness = glm::distance(skin(past_wrist, -upward, 1.5 * palm), past_wrist);
    fingers = glm::normalize(fingers);
    const glm::dvec3 line = point + (2 * layers + 1.2) * thickness * normal - palm * fingers - root;
    const double a = glm::length(upper);
    const double b = glm::length(lower);
    const double span = std::min(glm::length(line), 0.99 * (a + b));
    const double cosine = std::clamp((a * a + span * span - b * b) / (2 * a * span), -1.0, 1.0);
    const glm::dvec3 outward = side == Side::left ? left : -left;
    const glm::dmat3 plane = frame_along(line, outward + 0.4 * forward - 0.7 * upward);
    const glm::dvec3 new_upper =
        a * (cosine * plane[0] + std::sqrt(1 - cosine * cosine) * plane[1]);
    const glm::dvec3 new_lower = span * plane[0] - new_upper;
    const glm::dvec3 hinge = glm::cross(upper, forward);
    const glm::dvec3 new_hinge = glm::cross(new_upper, new_lower);
    const auto between = [](const glm::dmat3& from, const glm::dmat3& to) {
      return to * glm::transpose(from);
    };
    turn(shoulder, side, between(frame_along(upper, hinge), frame_along(new_upper, new_hinge)),
         request);
    turn(elbow, side, between(frame_along(lower, hinge), frame_along(new_lower, new_hinge)),
         request);
    turn(wrist, side, between(frame_along(lower, upward), frame_along(fingers, normal)), request);
  }

  glm::dvec3 left{};
  glm::dvec3 forward{};
  double palm = 0.0; ///< From the wrist to the middle of the hand.

private:
  const Character& character_;
  Humanoid body_;
  Pose rest_;
  std::vector<glm::dmat3> triangles_;
};

} // namespace

std::vector<ContactPose> contact_poses(const Character& character) {
  using enum JointKind;
  const Animator body(character);
  const glm::dvec3 left = body.left;
  const glm::dvec3 front = body.forward;
  const glm::dvec3 pelvis = (body.at(hip, Side::left) + body.at(hip, Side::right)) / 2.0;
  const glm::dvec3 top = (body.at(shoulder, Side::left) + body.at(shoulder, Side::right)) / 2.0;
  const auto trunk = [&](double height, double sideways) {
    return body.skin(glm::mix(pelvis, top, height) + sideways * body.palm * left, front);
  };
  std::vector<ContactPose> poses;
  const auto add = [&](const char* name, const glm::dvec3& centre,
                       double sideways) -> PoseRequest& {
    return poses
        .emplace_back(
            ContactPose{name, {}, {centre, 0.45F, glm::normalize(front + sideways * left)}})
        .request;
  };
  body.lay_hand(Side::right, trunk(0.8, 0), front, left + 0.5 * upward, 0,
                add("A hand on the chest", trunk(0.8, 0), 0));
  PoseRequest& belly = add("Both on the belly", trunk(0.35, 0), 0);
  body.lay_hand(Side::left, trunk(0.35, 1.2), front, -left - 0.6 * upward, 0, belly);
  body.lay_hand(Side::right, trunk(0.35, -1.2), front, left - 0.6 * upward, 0, belly);
  body.lay_hand(Side::right, body.chin() - 0.7 * body.palm * (upward + left), front,
                upward + 0.6 * left, 0,
                add("A hand at the chin", body.chin() - body.palm * upward, 0.3));
  const glm::dvec3 thigh =
      body.skin(glm::mix(body.at(hip, Side::left), body.at(knee, Side::left), 0.1),
                glm::normalize(front + 0.7 * left));
  body.lay_hand(Side::left, thigh, glm::normalize(front + 0.7 * left), -upward, 0,
                add("A hand on the thigh", thigh, 0.3));
  PoseRequest& hands = add("Hand on hand", trunk(0.45, 0), 0);
  body.lay_hand(Side::left, trunk(0.45, 0), front, -left - 0.3 * upward, 0, hands);
  body.lay_hand(Side::right, trunk(0.45, 0), front, left - 0.3 * upward, 1, hands);
  PoseRequest& arms = add("Crossed arms", trunk(0.65, 0), 0);
  body.lay_hand(Side::left, trunk(0.62, 0) - 2.0 * body.palm * left, front, -left - 0.3 * front, 0,
                arms);
  body.lay_hand(Side::right, trunk(0.78, 0) + 2.0 * body.palm * left, front, left - 0.3 * front,
                0.5, arms);

  const glm::dvec3 knees = (body.at(knee, Side::left) + body.at(knee, Side::right)) / 2.0;
  const glm::dvec3 leg = body.at(knee, Side::left) - body.at(hip, Side::left);
  const glm::dvec3 over = body.skin(body.at(knee, Side::right), front);
  PoseRequest& legs = add("Crossed legs", knees, -0.4);
  const glm::dvec3 goal = 2.2 * over - 1.2 * body.at(knee, Side::right) + 0.6 * body.palm * left;
  body.turn(hip, Side::left, glm::mat3_cast(shortest_arc(leg, goal - body.at(hip, Side::left))),
            legs);
  body.turn(knee, Side::left, glm::mat3_cast(shortest_arc(leg, -upward - 0.3 * left)), legs);
  return poses;
}

} // namespace gloam::textbook
