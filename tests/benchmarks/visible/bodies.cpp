#include "measure.hpp"

#include <internal/bounds.hpp>

#include <gloam/bake.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <random>

namespace gloam {
namespace {

const char* const knight_file = "knight/Knight.glb";
const char* const robot_file = "robot/RobotExpressive.glb";

/// Wide enough for the character to move in.
std::vector<textbook::View> views_round(const Character& character, int count, int pixels) {
  Bounds<double> bounds;
  for (const Surface& surface : surfaces_of(character))
    for (const glm::dvec3& position :
         pose_vertices(character, rest_pose(character), surface).positions)
      bounds.add(position);
  return textbook::views_from_all_sides(bounds.centre(), static_cast<float>(bounds.diagonal()),
                                        count, pixels);
}

/// Ten joints of human.glb, each within a box of degrees in its own frame. This shares nothing with
/// the baker's choice of poses.
std::vector<Pose> random_human_poses(const Character& human, std::size_t count) {
  std::mt19937 random(11);
  const auto any = [&](double low, double high) {
    return std::lerp(low, high, random() * 0x1p-32);
  };
  std::vector<Pose> poses;
  while (poses.size() < count) {
    PoseRequest request{.joints = {{"spine03", {any(-15, 30), any(-25, 25), any(-15, 15)}},
                                   {"head", {any(-25, 25), any(-40, 40), any(-15, 15)}}}};
    for (const auto& [side, sign] : {std::pair<std::string, double>{".L", 1}, {".R", -1}})
      request.joints.insert(
          request.joints.end(),
          {{"upperarm01" + side, {any(-35, 60), any(-30, 30), sign * any(-40, 50)}},
           {"lowerarm01" + side, {any(-20, 80), 0, 0}},
           {"upperleg01" + side, {any(-80, 20), any(-20, 20), sign * any(-10, 25)}},
           {"lowerleg01" + side, {any(0, 100), 0, 0}}});
    poses.push_back(make_pose(human, request));
  }
  return poses;
}

/// Frames of every second clip from the second on, or cross-fades among those.
std::vector<Pose> unseen_frames(const Character& character, std::size_t count, bool fades) {
  std::mt19937 random(12);
  const std::size_t clips = character.clips.size() / 2;
  std::vector<Pose> poses;
  for (std::size_t index = 0; index < count; ++index) {
    const Clip& clip = character.clips[2 * (index % clips) + 1];
    PoseRequest request{.clip = clip.name, .time = duration_of(clip) * random() * 0x1p-32};
    if (fades)
      request.fade = {character.clips[2 * (random() % clips) + 1].name, 0.5};
    poses.push_back(make_pose(character, request));
  }
  return poses;
}

} // namespace

void measure_still_models(const std::filesystem::path& assets) {
  for (const char* file : {knight_file, robot_file, "godette/Godette_vrm_v4.vrm"}) {
    const Document document = read_gltf(assets / file);
    const Character& character = document.character();
    const Occlusion point = bake(character);
    const Occlusion area = bake(character, {.fit = Fit::area});
    const Occlusion visible = bake(character, {.fit = Fit::visible});
    const std::vector<double> errors =
        overall_errors(character, std::array{rest_pose(character)}, views_round(character, 24, 200),
                       std::array{&point, &area, &visible});
    fmt::print("| {} | {:.3f} | {:.3f} | {:.3f} |\n", file, errors[0], errors[1], errors[2]);
  }
}

void measure_body(const std::filesystem::path& assets, const std::string& name) {
  Document document = read_gltf(assets / (name == "body"     ? "human.glb"
                                          : name == "knight" ? knight_file
                                                             : robot_file));
  const Character& character = document.character();
  BakeSettings settings{.joints = true};
  for (std::size_t clip = 0; clip < character.clips.size() && name != "body"; clip += 2)
    settings.motions.push_back({character.clips[clip].name});
  const TimedBake plain = timed_bake(document, {}, name + ".plain");
  const TimedBake joints = timed_bake(document, settings, name + ".joints");
  fmt::print("\n{}: plain {:.1f} s; --joints {:.1f} s = {:.0f} times that, {:+.0f} KB\n", name,
             plain.seconds, joints.seconds, joints.seconds / plain.seconds,
             (1.0 * joints.bytes - plain.bytes) / 1e3);
  // The human's own clips are talk and crouch. This bake leaves crouch out.
  if (name == "body")
    settings.motions = {{"talk"}};
  const TimedBake best = timed_bake(document, best_settings(character, settings), name + ".best");
  const Occlusion best_at_rest{best.occlusion.settings, best.occlusion.surfaces};
  fmt::print("--best {:.1f} s, {:+.0f} KB\n| Poses | Rest values | --joints | --best: rest values "
             "| --best |\n",
             best.seconds, (1.0 * best.bytes - plain.bytes) / 1e3);
  const auto print = [&](const char* label, const std::vector<Pose>& poses,
                         const std::vector<textbook::View>& views) {
    const auto errors = overall_errors(
        character, poses, views,
        std::array{&plain.occlusion, &joints.occlusion, &best_at_rest, &best.occlusion});
    fmt::print("| {} | {:.3f} | {:.3f} ({:.2f}) | {:.3f} | {:.3f} ({:.2f}) |\n", label, errors[0],
               errors[1], errors[1] / errors[0], errors[2], errors[3], errors[3] / errors[2]);
  };
  const std::vector<textbook::View> all_sides =
      views_round(character, 10, name == "body" ? 140 : 80);
  if (name != "body") {
    print("Other clips", unseen_frames(character, 38, false), all_sides);
    print("Their cross-fades", unseen_frames(character, 19, true), all_sides);
    return;
  }
  print("Random", random_human_poses(character, 16), all_sides);
  std::vector<Pose> crouch;
  for (const double share : {0.2, 0.35, 0.5, 0.7})
    crouch.push_back(make_pose(
        character, {.clip = "crouch",
                    .time = share * duration_of(character.clips[find_clip(character, "crouch")])}));
  print("crouch", crouch, all_sides);
  const std::vector<textbook::View> mouth{{{0, 1.565F, 0.15F}, 0.07F}};
  print("Jaw at 14 degrees", {make_pose(character, {.joints = {{"jaw", {14, 0, 0}}}})}, mouth);
  print("Jaw at 10, and a smile",
        {make_pose(character, {.weights = {{"mouthSmileLeft", 0.8F}, {"mouthSmileRight", 0.8F}},
                               .joints = {{"jaw", {10, 0, 0}}}})},
        mouth);
}

} // namespace gloam
