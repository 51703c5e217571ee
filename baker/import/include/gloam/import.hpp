#pragma once

#include <gloam/document.hpp>
#include <gloam/error.hpp>

#include <filesystem>
#include <string>
#include <vector>

namespace gloam {

/// A copy of the model, of the same topology, that is sculpted into one target's shape.
struct TargetFile {
  /// A model, or a folder: then each model in it but the base and *.baked.*, in order of name;
  /// and only those in the base's format, if there are any.
  std::filesystem::path path{};
  std::string name{}; ///< Empty for the file's stem, and for a folder.
};

struct ImportOptions {
  std::vector<TargetFile> targets{};
  /// Where the file has no normals, polygons that meet at a sharper angle than this, in degrees
  /// from 0 to 180, keep a hard edge. glTF is not affected.
  double crease_angle = 80.0;
  /// Also read materials, buffers and images that lie outside the model's folder tree.
  bool allow_outside_files = false;
  WarningCallback on_warning{};
  /// Where to look for a texture or .mtl that is not where the model says. They may be anywhere.
  std::vector<std::filesystem::path> texture_folders{};
  /// assimp reads .3ds, .3mf and .x, and a damaged file can crash it. With this, such a file
  /// is read in a forked process of limited time and memory, and refused if that crashes.
  /// Windows has no fork, and is not protected.
  bool isolate_assimp = false;
};

/// Whether the extension, in any case, is that of a model that import_file reads.
[[nodiscard]] bool is_model_file(const std::filesystem::path& path);

/// Reads .glb, .gltf and .vrm whole, and converts .fbx, .obj, .dae, .ply, .stl, .3ds, .3mf, .pmx
/// and .x to glTF: in metres and with Y up, if an FBX or COLLADA file states its unit and axes.
/// A file of clips alone, as .vrma and .bvh are, gives a character without meshes.
[[nodiscard]] Document import_file(const std::filesystem::path& path,
                                   const ImportOptions& options = {});

} // namespace gloam
