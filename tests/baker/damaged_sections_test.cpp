// Damages the sections of a real bake, and mends its checksum. Each reader must refuse the file, or
// give values in range. The sanitize preset also sees stray reads, and --gtest_random_seed=N gives
// other damage.
#include "evaluate/opened_bake.hpp"
#include "reference/box_figure.hpp"
#include "reference/shapes.hpp"
#include "support/files.hpp"

#include <gloam/bake.hpp>
#include <gloam/document.hpp>
#include <gloam/export.hpp>
#include <gloam/light.hpp>

#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <random>
#include <stdexcept>

namespace gloam::test {
namespace {

/// The words of a .gloam file.
class GloamWords {
public:
  /// `bytes` may go on after the file.
  explicit GloamWords(std::string_view bytes) : words_(bytes.size() / 4) {
    std::memcpy(words_.data(), bytes.data(), 4 * words_.size());
    words_.resize(words_.at(2) / 4);
  }

  /// The file with up to three words of that section changed.
  [[nodiscard]] std::string damaged(std::string_view section, std::mt19937& random) const {
    const std::vector<Range> ranges = ranges_of(section);
    std::vector<std::uint32_t> words = words_;
    for (auto edits = 1 + random() % 3; edits > 0; --edits) {
      // Counts and indices come first, so every scale of distance from the start is as likely.
      const Range range = ranges.at(random() % ranges.size());
      const std::uint32_t reach = 2U << random() % std::bit_width(range.count);
      std::uint32_t& word = words[range.first + random() % std::min(reach, range.count)];
      word = changed(word, random);
    }
    words[3] = 2166136261U;
    for (std::size_t index = 4; index < words.size(); ++index)
      words[3] = std::rotl((words[3] ^ words[index]) * 16777619U, 13);
    return {reinterpret_cast<const char*>(words.data()), 4 * words.size()};
  }

private:
  static constexpr std::uint32_t header_words = 24;

  struct Range {
    std::uint32_t first = 0;
    std::uint32_t count = 0;
  };

  static std::uint32_t changed(std::uint32_t word, std::mt19937& random) {
    // The last four are a huge float, infinity, a NaN and -1.0.
    constexpr std::array extremes{0U,          1U,          0xFFFFU,     0x80000000U, 0xFFFFFFFFU,
                                  0x7F000000U, 0x7F800000U, 0x7FC00000U, 0xBF800000U};
    const std::uint32_t shift = 8 * (random() % 4);
    switch (random() % 4) {
    case 0:
      return extremes.at(random() % extremes.size());
    case 1:
      return word + (random() % 2 == 0 ? 1U : ~0U) * (1U << shift);
    case 2:
      return word ^ 1U << random() % 32;
    default:
      return word | 0xFFU << shift;
    }
  }

  /// The section's place in the list, its words, and whatever looks like an array in a short range.
  [[nodiscard]] std::vector<Range> ranges_of(std::string_view section) const {
    const auto list = std::ranges::find(words_, 0x54434553U); // "SECT".
    std::vector<Range> ranges;
    for (std::uint32_t entry = list[1] / 4; entry < list[1] / 4 + 4 * list[2]; entry += 4)
      if (reinterpret_cast<const char*>(&words_.at(words_.at(entry) / 4)) == section)
        ranges.push_back({entry + 2, 2});
    if (ranges.empty())
      throw std::logic_error("the bake has no section " + std::string(section));
    for (std::size_t next = 0; next < ranges.size() && ranges.size() < 64; ++next) {
      const auto [first, count] = ranges[next];
      for (std::uint32_t index = first; count < 100 && index + 1 < first + count; ++index)
        if (const std::uint32_t start = words_[index] / 4;
            words_[index] % 4 == 0 && start >= header_words && start < words_.size() &&
            words_[index + 1] > 0)
          ranges.push_back({start, std::min(words_[index + 1],
                                            static_cast<std::uint32_t>(words_.size()) - start)});
    }
    return ranges;
  }

  std::vector<std::uint32_t> words_;
};

bool light_is_in_range(float ambient, float direct) {
  return ambient >= 0.0F && ambient <= 8.0F && direct >= 0.0F && direct <= 1.0F;
}

/// A hand is at the chest, both targets are on, and a part is hidden.
PoseRequest busy_pose() {
  return {.weights = {{"left", 0.8F}, {"down", 0.9F}},
          .joints = {{"RightArm", {0, 70, 0}}, {"RightForeArm", {0, 125, 0}}},
          .hidden = {"visor"}};
}

/// The joints' transforms, as the evaluator wants them.
std::vector<float> joints_in(const Pose& pose, const Occlusion& occlusion) {
  std::vector<float> numbers;
  for (const JointInput& joint : occlusion.corrections.joints) {
    const glm::dmat4 parent = joint.parent ? pose.world[*joint.parent] : glm::dmat4(1);
    const glm::mat4x3 local(glm::inverse(parent) * pose.world[joint.node]);
    numbers.insert(numbers.end(), glm::value_ptr(local), glm::value_ptr(local) + 12);
  }
  return numbers;
}

bool evaluator_takes(const std::string& bytes, const gloam_pose& pose) {
  const OpenedBake opened(bytes);
  if (opened.status != GLOAM_OK)
    return false;
  EXPECT_TRUE(std::ranges::all_of(opened.values(pose),
                                  [](float value) { return value >= 0.0F && value <= 1.0F; }));
  EXPECT_TRUE(std::ranges::all_of(
      opened.light(pose, {{1, 0.5F}, {1, 0, 1}, {}}),
      [](const gloam_vertex_light& lit) { return light_is_in_range(lit.ambient[0], lit.direct); }));
  return true;
}

bool library_takes(const std::filesystem::path& path) {
  std::optional<Document> document;
  try {
    document.emplace(read_gltf(path));
  } catch (const Error&) {
    return false;
  }
  const Character& character = document->character();
  for (const auto& surface : blend_light(character, document->occlusion().value(),
                                         make_pose(character, busy_pose()), {{1, 0.5F}, {1, 0, 1}}))
    EXPECT_TRUE(std::ranges::all_of(surface, [](const VertexLight& lit) {
      return light_is_in_range(lit.ambient.r, lit.direct) && lit.occlusion >= 0.0F &&
             lit.occlusion <= 1.0F;
    }));
  return true;
}

TEST(DamagedSections, AreRefusedOrGiveValuesInRange) {
  Character character = shapes::box_figure(1);
  shapes::add(character, "hat", shapes::floor({0, 1.8F, 0}, 0.3F));
  shapes::add(character, "visor", shapes::floor({0.3F, 1.9F, 0}, 0.3F));
  shapes::add_target(character, "left", [](glm::vec3 at) { return at - glm::vec3(0.3F, 0, 0); });
  shapes::add_target(character, "down", [](glm::vec3 at) { return at - glm::vec3(0, 0.12F, 0); });
  const Occlusion occlusion = bake(
      character,
      {.rays = 4, .mixes = true, .joints = true, .light = true, .removable = {"hat", "visor"}});
  const std::vector<std::byte> bytes = export_bake(character, occlusion);
  const GloamWords exported({reinterpret_cast<const char*>(bytes.data()), bytes.size()});

  const Pose posed = make_pose(character, busy_pose());
  const std::vector<float> joints = joints_in(posed, occlusion);
  const std::vector<std::uint8_t> hidden(posed.hidden.begin(), posed.hidden.end());
  const gloam_pose pose{posed.weights.data(), joints.data(), nullptr, 0, hidden.data()};

  const ScratchFolder folder;
  Document document = make_document(character);
  store(occlusion, document);
  document.save(folder / "baked.glb");
  std::string glb = read_bytes(folder / "baked.glb");
  const std::size_t start = glb.find("GLOM");
  const GloamWords embedded(std::string_view(glb).substr(start));

  constexpr int trials = 400;
  std::mt19937 random(GTEST_FLAG_GET(random_seed));
  for (const char* section : {"light", "contacts", "parts", "onsets"}) {
    glm::ivec2 taken(0);
    for (int trial = 0; trial < trials && !HasFailure(); ++trial) {
      SCOPED_TRACE(testing::Message() << section << ", trial " << trial);
      taken.x += evaluator_takes(exported.damaged(section, random), pose) ? 1 : 0;
      const std::string damaged = embedded.damaged(section, random);
      write_bytes(folder / "damaged.glb", glb.replace(start, damaged.size(), damaged));
      taken.y += library_takes(folder / "damaged.glb") ? 1 : 0;
    }
    // Each reader must have met both outcomes, or the damage has missed its checks.
    EXPECT_TRUE(std::min(taken.x, taken.y) > 0 && std::max(taken.x, taken.y) < trials) << section;
    RecordProperty(section, testing::PrintToString(std::pair(taken.x, taken.y)));
  }
}

} // namespace
} // namespace gloam::test
