#pragma once

#include <gloam/bake.hpp>

#include <functional>

namespace gloam {

/// Takes the fraction done of some work, from any thread. Throws to cancel the work.
using Progress = std::function<void(double)>;

/// Reports to context.on_progress, keeping the promises made there.
[[nodiscard]] Progress make_progress(const BakeContext& context);

/// The progress of a step that takes `whole` from one fraction to another.
[[nodiscard]] Progress part_of(Progress whole, double from, double to);

} // namespace gloam
