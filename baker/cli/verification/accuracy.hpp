#pragma once

#include <gloam/truth.hpp>

#include <array>
#include <string>

namespace gloam::cli {

/// The methods compared: rest values only, the linear blend, and the blend with all corrections.
inline constexpr std::array<const char*, 3> method_keys{"rest", "linear", "stored"}; ///< In JSON.
inline constexpr std::size_t stored_method = 2;

/// The error that pictures and error models show in full colour. It is plain to see on skin.
inline constexpr float red_error = 0.2F;

/// Statistics of one method's absolute errors, over any number of poses.
class ErrorStatistics {
public:
  struct Place {
    std::size_t pose = 0;
    std::size_t surface = 0;
    std::size_t vertex = 0;
  };

  void add(float error, const Place& place);

  [[nodiscard]] double rms() const;
  /// Rounded up to 1 / 4096.
  [[nodiscard]] double percentile_99() const;
  [[nodiscard]] double largest() const { return largest_; }
  [[nodiscard]] const Place& worst() const { return worst_; }

private:
  static constexpr std::size_t bins = 4096;
  std::vector<std::uint64_t> histogram_ = std::vector<std::uint64_t>(bins + 1);
  std::uint64_t count_ = 0;
  double squares_ = 0.0;
  double largest_ = 0.0;
  Place worst_;
};

struct Accuracy {
  std::array<ErrorStatistics, 3> methods{};       ///< Over all the poses.
  std::vector<std::array<double, 3>> pose_rms{};  ///< For each pose and method.
  std::size_t worst_pose = 0;                     ///< By the stored method's RMS.
  std::vector<std::vector<float>> worst_errors{}; ///< In that pose, for each surface.
  ErrorStatistics base{}; ///< In the base pose, where an error means the bake is stale.
};

/// Compares a bake with the ground truth traced with `settings` in each pose.
[[nodiscard]] Accuracy measure_accuracy(const Character& character, const Occlusion& occlusion,
                                        std::vector<Pose> poses, const BakeSettings& settings,
                                        const BakeContext& context);

} // namespace gloam::cli
