#pragma once

#include "options.hpp"

namespace gloam::view {

/// Returns when the window is closed. Throws, and says what to do, if there is no display.
void run_window(const Options& options);

} // namespace gloam::view
