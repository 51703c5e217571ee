#pragma once

namespace gloam::cli {

/// Installs handlers so that SIGINT and SIGTERM only set `interrupted`, and work can stop at a safe
/// point. They pass the signal on to a child process. A second signal ends the program at once.
void catch_interrupts();
[[nodiscard]] bool interrupted();

} // namespace gloam::cli
