// The C evaluator on the conformance vectors, whose values an independent program computed.
#include "evaluate/opened_bake.hpp"
#include "support/files.hpp"

#include <nlohmann/json.hpp>

#include <thread>

namespace gloam::test {
namespace {

std::string conformance_file(const std::string& name) {
  return read_bytes(std::filesystem::path(GLOAM_CONFORMANCE) / name);
}

TEST(Conformance, EveryVectorPasses) {
  const auto vectors = nlohmann::json::parse(conformance_file("vectors.json"));
  ASSERT_GT(vectors["cases"].size(), 30);
  for (const auto& one : vectors["cases"]) {
    const OpenedBake opened(conformance_file(one["file"]));
    ASSERT_EQ(opened.status, GLOAM_OK);
    std::vector<float> weights(opened.bake.target_count);
    for (const auto& [name, weight] : one["weights"].items())
      weights.at(gloam_find_target(&opened.bake, name.c_str())) = weight;
    std::vector<float> joints = opened.rest_transforms();
    for (const auto& [name, numbers] : one["joints"].items())
      std::ranges::copy(numbers.get<std::vector<float>>(),
                        &joints.at(12 * gloam_find_joint(&opened.bake, name.c_str())));
    std::vector<gloam_clip_time> clips;
    for (const auto& clip : one["clips"]) {
      const int index = gloam_find_clip(&opened.bake, clip["name"].get<std::string>().c_str());
      clips.push_back({static_cast<std::uint32_t>(index), clip["seconds"], clip["factor"]});
    }
    const auto hidden = one.value("hidden", std::vector<std::uint8_t>());
    const gloam_pose pose{weights.data(), joints.data(), clips.data(), std::uint32_t(clips.size()),
                          hidden.empty() ? nullptr : hidden.data()};
    const std::vector<float> values = opened.values(pose);
    const std::vector<std::uint8_t> bytes = opened.bytes(pose);
    ASSERT_EQ(values.size(), one["values"].size());
    for (std::size_t vertex = 0; vertex < values.size(); ++vertex) {
      const double expected = one["values"][vertex];
      ASSERT_NEAR(values[vertex], expected, vectors["tolerance"]) << vertex << " of " << one;
      ASSERT_NEAR(bytes[vertex], 255 * expected, 0.53);
    }
  }
}

TEST(Conformance, NamesAndSurfacesAreListed) {
  const OpenedBake opened(conformance_file("all.gloam"));
  const gloam_bake* bake = &opened.bake;
  EXPECT_STREQ(gloam_target_name(bake, 2), "läch\"eln");
  EXPECT_STREQ(gloam_joint_name(bake, 1), "arm");
  EXPECT_STREQ(gloam_clip_name(bake, 1), "run");
  EXPECT_EQ(gloam_find_target(bake, "jaw"), -1);
  EXPECT_EQ(gloam_default_weight(bake, 3), 0.5F);
  const gloam_surface second = gloam_surface_at(bake, 1);
  EXPECT_EQ(std::tuple(second.used_count, second.used[3], second.targets[0]), std::tuple(4, 6, 2));
  EXPECT_EQ(gloam_surface_at(bake, 0).used, nullptr);
  const gloam_expression happy = gloam_expression_at(bake, 0);
  EXPECT_STREQ(happy.name, "happy");
  EXPECT_EQ(std::tuple(happy.count, happy.targets[1], happy.weights[0]), std::tuple(2, 1, 0.25F));
  EXPECT_STREQ(second.node, "head");
  EXPECT_STREQ(second.mesh, "face");
  EXPECT_EQ(std::tuple(second.primitive, second.first_vertex, second.vertex_count),
            std::tuple(1, 30, 7));
}

TEST(Conformance, AnEmptyPoseIsTheRestPose) {
  const OpenedBake opened(conformance_file("all.gloam"));
  const std::vector<float> weights(opened.bake.target_count);
  const std::vector<float> joints = opened.rest_transforms();
  const std::vector<float> rest = OpenedBake(conformance_file("linear.gloam")).values({});
  EXPECT_EQ(opened.values({}), rest);
  EXPECT_EQ(opened.values({weights.data(), joints.data(), nullptr, 0}), rest);
}

TEST(Conformance, ValuesStayInRangeForAnyInput) {
  const OpenedBake opened(conformance_file("all.gloam"));
  for (const float number : {NAN, INFINITY, -1e30F}) {
    const std::vector<float> numbers(24, number);
    const std::array<gloam_clip_time, 2> clips{{{0, number, number}, {99, 0.0F, 1.0F}}};
    for (const float value : opened.values({numbers.data(), numbers.data(), clips.data(), 2}))
      EXPECT_TRUE(value >= 0.0F && value <= 1.0F);
  }
}

TEST(Conformance, AWeightOrFactorThatIsNotFiniteCountsAsZero) {
  const OpenedBake opened(conformance_file("all.gloam"));
  for (std::size_t target = 0; target < opened.bake.target_count; ++target) {
    const auto values_with = [&](float number) {
      std::vector<float> weights(opened.bake.target_count, 0.4F);
      weights[target] = number;
      const gloam_clip_time clip{0, 0.3F, number};
      return opened.values({weights.data(), nullptr, &clip, 1});
    };
    for (const float number : {NAN, INFINITY, -INFINITY})
      EXPECT_EQ(values_with(number), values_with(0.0F)) << number;
  }
}

TEST(Conformance, AFileWithoutSectionsHasNoNodes) {
  const OpenedBake opened(conformance_file("all.gloam"));
  EXPECT_EQ(gloam_node_count(&opened.bake), 0);
}

TEST(Conformance, ThreadsShareOneBake) {
  const OpenedBake opened(conformance_file("all.gloam"));
  const auto evaluate_often = [&](float weight) {
    const std::vector<float> weights(opened.bake.target_count, weight);
    const gloam_pose pose{weights.data(), nullptr, nullptr, 0};
    const std::vector<float> first = opened.values(pose);
    for (int repeat = 0; repeat < 500; ++repeat)
      ASSERT_EQ(opened.values(pose), first);
  };
  std::thread other(evaluate_often, 0.3F);
  evaluate_often(0.8F);
  other.join();
}

TEST(BadBytes, EveryTruncationAndEveryFlippedBitIsAnError) {
  const std::string whole = conformance_file("networks.gloam");
  for (std::size_t size = 0; size < whole.size(); ++size) {
    ASSERT_EQ(OpenedBake(whole.substr(0, size)).status, GLOAM_TRUNCATED) << size;
    std::string damaged = whole;
    damaged[size] = static_cast<char>(damaged[size] ^ 1 << size % 8);
    const OpenedBake opened(damaged);
    ASSERT_NE(opened.status, GLOAM_OK) << size;
    ASSERT_EQ(opened.bake.vertex_count, 0);
  }
}

TEST(BadBytes, TheStatusNamesTheCause) {
  std::string bytes = conformance_file("linear.gloam");
  gloam_bake bake;
  EXPECT_EQ(gloam_open(&bake, bytes.data() + 1, 100), GLOAM_MISALIGNED);
  EXPECT_EQ(OpenedBake("glTF and so on").status, GLOAM_NOT_A_BAKE);
  bytes[4] = 3;
  EXPECT_EQ(OpenedBake(bytes).status, GLOAM_NEWER_VERSION);
  EXPECT_NE(std::string(gloam_status_text(GLOAM_TRUNCATED)).find("truncated"), std::string::npos);
}

} // namespace
} // namespace gloam::test
