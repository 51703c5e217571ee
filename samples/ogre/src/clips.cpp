#include "clips.hpp"

#include "skeleton.hpp"

#include <algorithm>

namespace gloam::ogre {
namespace {

constexpr double keys_a_second = 15;

struct Key {
  double time;
  double value;
};

/// Eases from each key to the next.
double sample(const std::vector<Key>& keys, double time) {
  double value = keys.front().value;
  for (std::size_t index = 1; index < keys.size(); ++index)
    value += (keys[index].value - keys[index - 1].value) *
             ramp(keys[index - 1].time, keys[index].time, time);
  return value;
}

/// Moves each target whose name begins with `prefix`, so a left and a right together.
struct FaceTrack {
  std::string prefix;
  std::vector<Key> keys;
};

/// The keys are fractions of `rotation`.
struct JointTrack {
  std::size_t node;
  glm::dquat rotation;
  std::vector<Key> keys;
};

struct ClipTracks {
  std::string name;
  double seconds;
  std::vector<FaceTrack> face;
  std::vector<JointTrack> joints;
};

ClipTracks talk() {
  const std::vector<Key> jaw{{0, 0},      {0.27, 0.55}, {0.47, 0.1}, {0.73, 0.4},
                             {0.93, 0},   {1.2, 0.3},   {1.4, 0.08}, {1.8, 0.95},
                             {2.07, 0.8}, {2.4, 0.15},  {2.6, 0.3},  {3, 0}};
  return {"talk",
          3,
          {{"jawOpen", jaw},
           {"mouthPucker", {{0.8, 0}, {1.13, 0.9}, {1.53, 0}}},
           {"mouthUpperUp", {{0.4, 0}, {0.67, 0.5}, {0.93, 0}, {1.4, 0}, {1.8, 0.6}, {2.5, 0}}},
           {"mouthSmile", {{1.5, 0}, {2.07, 0.8}, {2.6, 0.9}, {3, 0}}},
           {"browInnerUp", {{0, 0}, {0.33, 0.6}, {0.9, 0}, {1.4, 0}, {1.8, 1}, {2.7, 0}}},
           {"eyeWide", {{1.4, 0}, {1.8, 0.7}, {2.3, 0}}},
           {"eyeBlink", {{0.8, 0}, {0.93, 1}, {1.13, 0}, {2.47, 0}, {2.6, 1}, {2.8, 0}}}},
          {{neck, axis_angle(9, y_axis), {{0, 0}, {0.7, 1}, {1.6, -0.6}, {2.3, -0.8}, {3, 0}}},
           {head, axis_angle(-8, x_axis), {{0, 0}, {0.3, 0.5}, {1.1, -0.3}, {1.8, 1}, {3, 0}}}}};
}

/// How an arm lies when folded, as if on the left: where each bone points, and its roll in degrees.
struct FoldedArm {
  int side;
  double lift, bend; ///< When the shoulder and the elbow start, so that the hands miss each other.
  Point upper_arm, forearm, hand;
  double upper_roll, forearm_roll, hand_roll;
};

constexpr std::array<FoldedArm, 2> folded_arms{{
    {right, 0, 0.1, {-0.06, -0.76, 0.64}, {-0.92, -0.02, 0.38}, {-0.96, -0.12, -0.24}, 25, 60, 85},
    {left, 0.1, 0.75, {-0.16, -0.52, 0.84}, {-0.97, 0.22, 0.04}, {-0.98, 0.10, 0.02}, 35, 70, 90},
}};

/// The rotation that points the bone between two joints along `direction`.
glm::dquat aim(Joint from, Joint to, const Point& direction, double roll) {
  const Point along = glm::normalize(direction);
  return axis_angle(roll, along) *
         glm::dquat(glm::normalize(rest_position_of(to) - rest_position_of(from)), along);
}

void add_arm_tracks(const FoldedArm& arm, std::vector<JointTrack>& tracks) {
  const auto add = [&](Joint joint, const glm::dquat& q) {
    const double start = joint < elbow ? arm.lift : arm.bend;
    const glm::dquat mirrored(q.w, q.x, arm.side * q.y, arm.side * q.z);
    tracks.push_back({node_of(joint, arm.side), mirrored, {{start, 0}, {start + 1, 1}}});
  };
  const glm::dquat collar = axis_angle(-17, y_axis);
  const glm::dquat upper = aim(shoulder, elbow, arm.upper_arm, arm.upper_roll);
  const glm::dquat fore = aim(elbow, wrist, arm.forearm, arm.forearm_roll);
  const glm::dquat hand = aim(wrist, knuckles, arm.hand, arm.hand_roll);
  add(clavicle, collar);
  add(shoulder, glm::inverse(collar) * upper);
  add(elbow, glm::inverse(upper) * fore);
  add(wrist, glm::inverse(fore) * hand);
  add(knuckles, axis_angle(-12, z_axis));
  add(thumb, axis_angle(42, x_axis));
}

ClipTracks fold() {
  const std::vector<Key> settle{{0.7, 0}, {1.7, 1}};
  ClipTracks clip_tracks{"fold",
                         2,
                         {{"browDownRight", settle},
                          {"mouthSmileLeft", {{0.9, 0}, {1.8, 0.7}}},
                          {"eyeBlink", {{0.6, 0}, {0.73, 1}, {0.93, 0}, {1.7, 0.15}}}},
                         {{chest, axis_angle(-4, x_axis), settle},
                          {head, axis_angle(7, y_axis) * axis_angle(4, z_axis), settle}}};
  for (const FoldedArm& arm : folded_arms)
    add_arm_tracks(arm, clip_tracks.joints);
  return clip_tracks;
}

Channel joint_channel(const JointTrack& track, const std::vector<float>& times) {
  Channel channel{.node = track.node, .property = Property::rotation, .times = times};
  for (const float time : times) {
    const glm::quat q(glm::slerp(glm::dquat(1, 0, 0, 0), track.rotation, sample(track.keys, time)));
    channel.values.insert(channel.values.end(), {q.x, q.y, q.z, q.w});
  }
  return channel;
}

Channel face_channel(const Character& ogre, std::size_t node, const std::vector<FaceTrack>& tracks,
                     const std::vector<float>& times) {
  Channel channel{.node = node, .property = Property::weights, .times = times};
  for (const float time : times)
    for (const std::size_t target : ogre.meshes[*ogre.nodes[node].mesh].targets) {
      const auto track = std::ranges::find_if(tracks, [&](const FaceTrack& candidate) {
        return ogre.targets[target].starts_with(candidate.prefix);
      });
      const double weight = track == tracks.end() ? 0 : sample(track->keys, time);
      channel.values.push_back(static_cast<float>(std::round(weight * 1024) / 1024));
    }
  return channel;
}

Clip make_clip(const Character& ogre, const ClipTracks& clip_tracks) {
  std::vector<float> times;
  for (int key = 0; key <= clip_tracks.seconds * keys_a_second; ++key)
    times.push_back(static_cast<float>(key / keys_a_second));
  Clip clip{clip_tracks.name};
  for (const JointTrack& track : clip_tracks.joints)
    clip.channels.push_back(joint_channel(track, times));
  for (std::size_t node = 0; node < ogre.nodes.size(); ++node)
    if (const auto mesh = ogre.nodes[node].mesh; mesh && !ogre.meshes[*mesh].targets.empty())
      clip.channels.push_back(face_channel(ogre, node, clip_tracks.face, times));
  return clip;
}

} // namespace

void add_clips(Character& ogre) {
  ogre.clips = {make_clip(ogre, talk()), make_clip(ogre, fold())};
}

} // namespace gloam::ogre
