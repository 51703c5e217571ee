#pragma once

#include "regression/fingerprint.hpp"

#include <gloam/occlusion.hpp>

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace gloam::cli {

/// Two surfaces must have the same topology for their values to be compared.
struct SurfaceRecord {
  std::string name{};
  std::size_t vertices = 0;
  std::size_t triangles = 0;
  std::uint32_t checksum = 0; ///< Of the triangles' indices.
  Fingerprint fingerprint{};
};

enum class LayerKind { rest, target, mix, clip, joints, direction };
inline constexpr std::array layer_kinds{"rest", "target", "mix", "clip", "joints", "direction"};

/// One number for each vertex: the rest values, what one target adds to them, or what the
/// corrections add in one pose, or one component of the directional values.
struct Layer {
  LayerKind kind = LayerKind::rest;
  std::string name{};
  std::vector<std::uint32_t> vertices{}; ///< Ascending, counted through the surfaces. Others are 0.
  std::vector<float> values{};
  /// The pose that shows it. Baselines before version 3 have none.
  std::optional<PoseRequest> pose{};
};

inline constexpr int map_cells = 64; ///< On each side.

/// An occlusion map, as the mean of each cell of a grid. A ramp has no cells.
struct MapRecord {
  std::string material{};
  std::vector<std::uint8_t> cells{};
};

/// All of a bake that a regression test compares.
struct Snapshot {
  std::uint32_t rays = 0; ///< 0 if unknown.
  std::string settings{};
  std::vector<SurfaceRecord> surfaces{};
  std::vector<Layer> layers{};
  bool fitted = false;          ///< Whether the rest values and deltas come from Fit::visible.
  bool has_directions = true;   ///< False for a baseline of version 1, which left them out.
  bool has_fingerprints = true; ///< False for a baseline before version 3.
  /// The settings that define the true occlusion. Nothing if they name other files, or are unknown.
  std::optional<std::string> scene{};
  std::vector<MapRecord> maps{};
};

/// Corrections are evaluated in the poses of `other`, where it has them and they can be made. Its
/// own poses hide the surfaces that `hidden` matches.
[[nodiscard]] Snapshot take_snapshot(const Character& character, const Occlusion& occlusion,
                                     const Globs& hidden, const Snapshot& other = {});

/// Null if there is none.
[[nodiscard]] const Layer* find_layer(const Snapshot& snapshot, LayerKind kind,
                                      const std::string& name);

[[nodiscard]] std::string_view kind_text(LayerKind kind);

/// "rest", "target jawOpen".
[[nodiscard]] std::string layer_text(LayerKind kind, const std::string& name);

/// A layer's values with its zeros, as one array for each surface.
[[nodiscard]] std::vector<std::vector<float>> expand(const Snapshot& snapshot, const Layer& layer);

} // namespace gloam::cli
