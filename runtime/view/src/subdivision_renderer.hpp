#pragma once

#include "options.hpp"

#include <gloam/renderer.hpp>
#include <gloam/tessellator.hpp>

namespace gloam::view {

/// Draws a character's limit surface in place of its cage.
class SubdivisionRenderer {
public:
  /// `character` and `occlusion` must outlive it.
  SubdivisionRenderer(const Character& character, const Occlusion* occlusion,
                      const SubdivisionOptions& options);

  /// Draws over the viewport of the bound framebuffer. Tessellates only if something has changed.
  void draw(Renderer& renderer, const PoseRequest& pose, const std::vector<bool>& hidden,
            const Camera& camera, Look look);

private:
  /// The cache key of a tessellation.
  struct Request {
    PoseRequest pose{};
    std::vector<bool> hidden{}; ///< In place of Pose::hidden.
    Camera camera{};
    glm::ivec2 size{0};
    OcclusionMode occlusion = OcclusionMode::blended;
    CorrectionChoice corrections{};
    bool needs_rest = false; ///< The picture needs the rest occlusion too.
    bool shadows = false;

    bool operator==(const Request&) const = default;
  };

  [[nodiscard]] std::vector<SmoothMesh> tessellate(const Request& request,
                                                   OcclusionMode mode) const;
  void replace_surfaces(Renderer& renderer, const Request& request) const;

  const Character& character_;
  const Occlusion* occlusion_;
  float tolerance_;
  Tessellator tessellator_;
  std::optional<Request> drawn_;
};

} // namespace gloam::view
