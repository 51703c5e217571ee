#include "../bake/wrinkled_ball.hpp"
#include "measure.hpp"
#include "reference/textbook.hpp"

#include <baker/test_poses.hpp>
#include <internal/blend.hpp>

#include <gloam/bake.hpp>
#include <gloam/ogre.hpp>

#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace gloam {
namespace {

/// From the front: the face, an eye and the mouth.
std::vector<textbook::View> face_views(const std::string& name) {
  std::vector<textbook::View> views{
      {{0, 0, 0.1F}, 0.2F}, {{0.031F, 0.036F, 0.1F}, 0.04F}, {{0, -0.035F, 0.1F}, 0.07F}};
  if (name == "human")
    views = {
        {{0, 1.62F, 0.15F}, 0.2F}, {{0.03F, 1.64F, 0.15F}, 0.04F}, {{0, 1.565F, 0.15F}, 0.07F}};
  else if (name == "ogre")
    views = {{{0, 1.75F, 0.2F}, 0.45F}, {{0.07F, 1.8F, 0.2F}, 0.12F}, {{0, 1.64F, 0.2F}, 0.26F}};
  for (textbook::View& view : views)
    view.pixels = 64;
  return views;
}

/// Rest, an open jaw, "O", a smile with a half blink, and "M" with a look to the side.
std::vector<PoseRequest> hard_poses(const std::string& name) {
  if (name == "ogre")
    return {};
  const std::string left = name == "human" ? "Left" : "_L";
  const std::string right = name == "human" ? "Right" : "_R";
  return {{},
          {{{"jawOpen", 1}}},
          {{{"jawOpen", 0.4F}, {"mouthFunnel", 0.9F}}},
          {{{"eyeBlink" + left, 0.5F},
            {"eyeBlink" + right, 0.5F},
            {"mouthSmile" + left, 0.8F},
            {"mouthSmile" + right, 0.8F},
            {"jawOpen", 0.25F}}},
          {{{"jawOpen", 0.6F}, {"mouthClose", 0.6F}, {"eyeLookIn" + left, 0.6F}}}};
}

void add_errors(const ViewErrors& errors, ViewErrors& sums) {
  sums.resize(errors.size(), std::vector<textbook::PixelError>(errors[0].size()));
  for (std::size_t view = 0; view < errors.size(); ++view)
    for (std::size_t bake = 0; bake < errors[view].size(); ++bake)
      sums[view][bake] += errors[view][bake];
}

/// The first bake's error in each view, and then each other's as a share of it.
void print_row(const std::string& label, const ViewErrors& sums) {
  fmt::print("| {} |", label);
  for (std::size_t bake = 0; bake < sums[0].size(); ++bake) {
    for (const auto& view : sums)
      fmt::print(" {:.{}f}", view[bake].rms() / (bake == 0 ? 1.0 : view[0].rms()),
                 bake == 0 ? 3 : 2);
    fmt::print(" |");
  }
  fmt::print("\n");
}

void print_mixes(const std::string& label, const Character& character,
                 const std::vector<Pose>& poses, std::span<const textbook::View> views,
                 std::span<const Occlusion* const> bakes) {
  ViewErrors sums;
  for (const Pose& pose : poses)
    add_errors(view_errors(character, pose, views, bakes), sums);
  print_row(label, sums);
}

/// The last column is a visible fit of that very pose: about the best that any values at the
/// vertices can do.
void print_hard_poses(const Character& character, const std::vector<PoseRequest>& requests,
                      std::vector<textbook::View> views, std::vector<const Occlusion*> bakes) {
  for (textbook::View& view : views)
    view.pixels = 128;
  ViewErrors sums;
  for (const PoseRequest& request : requests) {
    const Occlusion own =
        bake(character, {.fit = Fit::visible, .targets = {"no target"}, .pose = request});
    bakes.push_back(&own);
    add_errors(view_errors(character, make_pose(character, request), views, bakes), sums);
    bakes.pop_back();
  }
  if (!requests.empty())
    print_row("Five hard poses", sums);
}

void print_singles(const Character& character, std::span<const textbook::View> views,
                   std::span<const Occlusion* const> bakes) {
  std::array<double, 2> most{-1.0, -1.0};
  for (const Pose& pose : textbook::passes_of(character))
    for (const auto& view : view_errors(character, pose, views, bakes))
      for (std::size_t bake = 0; bake < most.size(); ++bake)
        most[bake] = std::max(most[bake], view[bake + 1].rms() - view[0].rms());
  fmt::print("Most above the plain bake, at rest or in one target: {:+.3f} and {:+.3f}\n", most[0],
             most[1]);
}

void print_range(const Occlusion& occlusion, const std::vector<Pose>& poses) {
  std::size_t outside = 0;
  std::size_t all = 0;
  float furthest = 0.0F;
  for (const Pose& pose : poses) {
    for (const float value : linear_occlusion(occlusion, pose.weights)) {
      const float excess = std::max(-value, value - 1.0F);
      furthest = std::max(furthest, excess);
      outside += excess > 0.02F ? 1 : 0;
      ++all;
    }
  }
  fmt::print("Sums over 0.02 outside [0, 1]: {:.3f}%, by at most {:.2f}\n", 100.0 * outside / all,
             furthest);
}

/// Each target again and again, weakened unevenly.
Character with_near_copies(Character character, std::size_t count) {
  const std::size_t own = character.targets.size();
  for (std::size_t target = own; target < count; ++target) {
    character.targets.push_back(fmt::format("copy {}", target));
    for (Mesh& mesh : character.meshes) {
      mesh.targets.push_back(target);
      mesh.weights.clear();
      for (Primitive& primitive : mesh.primitives) {
        Morph copy = primitive.morphs[target % own];
        for (std::size_t entry = 0; entry < copy.vertices.size(); ++entry)
          copy.positions[entry] *=
              0.8F + 0.15F * std::sin(60 * primitive.positions[copy.vertices[entry]].x + target);
        primitive.morphs.push_back(std::move(copy));
      }
    }
  }
  return character;
}

} // namespace

void measure_face(const std::filesystem::path& assets, const std::string& name) {
  Document document =
      name == "ogre" ? make_document(make_ogre())
      : name == "copies"
          ? make_document(with_near_copies(read_gltf(assets / "head-low.glb").character(), 175))
          : read_gltf(assets / (name + ".glb"));
  const Character& character = document.character();
  const TimedBake plain = timed_bake(document, {}, name + ".plain");
  const TimedBake visible = timed_bake(document, {.fit = Fit::visible}, name + ".visible");
  const TimedBake best =
      timed_bake(document, {.fit = Fit::visible, .mixes = true}, name + ".mixes");
  fmt::print("\n{}: plain {:.1f} s; visible {:.1f} times that, {:+.0f} KB; with mixes {:.1f} "
             "times, {:+.0f} KB\n",
             name, plain.seconds, visible.seconds / plain.seconds,
             (1.0 * visible.bytes - plain.bytes) / 1e3, best.seconds / plain.seconds,
             (1.0 * best.bytes - plain.bytes) / 1e3);
  const std::vector<const Occlusion*> bakes{&plain.occlusion, &visible.occlusion, &best.occlusion};
  const std::vector<textbook::View> views = face_views(name);
  print_hard_poses(character, hard_poses(name), views, bakes);
  const std::vector<Pose> mixes = plausible_mixes(character, plain.occlusion, {60, 1, 5, 1});
  print_mixes("1 to 5 targets", character, mixes, views, bakes);
  print_mixes("10 to 14", character, plausible_mixes(character, plain.occlusion, {15, 10, 14, 1}),
              views, bakes);
  if (name != "copies")
    print_singles(character, views, bakes);
  print_range(visible.occlusion, mixes);
}

void measure_scaling() {
  for (const std::size_t vertices : {27'000, 270'000}) {
    Document document = make_document(wrinkled_ball(vertices, 0.15));
    const double seconds = timed_bake(document, {.fit = Fit::visible}, "ball").seconds;
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    fmt::print("{} vertices: {:.0f} s, {} MB at the peak so far\n", vertices, seconds,
               usage.ru_maxrss / 1000);
  }
}

} // namespace gloam
