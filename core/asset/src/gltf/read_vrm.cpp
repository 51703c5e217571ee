// What a VRM 0.x or 1.0 avatar adds to glTF: its facing, bones and expressions.
#include "gltf/vrm.hpp"

#include <algorithm>

namespace gloam::gltf {
namespace {

/// Early exporters write -1 for a bone that the avatar lacks.
void set_humanoid_bone(const Field& node, const std::string& bone, Character& character) {
  if (node && node.json().is_number_unsigned() && node.integer() < character.nodes.size())
    character.nodes[node.integer()].humanoid_bone = bone;
}

} // namespace

void read_vrm(Reader& reader, Character& character) {
  const Field root = reader.root();
  try {
    if (const Field vrm =
            root.extension(root.extension("VRMC_vrm") ? "VRMC_vrm" : "VRMC_vrm_animation")) {
      const Field bones = vrm["humanoid"]["humanBones"];
      for (const std::string& bone : bones.keys())
        set_humanoid_bone(bones[bone]["node"], bone, character);
    } else if (const Field old = root.extension("VRM")) {
      character.forward = {0.0F, 0.0F, -1.0F};
      for (const Field& bone : old["humanoid"]["humanBones"].items())
        set_humanoid_bone(bone["node"], bone["bone"].text(""), character);
    }
  } catch (const Error& error) {
    reader.warn(root["extensions"], std::string("has VRM data that are ignored: ") + error.what());
  }
  read_constraints(reader, character);
  read_vrm_expressions(reader, character);
}

} // namespace gloam::gltf
