// Takes the place of src/assimp when GLOAM_ASSIMP is off.
#include "formats/formats.hpp"

#include <internal/paths.hpp>

namespace gloam::importing {

// NOLINTNEXTLINE(performance-unnecessary-value-param): all readers have one signature.
Source read_with_assimp(std::string /*file*/, Context& context) {
  fail(ErrorKind::unsupported,
       "this gloam was built without assimp, so it does not read {}; export the model as glTF, FBX "
       "or OBJ",
       extension_of(context.path()));
}

} // namespace gloam::importing
