#pragma once

#include "reading.hpp"
#include "source.hpp"

#include <string>

// assimp believes what a file claims, and forgets which corners are one point. So each of these
// checks the file, hands assimp a tidy copy, and adds to its answer what it would have lost.
namespace gloam::importing {

[[nodiscard]] Source read_collada(std::string text, Reading& reading);
[[nodiscard]] Source read_fbx(std::string file, Reading& reading);
[[nodiscard]] Source read_obj(std::string file, Reading& reading);
[[nodiscard]] Source read_ply(std::string file, Reading& reading);
[[nodiscard]] Source read_stl(std::string file, Reading& reading);

} // namespace gloam::importing
