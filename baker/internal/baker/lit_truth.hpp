// A path tracer, to measure a lit character against. Materials are diffuse, in their base colours.
// It shares no shading code with the evaluator, and uses no harmonics.
#pragma once

#include <baker/visible_error.hpp>

#include <gloam/panorama.hpp>

namespace gloam {

/// Radiances are linear, and 0.8 is a white surface that faces the front with nothing in the way.
struct LitPixel {
  glm::uvec3 vertices{}; ///< Of the triangle that it shows, counted through all surfaces.
  glm::vec3 barycentric{};
  bool is_back = false; ///< Of a double-sided surface.
  glm::vec3 unoccluded{};
  std::array<glm::vec3, 2> traced{}; ///< Two independent estimates.
};

/// No result depends on the threads.
class LitTruth {
public:
  /// Keeps `character`. settings.rays is the number of paths for each pixel. The time for a pixel
  /// also grows with the size of `sky`, whose radiance must be finite and not negative.
  LitTruth(const Character& character, const BakeSettings& settings, Panorama sky,
           const BakeContext& context);
  LitTruth(const LitTruth&) = delete;
  LitTruth& operator=(const LitTruth&) = delete;
  ~LitTruth();

  /// Row by row from the top, with nothing where the background shows.
  [[nodiscard]] std::vector<std::optional<LitPixel>> picture(const Pose& pose,
                                                             const OrthographicView& view);

private:
  struct State;
  std::unique_ptr<State> state_;
};

} // namespace gloam
