// The visible error of a pose is the RMS difference, over the pixels of views from all sides,
// between the drawn occlusion and that traced at the point which the pixel shows. Over all
// directions of view, a point weighs its area times its occlusion, so it is measured at random
// points.
#pragma once

#include <baker/map_lookup.hpp>

#include <gloam/bake.hpp>

#include <algorithm>
#include <array>
#include <memory>
#include <span>

namespace gloam {

/// A value for every vertex, counted through all surfaces, from 0 to 1.
using DrawnValues = std::vector<float>;

/// blend_occlusion as one array.
[[nodiscard]] DrawnValues drawn_values(const Character& character, const Occlusion& occlusion,
                                       const Pose& pose, CorrectionChoice choice = {});

/// How many points to try in each of some poses, so that the RMS errors are good to a few percent.
[[nodiscard]] inline std::size_t points_per_pose(std::size_t poses) {
  return std::clamp<std::size_t>(400'000 / poses, 20'000, 150'000);
}

/// Weighted sums of squared errors, from which the noise of the truth has been removed.
struct ErrorSums {
  double weight = 0.0;
  std::vector<double> squares{}; ///< For each of the drawn values that were given.

  [[nodiscard]] double rms(std::size_t method) const;
  ErrorSums& operator+=(const ErrorSums& other);
};

struct VisibleError {
  ErrorSums whole{};
  ErrorSums changed{}; ///< Where the truth differs from the baked pose's by more than 0.05.
  std::vector<ErrorSums> by_surface{};
  /// For each vertex the RMS error round it, of the last of the drawn values.
  std::vector<float> by_vertex{};
  glm::dvec3 changed_centre{
      0.0}; ///< Of a ball round most of that surface, or else round the model.
  double changed_radius = 0.0;
};

/// The visible errors of two sets of drawn values, measured at the same points.
struct ErrorPair {
  double first = 0.0;
  double second = 0.0;
  double noise = 0.0;    ///< The standard error of the difference of their squares.
  double emphasis = 0.0; ///< Its RMS over the same points, with the same weights.
  /// The error of the first where a surface is seen from its front, and elsewhere of the second.
  double first_on_fronts = 0.0;
};

/// An orthographic view, in the model's space.
struct OrthographicView {
  glm::dvec3 centre{0.0};
  glm::dvec3 toward_eye{0.0, 0.0, 1.0};
  double width = 1.0;
  int pixels = 512; ///< On each side.
};

/// The drawn and the true occlusion of one pixel.
struct PixelValues {
  float drawn = 0.0F;
  float truth = 0.0F;
};

/// Traces the truth in the scene that some settings describe. No result depends on the threads.
class VisibleTruth {
public:
  /// Keeps `character`. settings.rays is the number for each point or pixel.
  VisibleTruth(const Character& character, const BakeSettings& settings,
               const BakeContext& context);
  VisibleTruth(const VisibleTruth&) = delete;
  VisibleTruth& operator=(const VisibleTruth&) = delete;
  ~VisibleTruth();

  /// Tries about `points` points of the surface. With `maps` there are two more methods after
  /// those of `drawn`: the maps alone, and the last of `drawn` with their detail.
  [[nodiscard]] VisibleError measure(const Pose& pose, std::span<const DrawnValues> drawn,
                                     std::size_t points, std::uint64_t seed,
                                     const MapLookup* maps = nullptr);

  /// A quicker measure, in which the surface also weighs as `emphasis`, given for each vertex.
  [[nodiscard]] ErrorPair compare(const Pose& pose, const std::array<DrawnValues, 2>& drawn,
                                  std::span<const float> emphasis, std::size_t points);

  /// Row by row from the top, with nothing where the background shows.
  [[nodiscard]] std::vector<std::optional<PixelValues>> picture(const Pose& pose,
                                                                const DrawnValues& drawn,
                                                                const OrthographicView& view,
                                                                const MapLookup* maps = nullptr);

private:
  struct State;
  std::unique_ptr<State> state_;
};

} // namespace gloam
