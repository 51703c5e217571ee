// What rounding a fit costs in error, and gains in size.
#include "reference/box_figure.hpp"
#include "reference/contact_poses.hpp"
#include "reference/textbook.hpp"

#include <gloam/bake.hpp>
#include <gloam/document.hpp>
#include <gloam/export.hpp>

#include <gtest/gtest.h>
#include <zlib.h>

namespace gloam {
namespace {

std::size_t deflated_size(const std::vector<std::byte>& bytes) {
  uLongf size = compressBound(bytes.size());
  std::vector<Bytef> packed(size);
  compress(packed.data(), &size, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
  return size;
}

Occlusion compressed_bake(const Character& scene, double compression) {
  return bake(scene, {.rays = 16, .joints = true, .compression = compression});
}

/// The finest bake stands for the unrounded fit.
TEST(Compression, TheDefaultAddsLittleErrorAndMoreOfItIsSmaller) {
  const Character scene = shapes::box_figure();
  const Occlusion fine = compressed_bake(scene, 0.25);
  const Occlusion usual = compressed_bake(scene, 1.0);
  const Occlusion coarse = compressed_bake(scene, 8.0);
  const Occlusion linear{fine.settings, fine.surfaces};
  std::array<textbook::PixelError, 4> errors{};
  for (const auto& [name, request, view] : textbook::contact_poses(scene)) {
    const Pose pose = make_pose(scene, request);
    const auto pixels = textbook::trace_pixels(scene, pose, {&view, 1}, 4)[0];
    for (std::size_t index = 0; const Occlusion* one : {&fine, &usual, &coarse, &linear})
      errors[index++].add(pixels, textbook::flattened(blend_occlusion(scene, *one, pose)));
  }
  EXPECT_LT(errors[1].rms(), 1.05 * errors[0].rms());
  EXPECT_LT(errors[2].rms(), (errors[0].rms() + errors[3].rms()) / 2);
  const auto size_of = [&](const Occlusion& one) { return deflated_size(export_bake(scene, one)); };
  EXPECT_LT(size_of(usual), 0.9 * size_of(fine));
  EXPECT_LT(size_of(coarse), 0.75 * size_of(usual));

  Document document = make_document(scene);
  store(coarse, document);
  const Occlusion& stored = document.occlusion().value();
  EXPECT_EQ(stored.settings.value().compression, 8.0);
  ASSERT_FALSE(coarse.corrections.networks.empty());
  for (std::size_t index = 0; const CorrectionNetwork& network : coarse.corrections.networks)
    EXPECT_EQ(stored.corrections.networks.at(index++).output, network.output);
}

TEST(Compression, AFactorOutOfRangeIsRefused) {
  for (const double factor : {0.0, 0.2, 9.0, double{NAN}})
    EXPECT_THROW((void)compressed_bake(shapes::box_figure(1), factor), Error) << factor;
}

} // namespace
} // namespace gloam
