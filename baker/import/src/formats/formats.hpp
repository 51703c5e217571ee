#pragma once

#include "context.hpp"
#include "source.hpp"

#include <string>

// assimp believes what a file claims, and forgets which corners are one point. So each of these
// checks the file, hands assimp a tidy copy, and adds to its answer what it would have lost.
namespace gloam::importing {

[[nodiscard]] Source read_collada(std::string text, Context& context);
[[nodiscard]] Source read_fbx(std::string file, Context& context);
[[nodiscard]] Source read_obj(std::string file, Context& context);
[[nodiscard]] Source read_ply(std::string file, Context& context);
[[nodiscard]] Source read_stl(std::string file, Context& context);

} // namespace gloam::importing
