#pragma once

#include <gloam/evaluate.h>

#include <cmath>
#include <cstring>
#include <string_view>
#include <vector>

namespace gloam::test {

/// A .gloam file in aligned memory, with buffers of exactly the size that the evaluator asks for.
class OpenedBake {
public:
  explicit OpenedBake(std::string_view bytes) : words_((bytes.size() + 3) / 4) {
    if (!bytes.empty())
      std::memcpy(words_.data(), bytes.data(), bytes.size());
    status = gloam_open(&bake, words_.data(), bytes.size());
  }

  [[nodiscard]] std::vector<float> rest_transforms() const {
    std::vector<float> joints;
    for (std::uint32_t joint = 0; joint < bake.joint_count; ++joint)
      joints.insert(joints.end(), gloam_rest_transform(&bake, joint),
                    gloam_rest_transform(&bake, joint) + 12);
    return joints;
  }

  [[nodiscard]] std::vector<float> values(const gloam_pose& pose) const {
    std::vector<float> scratch(bake.scratch_floats, NAN);
    std::vector<float> result(bake.vertex_count, NAN);
    gloam_evaluate(&bake, &pose, scratch.data(), result.data());
    return result;
  }

  [[nodiscard]] std::vector<std::uint8_t> bytes(const gloam_pose& pose) const {
    std::vector<float> scratch(bake.scratch_floats, NAN);
    std::vector<std::uint8_t> result(bake.vertex_count);
    gloam_evaluate_bytes(&bake, &pose, scratch.data(), result.data());
    return result;
  }

  [[nodiscard]] std::vector<gloam_vertex_light>
  light(const gloam_pose& pose, const gloam_scene_light& lights, bool one_call = false) const {
    std::vector<float> scratch(bake.scratch_floats, NAN);
    std::vector<gloam_vertex_light> result(bake.vertex_count);
    gloam_evaluate_light(&bake, &pose, &lights, one_call ? nullptr : values(pose).data(),
                         scratch.data(), result.data());
    return result;
  }

  gloam_bake bake{};
  gloam_status status = GLOAM_OK;

private:
  std::vector<std::uint32_t> words_;
};

} // namespace gloam::test
