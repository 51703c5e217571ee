#pragma once

#include "gltf/file.hpp"

#include <set>

namespace gloam::gltf {

/// The state of one read of a file: its remaining decode budget and the warnings given.
class Reader {
public:
  explicit Reader(const File& file, WarningCallback on_warning = {});

  [[nodiscard]] const File& file() const { return *file_; }
  [[nodiscard]] Field root() const { return Field(file_->json); }

  /// Call before allocating `count` things of `size` bytes for `field`. Throws past the limit.
  void charge(const Field& field, std::uint64_t count, std::uint64_t size);

  /// Reports the first field that has each problem.
  void warn(const Field& field, const std::string& problem);

private:
  const File* file_;
  WarningCallback on_warning_;
  std::set<std::string> problems_;
  std::uint64_t allowed_bytes_ = 0;
  std::uint64_t charged_bytes_ = 0;
};

/// Fills the file's `decoded_views`. `reader` reads that same file, here and below.
void decode_meshopt(Reader& reader, File& file);

/// Points the primitives of a scratch copy of a file at decoded accessors. Returns the
/// `decoded_accessors` for the file itself.
[[nodiscard]] DecodedData decode_draco(Reader& reader, File& file);

/// What a primitive holds of a vertex buffer that very many share.
enum class SharedVertices { used_only, all };

/// For the meshes that have a target under another name than the file's, the names of them all.
using TargetRenames = std::map<std::size_t, std::vector<std::string>>;

/// The character of a file whose bake, if any, was removed. `baked` is the root from before that.
/// Validated.
[[nodiscard]] Character read_character(Reader& reader, SharedVertices shared, const Field& baked,
                                       TargetRenames& renames);

// Its parts, in the order of reading.
void read_materials(Reader& reader, Character& character);
void read_meshes(Reader& reader, SharedVertices shared, Character& character);
void read_scene(Reader& reader, Character& character);
void read_clips(Reader& reader, Character& character);
void read_aliases(Reader& reader, Character& character);
void read_vrm(Reader& reader, Character& character);

/// The image that a textureInfo names. `info` may be absent.
[[nodiscard]] std::optional<Image> read_image_of(Reader& reader, const Field& info);

/// With `used_only`, it leaves out the vertices that no triangle uses.
[[nodiscard]] Primitive read_primitive(Reader& reader, const Field& field, std::size_t target_count,
                                       bool used_only);

/// Unit normals for the triangles of `primitive`; `field` may be absent. Those that are of unit
/// length already, as exporters round it, are not changed.
[[nodiscard]] std::vector<glm::vec3> read_normals(Reader& reader, const Field& field,
                                                  const Primitive& primitive);
void read_influences(Reader& reader, const Field& attributes, Primitive& primitive);

/// How many morph targets a mesh has, and what the file calls each: "" if nothing.
[[nodiscard]] std::size_t count_targets(const Field& mesh);
[[nodiscard]] std::vector<std::string> written_target_names(const Field& mesh);

/// A default weight for each of `target_count` targets, or none.
[[nodiscard]] std::vector<float> read_weights(Reader& reader, const Field& field,
                                              std::size_t target_count);

} // namespace gloam::gltf
