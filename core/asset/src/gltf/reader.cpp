#include "gltf/reader.hpp"

#include "gltf/limits.hpp"
#include "gltf/record.hpp"
#include "gltf/separate_targets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace gloam::gltf {
namespace {

/// Extensions that only change how a surface looks, and that are passed through unread.
bool is_appearance_extension(std::string_view name) {
  for (const std::string_view word : {"_material", "_texture", "_lights", "_technique", "_image"})
    if (name.find(word) != std::string_view::npos)
      return true;
  return name.starts_with("VRM") || name == "KHR_xmp_json_ld" || name == "KHR_animation_pointer";
}

void check_required_extensions(const Field& required) {
  constexpr std::array<std::string_view, 7> known{
      draco_extension,      meshopt_extensions[0], meshopt_extensions[1],  instancing_extension,
      visibility_extension, levels_extension,      "KHR_mesh_quantization"};
  for (const Field& extension : required.items())
    if (const std::string name = extension.text();
        std::ranges::count(known, name) == 0 && !is_appearance_extension(name))
      throw Error(ErrorKind::unsupported,
                  fmt::format("the file requires the extension {}, which gloam does not know and "
                              "which may change the geometry; export it without",
                              name));
}

void check_placed_size(Reader& reader, const Character& character) {
  std::uint64_t vertices = 0;
  for (const Node& node : character.nodes) {
    if (!node.mesh)
      continue;
    const std::vector<Primitive>& primitives = character.meshes[*node.mesh].primitives;
    // Each placed primitive is a surface, with a weight for every target.
    reader.charge(reader.root()["nodes"], primitives.size(),
                  sizeof(SurfaceOcclusion) + character.targets.size() * sizeof(float));
    for (const Primitive& primitive : primitives)
      vertices += std::max(primitive.positions.size(), primitive.triangles.size() / 2) *
                  std::max<std::uint64_t>(node.instances.size(), 1);
    if (vertices > max_placed_vertices)
      throw Error(ErrorKind::limit,
                  fmt::format("the nodes place more vertices than the limit of {}; bake the scene "
                              "in parts",
                              max_placed_vertices));
  }
}

} // namespace

Reader::Reader(const File& file, WarningCallback on_warning)
    : file_(&file), on_warning_(std::move(on_warning)) {
  std::set<const std::string*> counted;
  std::uint64_t stored = 0;
  for (const Bytes& buffer : file.buffers)
    if (buffer.owner && counted.insert(buffer.owner.get()).second)
      stored += buffer.owner->size();
  allowed_bytes_ = std::min({base_decoded_bytes + decoded_bytes_per_stored_byte * stored,
                             small_file_decoded_bytes + small_file_bytes_per_stored_byte * stored,
                             max_decoded_bytes});
}

void Reader::charge(const Field& field, std::uint64_t count, std::uint64_t size) {
  if (size > 0 && count > (allowed_bytes_ - charged_bytes_) / size)
    field.fail(fmt::format("needs {} x {} bytes, which takes the decoded data over the limit of {} "
                           "MiB for a file of this size",
                           count, size, allowed_bytes_ >> 20),
               ErrorKind::limit);
  charged_bytes_ += count * size;
}

void Reader::warn(const Field& field, const std::string& problem) {
  if (on_warning_ && problems_.insert(problem).second)
    on_warning_(field.describe(problem));
}

Character read_character(Reader& reader, SharedVertices shared, const Field& baked,
                         TargetRenames& renames) {
  check_required_extensions(reader.root()["extensionsRequired"]);
  Character character;
  read_materials(reader, character);
  read_meshes(reader, shared, character);
  read_scene(reader, character);
  read_clips(reader, character);
  check_placed_size(reader, character);
  validate(character);
  renames = record_of(baked)["layout"] ? read_separate_targets(baked, character)
                                       : find_separate_targets(reader, character);
  const SharedNames shared_names = rename_targets(renames, character);
  read_aliases(reader, character);
  read_vrm(reader, character);
  add_shared_names(shared_names, character);
  return character;
}

} // namespace gloam::gltf
