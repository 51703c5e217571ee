// Damaged files, and small ones that claim much.
#include "fuzz/round_trip.hpp"
#include "model.hpp"

#include <cmath>
#include <cstdlib>

#ifdef __linux__
#include <fstream>
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace gloam::test {
namespace {

using Refusal = GltfTest;

TEST_F(Refusal, NamesTheThingThatIsWrong) {
  struct Damage {
    const char* pointer;
    const char* value;
    const char* cause;
  };
  for (const auto& [pointer, value, cause] : std::vector<Damage>{
           {"/accessors/0/count", "4", "accessors[0] (for meshes[0 \"face\"].primitives[0]"},
           {"/accessors/0/count", "-1", "count"},
           {"/accessors/0/byteOffset", "18446744073709551615", "out of range"},
           {"/accessors/0/type", "\"VEC2\"", "is VEC2, but must be VEC3"},
           {"/accessors/0/componentType", "5124", "no component type"},
           {"/accessors/2/count", "2", "wrong length: 2 elements for 3 vertices"},
           {"/bufferViews/0/byteLength", "4000", "bufferViews[0] is out of range"},
           {"/bufferViews/0/byteStride", "4", "must be 12 to 252"},
           {"/buffers/0/byteLength", "4000", "truncated"},
           {"/accessors/5", "7", "accessors[5] is not an object"},
           {"/accessors/5", R"({"bufferView": "x"})", "bufferView is not a whole number"},
           {"/meshes/1", R"({"primitives": [{"mode": 0, "attributes": {"POSITION": 5}}]})",
            "POSITION is 5, which is out of range"},
           {"/animations/0/channels/1", "{}", "sampler is missing"},
           {"/nodes/0/mesh", "7", "nodes[0].mesh is 7, which is out of range"},
           {"/nodes/0/children", "[0]", "cycle"},
           {"/nodes/0/scale", "[1, 2]", "has 2 items, but needs 3"},
           {"/meshes/0/primitives", "{}", "is not an array"},
           {"/meshes/0/primitives/1", R"({"targets": [{}, {}]})", "has 2 morph targets"},
           {"/animations/0/samplers/0/output", "0", "has 3 elements, but its 2 keys need 2"},
           {"/animations/0/channels/0/sampler", "1", "the animation has 1 samplers"}}) {
    Model model = triangle_model({"a"});
    model.add_weight_keys(0, "LINEAR", {0, 1}, {0, 1});
    model.json[Json::json_pointer(pointer)] = parse(value);
    EXPECT_TRUE(is_refused(model, cause)) << pointer;
    EXPECT_TRUE(is_refused(model, "model.glb: ")) << pointer;
  }
}

TEST_F(Refusal, BadNumbers) {
  Model model = triangle_model();
  model.primitive()["indices"] = model.add("SCALAR", std::vector{0U, 1U, 3U});
  EXPECT_TRUE(is_refused(model, "index 3 in element 2, which is out of range for 3 vertices"));
  model.attributes()["POSITION"] = model.add("VEC3", Floats{0, 0, 0, 1, NAN, 0, 0, 1, 0});
  EXPECT_TRUE(is_refused(model, "NaN in element 1"));
}

TEST_F(Refusal, EveryTruncation) {
  const std::string whole = triangle_model({"a"}).glb();
  for (std::size_t size = 4; size < whole.size(); size += 7)
    EXPECT_TRUE(refuses([&] { static_cast<void>(read_text(whole.substr(0, size))); },
                        ErrorKind::malformed, "truncated"));
}

TEST_F(Refusal, WhatIsNoModel) {
  for (const auto& [text, cause] : std::vector<std::pair<const char*, const char*>>{
           {"", "empty"},
           {"solid cube", "not glTF"},
           {"{}", "not glTF"},
           {"{\"asset\": {", "damaged or truncated"},
           {"version https://git-lfs.github.com/spec/v1", "git lfs pull"}})
    EXPECT_TRUE(refuses([&, bytes = text] { static_cast<void>(read_text(bytes)); },
                        ErrorKind::malformed, cause));
  EXPECT_TRUE(refuses([&] { static_cast<void>(read_gltf(folder / "lost.glb")); }, ErrorKind::file,
                      "lost.glb"));
  EXPECT_TRUE(
      refuses([&] { static_cast<void>(read_gltf(folder.path())); }, ErrorKind::file, "folder"));
}

TEST_F(Refusal, WhatItDoesNotKnow) {
  Model model = triangle_model();
  model.json["extensionsRequired"] = {"KHR_materials_sheen", "ACME_mesh_folding"};
  EXPECT_TRUE(is_refused(model, "ACME_mesh_folding", ErrorKind::unsupported));
  model.json["asset"]["version"] = "1.0";
  EXPECT_TRUE(is_refused(model, "glTF 1.0", ErrorKind::unsupported));
  model = baked(triangle_model());
  model.json["extensions"]["GLOAM_occlusion"]["version"] = 4;
  EXPECT_TRUE(is_refused(model, "format version 4", ErrorKind::unsupported));
}

TEST_F(Refusal, AFileOverTheLimitIsNotRead) {
  write_bytes(folder / "huge.glb", "glTF");
  std::filesystem::resize_file(folder / "huge.glb", (std::uintmax_t{4} << 30) + 1);
  EXPECT_TRUE(refuses([&] { static_cast<void>(read_gltf(folder / "huge.glb")); }, ErrorKind::limit,
                      "4 GiB"));
}

TEST_F(Refusal, DeepNesting) {
  const std::string text =
      R"({"asset": {"version": "2.0"}, "extras": )" + std::string(100'000, '[');
  EXPECT_TRUE(refuses([&] { static_cast<void>(read_text(text)); }, ErrorKind::limit, "nested"));
}

#ifdef __linux__
/// Exits with 0 if `holds` does, with only so much more address space.
[[noreturn]] void exit_under_memory_cap(std::size_t mebibytes, const std::function<bool()>& holds) {
  std::size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  const rlim_t bytes = pages * static_cast<std::size_t>(getpagesize()) + (mebibytes << 20);
  const rlimit limit{bytes, bytes};
  std::_Exit(setrlimit(RLIMIT_AS, &limit) == 0 && holds() ? 0 : 1);
}

TEST_F(Refusal, SmallFilesThatClaimMuchUnderAMemoryCap) {
  const auto expect_limit = [&](const Model& model) {
    EXPECT_LT(model.glb().size(), 100'000);
    EXPECT_EXIT(exit_under_memory_cap(
                    200, [&] { return bool(is_refused(model, "the limit of", ErrorKind::limit)); }),
                testing::ExitedWithCode(0), "");
  };
  Model model = triangle_model();
  model.attributes().erase("NORMAL");
  model.accessor(0).erase("bufferView");
  for (const int count : {2'000'000'000, 400'000'000, 20'000'000, 8'100'000}) {
    model.accessor(0)["count"] = count;
    expect_limit(model);
  }
  model.accessor(0)["count"] = 300'000;
  for (int node = 0; node < 2000; ++node)
    model.json["nodes"].push_back({{"mesh", 0}});
  expect_limit(model);

  model = triangle_model();
  model.json["bufferViews"][0]["extensions"]["EXT_meshopt_compression"] = parse(
      R"({"buffer": 0, "byteLength": 8, "byteStride": 12, "count": 2e9, "mode": "ATTRIBUTES"})");
  expect_limit(model);
}
#endif

TEST_F(Refusal, FixturesSurviveEveryRoundTripOrAreRefused) {
  for (const auto& entry : std::filesystem::directory_iterator(GLOAM_FIXTURES))
    for (std::size_t variant = 0; variant < 4; ++variant) {
      const auto trip = [&] { round_trip(read_bytes(entry.path()), folder.path(), variant); };
      if (entry.path().filename().string().starts_with("refused"))
        EXPECT_THROW(trip(), Error) << entry.path();
      else
        EXPECT_NO_THROW(trip()) << entry.path();
    }
}

} // namespace
} // namespace gloam::test
