#include "verification/poses.hpp"

#include <baker/test_poses.hpp>
#include <internal/removable.hpp>
#include <internal/skeleton.hpp>
#include <program/motion_flag.hpp>
#include <program/pose_flags.hpp>
#include <program/text.hpp>

#include <gloam/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace gloam::cli {
namespace {

constexpr std::uint64_t max_test_poses = 100'000;

void allow_only(const program::Arguments& arguments, std::string_view purpose,
                std::initializer_list<std::string_view> allowed) {
  for (const char* flag : {"weights", "clip", "joint", "fade", "motion", "singles", "skeleton",
                           "samples", "active", "seed"})
    if (arguments.has(flag) && std::ranges::count(allowed, flag) == 0)
      throw Error(ErrorKind::argument, fmt::format("--{} does not go with {}", flag, purpose));
}

/// The offset, 2 minus the golden ratio, keeps the frames off a bake's keys, which lie at dyadic
/// subdivisions of a uniform grid.
std::vector<Pose> clip_frames(const Character& character, const std::vector<std::string>& names,
                              PoseRequest request, std::size_t count) {
  constexpr double offset = 0.381966;
  std::vector<Pose> poses;
  for (const std::string& name : names) {
    request.clip = name;
    const double duration = duration_of(character.clips[find_clip(character, name)]);
    for (std::size_t frame = 0; frame < count; ++frame) {
      request.time = duration * (frame + offset) / count;
      poses.push_back(make_pose(character, request));
    }
  }
  return poses;
}

MixRequest mix_request(const program::Arguments& arguments, std::size_t count) {
  MixRequest request{.count = count, .seed = arguments.integer("seed", 0, UINT64_MAX).value_or(0)};
  if (const auto range = arguments.text("active")) {
    const std::size_t dash = range->find('-');
    request.least_targets = program::parse_integer(range->substr(0, dash), "--active", 1, 10'000);
    request.most_targets =
        program::parse_integer(range->substr(dash + 1), "--active", request.least_targets, 10'000);
  }
  return request;
}

/// The clips whose motion a bake follows: any with joint corrections, and otherwise those that it
/// has baked or that set only weights.
std::vector<std::string> followed_clips(const Character& character, const Occlusion& occlusion) {
  const Corrections& corrections = occlusion.corrections;
  const LocalPose rest = make_local_pose(character, {});
  std::vector<std::string> names;
  for (std::size_t index = 0; const Clip& clip : character.clips) {
    const bool is_baked = std::ranges::count(corrections.clips, index++, &ClipCorrection::clip) > 0;
    const auto moves = [&](const Channel& channel) { return moves_node(channel, rest); };
    if (is_baked || !corrections.joints.empty() || std::ranges::none_of(clip.channels, moves))
      names.push_back(clip.name);
  }
  return names;
}

/// The default weights, `count` poses of the skeleton, and about as many frames of the clips.
void add_followed_poses(const Character& character, const Occlusion& occlusion,
                        const MixRequest& request, std::vector<Pose>& poses) {
  const BakeSettings settings = occlusion.settings.value_or(BakeSettings());
  const auto add = [&](std::vector<Pose> more) {
    std::ranges::move(more, std::back_inserter(poses));
  };
  if (!occlusion.corrections.joints.empty() && has_free_joints(character, settings))
    add(plausible_skeleton_poses(character, settings, request.count, request.seed));
  if (settings.pose || !settings.targets.empty()) // It follows only some of the targets.
    return;
  if (const Pose opening = make_pose(character); opening.weights != rest_pose(character).weights)
    add({opening});
  if (const std::vector<std::string> clips = followed_clips(character, occlusion); !clips.empty())
    add(clip_frames(character, clips, {}, (request.count + clips.size() - 1) / clips.size()));
}

std::vector<Pose> requested_poses(const Character& character, const Occlusion& occlusion,
                                  const std::vector<std::string>& motion_clips,
                                  const program::Arguments& arguments) {
  PoseRequest request = program::pose_request(arguments);
  request.hidden.clear();
  const std::size_t count =
      arguments.integer("samples", 1, max_test_poses).value_or(MixRequest().count);
  std::vector<std::string> clips = request.clip ? std::vector{*request.clip} : motion_clips;
  if (!clips.empty() && !arguments.has("time")) {
    allow_only(arguments, "a clip", {"weights", "clip", "joint", "fade", "motion", "samples"});
    if (request.clip == "all" && !character.clips.empty()) {
      clips.resize(character.clips.size());
      std::ranges::transform(character.clips, clips.begin(), &Clip::name);
    }
    return clip_frames(character, clips, request, count);
  }
  if (!clips.empty())
    request.clip = clips.front();
  if (request != PoseRequest()) {
    allow_only(arguments, "a single pose", {"weights", "clip", "joint", "fade", "motion"});
    return {make_pose(character, request)};
  }
  const BakeSettings settings = occlusion.settings.value_or(BakeSettings());
  if (arguments.has("skeleton")) {
    allow_only(arguments, "--skeleton", {"skeleton", "samples", "seed"});
    return plausible_skeleton_poses(character, settings, count, mix_request(arguments, count).seed);
  }
  if (arguments.has("singles")) {
    allow_only(arguments, "--singles", {"singles"});
    return baked_poses(character, settings);
  }
  const MixRequest mixes = mix_request(arguments, count);
  std::vector<Pose> poses = plausible_mixes(character, occlusion, mixes);
  if (!arguments.has("active"))
    add_followed_poses(character, occlusion, mixes, poses);
  return poses.empty() ? baked_poses(character, settings) : poses;
}

} // namespace

std::vector<program::Flag> with_test_pose_flags(std::vector<program::Flag> flags) {
  flags = program::with_pose_flags(std::move(flags));
  flags.insert(
      flags.end(),
      {program::motion_flag(),
       {"singles", "", "Try the rest pose, and each target alone at weight 1"},
       {"skeleton", "", "Try only random everyday poses of the skeleton"},
       {"samples", "N", "How many mixes, poses of the skeleton, or frames to try (default: 20)"},
       {"active", "N[-M]", "How many targets a mix has (default: 1-5)"},
       {"seed", "N", "Random seed for the poses (default: 0)"}});
  return flags;
}

std::vector<Pose> test_poses(const Character& character, const Occlusion& occlusion,
                             const std::vector<std::string>& motion_clips,
                             const program::Arguments& arguments) {
  std::vector<Pose> poses = requested_poses(character, occlusion, motion_clips, arguments);
  for (Pose& pose : poses)
    hide_surfaces(character, arguments.texts("hide"), pose);
  program::warn_of_fixed_shadows(character, occlusion, arguments);
  return poses;
}

std::string pose_text(const Character& character, const Pose& pose) {
  PoseRequest unweighted{.time = pose.time};
  std::string text;
  if (pose.clip) {
    unweighted.clip = character.clips[*pose.clip].name;
    text = fmt::format("clip {} at {:.4f} s", *unweighted.clip, pose.time);
  }
  if (pose.fade_clip) {
    unweighted.fade = {character.clips[*pose.fade_clip].name, pose.fade};
    text +=
        fmt::format("{}faded {} to {}", text.empty() ? "" : " ", pose.fade, unweighted.fade->clip);
  }
  const Pose plain = make_pose(character, unweighted);
  if (!pose.fade_clip && pose.world != plain.world)
    text += text.empty() ? "turned joints" : " and turned joints";
  std::vector<std::string> weights;
  for (std::size_t target = 0; target < pose.weights.size(); ++target)
    if (pose.weights[target] != plain.weights[target])
      weights.push_back(fmt::format("{}={:.3g}", character.targets[target], pose.weights[target]));
  if (weights.empty() && text.empty() && pose.weights != rest_pose(character).weights)
    return "the default weights";
  if (weights.empty())
    return text.empty() ? "rest" : text;
  return fmt::format("{}{}{}", text, text.empty() ? "" : " with ", fmt::join(weights, ","));
}

} // namespace gloam::cli
