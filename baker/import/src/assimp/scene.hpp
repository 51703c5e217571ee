#pragma once

#include "context.hpp"
#include "source.hpp"

namespace gloam::importing {

struct MemoryFile {
  std::string name{};
  std::string bytes{};
};

/// Has assimp read the first of `files`; it can open the others, and nothing on disk. Nodes come
/// depth first, and each of assimp's vertices is a point.
[[nodiscard]] Source read_scene(const std::vector<MemoryFile>& files, Context& context);

} // namespace gloam::importing
