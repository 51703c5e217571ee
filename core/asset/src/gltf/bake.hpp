#pragma once

#include "gloam_file/gloam_file.hpp"
#include "gltf/reader.hpp"

#include <span>
#include <tuple>

// A bake in a file. Storing one only appends, and marks what it appended, so that it can be undone.
namespace gloam::gltf {

/// Throws if the file's GLOAM_occlusion is of a version that this code does not know.
void check_format_version(const File& file);

/// Restores the file to its state before the bake. Later edits are kept.
void remove_bake(File& file);

/// Adds a bake of `character` to the file that it was read from, which must hold none.
void write_bake(const Character& character, const Occlusion& occlusion, const StoreOptions& options,
                File& file);

/// `reader` reads the baked file; `character` is that of the file without its bake.
[[nodiscard]] std::optional<Occlusion> read_bake(Reader& reader, const Character& character);

/// Uses the normals that the bake wrote, since they may have been edited afterwards.
void read_baked_normals(Reader& reader, Character& character);

[[nodiscard]] Json write_settings(const BakeSettings& settings);
[[nodiscard]] BakeSettings read_settings(const Field& field);

void write_store_options(const StoreOptions& options, Json& root_record);
[[nodiscard]] StoreOptions read_store_options(const Field& root_record);

/// Gives each node of the scene a mesh of its own, and each mesh the targets that affect it.
[[nodiscard]] GainedTargets gain_targets(const Character& character, const Occlusion& occlusion,
                                         File& file);

/// Accessors of zeros that gained targets share, by attribute, width and count.
using ZeroAccessors = std::map<std::tuple<std::string, std::size_t, std::size_t>, std::size_t>;

/// Appends targets with zero displacement to the file's mesh `mesh_index`: `mesh` or a copy of it.
void append_targets(const Character& character, const Mesh& mesh,
                    const std::vector<std::size_t>& gained, const Pose& defaults,
                    std::size_t mesh_index, ZeroAccessors& zeros, File& file);

/// Extends the default `weights` of a mesh or node by those that the gained targets have elsewhere.
void append_weights(std::vector<float> weights, std::size_t own_count,
                    const std::vector<std::size_t>& gained, const Pose& defaults, Json& owner);

enum class NewTargets {
  occlusion_only, ///< No channel is added to a node that has its own targets.
  moving,
};

/// Gives the nodes that gained targets default weights and clip channels for them.
void drive_gained_targets(const Character& character, const GainedTargets& gained, NewTargets kind,
                          File& file);

/// Removes the gained targets, with their weights and channels.
void remove_gained_targets(File& file);

/// One surface's values, with deltas for every target of its primitive in the file.
struct SurfaceValues {
  const Primitive* primitive = nullptr;
  const SurfaceOcclusion* surface = nullptr;
  std::vector<const OcclusionDeltas*> targets{}; ///< Null where the target has no effect.
};

/// Sorts surfaces into groups that can share their baked attributes: their primitives in the file
/// have the same attributes and targets, and their values agree at the vertices that both have.
[[nodiscard]] std::vector<std::vector<std::size_t>>
group_shared_vertices(std::span<const Surface> surfaces, std::span<const SurfaceValues> values,
                      Reader& reader);

/// A group's values for the file's whole vertex buffer, with deltas for each of its targets.
[[nodiscard]] SurfaceOcclusion join_group(std::span<const std::size_t> group,
                                          std::span<const SurfaceValues> values);

void write_normal_w(const SurfaceValues& values, Json& primitive, File& file);
void write_colors(const SurfaceValues& values, const StoreOptions& options, Reader& reader,
                  Json& primitive, File& file);

/// The spare UV set of Layout::index. Each surface must have a primitive of its own by now.
void write_vertex_numbers(const Character& character, File& file);

/// Sets the materials' occlusionTexture. Each surface must have a primitive of its own by now.
void write_maps(const Character& character, const Occlusion& occlusion, File& file);
/// Gives the maps of `occlusion` the images that their materials have now.
void read_maps(Reader& reader, const Character& character, Occlusion& occlusion);
void remove_maps(File& file);

void write_directional(const SurfaceValues& values, Json& primitive, File& file);
[[nodiscard]] DirectionalOcclusion read_directional(Reader& reader, const Field& attributes,
                                                    const Primitive& primitive);
/// Adds to `deltas` those of the kinds that `surface` has at rest.
void read_directional_deltas(Reader& reader, const Field& target, const Primitive& primitive,
                             const SurfaceOcclusion& surface, OcclusionDeltas& deltas);

/// Points an attribute at a new accessor, and records the one that it replaces.
void replace_attribute(std::string_view name, std::size_t accessor, Json& attributes, File& file);

/// The same for one of a primitive's own attributes, which Draco may hold.
void replace_base_attribute(std::string_view name, std::size_t accessor, Json& primitive,
                            File& file);

/// The w of `deltas`, which may be null, as an accessor of `count` elements.
std::size_t append_occlusion_deltas(File& file, const OcclusionDeltas* deltas, std::size_t count);

} // namespace gloam::gltf
