#pragma once

#include <gloam/bake.hpp>

#include <functional>

namespace gloam {

/// Receives the completed fraction of some work, from any thread. Throws to cancel the work.
using Progress = std::function<void(double)>;

/// Forwards to context.on_progress: one call at a time, with a fraction that never decreases.
[[nodiscard]] Progress make_progress(const BakeContext& context);

/// Maps the progress of one step to the range [from, to] of `whole`.
[[nodiscard]] Progress part_of(Progress whole, double from, double to);

/// Adds the passes and rays of `work` to `total`.
void add_work(const BakeStatistics& work, BakeStatistics& total);

} // namespace gloam
