#pragma once

#include "rays/visibility_cache.hpp"

#include <baker/pose_tracer.hpp>

namespace gloam {

/// Prepares the visibility of a surface's vertices for storage: applies the settings' minimum, and
/// converts directions and vertex indices to the primitive's own.
[[nodiscard]] std::vector<VertexVisibility>
to_stored_space(const PosedScene& scene, const Pose& pose, const Part& part,
                std::span<const VertexVisibility> visibilities, const BakeSettings& settings);

/// Appends a vertex, with the directional values that the settings enable.
void append_vertex(const VertexVisibility& visibility, const BakeSettings& settings,
                   VertexValues& values);

} // namespace gloam
