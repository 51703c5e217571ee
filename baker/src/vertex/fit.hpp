#pragma once

#include "rays/visibility_cache.hpp"
#include "scene/weld.hpp"

namespace gloam {

/// A method of deriving vertex values from the visibility at points on the surface.
class VertexFit {
public:
  VertexFit() = default;
  VertexFit(const VertexFit&) = delete;
  VertexFit& operator=(const VertexFit&) = delete;
  virtual ~VertexFit() = default;

  /// The value of a welded vertex in the base pose.
  [[nodiscard]] virtual Moments base(std::uint32_t welded) const = 0;

  /// The vertices whose visibility in `scene` may differ from the base pose, ascending. May be
  /// called concurrently for different scenes.
  [[nodiscard]] virtual std::vector<VertexVisibility> changes(const PosedScene& scene) const = 0;

  /// Like changes(), for a frame of a clip. A fit may start from the rays of the frames round it.
  [[nodiscard]] virtual std::vector<VertexVisibility> changes_in_frame(const PosedScene& scene,
                                                                       FrameRays& /*frame*/) const {
    return changes(scene);
  }

  /// Like changes(), but only the results for the receiving `vertices` (ascending) are needed.
  [[nodiscard]] virtual std::vector<VertexVisibility>
  changes_of(const PosedScene& scene, std::span<const std::uint32_t> /*vertices*/) const {
    return changes(scene);
  }

  [[nodiscard]] virtual std::uint64_t rays_traced() const = 0;
};

// For both fits, `scene` is in the base pose. `weld` welds its receiving vertices and must outlive
// the fit.

[[nodiscard]] std::unique_ptr<VertexFit> fit_to_points(const PosedScene& scene, const Weld& weld,
                                                       const BakeSettings& settings, Reuse reuse,
                                                       const Progress& progress);

[[nodiscard]] std::unique_ptr<VertexFit> fit_to_area(const PosedScene& scene, const Weld& weld,
                                                     const BakeSettings& settings, Reuse reuse,
                                                     const Progress& progress);

} // namespace gloam
