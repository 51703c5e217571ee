#pragma once

#include "rays/visibility_cache.hpp"

#include <baker/pose_tracer.hpp>

namespace gloam {

/// What the vertices of a surface see on `scene`, made ready to store: raised to the minimum, and
/// turned into the primitive's own space. The sightings' indices become the primitive's too.
[[nodiscard]] std::vector<VertexVisibility>
to_stored_space(const PosedScene& scene, const Pose& pose, const Part& part,
                std::span<const VertexVisibility> visibilities, const BakeSettings& settings);

/// Appends a vertex, with whatever directional values the settings ask for.
void append_vertex(const VertexVisibility& visibility, const BakeSettings& settings,
                   VertexValues& values);

} // namespace gloam
