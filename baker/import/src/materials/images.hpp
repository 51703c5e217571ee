#pragma once

#include "context.hpp"

#include <gloam/character.hpp>

#include <map>

namespace gloam::importing {

struct AlphaImage {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> values{}; ///< Top row first. Empty if the image is solid throughout.
};

/// Turns the images that materials name, embedded or beside the model, into glTF's PNG and JPEG
/// images, each once. A name may be empty. A missing or unreadable one gives a warning.
class ImageTable {
public:
  ImageTable(std::vector<Image>& images, Context& context)
      : scene_images_(images), context_(context) {}

  /// Registers an image file that the model holds.
  void embed(const std::string& name, std::string bytes) { embedded_[name] = std::move(bytes); }

  /// `effect` is what the warning says of the bake if the image is missing.
  [[nodiscard]] bool exists(const std::string& name, std::string_view effect = left_out) {
    return load(name, effect).has_value();
  }
  [[nodiscard]] bool is_grey(const std::string& name);

  /// Of one of the images.
  [[nodiscard]] const AlphaImage& alpha_of(std::size_t image);

  /// These three return an index into the images.
  [[nodiscard]] std::optional<std::size_t> plain(const std::string& name);
  /// Alpha is the opacity image's own, or else its grey level. Nothing without that image.
  [[nodiscard]] std::optional<std::size_t> color_with_opacity(const std::string& color,
                                                              const std::string& opacity);
  [[nodiscard]] std::optional<std::size_t> roughness_with_metal(const std::string& roughness,
                                                                const std::string& metal);

private:
  static constexpr std::string_view left_out =
      "it is left out, which does not change the occlusion";

  const std::optional<Image>& load(const std::string& name, std::string_view effect = left_out);
  [[nodiscard]] std::optional<std::string> read(const std::string& name, std::string_view effect);
  [[nodiscard]] std::optional<Pixels> pixels_of(const std::string& name);
  template <typename Make>
  std::optional<std::size_t> add_once(const std::string& key, const Make& make);

  std::vector<Image>& scene_images_;
  Context& context_;
  std::map<std::string, std::string> embedded_;
  std::map<std::string, std::optional<Image>> loaded_;
  std::map<std::string, std::optional<std::size_t>> added_;
  std::map<std::size_t, AlphaImage> alphas_;
};

} // namespace gloam::importing
