#pragma once

#include <baker/progress.hpp>
#include <baker/reuse.hpp>

#include <gloam/bake.hpp>

#include <memory>
#include <span>

namespace gloam {

/// Sparse values for the vertices of one surface.
struct VertexValues {
  std::vector<std::uint32_t> vertices{}; ///< Ascending.
  std::vector<float> values{};
  DirectionalOcclusion directional{}; ///< Empty unless the settings enable it.
};

/// For each surface, occlusion in a pose minus occlusion in the base pose, where that is not 0.
using PoseChange = std::vector<VertexValues>;

class RayBits;

/// A frame of a clip, with the rays that the frames near it start from.
struct TracedFrame {
  PoseChange change{};
  std::shared_ptr<const RayBits> rays{};
};

/// A frame to trace. If it lies between two that are close in time, most rays need no retracing.
struct FrameRequest {
  Pose pose{};
  const TracedFrame* before = nullptr; ///< Both or neither.
  const TracedFrame* after = nullptr;
  std::uint32_t seed_spacing =
      1; ///< Of the rays that are the same in both, one in so many is checked.
  std::uint64_t seed = 0;
};

/// Traces a character in its base pose (the rest pose, unless the settings give another), and then
/// in other poses by retracing only the rays that may have changed. Results depend neither on the
/// thread count nor on earlier calls.
class PoseTracer {
public:
  /// Validates the arguments and traces the base pose, which `progress` covers. Keeps a reference
  /// to `character`. `reuse` overrides default_reuse(), and `fit` the settings' fit, in the scene
  /// that they describe. The model is diagnosed only if the context takes warnings or statistics.
  PoseTracer(const Character& character, const BakeSettings& settings, const BakeContext& context,
             const Progress& progress, std::optional<Reuse> reuse = std::nullopt,
             std::optional<Fit> fit = std::nullopt);
  PoseTracer(const PoseTracer&) = delete;
  PoseTracer& operator=(const PoseTracer&) = delete;
  ~PoseTracer();

  [[nodiscard]] const Pose& base_pose() const;

  /// The base pose's values for all vertices of each surface.
  [[nodiscard]] const std::vector<VertexValues>& base() const;

  /// Traces `count` poses, several at a time. `pose_at` is called from any thread.
  [[nodiscard]] std::vector<PoseChange> trace(std::size_t count,
                                              const std::function<Pose(std::size_t)>& pose_at,
                                              const Progress& progress);

  [[nodiscard]] std::vector<PoseChange> trace(std::span<const Pose> poses,
                                              const Progress& progress) {
    return trace(poses.size(), [&](std::size_t index) { return poses[index]; }, progress);
  }

  /// Traces frames, several at a time, and passes each with its index to `take`, from any thread.
  void trace_frames(std::span<const FrameRequest> requests,
                    const std::function<void(std::size_t, TracedFrame)>& take,
                    const Progress& progress);

  /// Traces one pose for `vertices` only (ascending, numbered through all surfaces). The result is
  /// unspecified for other vertices.
  [[nodiscard]] PoseChange trace_vertices(const Pose& pose,
                                          std::span<const std::uint32_t> vertices);

  /// The number of welded vertices that are traced.
  [[nodiscard]] std::size_t welded_count() const;

  /// Totals over everything traced so far.
  [[nodiscard]] BakeStatistics statistics() const;

private:
  class Engine;
  std::unique_ptr<Engine> engine_;
};

/// The tracer's base values plus a change, as one array of all the surfaces' vertices.
[[nodiscard]] std::vector<float> changed_values(const PoseTracer& tracer, const PoseChange& change);

} // namespace gloam
