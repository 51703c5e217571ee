#pragma once

#include <functional>
#include <optional>

namespace gloam::cli {

/// Whether stderr is a terminal that can redraw a line.
[[nodiscard]] bool stderr_is_terminal();

/// From now on Ctrl-C and SIGTERM only set `interrupted`, so that work can stop at a safe point.
/// A second one ends the program at once.
void catch_interrupts();
[[nodiscard]] bool interrupted();

/// Calls `work` in a child process, and returns its result, from 0 to 255; nothing, if it crashed.
/// The program must have started no threads. Windows has no fork, so there it is a plain call.
[[nodiscard]] std::optional<int> run_apart(const std::function<int()>& work);

} // namespace gloam::cli
