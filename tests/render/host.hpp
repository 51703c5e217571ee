#pragma once

#include <map>
#include <string>
#include <vector>

/// The OpenGL state of an application that embeds the renderer.
namespace gloam::test {

using GlState = std::map<std::string, std::vector<double>>;

/// The current context's state, by name. It shares no code or list with the renderer.
[[nodiscard]] GlState read_gl_state();

/// Sets that state to values far from the defaults, but for the draw framebuffer, the first
/// viewport and the first scissor test. The objects that it makes live as long as the context.
void set_unusual_gl_state();

} // namespace gloam::test
