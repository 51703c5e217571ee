#include "materials/images.hpp"

#include <algorithm>
#include <span>

namespace gloam::importing {
namespace {

constexpr std::size_t red = 0;
constexpr std::size_t green = 1;
constexpr std::size_t blue = 2;
constexpr std::size_t alpha = 3;

std::string_view file_name_of(std::string_view path) {
  return path.substr(path.find_last_of("/\\") + 1);
}

std::string stem_of(std::string_view path) {
  const std::string_view name = file_name_of(path);
  return decode_text(name.substr(0, name.rfind('.')));
}

/// As PNG or JPEG, if it is in a codec that can be read.
std::optional<Image> gltf_image(std::string_view name, std::string_view file) {
  const auto bytes = std::as_bytes(std::span(file));
  Image image{.bytes = {bytes.begin(), bytes.end()}};
  if (file.starts_with("\x89PNG")) {
    image.mime_type = "image/png";
  } else if (file.starts_with("\xFF\xD8\xFF")) {
    image.mime_type = "image/jpeg";
  } else if (const auto pixels = decode_image(image)) {
    image = encode_png(*pixels);
  } else {
    return std::nullopt;
  }
  image.name = stem_of(name);
  return image;
}

Pixels white_like(const Pixels& pixels) {
  return {pixels.width, pixels.height, std::vector<std::uint8_t>(pixels.rgba.size(), 255)};
}

bool has_alpha(const Pixels& pixels) {
  for (std::size_t i = alpha; i < pixels.rgba.size(); i += 4)
    if (pixels.rgba[i] != 255)
      return true;
  return false;
}

/// By a PNG's colour type or its chunk for transparency, which saves decoding most maps.
bool may_have_alpha(const Image& image) {
  const std::string_view file(reinterpret_cast<const char*>(image.bytes.data()),
                              image.bytes.size());
  constexpr std::size_t color_type = 25;
  return image.mime_type == "image/png" && file.size() > color_type &&
         ((file[color_type] & 4) != 0 || file.find("tRNS") != std::string_view::npos);
}

/// Takes the nearest pixel where the sizes differ.
void copy_channel(const Pixels& from, std::size_t from_channel, Pixels& to,
                  std::size_t to_channel) {
  for (std::int64_t y = 0; y < to.height; ++y)
    for (std::int64_t x = 0; x < to.width; ++x) {
      const std::int64_t nearest =
          y * from.height / to.height * from.width + x * from.width / to.width;
      to.rgba[4 * (y * to.width + x) + to_channel] = from.rgba[4 * nearest + from_channel];
    }
}

/// White, and as large as the larger of two images.
Pixels white_image_for(const std::optional<Pixels>& a, const std::optional<Pixels>& b) {
  return white_like(a && (!b || a->rgba.size() >= b->rgba.size()) ? *a : *b);
}

Image named_png(const Pixels& pixels, std::string_view name) {
  Image image = encode_png(pixels);
  image.name = stem_of(name);
  return image;
}

} // namespace

std::optional<std::string> ImageTable::read(const std::string& name, std::string_view effect) {
  auto found = embedded_.find(name);
  if (found == embedded_.end())
    found = std::ranges::find(embedded_, file_name_of(name),
                              [](const auto& entry) { return file_name_of(entry.first); });
  return found != embedded_.end() ? found->second
                                  : context_.read_linked(decode_text(name), "texture", effect);
}

const std::optional<Image>& ImageTable::load(const std::string& name, std::string_view effect) {
  const auto [entry, is_new] = loaded_.try_emplace(name);
  if (!is_new || name.empty())
    return entry->second;
  const std::optional<std::string> file = read(name, effect);
  if (file)
    entry->second = gltf_image(name, *file);
  if (file && !entry->second)
    context_.warn("texture '{}' cannot be decoded, so {}; save it as PNG, JPEG, WebP, TGA or BMP",
                  name, effect);
  return entry->second;
}

std::optional<Pixels> ImageTable::pixels_of(const std::string& name) {
  const std::optional<Image>& image = load(name);
  return image ? decode_image(*image) : std::nullopt;
}

template <typename Make>
std::optional<std::size_t> ImageTable::add_once(const std::string& key, const Make& make) {
  const auto [entry, is_new] = added_.try_emplace(key);
  if (std::optional<Image> image = is_new ? make() : std::nullopt) {
    entry->second = scene_images_.size();
    scene_images_.push_back(std::move(*image));
  }
  return entry->second;
}

bool ImageTable::is_grey(const std::string& name) {
  const std::optional<Pixels> pixels = pixels_of(name);
  constexpr int jpeg_noise = 16;
  for (std::size_t i = 0; pixels && i < pixels->rgba.size(); i += 4)
    if (std::abs(pixels->rgba[i + blue] - pixels->rgba[i + red]) > jpeg_noise)
      return false;
  return pixels.has_value();
}

const AlphaImage& ImageTable::alpha_of(std::size_t image) {
  const auto [entry, is_new] = alphas_.try_emplace(image);
  AlphaImage& result = entry->second;
  if (!is_new || !may_have_alpha(scene_images_[image]))
    return result;
  if (const auto pixels = decode_image(scene_images_[image]); pixels && has_alpha(*pixels)) {
    result = {pixels->width, pixels->height};
    for (std::size_t i = alpha; i < pixels->rgba.size(); i += 4)
      result.values.push_back(pixels->rgba[i]);
  }
  return result;
}

std::optional<std::size_t> ImageTable::plain(const std::string& name) {
  return add_once(name, [&] { return load(name); });
}

std::optional<std::size_t> ImageTable::color_with_opacity(const std::string& color,
                                                          const std::string& opacity) {
  if (color == opacity)
    return plain(color);
  return add_once(fmt::format("{}\nwith opacity\n{}", color, opacity),
                  [&]() -> std::optional<Image> {
                    const std::optional<Pixels> mask = pixels_of(opacity);
                    if (!mask)
                      return std::nullopt;
                    const std::optional<Pixels> rgb = pixels_of(color);
                    Pixels both = white_image_for(rgb, mask);
                    for (const std::size_t channel : {red, green, blue})
                      if (rgb)
                        copy_channel(*rgb, channel, both, channel);
                    copy_channel(*mask, has_alpha(*mask) ? alpha : green, both, alpha);
                    return named_png(both, rgb ? color : opacity);
                  });
}

std::optional<std::size_t> ImageTable::roughness_with_metal(const std::string& roughness,
                                                            const std::string& metal) {
  return add_once(fmt::format("{}\nwith metal\n{}", roughness, metal),
                  [&]() -> std::optional<Image> {
                    const std::optional<Pixels> rough = pixels_of(roughness);
                    const std::optional<Pixels> metallic = pixels_of(metal);
                    if (!rough && !metallic)
                      return std::nullopt;
                    Pixels both = white_image_for(rough, metallic);
                    if (rough)
                      copy_channel(*rough, green, both, green);
                    if (metallic)
                      copy_channel(*metallic, blue, both, blue);
                    return named_png(both, rough ? roughness : metal);
                  });
}

} // namespace gloam::importing
