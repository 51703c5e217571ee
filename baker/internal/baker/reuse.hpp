#pragma once

namespace gloam {

/// How a pose makes use of the base pose's rays.
enum class Reuse {
  nothing, ///< Traces every ray again: the reference for tests and benchmarks.
  exact,   ///< Skips the rays that cannot have changed. Same values as `nothing`.
  probing, ///< Searches for changes from a sparse set of rays, and may miss some.
};

} // namespace gloam
