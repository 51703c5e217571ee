// The time of one gloam_evaluate, by how much moves. The methods take turns, so that a change in
// the machine's load falls on all alike. Usage: evaluate_benchmark BAKED.glb...
#include "plain_mixes.hpp"

#include <baker/test_poses.hpp>
#include <internal/blend.hpp>
#include <program/run.hpp>

#include <gloam/document.hpp>
#include <gloam/evaluate.h>
#include <gloam/export.hpp>

#include <fmt/core.h>
#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <chrono>

namespace gloam {
namespace {

constexpr std::size_t timed_poses = 200;

double milliseconds(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
      .count();
}

double median_of(std::vector<double> values) {
  std::ranges::sort(values);
  return values.at(values.size() / 2);
}

void time_poses(const std::string& label, const Occlusion& occlusion, const gloam_bake& bake,
                std::span<const Pose> poses) {
  std::vector<float> scratch(bake.scratch_floats);
  std::vector<float> values(bake.vertex_count);
  std::vector<double> times;
  std::vector<double> light_times;
  std::vector<gloam_vertex_light> lit(bake.vertex_count);
  const gloam_scene_light lights{{2.0F, 1.0F}, {1.0F, 0.0F, 1.0F}, {}};
  std::vector<double> plain_times;
  std::vector<double> linear_times;
  for (const Pose& pose : poses) {
    std::vector<float> joints;
    for (const JointInput& joint : occlusion.corrections.joints) {
      const glm::mat4x3 local(local_transform(pose, joint.node, joint.parent));
      joints.insert(joints.end(), glm::value_ptr(local), glm::value_ptr(local) + 12);
    }
    const gloam_pose input{pose.weights.data(), joints.data(), nullptr, 0, nullptr};
    times.push_back(
        milliseconds([&] { gloam_evaluate(&bake, &input, scratch.data(), values.data()); }));
    light_times.push_back(milliseconds([&] {
      gloam_evaluate_light(&bake, &input, &lights, nullptr, scratch.data(), lit.data());
    }));
    plain_times.push_back(
        milliseconds([&] { add_mixes_plainly(occlusion, pose.weights, values); }));
    linear_times.push_back(
        milliseconds([&] { values = linear_occlusion(occlusion, pose.weights); }));
  }
  fmt::print("  {}: {:.3f} ms", label, median_of(times));
  if (gloam_has_light(&bake) != 0)
    fmt::print(", or {:.3f} ms with the light", median_of(light_times));
  if (!occlusion.corrections.mixes.empty())
    fmt::print(
        ", {:.2f} of release 1's {:.3f} ms for the mixes alone, {:.2f} of that and its blend",
        median_of(times) / median_of(plain_times), median_of(plain_times),
        median_of(times) / (median_of(plain_times) + median_of(linear_times)));
  fmt::print("\n");
}

program::Status time_files(std::span<const std::string> paths) {
  for (const std::string& path : paths) {
    const Document document = read_gltf(path);
    const Character& character = document.character();
    const Occlusion& occlusion = document.occlusion().value();
    const std::vector<std::byte> bytes = export_bake(character, occlusion);
    gloam_bake bake;
    if (const gloam_status status = gloam_open(&bake, bytes.data(), bytes.size());
        status != GLOAM_OK)
      throw Error(ErrorKind::malformed, gloam_status_text(status));
    fmt::print("{}: {} KB as .gloam\n", path, bytes.size() / 1000);
    time_poses("at rest", occlusion, bake, std::vector(timed_poses, rest_pose(character)));
    for (const std::size_t active : {1, 4, 12})
      if (const auto mixes = plausible_mixes(character, occlusion, {timed_poses, active, active});
          !mixes.empty())
        time_poses(fmt::format("{} targets", active), occlusion, bake, mixes);
    if (!occlusion.corrections.joints.empty())
      time_poses("random joints", occlusion, bake,
                 plausible_skeleton_poses(character, {}, timed_poses, 0));
  }
  return program::Status::success;
}

} // namespace
} // namespace gloam

int main(int argc, char** argv) {
  return gloam::program::run(argc, argv, gloam::time_files);
}
