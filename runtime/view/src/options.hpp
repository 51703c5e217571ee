#pragma once

#include <program/arguments.hpp>

#include <gloam/look.hpp>
#include <gloam/pose.hpp>

#include <filesystem>

namespace gloam::view {

/// By the order of View and of OcclusionMode.
inline const std::vector<std::string> view_names{"shaded",       "occlusion", "normals",
                                                 "bent-normals", "change",    "wireframe"};
inline const std::vector<std::string> occlusion_names{"none", "rest", "linear", "blended"};

/// `materials` is a comma-separated list of globs.
struct MapOption {
  std::string materials{};
  std::string name{};
  std::filesystem::path file{};
};

struct ShaderOption {
  std::string materials{};
  std::filesystem::path file{};
};

/// A --set. It is resolved once the shaders' uniforms are known.
struct Setting {
  std::string name{};
  std::vector<float> numbers{};
};

struct Framing {
  std::optional<std::string> part{}; ///< A node, joint or mesh.
  std::optional<glm::dvec3> eye{};
  std::optional<glm::dvec3> look_at{};
  glm::dvec2 orbit{0.0}; ///< Degrees from the front toward the character's left, and up.
  double zoom = 1.0;
  double field_of_view = Camera{}.field_of_view;
};

struct SubdivisionOptions {
  float tolerance = 0.5F;    ///< Pixels.
  float displacement = 0.0F; ///< World units from black to white in a height map.
};

struct Options {
  std::filesystem::path file{};
  bool allow_outside_files = false;
  std::vector<std::filesystem::path> texture_folders{};
  std::size_t level_of_detail = 0;
  std::vector<std::string> motions{};
  PoseRequest pose{};
  Look look{};
  std::vector<Setting> settings{};
  Framing framing{};
  std::optional<std::filesystem::path> panorama{};
  std::optional<std::string> skin{};
  std::vector<MapOption> maps{};
  bool flip_maps = false;
  std::vector<ShaderOption> shaders{};
  int samples = 4;
  std::optional<SubdivisionOptions> subdivision{};

  std::optional<std::filesystem::path> output{};
  std::optional<glm::ivec2> size{};
  std::vector<OcclusionMode> compare{};
  std::optional<double> frames_per_second{};
  bool sheet = false;
};

[[nodiscard]] program::Usage usage();

/// The table of what --set takes, for --help.
[[nodiscard]] std::string parameter_help();

[[nodiscard]] Options parse_options(const program::Arguments& arguments);

} // namespace gloam::view
