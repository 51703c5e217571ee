// Text as people save it, the files that a model names, and writing safely.
#include "model.hpp"

#include <internal/files.hpp>
#include <internal/paths.hpp>
#include <internal/text.hpp>

#include <csignal>

#ifdef __linux__
#include <sys/resource.h>
#endif

namespace gloam::test {
namespace {

namespace fs = std::filesystem;

class Files : public GltfTest {
protected:
  static constexpr std::string_view picture = "\x89PNG picture";

  /// Writes `model/a.gltf`, with its buffer in `model/a b.bin`, and returns its path.
  fs::path write_gltf(const std::string& buffer_uri, const std::string& image_uri = "") {
    Model model = triangle_model();
    model.json["buffers"][0]["uri"] = buffer_uri;
    if (!image_uri.empty())
      model.json["images"][0]["uri"] = image_uri;
    fs::create_directories(folder / "model/Maps");
    write_bytes(folder / "model/a b.bin", model.binary);
    write_bytes(folder / "model/Maps" / from_utf8("Skin ü.png"), picture);
    write_bytes(folder / "model/a.gltf", model.json.dump());
    return folder / "model/a.gltf";
  }

  static std::size_t image_size(const Document& document) {
    return document.character().images.at(0).bytes.size();
  }

  [[nodiscard]] auto entry_count() const {
    return std::distance(fs::directory_iterator(folder.path()), fs::directory_iterator());
  }
};

template <class Unit>
std::string wide_bytes(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text)
    for (std::size_t byte = 0; byte < sizeof unit; ++byte)
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof unit - 1 - byte : byte));
  return bytes;
}

TEST_F(Files, UnicodeInEveryForm) {
  const std::u16string_view utf16 = u"\uFEFF{ é€😀";
  const std::u32string_view utf32 = U"\uFEFF{ é€😀";
  for (const bool big_endian : {false, true})
    for (const std::size_t start : {0, 1}) {
      EXPECT_EQ(decode_text(wide_bytes(utf16.substr(start), big_endian)), "{ é€😀");
      EXPECT_EQ(decode_text(wide_bytes(utf32.substr(start), big_endian)), "{ é€😀");
    }
  EXPECT_EQ(decode_text("\uFEFF{ é€😀"), "{ é€😀");
  for (const char* invalid : {"\xC0\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x82", "\x80"})
    EXPECT_FALSE(is_utf8(invalid));
}

TEST_F(Files, ACodePageIsReadWithAWarning) {
  const Document document = read_text(
      "{\r\n\t\"asset\": {\"version\": \"2.0\"}, \"nodes\": [{\"name\": \"t\xEAte \x80\x9F\"}]}");
  EXPECT_EQ(document.character().nodes.at(0).name, "tête €Ÿ");
  EXPECT_TRUE(contains(warnings, "Windows-1252"));
}

TEST_F(Files, PathsAsPeopleWriteThem) {
  for (const char* uri : {"Maps/Skin%20%C3%BC.png", "Maps/Skin ü.png", ".\\maps\\SKIN ü.PNG",
                          "C:\\Users\\me\\Maps\\Skin ü.png", "file:///home/me/Maps/Skin%20ü.png"})
    EXPECT_EQ(image_size(read_path(write_gltf("A%20B.BIN", uri))), picture.size()) << uri;
  EXPECT_EQ(warnings, "");
}

TEST_F(Files, DataUris) {
  EXPECT_EQ(image_size(read_path(write_gltf("a b.bin", "data:image/png;base64,AAECAw=="))), 4);
  EXPECT_EQ(image_size(read_path(write_gltf("a b.bin", "data:,%00%01b"))), 3);
  EXPECT_TRUE(refuses([&] { static_cast<void>(read_path(write_gltf("data:;base64,A*"))); },
                      ErrorKind::malformed, "damaged data URI"));
}

TEST_F(Files, ALostImageWarnsAndALostBufferStops) {
  const Document document = read_path(write_gltf("a b.bin", "lost.png"));
  EXPECT_TRUE(contains(warnings, "lost.png"));
  EXPECT_EQ(saved(document).json["images"][0]["uri"], "lost.png");
  EXPECT_TRUE(refuses([&] { static_cast<void>(read_path(write_gltf("lost.bin"))); },
                      ErrorKind::file, "\"lost.bin\", which cannot be found"));
}

TEST_F(Files, AnAddressIsNeverFollowed) {
  EXPECT_TRUE(refuses([&] { static_cast<void>(read_path(write_gltf("https://a.invalid/a.bin"))); },
                      ErrorKind::file, "network"));
  const Document document = read_path(write_gltf("a b.bin", "//a.invalid/a.png"));
  EXPECT_EQ(saved(document).json["images"][0]["uri"], "//a.invalid/a.png");
}

TEST_F(Files, WhatLiesOutsideTheFolderIsEmbeddedOnlyOnRequest) {
  write_bytes(folder / "secret.png", "top secret");
  fs::create_directory(folder / "model");
  fs::create_symlink(folder / "secret.png", folder / "model/link.png");
  for (const std::string& uri : {std::string("../secret.png"), std::string("%2E%2E%2Fsecret.png"),
                                 std::string("link.png"), to_utf8(folder / "secret.png")}) {
    const fs::path path = write_gltf("a b.bin", uri);
    EXPECT_FALSE(contains(saved(read_path(path)).glb(), "top secret")) << uri;
    EXPECT_TRUE(contains(saved(read_path(path, true)).glb(), "top secret")) << uri;
  }
  EXPECT_TRUE(refuses([&] { static_cast<void>(read_path(write_gltf("../secret.png"))); },
                      ErrorKind::file, "--allow-outside-files"));
}

TEST_F(Files, WrittenElsewhereItStillFindsItsImages) {
  Document document = read_path(write_gltf("a b.bin", "maps\\skin ü.png"));
  store(patterned_occlusion(document.character()), document);
  fs::create_directory(folder / "out");
  document.save(folder / "out/b.GLTF");
  EXPECT_EQ(parse(read_bytes(folder / "out/b.GLTF"))["images"][0]["uri"],
            "../model/Maps/Skin%20%C3%BC.png");
  EXPECT_TRUE(read_path(folder / "out/b.GLTF").occlusion());
  const Model binary = saved(document);
  EXPECT_EQ(binary.json["images"][0]["mimeType"], "image/png");
  EXPECT_EQ(image_size(read(binary)), picture.size());
  EXPECT_EQ(baked(binary).glb(), binary.glb());
}

TEST_F(Files, SeveralBuffersAndOverlappingViewsBecomeOneBuffer) {
  Model model = triangle_model();
  model.json["buffers"].push_back({{"uri", "data:,abcdefgh"}, {"byteLength", 8}});
  for (const int offset : {3, 1})
    model.json["bufferViews"].push_back({{"buffer", 1}, {"byteOffset", offset}, {"byteLength", 4}});
  Model output = saved(read(model));
  EXPECT_EQ(output.json["buffers"].size(), 1);
  EXPECT_EQ(output.binary.substr(output.json["bufferViews"][2]["byteOffset"], 4), "defg");
  EXPECT_EQ(output.binary.substr(output.json["bufferViews"][3]["byteOffset"], 4), "bcde");
  EXPECT_EQ(output.binary.size(), model.binary.size() + 8);
}

TEST_F(Files, OutputOntoTheInputThroughALink) {
  const fs::path path = write_gltf("a b.bin", "Maps/Skin ü.png");
  fs::permissions(path, fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink(path, folder / "model/link.gltf");
  Document document = read_path(path);
  store(patterned_occlusion(document.character()), document);
  document.save(folder / "model/link.gltf");
  EXPECT_TRUE(read_path(path).occlusion());
  EXPECT_EQ(image_size(read_path(path)), picture.size());
  EXPECT_EQ(fs::status(path).permissions(), fs::perms::owner_read | fs::perms::owner_write);
  EXPECT_EQ(read_bytes(folder / "model/a b.bin"), triangle_model().binary);
}

TEST_F(Files, NowhereToWrite) {
  EXPECT_TRUE(refuses([&] { write_file(folder / "lost/a.glb", "x"); }, ErrorKind::file,
                      "create its folder"));
  EXPECT_TRUE(refuses([&] { write_file(folder.path(), "x"); }, ErrorKind::file, "cannot write"));
  EXPECT_EQ(entry_count(), 0);
}

#ifdef __linux__
/// Past the limit on a file's size a write fails, as on a full disk, and SIGXFSZ is raised.
[[noreturn]] void write_past_size_limit(const fs::path& path, void (*on_signal)(int)) {
  const rlimit limit{1000, 1000};
  setrlimit(RLIMIT_FSIZE, &limit);
  std::signal(SIGXFSZ, on_signal);
  std::_Exit(refuses([&] { write_file(path, std::string(100'000, 'x')); }, ErrorKind::file, "a.glb")
                 ? 0
                 : 1);
}

TEST_F(Files, AFullDiskOrAnInterruptLosesNothingAndLeavesNothing) {
  const fs::path path = folder / "a.glb";
  write_bytes(path, "old");
  EXPECT_EXIT(write_past_size_limit(path, SIG_IGN), testing::ExitedWithCode(0), "");
  EXPECT_EXIT(write_past_size_limit(path, [](int) { std::raise(SIGKILL); }),
              testing::KilledBySignal(SIGKILL), "");
  EXPECT_EQ(read_bytes(path), "old");
  EXPECT_EQ(entry_count(), 1);
}
#endif

} // namespace
} // namespace gloam::test
