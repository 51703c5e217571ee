#include "session.hpp"

#include "framing.hpp"
#include "pictures.hpp"

#include <internal/paths.hpp>
#include <program/run.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace gloam::view {
namespace {

bool is_valid(const Character& character, const PoseRequest& request) {
  try {
    static_cast<void>(make_pose(character, request));
    return true;
  } catch (const Error&) {
    return false;
  }
}

/// Drops the targets, expressions, joints and clips that a file no longer has.
void keep_known_names(const Character& character, PoseRequest& pose) {
  std::erase_if(pose.weights, [&](const NamedWeight& weight) {
    return !is_valid(character, {.weights = {weight}});
  });
  std::erase_if(pose.joints, [&](const JointRotation& joint) {
    return !is_valid(character, {.joints = {joint}});
  });
  std::erase_if(pose.hidden,
                [&](const std::string& glob) { return !is_valid(character, {.hidden = {glob}}); });
  if (!is_valid(character, {.clip = pose.clip}))
    pose.clip.reset();
  if (!is_valid(character, {.fade = pose.fade}))
    pose.fade.reset();
}

/// Drops the options that name parts and materials of the old model.
Options for_another_model(const Options& old, const std::filesystem::path& path) {
  Options options = old;
  options.file = path;
  options.motions.clear();
  options.pose.hidden.clear();
  options.framing = {};
  options.level_of_detail = 0;
  options.skin.reset();
  options.maps.clear();
  std::erase_if(options.shaders,
                [](const ShaderOption& shader) { return shader.materials != "*"; });
  return options;
}

} // namespace

Session::Session(Options options, double aspect)
    : options_(std::move(options)), loaded_times_(file_times()),
      model_(std::make_unique<Model>(options_)) {
  inputs = {.pose = model_->with_motion(options_.pose), .look = look_for(*model_, options_)};
  fit(aspect);
}

std::vector<std::filesystem::file_time_type> Session::file_times() const {
  std::error_code ignored;
  std::vector times{std::filesystem::last_write_time(options_.file, ignored)};
  for (const std::string& motion : options_.motions)
    times.push_back(std::filesystem::last_write_time(motion, ignored));
  for (const ShaderOption& shader : options_.shaders)
    times.push_back(std::filesystem::last_write_time(shader.file, ignored));
  return times;
}

void Session::report(const std::exception& failure) {
  status = failure.what();
  program::print_error(status);
}

bool Session::try_load(const Options& options, const std::string& success) {
  try {
    model_ = std::make_unique<Model>(options);
  } catch (const std::exception& failure) {
    report(failure);
    return false;
  }
  options_ = options;
  keep_known_names(model_->character(), inputs.pose);
  status = success;
  ++revision_;
  return true;
}

void Session::open(const std::filesystem::path& path, double aspect) {
  const std::string extension = extension_of(path);
  Options options = options_;
  if (extension == ".hdr" || extension == ".exr")
    options.panorama = path;
  else if (extension == ".frag")
    options.shaders = {{"*", path}};
  else
    options = for_another_model(options_, path);
  const bool same_model = options.file == options_.file;
  if (!try_load(options, "Opened " + path.filename().string()))
    return;
  loaded_times_ = file_times();
  if (same_model)
    return;
  inputs.shown_parts.clear();
  fit(aspect);
}

void Session::reload_if_changed() {
  if (auto times = file_times(); times != loaded_times_) {
    loaded_times_ = std::move(times);
    try_load(options_, "Reloaded " + options_.file.filename().string());
  }
}

void Session::fit(double aspect) {
  const Character& character = model_->character();
  inputs.camera = fit_camera(
      *model_, points_of(*model_, make_pose(character, inputs.pose), options_.framing.part),
      options_.framing, aspect);
  options_.framing.part.reset(); // Later fits frame the whole model.
  options_.framing.eye.reset();
  options_.framing.look_at.reset();
}

double Session::clip_duration() const {
  const Character& character = model_->character();
  const PoseRequest& pose = inputs.pose;
  if (!pose.clip && !pose.fade)
    return 0.0;
  return duration_of(
      character.clips[find_clip(character, pose.clip ? *pose.clip : pose.fade->clip)]);
}

void Session::advance(double seconds) {
  if (playing && clip_duration() > 0.0)
    inputs.pose.time = std::fmod(inputs.pose.time + seconds, clip_duration());
}

void Session::save_screenshot(const Pixels& pixels) {
  try {
    std::string name;
    for (int number = 1; name.empty() || std::filesystem::exists(name); ++number)
      name = fmt::format("{}-{}.png", options_.file.stem().string(), number);
    write_png(name, pixels);
    status = "Saved " + name;
  } catch (const std::exception& failure) {
    report(failure);
  }
}

} // namespace gloam::view
