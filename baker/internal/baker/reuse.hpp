#pragma once

namespace gloam {

/// How a pose makes use of the base pose's rays.
enum class Reuse {
  nothing, ///< The plain method, for tests and benchmarks.
  exact,
  probing,
};

} // namespace gloam
