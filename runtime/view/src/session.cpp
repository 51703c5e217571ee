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

/// Drops the targets and clip that a file no longer has.
void keep_known_names(const Character& character, PoseRequest& pose) {
  std::erase_if(pose.weights, [&](const NamedWeight& weight) {
    return std::ranges::count(character.targets, weight.target) == 0;
  });
  if (pose.clip && std::ranges::count(character.clips, *pose.clip, &Clip::name) == 0)
    pose.clip.reset();
}

/// Drops the options that name parts and materials of the old model.
Options for_another_model(const Options& old, const std::filesystem::path& path) {
  Options options = old;
  options.file = path;
  options.framing = {};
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
  inputs = {.pose = options_.pose, .look = look_for(*model_, options_)};
  fit(aspect);
}

std::vector<std::filesystem::file_time_type> Session::file_times() const {
  std::error_code ignored;
  std::vector times{std::filesystem::last_write_time(options_.file, ignored)};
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
  if (!same_model)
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
  inputs.camera =
      fit_camera(points_of(character, make_pose(character, inputs.pose), options_.framing.part),
                 options_.framing, aspect);
  options_.framing.part.reset(); // Later fits frame the whole model.
  options_.framing.eye.reset();
  options_.framing.look_at.reset();
}

double Session::clip_duration() const {
  const Character& character = model_->character();
  return inputs.pose.clip ? duration_of(character.clips[find_clip(character, *inputs.pose.clip)])
                          : 0.0;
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
