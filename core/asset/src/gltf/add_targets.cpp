// Adds permanent morph targets to a document, by the mechanism that adds gained targets.
#include <internal/edit_document.hpp>

#include "gltf/accessor.hpp"
#include "gltf/bake.hpp"
#include "gltf/content.hpp"
#include "gltf/record.hpp"
#include "gltf/write.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace gloam {
namespace gltf {
namespace {

/// The targets to add to one mesh.
struct Additions {
  std::vector<std::size_t> targets{};
  std::vector<const std::vector<Morph>*> morphs{};
};

/// Also adds the new names to `character`.
std::map<std::size_t, Additions> sort_by_mesh(std::span<const NewTarget> targets,
                                              Character& character) {
  std::map<std::size_t, Additions> additions;
  for (const NewTarget& target : targets) {
    if (std::ranges::count(character.targets, target.name) == 0)
      character.targets.push_back(target.name);
    const std::size_t index = find_target(character, target.name);
    for (const auto& [mesh, morphs] : target.morphs) {
      Additions& added = additions[mesh];
      if (std::ranges::count(character.meshes.at(mesh).targets, index) > 0 ||
          std::ranges::count(added.targets, index) > 0)
        throw Error(ErrorKind::argument,
                    fmt::format("mesh \"{}\" already has a target \"{}\"; choose another name",
                                character.meshes[mesh].name, target.name));
      added.targets.push_back(index);
      added.morphs.push_back(&morphs);
    }
  }
  return additions;
}

void write_new_morphs(const Primitive& primitive, std::size_t index, const Additions& added,
                      Json& json, File& file) {
  const std::size_t count = file_vertex_count(primitive);
  std::size_t target = primitive.morphs.size();
  for (const std::vector<Morph>* morphs : added.morphs) {
    Morph morph = morphs->at(index);
    for (std::uint32_t& vertex : morph.vertices)
      vertex = file_vertex(primitive, vertex);
    write_morph(morph, count, !primitive.flat_shaded, json["targets"][target++], file);
  }
  fill_missing_deltas(count, json, file);
}

void write_new_targets(const Character& character,
                       const std::map<std::size_t, Additions>& additions, File& file) {
  const Pose defaults = make_pose(character);
  ZeroAccessors zeros;
  for (const auto& [index, added] : additions) {
    const Mesh& mesh = character.meshes[index];
    append_targets(character, mesh, added.targets, defaults, index, zeros, file);
    Json& json = file.json["meshes"][index];
    erase_extension(json, gloam_extension);
    for (std::size_t part = 0; part < mesh.primitives.size(); ++part)
      if (!mesh.primitives[part].positions.empty())
        write_new_morphs(mesh.primitives[part], part, added, json["primitives"][part], file);
  }
  GainedTargets gained;
  for (const Node& node : character.nodes)
    gained.push_back(node.mesh && additions.contains(*node.mesh) ? additions.at(*node.mesh).targets
                                                                 : std::vector<std::size_t>());
  drive_gained_targets(character, gained, NewTargets::moving, file);
  for (Json& animation : items_of(file.json, "animations"))
    for (const std::string_view key : {"channels", "samplers"})
      for (Json& item : items_of(animation, key))
        erase_extension(item, gloam_extension);
}

} // namespace
} // namespace gltf

void add_targets(std::span<const NewTarget> targets, Document& document) {
  auto& content = Document::Content::of(document);
  with_file_context(content.name, [&] {
    gltf::remove_bake(content.file);
    gltf::write_new_targets(content.character, gltf::sort_by_mesh(targets, content.character),
                            content.file);
    read_content({}, content);
  });
}

} // namespace gloam
