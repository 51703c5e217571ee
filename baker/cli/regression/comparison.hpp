#pragma once

#include "regression/snapshot.hpp"

#include <baker/visible_error.hpp>

#include <functional>
#include <optional>

namespace gloam::cli {

enum class CauseKind { mesh, alpha, skin, target, bake, file, values, texture };
inline constexpr std::array cause_kinds{"mesh", "alpha", "skin",   "target",
                                        "bake", "file",  "values", "texture"};

/// A reason why a comparison fails.
struct Cause {
  CauseKind kind = CauseKind::mesh;
  std::string text{};
  std::vector<std::string> names{};     ///< Of the targets or joints that changed.
  std::optional<std::size_t> surface{}; ///< In the second snapshot.
  std::optional<PoseRequest> pose{};    ///< One that shows it.
};

/// Indices of one surface in the two snapshots.
struct SurfacePair {
  std::size_t before = 0;
  std::size_t after = 0;
};

/// How one layer differs between two snapshots, over the surfaces that they share.
struct LayerDifference {
  LayerKind kind = LayerKind::rest;
  std::string name{};
  std::optional<PoseRequest> pose{};
  double largest = 0.0;
  double rms = 0.0;
  std::size_t vertices_over = 0; ///< The tolerance.
  std::string surface{};         ///< Where the largest difference is, and its two values.
  std::size_t vertex = 0;
  float before = 0.0F;
  float after = 0.0F;
  std::optional<ErrorPair> errors{}; ///< If the two were held against the truth.
  bool passed = true;
  bool explained = false; ///< A change to the model accounts for whatever differs.
};

struct Comparison {
  std::string before{}; ///< The two files.
  std::string after{};
  double tolerance = 0.0;                ///< For one traced value.
  std::vector<Cause> causes{};           ///< Changes other than to the values; any fails.
  std::vector<std::string> notes{};      ///< These do not fail.
  std::vector<SurfacePair> surfaces{};   ///< Those whose values can be compared.
  std::vector<LayerDifference> layers{}; ///< Failed ones first, the worst of them first.
};

/// Measures the visible error of both snapshots in a layer's pose. Nothing, if that cannot be done.
using MeasureErrors =
    std::function<std::optional<ErrorPair>(std::span<const SurfacePair>, const LayerDifference&)>;

[[nodiscard]] Comparison compare(const Snapshot& before, const Snapshot& after,
                                 std::optional<double> tolerance, const MeasureErrors& measure);

[[nodiscard]] bool passed(const Comparison& comparison);

} // namespace gloam::cli
