#include "fuzz/round_trip.hpp"

#include <internal/files.hpp>

#include <gloam/document.hpp>

#include <stdexcept>

namespace gloam::test {
namespace {

void require(bool holds, const char* promise) {
  if (!holds)
    throw std::logic_error(promise);
}

/// Each target darkens one vertex of each surface, so that every mesh gains every target.
Occlusion make_up_occlusion(const Character& character) {
  Occlusion occlusion{.settings = BakeSettings{}};
  for (const Surface& surface : surfaces_of(character)) {
    SurfaceOcclusion& values = occlusion.surfaces.emplace_back();
    for (const glm::vec3& normal : primitive_of(character, surface).normals)
      values.rest.emplace_back(normal, static_cast<float>(values.rest.size() % 5) / 4.0F);
    for (std::size_t target = 0; target < character.targets.size(); ++target)
      values.targets.push_back(
          {.target = target,
           .vertices = {static_cast<std::uint32_t>(target % values.rest.size())},
           .deltas = {{0.0F, 0.0F, 0.0F, -0.25F}}});
  }
  return occlusion;
}

Pose pose_everything(const Character& character) {
  PoseRequest request{.time = 0.3};
  if (!character.clips.empty())
    request.clip = character.clips.back().name;
  Pose pose = make_pose(character, request);
  for (const Surface& surface : surfaces_of(character))
    static_cast<void>(pose_vertices(character, pose, surface));
  return pose;
}

void check_saved(const std::filesystem::path& path, const Character& character,
                 const Occlusion& stored, const StoreOptions& options) {
  Document saved = read_gltf(path);
  require(saved.character().targets == character.targets, "targets keep their names");
  require(surfaces_of(saved.character()) == surfaces_of(character), "surfaces stay the same");
  const Pose pose = make_pose(character);
  require(stored.surfaces.empty() ||
              (saved.occlusion() && blend_occlusion(character, *saved.occlusion(), pose) ==
                                        blend_occlusion(character, stored, pose)),
          "values read back");
  const std::string first = read_file(path);
  store(stored, saved, options);
  saved.save(path);
  require(read_file(path) == first, "a second bake gives the same bytes");
}

} // namespace

void round_trip(std::string_view model, const std::filesystem::path& folder, std::size_t variant) {
  write_file(folder / "input", model);
  Document document = read_gltf(folder / "input");
  const Character& character = document.character();
  const Pose pose = pose_everything(character);
  if (document.occlusion())
    static_cast<void>(blend_occlusion(character, *document.occlusion(), pose));
  const Occlusion occlusion = make_up_occlusion(character);
  const StoreOptions options{.layout = static_cast<Layout>(variant % 4)};
  const std::filesystem::path output = folder / (variant % 3 == 0 ? "out.gltf" : "out.glb");
  store(occlusion, document, options);
  document.save(output);
  try {
    check_saved(output, character, occlusion, options);
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::limit)
      throw std::logic_error(std::string("gloam refuses what it wrote: ") + error.what());
  }
}

} // namespace gloam::test
