#pragma once

#include <gloam/character.hpp>

namespace gloam {

enum class OgreMesh {
  smooth, ///< The cage's limit surface, with four times its quads.
  cage,   ///< The control mesh, to be drawn subdivided.
};

/// The sample character: two metres tall, standing on y = 0 and facing +Z, with expressions named
/// as in ARKit, a skeleton, skin maps and the clips `talk` and `fold`.
[[nodiscard]] Character make_ogre(OgreMesh mesh = OgreMesh::smooth);

} // namespace gloam
