#include "gltf/embedded.hpp"

#include "gltf/append.hpp"
#include "gltf/record.hpp"

namespace gloam::gltf {
namespace {

/// Before version 3, the file holds nothing that the attributes and the JSON do not.
bool needs_embedded(const Field& record) {
  return record["version"].integer(1) >= 3;
}

/// An artist may paint on an occlusion map.
bool is_checked(const Field& view) {
  return is_added(view) && !record_of(view)["image"];
}

} // namespace

void write_embedded(const Character& character, const Occlusion& occlusion,
                    const GainedTargets& gained, File& file) {
  const std::size_t view = append_view(file, write_embedded_file(character, occlusion, gained));
  Json& record = edit_root_record(file);
  record["bufferView"] = view;
  for (const Mesh& mesh : character.meshes)
    for (const Primitive& primitive : mesh.primitives)
      if (!primitive.source_vertices.empty())
        record["usedVertices"] = true;
}

void read_embedded(Reader& reader, const Character& character, Occlusion& occlusion) {
  const Field record = record_of(reader.root());
  const auto warn = [&](const std::string& problem) { reader.warn(record, problem); };
  if (needs_embedded(record))
    read_embedded_file(view_bytes(reader.file(), record["bufferView"]), character, warn, occlusion);
  else
    read_json_corrections(reader, character, occlusion);
  if (record["checksum"] && record["checksum"].integer() != added_checksum(reader.file()))
    warn("does not match its checksum, so the baked values were damaged or edited; bake again");
}

SharedVertices corrected_vertices(const Field& root_record) {
  const Field owner = needs_embedded(root_record) ? root_record : root_record["corrections"];
  return owner && !owner["usedVertices"].flag(false) ? SharedVertices::all
                                                     : SharedVertices::used_only;
}

std::uint32_t added_checksum(const File& file) {
  const Field root(file.json);
  std::uint32_t checksum = checksum_of({});
  for (std::size_t view = 0; view < root["bufferViews"].size(); ++view)
    if (const Json index = view; is_checked(root["bufferViews"].at(view)))
      checksum = checksum_of(view_bytes(file, root.detached(index, "bufferViews")), checksum);
  return checksum;
}

} // namespace gloam::gltf
