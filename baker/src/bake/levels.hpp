#pragma once

#include <gloam/truth.hpp>

// Levels of detail. Each is traced in a scene of its own, with BakeSettings::level set. All use the
// same character, so their vertices have the same numbers and the results can be merged.
namespace gloam {

using LevelBake = std::function<Occlusion(const BakeSettings&, const BakeContext&)>;
using LevelTrace =
    std::function<void(const BakeSettings&, const TruthCallback&, const BakeContext&)>;

/// Calls `bake_level` for each level, and takes each surface from its own.
[[nodiscard]] Occlusion bake_levels(const Character& character, const BakeSettings& settings,
                                    const BakeContext& context, const LevelBake& bake_level);

/// The same for traced poses. Lower levels' values are kept for all poses until they are reported.
void trace_levels(const Character& character, const BakeSettings& settings,
                  const TruthCallback& on_traced, const BakeContext& context,
                  const LevelTrace& trace_level);

} // namespace gloam
