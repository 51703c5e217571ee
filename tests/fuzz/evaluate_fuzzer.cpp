// Opens any bytes as a .gloam file, and uses all of what opens.
#include "evaluate/opened_bake.hpp"

#include <bit>
#include <cstdlib>
#include <string>

namespace {

/// Makes the size and the checksum right, or hardly any input would get past them.
void seal(std::string& bytes) {
  bytes.resize(bytes.size() / 4 * 4);
  std::uint32_t checksum = 2166136261U;
  for (std::size_t offset = 16; offset < bytes.size(); offset += 4) {
    std::uint32_t word = 0;
    std::memcpy(&word, &bytes[offset], sizeof word);
    checksum = std::rotl((checksum ^ word) * 16777619U, 13);
  }
  const auto size = static_cast<std::uint32_t>(bytes.size());
  std::memcpy(&bytes[8], &size, sizeof size);
  std::memcpy(&bytes[12], &checksum, sizeof checksum);
}

void require(bool holds) {
  if (!holds)
    std::abort();
}

void use_names(const gloam_bake& bake) {
  for (std::uint32_t index = 0; index < bake.target_count; ++index)
    require(gloam_find_target(&bake, gloam_target_name(&bake, index)) >= 0);
  for (std::uint32_t index = 0; index < bake.joint_count; ++index)
    require(gloam_find_joint(&bake, gloam_joint_name(&bake, index)) >= 0);
  for (std::uint32_t index = 0; index < bake.clip_count; ++index)
    require(gloam_find_clip(&bake, gloam_clip_name(&bake, index)) >= 0);
  for (std::uint32_t index = 0; index < bake.surface_count; ++index) {
    const gloam_surface surface = gloam_surface_at(&bake, index);
    require(std::strlen(surface.node) + std::strlen(surface.mesh) < SIZE_MAX &&
            surface.first_vertex + surface.vertex_count <= bake.vertex_count);
    require(surface.used == nullptr || surface.used[surface.used_count - 1] < surface.vertex_count);
    require(surface.target_count == 0 ||
            surface.targets[surface.target_count - 1] < bake.target_count);
  }
  for (std::uint32_t index = 0; index < bake.expression_count; ++index) {
    const gloam_expression expression = gloam_expression_at(&bake, index);
    const std::vector weights(expression.weights, expression.weights + expression.count);
    require(std::strlen(expression.name) < SIZE_MAX &&
            (weights.empty() || expression.targets[weights.size() - 1] < bake.target_count));
  }
  for (std::uint32_t index = 0; index < gloam_node_count(&bake); ++index) {
    const gloam_node node = gloam_node_at(&bake, index);
    require(std::strlen(node.name) < SIZE_MAX && node.parent < std::int32_t(index) &&
            node.joint < std::int32_t(bake.joint_count));
  }
  std::vector<float> weights(bake.target_count);
  gloam_add_expressions(&bake, std::vector(bake.expression_count, 0.7F).data(), weights.data());
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  gloam_bake unsealed;
  (void)gloam_open(&unsealed, data, size);
  std::string bytes(data, data + size);
  if (size < 16)
    return 0;
  const float seed = static_cast<float>(data[12]) / 64.0F - 1.0F; // The checksum's place is free.
  seal(bytes);
  const gloam::test::OpenedBake opened(bytes);
  if (opened.status != GLOAM_OK)
    return 0;
  use_names(opened.bake);
  const std::vector<float> weights(opened.bake.target_count, seed);
  const std::vector<float> joints(std::size_t{12} * opened.bake.joint_count, seed);
  std::vector<gloam_clip_time> clips(opened.bake.clip_count + 1, {0, seed, 0.5F});
  for (std::uint32_t clip = 0; clip < clips.size(); ++clip)
    clips[clip].clip = clip;
  const std::vector<std::uint8_t> hidden(opened.bake.surface_count, 1);
  const gloam_pose pose{weights.data(), joints.data(), clips.data(), opened.bake.clip_count + 1,
                        hidden.data()};
  for (const float value : opened.values(pose))
    require(value >= 0.0F && value <= 1.0F);
  (void)opened.bytes(pose);
  for (const gloam_vertex_light& lit : opened.light(pose, {{1.0F, seed}, {seed, 1.0F}, {seed}}))
    require(lit.ambient[0] >= 0.0F && lit.ambient[0] <= 8.0F && lit.direct >= 0.0F &&
            lit.direct <= 1.0F);
  return 0;
}
