#pragma once

#include "context.hpp"

#include <gloam/character.hpp>

#include <assimp/scene.h>

#include <map>

namespace gloam::importing {

/// Turns the images that materials name, embedded or beside the model, into glTF's PNG and JPEG
/// images, each once. A name may be empty. What is lost or unreadable gives a warning and nothing.
class ImageTable {
public:
  ImageTable(const aiScene& from, std::vector<Image>& images, Context& context)
      : from_(from), scene_images_(images), context_(context) {}

  [[nodiscard]] bool exists(const std::string& name) { return load(name).has_value(); }
  [[nodiscard]] bool is_grey(const std::string& name);

  /// These three return an index into the images.
  [[nodiscard]] std::optional<std::size_t> plain(const std::string& name);
  /// Alpha is the opacity image's own, or else its grey level. Nothing without that image.
  [[nodiscard]] std::optional<std::size_t> color_with_opacity(const std::string& color,
                                                              const std::string& opacity);
  [[nodiscard]] std::optional<std::size_t> roughness_with_metal(const std::string& roughness,
                                                                const std::string& metal);

private:
  const std::optional<Image>& load(const std::string& name);
  [[nodiscard]] std::optional<Pixels> pixels_of(const std::string& name);
  template <typename Make>
  std::optional<std::size_t> add_once(const std::string& key, const Make& make);

  const aiScene& from_;
  std::vector<Image>& scene_images_;
  Context& context_;
  std::map<std::string, std::optional<Image>> loaded_;
  std::map<std::string, std::optional<std::size_t>> added_;
};

} // namespace gloam::importing
