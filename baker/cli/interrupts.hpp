#pragma once

namespace gloam::cli {

/// From now on Ctrl-C and SIGTERM only set `interrupted`, so that work can stop at a safe point.
/// A second one ends the program at once.
void catch_interrupts();
[[nodiscard]] bool interrupted();

} // namespace gloam::cli
