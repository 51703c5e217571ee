#include "gltf/file.hpp"

#include <internal/occlusion_maps.hpp>

#include <gloam/error.hpp>
#include <gloam/material.hpp>

#include <fmt/core.h>
#include <stb_image.h>
#include <stb_image_write.h>
#include <webp/decode.h>

#include <cerrno>
#include <climits>
#include <memory>
#include <span>

namespace gloam {
namespace {

constexpr std::int64_t max_pixels = std::int64_t{16384} * 16384;

void append_encoded(void* image, void* data, int size) {
  auto& bytes = static_cast<Image*>(image)->bytes;
  const auto* first = static_cast<const std::byte*>(data);
  bytes.insert(bytes.end(), first, first + size);
}

[[noreturn]] void fail_for_memory(const Image& image, const Pixels& pixels) {
  throw Error(
      ErrorKind::limit,
      fmt::format("there is not enough memory for the image{} of {} x {} pixels; scale it down",
                  image.name.empty() ? "" : " '" + image.name + "'", pixels.width, pixels.height));
}

std::size_t rgba_size(const Pixels& pixels) {
  return std::size_t{4} * pixels.width * pixels.height;
}

/// Each decoder is given the image's size, and throws std::bad_alloc if memory runs out.
bool decode_webp(std::span<const std::uint8_t> bytes, Pixels& pixels) {
  WebPDecoderConfig config;
  if (WebPInitDecoderConfig(&config) == 0)
    return false;
  pixels.rgba.resize(rgba_size(pixels));
  config.output.colorspace = MODE_RGBA;
  config.output.is_external_memory = 1;
  config.output.u.RGBA = {pixels.rgba.data(), 4 * pixels.width, pixels.rgba.size()};
  const VP8StatusCode status = WebPDecode(bytes.data(), bytes.size(), &config);
  if (status == VP8_STATUS_OUT_OF_MEMORY)
    throw std::bad_alloc();
  return status == VP8_STATUS_OK;
}

bool decode_with_stb(std::span<const std::uint8_t> bytes, Pixels& pixels) {
  errno = 0; // stb does not give a reason for every allocation that fails.
  const std::unique_ptr<stbi_uc, decltype(&stbi_image_free)> rgba(
      stbi_load_from_memory(bytes.data(), static_cast<int>(bytes.size()), &pixels.width,
                            &pixels.height, nullptr, 4),
      stbi_image_free);
  if (!rgba && errno == ENOMEM)
    throw std::bad_alloc();
  if (rgba)
    pixels.rgba.assign(rgba.get(), rgba.get() + rgba_size(pixels));
  return !pixels.rgba.empty();
}

} // namespace

std::optional<Pixels> decode_image(const Image& image) {
  if (image.bytes.empty() || image.bytes.size() > INT_MAX)
    return std::nullopt;
  const std::span bytes(reinterpret_cast<const std::uint8_t*>(image.bytes.data()),
                        image.bytes.size());
  Pixels pixels;
  const bool is_webp = gltf::sniff_mime_type({reinterpret_cast<const char*>(bytes.data()),
                                              bytes.size()}) == "image/webp";
  const int has_size = is_webp
                           ? WebPGetInfo(bytes.data(), bytes.size(), &pixels.width, &pixels.height)
                           : stbi_info_from_memory(bytes.data(), static_cast<int>(bytes.size()),
                                                   &pixels.width, &pixels.height, nullptr);
  if (has_size == 0 || std::int64_t{pixels.width} * pixels.height > max_pixels)
    return std::nullopt;
  try {
    if (!(is_webp ? decode_webp : decode_with_stb)(bytes, pixels))
      return std::nullopt;
  } catch (const std::bad_alloc&) {
    fail_for_memory(image, pixels);
  }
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

Image encode_grey_png(int width, std::span<const std::uint8_t> texels) {
  Image image{.mime_type = "image/png"};
  if (stbi_write_png_to_func(append_encoded, &image, width, static_cast<int>(texels.size() / width),
                             1, texels.data(), 0) == 0)
    throw std::bad_alloc();
  return image;
}

} // namespace gloam
