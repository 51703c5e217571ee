#include "gloam_file.hpp"

#include <internal/files.hpp>
#include <program/run.hpp>

#include <gloam/evaluate.h>
#include <gloam/export.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace gloam::cli {
namespace {

bool has_index_layout(const std::filesystem::path& model) {
  try {
    return std::filesystem::exists(model) &&
           read_gltf(model).store_options().layout == Layout::index;
  } catch (const Error&) {
    return false;
  }
}

/// The values at rest, and then with every target, joint and clip away from rest.
std::vector<float> trial_values(const gloam_bake& bake) {
  const std::vector<float> weights(bake.target_count, 0.25F);
  std::vector<float> joints;
  for (std::uint32_t joint = 0; joint < bake.joint_count; ++joint)
    for (int entry = 0; entry < 12; ++entry)
      joints.push_back(gloam_rest_transform(&bake, joint)[entry] + 0.1F);
  std::vector<gloam_clip_time> clips;
  clips.reserve(bake.clip_count);
  for (std::uint32_t clip = 0; clip < bake.clip_count; ++clip)
    clips.push_back({clip, 0.25F, 1.0F / bake.clip_count});
  std::vector<float> scratch(bake.scratch_floats);
  std::vector<float> values(std::size_t{2} * bake.vertex_count);
  const gloam_pose rest{};
  const gloam_pose moved{weights.data(), joints.data(), clips.data(), bake.clip_count, nullptr};
  gloam_evaluate(&bake, &rest, scratch.data(), values.data());
  gloam_evaluate(&bake, &moved, scratch.data(), values.data() + bake.vertex_count);
  return values;
}

} // namespace

std::filesystem::path gloam_file_of(std::filesystem::path model) {
  return model.replace_extension(".gloam");
}

void save_bake(const Document& baked, const std::filesystem::path& path) {
  const std::filesystem::path beside = gloam_file_of(path);
  if (baked.store_options().layout == Layout::index) {
    const std::vector<std::byte> bytes = export_bake(baked.character(), *baked.occlusion());
    write_file_after([&] { baked.save(path); }, beside,
                     std::string_view(reinterpret_cast<const char*>(bytes.data()), bytes.size()));
    return;
  }
  const bool is_left_over = std::filesystem::is_regular_file(beside);
  const bool is_ours = is_left_over && !is_read_only(beside) && has_index_layout(path);
  baked.save(path);
  if (is_ours)
    std::filesystem::remove(beside);
  else if (is_left_over)
    program::warn(fmt::format("{} is from an earlier bake; delete it, or run 'gloam export' again",
                              beside.string()));
}

std::optional<std::string> gloam_file_fault(const Document& baked,
                                            const std::filesystem::path& path) {
  const std::filesystem::path beside = gloam_file_of(path);
  if (baked.store_options().layout != Layout::index || !std::filesystem::exists(beside))
    return std::nullopt;
  const auto fault = [&](std::string_view cause) {
    return fmt::format("{} does not match {}: {}", beside.string(), path.string(), cause);
  };
  // Another release may export other bytes for the same bake, so the values are compared.
  const std::string text = read_file(beside);
  const std::vector<char> found(text.begin(), text.end()); // Aligned, as a short string may not be.
  const std::vector<std::byte> expected = export_bake(baked.character(), *baked.occlusion());
  gloam_bake theirs;
  gloam_bake ours;
  if (const gloam_status status = gloam_open(&theirs, found.data(), found.size());
      status != GLOAM_OK)
    return fault(gloam_status_text(status));
  (void)gloam_open(&ours, expected.data(), expected.size());
  if (theirs.vertex_count != ours.vertex_count ||
      !std::ranges::equal(trial_values(theirs), trial_values(ours),
                          [](float a, float b) { return std::abs(a - b) <= 0.002F; }))
    return fault("it holds another bake; export it again");
  return std::nullopt;
}

} // namespace gloam::cli
