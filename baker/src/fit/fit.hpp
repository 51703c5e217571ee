#pragma once

#include "rays/visibility_cache.hpp"
#include "scene/weld.hpp"

namespace gloam {

/// A way to choose the vertices' values from what points on the surface see.
class VertexFit {
public:
  VertexFit() = default;
  VertexFit(const VertexFit&) = delete;
  VertexFit& operator=(const VertexFit&) = delete;
  virtual ~VertexFit() = default;

  /// Of a knot, in the base pose.
  [[nodiscard]] virtual Moments base(std::uint32_t welded) const = 0;

  /// The vertices that may see otherwise on `scene`, ascending. May run on several stages at once.
  [[nodiscard]] virtual std::vector<VertexVisibility> changes(const PosedScene& scene) const = 0;

  /// The same, where only some receiving `vertices` (ascending) matter.
  [[nodiscard]] virtual std::vector<VertexVisibility>
  changes_of(const PosedScene& scene, std::span<const std::uint32_t> /*vertices*/) const {
    return changes(scene);
  }

  [[nodiscard]] virtual std::uint64_t rays_traced() const = 0;
};

/// In both, `scene` is in the base pose, and `weld` joins its receiving vertices and is kept.

[[nodiscard]] std::unique_ptr<VertexFit> fit_to_points(const PosedScene& scene, const Weld& weld,
                                                       const BakeSettings& settings, Reuse reuse,
                                                       const Progress& progress);

[[nodiscard]] std::unique_ptr<VertexFit> fit_to_area(const PosedScene& scene, const Weld& weld,
                                                     const BakeSettings& settings, Reuse reuse,
                                                     const Progress& progress);

} // namespace gloam
