#include <gloam/import.hpp>

#include "formats/formats.hpp"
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
  Source (*read)(std::string file, Reading& reading); ///< Null for glTF.
};

constexpr std::array<Format, 8> formats{{{".glb", nullptr},
                                         {".gltf", nullptr},
                                         {".vrm", nullptr},
                                         {".fbx", read_fbx},
                                         {".obj", read_obj},
                                         {".dae", read_collada},
                                         {".ply", read_ply},
                                         {".stl", read_stl}}};

const Format* find_format(const std::filesystem::path& path) {
  const auto found = std::ranges::find(formats, extension_of(path), &Format::extension);
  return found != formats.end() ? &*found : nullptr;
}

bool is_gltf(const std::filesystem::path& path) {
  const Format* format = find_format(path);
  if (format == nullptr)
    fail(ErrorKind::unsupported,
         "{}: gloam reads .glb, .gltf, .vrm, .fbx, .obj, .dae, .ply and .stl; "
         "export the model as one of them",
         to_utf8(path));
  return format->read == nullptr;
}

/// Runs `work`, and puts the file's name before what it throws.
template <typename Work>
auto about_file(const std::filesystem::path& path, const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    fail(error.kind(), "{}: {}", to_utf8(path), error.what());
  } catch (const std::bad_alloc&) {
    fail(ErrorKind::limit, "{}: there is not enough memory for it", to_utf8(path));
  }
}

Document read_document(const std::filesystem::path& path, const ImportOptions& options) {
  return read_gltf(
      path, {.allow_outside_files = options.allow_outside_files, .on_warning = options.on_warning});
}

Source read_source(const std::filesystem::path& path, Reading& reading) {
  std::string file = read_file(path);
  return about_file(path, [&] {
    if (file.empty())
      fail(ErrorKind::malformed, "the file is empty");
    if (file.starts_with("version https://git-lfs"))
      fail(ErrorKind::malformed, "it is a Git LFS pointer; fetch the model with 'git lfs pull'");
    Source source = find_format(path)->read(std::move(file), reading);
    for (const glm::vec3& point : source.points)
      if (glm::any(glm::isnan(point)) || glm::any(glm::isinf(point)))
        fail(ErrorKind::malformed, "vertex {} is NaN or infinite", &point - source.points.data());
    return source;
  });
}

/// A target's materials and the like do not matter, so what is wrong with them goes unsaid.
Figure read_figure(const std::filesystem::path& path) {
  const ImportOptions quiet;
  Reading reading(path, quiet);
  return is_gltf(path) ? figure_of(read_document(path, quiet).character())
                       : figure_of(read_source(path, reading));
}

std::vector<glm::vec3> read_displacements(const std::filesystem::path& path, const Figure& base,
                                          const ImportOptions& options) {
  const Figure target = read_figure(path);
  Reading reading(path, options);
  return about_file(path, [&] { return displacements_to(target, base, reading); });
}

Document import_gltf(const std::filesystem::path& path, const ImportOptions& options) {
  Document document = read_document(path, options);
  if (options.targets.empty())
    return document;
  const Character& character = document.character();
  const Figure base = figure_of(character);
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
  const Figure base = figure_of(source);
  for (const auto& [file, name] : list_target_files(options.targets, path, std::move(names)))
    attach_target(source, name, read_displacements(file, base, options));
}

Document import_other(const std::filesystem::path& path, const ImportOptions& options) {
  Reading reading(path, options);
  Source source = read_source(path, reading);
  if (source.meshes.empty())
    fail(ErrorKind::unsupported, "{}: it has no polygons, so there is nothing to bake",
         to_utf8(path));
  if (!options.targets.empty())
    add_target_files(path, options, source);
  return about_file(path, [&] {
    return make_document(assemble(std::move(source), options.crease_angle, reading));
  });
}

} // namespace
} // namespace importing

bool is_model_file(const std::filesystem::path& path) {
  return importing::find_format(path) != nullptr;
}

Document import_file(const std::filesystem::path& path, const ImportOptions& options) {
  if (!(options.crease_angle >= 0.0 && options.crease_angle <= 180.0))
    importing::fail(ErrorKind::argument,
                    "the crease angle is {}, and must be from 0 to 180 degrees",
                    options.crease_angle);
  return importing::is_gltf(path) ? importing::import_gltf(path, options)
                                  : importing::import_other(path, options);
}

} // namespace gloam
