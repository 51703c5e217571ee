#include <gloam/ogre.hpp>

#include "anatomy.hpp"
#include "clips.hpp"
#include "maps.hpp"
#include "to_mesh.hpp"

#include <gloam/refine.hpp>

namespace gloam {
namespace ogre {
namespace {

/// One mesh, with a material of its own.
struct Part {
  QuadMesh shape;
  PartKind kind;
  Painter painter;
  Material material;
};

std::vector<Part> model_parts() {
  const auto plain = [](const char* name, float roughness) {
    return Material{.name = name, .roughness = roughness, .skin = false};
  };
  const Material skin{.name = "body", .roughness = 0.5F, .skin = true};
  const Material cloth{.name = "kilt", .roughness = 0.95F, .double_sided = true, .skin = false};
  const Material brass{.name = "buckle", .metallic = 1, .roughness = 0.4F, .skin = false};
  return {{model_body(), PartKind::skin, paint_skin, skin},
          {model_eyes(), PartKind::bone, paint_eye, plain("eyes", 0.1F)},
          {model_hair(), PartKind::skin, paint_hair, plain("hair", 0.7F)},
          {model_teeth(), PartKind::bone, paint_ivory, plain("teeth", 0.3F)},
          {model_tusks(), PartKind::bone, paint_ivory, plain("tusks", 0.35F)},
          {model_gums(), PartKind::bone, paint_flesh, plain("gums", 0.35F)},
          {model_tongue(), PartKind::tongue, paint_flesh, plain("tongue", 0.35F)},
          {model_kilt(), PartKind::bone, paint_cloth, cloth},
          {model_straps(), PartKind::bone, paint_leather, plain("straps", 0.6F)},
          {model_buckle(), PartKind::bone, paint_brass, brass}};
}

/// A member of each part.
template <typename Member>
auto gather(const std::vector<Part>& parts, Member member_of) {
  std::vector<decltype(member_of(parts[0]))> members;
  members.reserve(parts.size());
  for (const Part& part : parts)
    members.push_back(member_of(part));
  return members;
}

Character assemble(const std::vector<Part>& parts) {
  Character cage;
  add_skeleton(cage);
  const auto expressions = make_expressions();
  for (const Expression& expression : expressions)
    cage.targets.push_back(expression.name);
  const Atlas atlas = pack_atlas(gather(parts, [](const Part& part) { return &part.shape; }));
  for (const Part& part : parts) {
    Mesh mesh = to_mesh(part.shape, part.kind, atlas, expressions);
    mesh.name = part.material.name;
    mesh.primitives[0].material = cage.materials.size();
    cage.roots.push_back(cage.nodes.size());
    cage.nodes.push_back({.name = mesh.name, .mesh = cage.meshes.size(), .skin = 0});
    cage.meshes.push_back(std::move(mesh));
    cage.materials.push_back(part.material);
  }
  add_clips(cage);
  return cage;
}

} // namespace
} // namespace ogre

Character make_ogre(OgreMesh mesh) {
  const std::vector<ogre::Part> parts = ogre::model_parts();
  const Character cage = ogre::assemble(parts);
  const Character smooth = refine(cage, 1);
  Character character = mesh == OgreMesh::cage ? cage : smooth;
  ogre::add_maps(smooth, ogre::gather(parts, [](const auto& part) { return part.painter; }),
                 character);
  for (Mesh& part : character.meshes)
    part.primitives[0].colors.clear(); // The masks are baked into the maps now.
  return character;
}

} // namespace gloam
