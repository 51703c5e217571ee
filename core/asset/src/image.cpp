#include <gloam/error.hpp>
#include <gloam/material.hpp>

#include <stb_image.h>
#include <stb_image_write.h>

#include <climits>
#include <memory>

namespace gloam {
namespace {

constexpr std::int64_t most_pixels = std::int64_t{16384} * 16384;

void append_encoded(void* image, void* data, int size) {
  auto& bytes = static_cast<Image*>(image)->bytes;
  const auto* first = static_cast<const std::byte*>(data);
  bytes.insert(bytes.end(), first, first + size);
}

} // namespace

std::optional<Pixels> decode_image(const Image& image) {
  if (image.bytes.empty() || image.bytes.size() > INT_MAX)
    return std::nullopt;
  const auto* data = reinterpret_cast<const stbi_uc*>(image.bytes.data());
  const auto size = static_cast<int>(image.bytes.size());
  Pixels pixels;
  if (stbi_info_from_memory(data, size, &pixels.width, &pixels.height, nullptr) == 0 ||
      std::int64_t{pixels.width} * pixels.height > most_pixels)
    return std::nullopt;
  const std::unique_ptr<stbi_uc, decltype(&stbi_image_free)> rgba(
      stbi_load_from_memory(data, size, &pixels.width, &pixels.height, nullptr, 4),
      stbi_image_free);
  if (!rgba || pixels.width <= 0 || pixels.height <= 0)
    return std::nullopt;
  pixels.rgba.assign(rgba.get(), rgba.get() + std::size_t{4} * pixels.width * pixels.height);
  return pixels;
}

Image encode_png(const Pixels& pixels) {
  Image image{.mime_type = "image/png"};
  if (pixels.width <= 0 || pixels.height <= 0 ||
      pixels.rgba.size() != std::size_t{4} * pixels.width * pixels.height ||
      stbi_write_png_to_func(append_encoded, &image, pixels.width, pixels.height, 4,
                             pixels.rgba.data(), 0) == 0)
    throw Error(ErrorKind::argument, "cannot encode a PNG: give width x height x 4 bytes");
  return image;
}

} // namespace gloam
