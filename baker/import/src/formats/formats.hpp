#pragma once

#include "context.hpp"
#include "source.hpp"

#include <string>

// Each reads a whole file. Every mesh that it returns has a submesh, and every submesh a polygon.
namespace gloam::importing {

[[nodiscard]] Source read_bvh(std::string file, Context& context);
[[nodiscard]] Source read_collada(std::string file, Context& context);
[[nodiscard]] Source read_fbx(std::string file, Context& context);
[[nodiscard]] Source read_obj(std::string file, Context& context);
[[nodiscard]] Source read_ply(std::string file, Context& context);
[[nodiscard]] Source read_pmx(std::string file, Context& context);
[[nodiscard]] Source read_stl(std::string file, Context& context);

/// For the formats that gloam has no reader of its own for.
[[nodiscard]] Source read_with_assimp(std::string file, Context& context);

} // namespace gloam::importing
