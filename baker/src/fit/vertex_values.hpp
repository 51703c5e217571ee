#pragma once

#include "rays/survey.hpp"

#include <baker/pose_tracer.hpp>

namespace gloam {

/// What the vertices of a surface see on `stage`, made ready to store: raised to the minimum, and
/// turned into the primitive's own space. The sightings' indices become the primitive's too.
[[nodiscard]] std::vector<Sighting> localised(const Stage& stage, const Pose& pose,
                                              const Part& part, std::span<const Sighting> sightings,
                                              const BakeSettings& settings);

/// Appends a vertex, with whatever directional values the settings ask for.
void append_vertex(const Sighting& sighting, const BakeSettings& settings, VertexValues& values);

} // namespace gloam
