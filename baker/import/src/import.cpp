#include <gloam/import.hpp>

#include "formats/formats.hpp"
#include "isolation.hpp"
#include "mesh/assemble.hpp"
#include "targets/attach.hpp"
#include "targets/displacements.hpp"
#include "targets/target_files.hpp"

#include <internal/files.hpp>
#include <internal/paths.hpp>

#include <algorithm>
#include <array>

namespace gloam {
namespace importing {
namespace {

struct Format {
  std::string_view extension;
  Source (*read)(std::string file, Context& context); ///< Null for glTF.
  bool is_motion = false;                             ///< It holds clips, and no model.
};

constexpr std::array<Format, 14> formats{{{".glb", nullptr},
                                          {".gltf", nullptr},
                                          {".vrm", nullptr},
                                          {".fbx", read_fbx},
                                          {".obj", read_obj},
                                          {".dae", read_collada},
                                          {".ply", read_ply},
                                          {".stl", read_stl},
                                          {".3ds", read_with_assimp},
                                          {".3mf", read_with_assimp},
                                          {".pmx", read_pmx},
                                          {".x", read_with_assimp},
                                          {".vrma", nullptr, true},
                                          {".bvh", read_bvh, true}}};

const Format* find_format(const std::filesystem::path& path) {
  const auto found = std::ranges::find(formats, extension_of(path), &Format::extension);
  return found != formats.end() ? &*found : nullptr;
}

bool is_gltf(const std::filesystem::path& path) {
  const Format* format = find_format(path);
  if (format == nullptr)
    fail(
        ErrorKind::unsupported,
        "{}: gloam reads .glb, .gltf, .vrm, .fbx, .obj, .dae, .ply, .stl, .3ds, .3mf, .pmx and .x, "
        "and motion from .vrma and .bvh; export the model as one of them",
        to_utf8(path));
  return format->read == nullptr;
}

bool needs_assimp(const std::filesystem::path& path) {
  return !is_gltf(path) && find_format(path)->read == read_with_assimp;
}

/// Runs `work`, and puts the file's name before what it throws.
template <typename Work>
auto with_file_name(const std::filesystem::path& path, const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    fail(error.kind(), "{}: {}", to_utf8(path), error.what());
  } catch (const std::bad_alloc&) {
    fail(ErrorKind::limit, "{}: there is not enough memory for it", to_utf8(path));
  }
}

Document read_document(const std::filesystem::path& path, const ImportOptions& options) {
  return read_gltf(path, {.allow_outside_files = options.allow_outside_files,
                          .on_warning = options.on_warning,
                          .texture_folders = options.texture_folders});
}

Source read_source(const std::filesystem::path& path, Context& context) {
  std::string file = read_file(path);
  return with_file_name(path, [&] {
    if (file.empty())
      fail(ErrorKind::malformed, "the file is empty");
    if (file.starts_with("version https://git-lfs"))
      fail(ErrorKind::malformed, "it is a Git LFS pointer; fetch the model with 'git lfs pull'");
    context.set_file_size(file.size());
    Source source = find_format(path)->read(std::move(file), context);
    check_point_count(source.points.size());
    for (const glm::dvec3& point : source.points)
      if (glm::any(glm::isnan(point)) || glm::any(glm::isinf(glm::vec3(point))))
        fail(ErrorKind::malformed, "vertex {} is NaN or infinite", &point - source.points.data());
    return source;
  });
}

/// A target's materials do not matter, so it is read without warnings.
Topology read_topology(const std::filesystem::path& path, const ImportOptions& options) {
  const ImportOptions quiet{.isolate_assimp = options.isolate_assimp};
  Context context(path, quiet);
  return is_gltf(path) || needs_assimp(path) ? topology_of(import_file(path, quiet).character())
                                             : topology_of(read_source(path, context));
}

std::vector<glm::vec3> read_displacements(const std::filesystem::path& path, const Topology& base,
                                          const ImportOptions& options) {
  const Topology target = read_topology(path, options);
  Context context(path, options);
  return with_file_name(path, [&] { return displacements_to(target, base, context); });
}

Document import_gltf(const std::filesystem::path& path, const ImportOptions& options) {
  Document document = read_document(path, options);
  if (options.targets.empty())
    return document;
  const Character& character = document.character();
  const Topology base = topology_of(character);
  std::vector<NewTarget> targets;
  for (const auto& [file, name] : list_target_files(options.targets, path, character.targets))
    targets.push_back(target_for_gltf(character, name, read_displacements(file, base, options)));
  add_targets(targets, document);
  return document;
}

void add_target_files(const std::filesystem::path& path, const ImportOptions& options,
                      Source& source) {
  std::vector<std::string> names;
  for (const SourceMesh& mesh : source.meshes)
    std::ranges::transform(mesh.shapes, std::back_inserter(names), &Shape::name);
  const Topology base = topology_of(source);
  for (const auto& [file, name] : list_target_files(options.targets, path, std::move(names)))
    attach_target(source, name, read_displacements(file, base, options));
}

Document import_other(const std::filesystem::path& path, const ImportOptions& options) {
  Context context(path, options);
  Source source = read_source(path, context);
  if (source.meshes.empty() && (source.scene.clips.empty() || !options.targets.empty()))
    fail(ErrorKind::unsupported, "{}: it has no polygons, so there is nothing to bake",
         to_utf8(path));
  if (!options.targets.empty())
    add_target_files(path, options, source);
  return with_file_name(path, [&] {
    return make_document(assemble(std::move(source), options.crease_angle, context));
  });
}

} // namespace
} // namespace importing

bool is_model_file(const std::filesystem::path& path) {
  const importing::Format* format = importing::find_format(path);
  return format != nullptr && !format->is_motion;
}

Document import_file(const std::filesystem::path& path, const ImportOptions& options) {
  if (!(options.crease_angle >= 0.0 && options.crease_angle <= 180.0))
    importing::fail(ErrorKind::argument,
                    "the crease angle is {}, and must be from 0 to 180 degrees",
                    options.crease_angle);
  if (importing::is_gltf(path))
    return importing::import_gltf(path, options);
  const auto import = [&](const ImportOptions& own) { return importing::import_other(path, own); };
  return options.isolate_assimp && importing::needs_assimp(path)
             ? importing::import_in_child_process(path, options, import)
             : import(options);
}

} // namespace gloam
