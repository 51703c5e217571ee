#include "formats/formats.hpp"

#include "assimp/convert.hpp"

#include <internal/paths.hpp>

#include <assimp/IOSystem.hpp>
#include <assimp/Importer.hpp>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>

namespace gloam::importing {
namespace {

/// Lets assimp open one file, in memory, and nothing on disk.
class OneFileSystem final : public Assimp::IOSystem {
public:
  OneFileSystem(std::string name, std::string_view bytes) : name_(std::move(name)), bytes_(bytes) {}

  bool Exists(const char* name) const override { return name == name_; }
  [[nodiscard]] char getOsSeparator() const override { return '/'; }
  void Close(Assimp::IOStream* stream) override { delete stream; }

  Assimp::IOStream* Open(const char* name, const char* /*mode*/) override {
    if (!Exists(name))
      return nullptr;
    return new Assimp::MemoryIOStream(reinterpret_cast<const std::uint8_t*>(bytes_.data()),
                                      bytes_.size());
  }

private:
  std::string name_;
  std::string_view bytes_;
};

} // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): all readers have one signature.
Source read_with_assimp(std::string file, Context& context) {
  const std::string name = "model" + extension_of(context.path());
  Assimp::Importer importer;
  importer.SetIOHandler(new OneFileSystem(name, file)); // The importer owns it.
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  const aiScene* scene = importer.ReadFile(name, 0);
  if (scene == nullptr || scene->mRootNode == nullptr)
    fail(ErrorKind::malformed, "assimp cannot read it ({:.300}); export it again",
         importer.GetErrorString());
  return convert_scene(*scene, context);
}

} // namespace gloam::importing
