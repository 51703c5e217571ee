#include "pictures.hpp"

#include "framing.hpp"
#include "labels.hpp"
#include "model.hpp"

#include <internal/files.hpp>
#include <offscreen.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace gloam::view {
namespace {

/// One cell of a picture, and how it differs from the others.
struct Cell {
  std::string label{};
  OcclusionMode occlusion = OcclusionMode::blended;
  std::optional<std::string> target{}; ///< Set to 1.
};

struct Grid {
  std::vector<Cell> cells{};
  glm::ivec2 count{1};
  glm::ivec2 size{1024}; ///< Of the whole picture.

  /// Rounded up: the picture's edge may cut a little off the last column and row.
  [[nodiscard]] glm::ivec2 cell_size() const { return (size + count - 1) / count; }
};

Grid comparison_grid(const std::vector<OcclusionMode>& modes) {
  Grid grid{.count = {modes.size(), 1}, .size = {720 * modes.size(), 900}};
  for (const OcclusionMode mode : modes) {
    const std::string& name = occlusion_names[static_cast<std::size_t>(mode)];
    grid.cells.push_back({(mode == OcclusionMode::none ? "no" : name) + " occlusion", mode});
  }
  return grid;
}

Grid sheet_grid(const Character& character, const Options& options) {
  if (character.targets.empty())
    throw Error(ErrorKind::argument,
                fmt::format("--sheet: {} has no targets", options.file.string()));
  Grid grid{.cells = {{"(no target)", options.look.occlusion}}};
  for (const std::string& target : character.targets)
    grid.cells.push_back({target, options.look.occlusion, target});
  const auto cells = static_cast<int>(grid.cells.size());
  const double aspect = options.size ? 1.0 * options.size->x / options.size->y : 1.5;
  const int rows = std::clamp(static_cast<int>(std::lround(std::sqrt(cells / aspect))), 1, cells);
  grid.count.x = (cells + rows - 1) / rows;
  grid.count.y = (cells + grid.count.x - 1) / grid.count.x;
  grid.size = std::min(256, 16384 / grid.count.x) * grid.count;
  return grid;
}

Grid grid_for(const Character& character, const Options& options) {
  Grid grid{.cells = {{.occlusion = options.look.occlusion}}};
  if (options.sheet)
    grid = sheet_grid(character, options);
  else if (!options.compare.empty())
    grid = comparison_grid(options.compare);
  grid.size = options.size.value_or(grid.size);
  return grid;
}

/// The pose of each picture: one, or with --fps one for each frame from 0 to the clip's end.
std::vector<PoseRequest> poses_for(const Model& model, const Options& options) {
  const Character& character = model.character();
  const PoseRequest pose = model.with_motion(options.pose);
  if (!options.frames_per_second)
    return {pose};
  const double duration = duration_of(character.clips[find_clip(character, *pose.clip)]);
  const double last = std::floor(duration * *options.frames_per_second + 1e-3);
  if (last >= 100'000)
    throw Error(ErrorKind::limit,
                fmt::format("--fps: {} s make over 100,000 frames; lower it", duration));
  std::vector<PoseRequest> poses(static_cast<std::size_t>(last) + 1, pose);
  for (std::size_t frame = 0; frame < poses.size(); ++frame)
    poses[frame].time = static_cast<double>(frame) / *options.frames_per_second;
  return poses;
}

/// One camera for all the pictures, fitted to at most sixteen of their poses.
Camera camera_for(const Model& model, const Options& options, const std::vector<PoseRequest>& poses,
                  glm::dvec2 size) {
  const Character& character = model.character();
  Points points;
  Framing framing = options.framing;
  if (options.sheet && !framing.part) {
    points = points_with_targets(model, make_pose(character, options.pose));
    framing.zoom *= 0.9; // Leave room for the targets' motion.
  }
  const bool found = !points.empty();
  for (std::size_t frame = 0; frame < poses.size() && !found; frame += 1 + poses.size() / 16)
    std::ranges::copy(points_of(model, make_pose(character, poses[frame]), framing.part),
                      std::back_inserter(points));
  return fit_camera(model, points, framing, size.x / size.y);
}

void paste(const Pixels& cell, glm::ivec2 corner, Pixels& picture) {
  const std::ptrdiff_t width = std::min(cell.width, picture.width - corner.x);
  for (std::ptrdiff_t y = 0; width > 0 && y < std::min(cell.height, picture.height - corner.y); ++y)
    std::copy_n(&cell.rgba[4 * y * cell.width], 4 * width,
                &picture.rgba[4 * ((corner.y + y) * picture.width + corner.x)]);
}

FrameInputs inputs_for(const Cell& cell, FrameInputs inputs) {
  inputs.look.occlusion = cell.occlusion;
  if (cell.target) {
    std::erase_if(inputs.pose.weights,
                  [&](const NamedWeight& set) { return set.target == cell.target; });
    inputs.pose.weights.push_back({*cell.target, 1.0F});
  }
  return inputs;
}

Pixels draw_grid(Model& model, const Grid& grid, const FrameInputs& inputs) {
  const Canvas canvas(grid.cell_size());
  Pixels picture{grid.size.x, grid.size.y};
  picture.rgba.resize(std::size_t{4} * grid.size.x * grid.size.y);
  for (std::size_t at = 3; at < picture.rgba.size() && !inputs.look.transparent; at += 4)
    picture.rgba[at] = 255;
  for (int index = 0; index < std::ssize(grid.cells); ++index) {
    const Cell& cell = grid.cells[index];
    canvas.clear();
    model.draw(inputs_for(cell, inputs));
    Pixels drawn = canvas.read();
    if (!cell.label.empty())
      label_picture(drawn, cell.label);
    paste(drawn, glm::ivec2(index % grid.count.x, index / grid.count.x) * canvas.size(), picture);
  }
  return picture;
}

} // namespace

void write_png(const std::filesystem::path& path, const Pixels& pixels) {
  const Image image = encode_png(pixels);
  write_file(path, {reinterpret_cast<const char*>(image.bytes.data()), image.bytes.size()});
}

void write_pictures(const Options& options) {
  const HeadlessContext context;
  Model model(options);
  const Grid grid = grid_for(model.character(), options);
  const std::vector<PoseRequest> poses = poses_for(model, options);
  FrameInputs inputs{.camera = camera_for(model, options, poses, grid.cell_size()),
                     .look = look_for(model, options)};
  for (std::size_t frame = 0; frame < poses.size(); ++frame) {
    inputs.pose = poses[frame];
    std::filesystem::path path = *options.output;
    if (options.frames_per_second)
      path.replace_extension(fmt::format("{:04}.png", frame));
    write_png(path, draw_grid(model, grid, inputs));
  }
}

} // namespace gloam::view
