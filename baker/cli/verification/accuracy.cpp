#include "verification/accuracy.hpp"

#include <baker/test_poses.hpp>
#include <internal/blend.hpp>
#include <internal/glob.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::cli {
namespace {

using Values = std::vector<std::vector<float>>;

/// Replaces `values` by their absolute errors, adds those to `errors`, and returns their RMS.
double accumulate_errors(Values& values, const Values& truth, std::size_t pose,
                         const std::vector<bool>& skipped, ErrorStatistics& errors) {
  ErrorStatistics own;
  for (std::size_t surface = 0; surface < values.size(); ++surface) {
    if (skipped[surface]) {
      std::ranges::fill(values[surface], 0.0F);
      continue;
    }
    for (std::size_t vertex = 0; vertex < values[surface].size(); ++vertex) {
      float& error = values[surface][vertex];
      error = std::abs(error - truth[surface][vertex]);
      own.add(error, {});
      errors.add(error, {pose, surface, vertex});
    }
  }
  return own.rms();
}

} // namespace

void ErrorStatistics::add(float error, const Place& place) {
  ++histogram_[static_cast<std::size_t>(std::ceil(std::fmin(error, 1.0F) * bins))];
  ++count_;
  squares_ += double{error} * error;
  if (error > largest_) {
    largest_ = error;
    worst_ = place;
  }
}

double ErrorStatistics::rms() const {
  return count_ == 0 ? 0.0 : std::sqrt(squares_ / count_);
}

double ErrorStatistics::percentile_99() const {
  std::size_t bin = 0;
  for (std::uint64_t within = histogram_[0]; 100 * within < 99 * count_;)
    within += histogram_[++bin];
  return std::min(static_cast<double>(bin) / bins, largest_);
}

Accuracy measure_accuracy(const Character& character, const Occlusion& occlusion,
                          std::vector<Pose> poses, const BakeSettings& settings,
                          const BakeContext& context) {
  const Values rest = blend_occlusion(character, occlusion, rest_pose(character));
  poses.push_back(baked_poses(character, settings).front());
  const std::vector<bool> removable = select_surfaces(settings.removable, character);
  Accuracy accuracy;
  const auto measure = [&](std::size_t pose, const Values& truth) {
    // What the file always hides is baked for when it is shown, and has a truth.
    std::vector<bool> skipped = poses[pose].hidden;
    for (std::size_t surface = 0; surface < skipped.size(); ++surface)
      skipped[surface] = skipped[surface] && (removable[surface] || !poses.back().hidden[surface]);
    if (pose + 1 == poses.size()) {
      Values base = rest;
      accumulate_errors(base, truth, pose, skipped, accuracy.base);
      return;
    }
    std::array values{rest, blend_occlusion(character, occlusion, poses[pose], linear_only),
                      blend_occlusion(character, occlusion, poses[pose])};
    std::array<double, 3>& rms = accuracy.pose_rms.emplace_back();
    for (std::size_t method = 0; method < values.size(); ++method)
      rms[method] =
          accumulate_errors(values[method], truth, pose, skipped, accuracy.methods[method]);
    if (pose == 0 || rms[stored_method] > accuracy.pose_rms[accuracy.worst_pose][stored_method]) {
      accuracy.worst_pose = pose;
      accuracy.worst_errors = std::move(values[stored_method]);
    }
  };
  trace_poses(character, poses, settings, measure, context);
  return accuracy;
}

} // namespace gloam::cli
