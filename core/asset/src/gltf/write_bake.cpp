#include "gloam_file/sections.hpp"
#include "gltf/append.hpp"
#include "gltf/bake.hpp"
#include "gltf/embedded.hpp"
#include "gltf/record.hpp"
#include "gltf/vrm.hpp"

#include <internal/blend.hpp>
#include <internal/gltf_names.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::gltf {
namespace {

void check_layout(const Occlusion& occlusion, Layout layout) {
  if (is_in_colors(layout) && !occlusion.maps.empty())
    throw Error(ErrorKind::argument, "colours and an occlusion map would darken the model twice; "
                                     "use the normal-w or index layout");
  for (const SurfaceOcclusion& surface : occlusion.surfaces)
    if (is_in_colors(layout) &&
        (!surface.directional.bent_normals.empty() || !surface.directional.harmonics.empty()))
      throw Error(ErrorKind::argument,
                  "a colour cannot hold bent normals or harmonics; use the normal-w layout");
}

/// The oldest format version whose readers get this bake right.
std::uint64_t version_needed(const Occlusion& occlusion, const StoreOptions& options) {
  if (has_corrections(occlusion) || !sections_of(occlusion).empty())
    return 3;
  const BakeSettings settings = occlusion.settings.value_or(BakeSettings());
  const auto is_new = [](const PoseRequest& pose) { return !pose.joints.empty() || pose.fade; };
  const bool needs_second = settings.joints || settings.fit == Fit::visible ||
                            options.layout == Layout::index || is_new(options.pose) ||
                            (settings.pose && is_new(*settings.pose));
  return needs_second ? 2 : 1;
}

/// The blended occlusion in one pose, as a bake with no targets.
Occlusion evaluate_pose(const Character& character, const Occlusion& occlusion,
                        const PoseRequest& pose) {
  Occlusion evaluated{occlusion.settings};
  for (const std::vector<float>& values :
       blend_occlusion(character, occlusion, make_pose(character, pose))) {
    std::vector<glm::vec4> rest = occlusion.surfaces[evaluated.surfaces.size()].rest;
    for (std::size_t vertex = 0; vertex < rest.size(); ++vertex)
      rest[vertex].w = values[vertex];
    evaluated.surfaces.push_back({.rest = std::move(rest)});
  }
  return evaluated;
}

SurfaceValues in_file_order(const Primitive& primitive, const SurfaceOcclusion& surface,
                            const std::vector<std::size_t>& own,
                            const std::vector<std::size_t>& gained) {
  SurfaceValues values{&primitive, &surface};
  for (const std::vector<std::size_t>* targets : {&own, &gained})
    for (const std::size_t target : *targets) {
      const auto found =
          std::ranges::lower_bound(surface.targets, target, {}, &OcclusionDeltas::target);
      values.targets.push_back(found != surface.targets.end() && found->target == target ? &*found
                                                                                         : nullptr);
    }
  return values;
}

Json* draco_attributes(Json& primitive) {
  return Field(primitive).extension(draco_extension)["attributes"]
             ? &primitive["extensions"][draco_extension]["attributes"]
             : nullptr;
}

/// Another program's values would contradict a bake in the colours.
void erase_foreign_occlusion(Json& primitive) {
  primitive["attributes"].erase(occlusion_attribute);
  if (Json* draco = draco_attributes(primitive))
    draco->erase(occlusion_attribute);
  for (Json& target : items_of(primitive, "targets"))
    if (target.is_object())
      target.erase(occlusion_attribute);
}

void write_values(const SurfaceValues& values, const StoreOptions& options, Reader& reader,
                  Json& primitive, File& file) {
  if (!is_in_colors(options.layout)) {
    write_normal_w(values, primitive, file);
    write_directional(values, primitive, file);
  } else {
    write_colors(values, options, reader, primitive, file);
  }
}

void write_surfaces(const Character& character, const Occlusion& occlusion,
                    const StoreOptions& options, File& file) {
  const GainedTargets gained = gain_targets(character, occlusion, file);
  write_embedded(character, occlusion, gained, file);
  drive_gained_targets(character, gained, NewTargets::occlusion_only, file);
  add_vrm_binds(character, gained, file);
  Reader reader(file);
  const std::vector<Surface> surfaces = surfaces_of(character);
  std::vector<SurfaceValues> values;
  for (const Surface& surface : surfaces) {
    values.push_back(in_file_order(primitive_of(character, surface),
                                   occlusion.surfaces[values.size()],
                                   character.meshes[surface.mesh].targets, gained[surface.node]));
    erase_foreign_occlusion(edit_baked_primitive(file, surface));
  }
  for (const std::vector<std::size_t>& group : group_shared_vertices(surfaces, values, reader)) {
    SurfaceValues whole = values[group.front()];
    SurfaceOcclusion joined;
    if (!whole.primitive->source_vertices.empty()) {
      joined = join_group(group, values);
      whole.surface = &joined;
      for (std::size_t target = 0; target < whole.targets.size(); ++target)
        whole.targets[target] =
            joined.targets[target].vertices.empty() ? nullptr : &joined.targets[target];
    }
    Json& first = edit_baked_primitive(file, surfaces[group.front()]);
    write_values(whole, options, reader, first, file);
    for (const std::size_t other : std::span(group).subspan(1))
      for (const char* key : {"attributes", "targets"})
        if (first.contains(key))
          edit_baked_primitive(file, surfaces[other])[key] = first[key];
  }
}

/// Appends `_OCCLUSION` as the w of the normals, which replace the primitive's own.
std::size_t append_with_normals(const SurfaceValues& values, Json& primitive, File& file) {
  const std::size_t count = values.surface->rest.size();
  const std::size_t view =
      append_view(file, bytes_of(std::span(values.surface->rest)), Usage::vertices);
  file.json["bufferViews"][view]["byteStride"] = sizeof(glm::vec4);
  if (!values.primitive->flat_shaded) // Normals would make other readers shade it smoothly.
    replace_base_attribute("NORMAL", append_accessor(file, view, Component::float32, 3, count),
                           primitive, file);
  const std::size_t rest = append_accessor(file, view, Component::float32, 1, count);
  file.json["accessors"][rest]["byteOffset"] = sizeof(glm::vec3);
  return rest;
}

std::size_t append_without_normals(const SurfaceValues& values, File& file) {
  std::vector<float> rest(values.surface->rest.size());
  std::ranges::transform(values.surface->rest, rest.begin(),
                         [](const glm::vec4& vertex) { return vertex.w; });
  return append_floats(file, rest, Usage::vertices);
}

} // namespace

void replace_attribute(std::string_view name, std::size_t accessor, Json& attributes, File& file) {
  if (attributes.contains(name) && !attributes[name].is_null())
    edit_record(file.json["accessors"][accessor])["replaces"] = attributes[name];
  attributes[name] = accessor;
}

void replace_base_attribute(std::string_view name, std::size_t accessor, Json& primitive,
                            File& file) {
  replace_attribute(name, accessor, primitive["attributes"], file);
  if (Json* draco = draco_attributes(primitive); draco != nullptr && draco->contains(name)) {
    edit_record(file.json["accessors"][accessor])["dracoAttribute"] = (*draco)[name];
    draco->erase(name);
  }
}

std::size_t append_occlusion_deltas(File& file, const OcclusionDeltas* deltas, std::size_t count) {
  Sparse<float> sparse;
  if (deltas != nullptr) {
    sparse = {deltas->vertices, std::vector<float>(deltas->deltas.size())};
    std::ranges::transform(deltas->deltas, sparse.values.begin(),
                           [](const glm::vec4& delta) { return delta.w; });
    drop_zeros(sparse);
  }
  return append_deltas(file, sparse.indices, sparse.values, 1, count);
}

void write_normal_w(const SurfaceValues& values, Json& primitive, File& file) {
  const std::size_t count = values.surface->rest.size();
  // VRM readers take normals to be packed: UniVRM ignores byteStride, and three-vrm 3.4 throws.
  const bool is_vrm = Field(file.json).extension("VRMC_vrm") || Field(file.json).extension("VRM");
  const std::size_t rest =
      is_vrm ? append_without_normals(values, file) : append_with_normals(values, primitive, file);
  primitive["attributes"][occlusion_attribute] = rest;
  std::optional<std::size_t> zeros;
  for (std::size_t target = 0; target < values.targets.size(); ++target) {
    const OcclusionDeltas* deltas = values.targets[target];
    if (deltas == nullptr && !zeros)
      zeros = append_occlusion_deltas(file, nullptr, count);
    primitive["targets"][target][occlusion_attribute] =
        deltas != nullptr ? append_occlusion_deltas(file, deltas, count) : *zeros;
  }
}

void write_bake(const Character& character, const Occlusion& occlusion, const StoreOptions& options,
                File& file) {
  check_bake(character, occlusion);
  check_layout(occlusion, options.layout);
  const std::size_t own_accessors = items_of(file.json, "accessors").size();
  const std::size_t own_views = items_of(file.json, "bufferViews").size();
  std::optional<Occlusion> one_pose;
  if (options.layout == Layout::static_color)
    one_pose = evaluate_pose(character, occlusion, options.pose);
  const Occlusion& stored = one_pose ? *one_pose : occlusion;
  write_surfaces(character, stored, options, file);
  write_maps(character, stored, file);
  if (options.layout == Layout::index)
    write_vertex_numbers(character, file);
  Json& record = edit_root_record(file);
  write_store_options(options, record);
  record["version"] =
      std::max<std::uint64_t>(record.contains("aliases") ? 2 : 1, version_needed(stored, options));
  if (occlusion.settings)
    record["settings"] = write_settings(*occlusion.settings);
  // Done last, so that everything appended above is removed with the bake.
  std::ranges::for_each(items_of(file.json, "accessors").subspan(own_accessors), mark_added);
  std::ranges::for_each(items_of(file.json, "bufferViews").subspan(own_views), mark_added);
  record["checksum"] = added_checksum(file);
}

} // namespace gloam::gltf
