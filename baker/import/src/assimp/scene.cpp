#include "assimp/scene.hpp"

#include "assimp/convert.hpp"

#include <assimp/IOSystem.hpp>
#include <assimp/Importer.hpp>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>

#include <algorithm>

namespace gloam::importing {
namespace {

class MemoryFolder final : public Assimp::IOSystem {
public:
  explicit MemoryFolder(const std::vector<MemoryFile>& files) : files_(files) {}

  bool Exists(const char* name) const override { return find(name) != nullptr; }
  [[nodiscard]] char getOsSeparator() const override { return '/'; }
  void Close(Assimp::IOStream* stream) override { delete stream; }

  Assimp::IOStream* Open(const char* name, const char* /*mode*/) override {
    const MemoryFile* file = find(name);
    if (file == nullptr)
      return nullptr;
    return new Assimp::MemoryIOStream(reinterpret_cast<const std::uint8_t*>(file->bytes.data()),
                                      file->bytes.size());
  }

private:
  [[nodiscard]] const MemoryFile* find(std::string_view name) const {
    const auto found = std::ranges::find(files_, name, &MemoryFile::name);
    return found != files_.end() ? &*found : nullptr;
  }

  const std::vector<MemoryFile>& files_;
};

} // namespace

Source read_scene(const std::vector<MemoryFile>& files, Context& context) {
  Assimp::Importer importer;
  importer.SetIOHandler(new MemoryFolder(files)); // The importer owns it.
  importer.SetPropertyBool(AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, false);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  const aiScene* scene = importer.ReadFile(files.front().name, 0);
  if (scene == nullptr || scene->mRootNode == nullptr)
    fail(ErrorKind::malformed, "assimp cannot read it ({:.300}); export it again",
         importer.GetErrorString());
  return convert_scene(*scene, context);
}

} // namespace gloam::importing
