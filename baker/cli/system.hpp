#pragma once

namespace gloam::cli {

/// Whether stderr is a terminal that can redraw a line.
[[nodiscard]] bool stderr_is_terminal();

/// From now on Ctrl-C and SIGTERM only set `interrupted`, so that work can stop at a safe point.
/// A second one ends the program at once.
void catch_interrupts();
[[nodiscard]] bool interrupted();

} // namespace gloam::cli
