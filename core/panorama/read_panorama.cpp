#include <panorama/read_panorama.hpp>

#include <internal/files.hpp>

#include <gloam/error.hpp>

#ifdef GLOAM_OPENEXR
#include <ImfRgbaFile.h>
#endif
#include <fmt/core.h>
#include <stb_image.h>

#include <algorithm>
#include <climits>
#include <memory>

namespace gloam {
namespace {

void require_panorama_size(std::int64_t width, std::int64_t height) {
  if (width < 1 || height < 1 || width > 16384 || height > 8192)
    throw Error(ErrorKind::limit,
                fmt::format("it is {}x{}; scale it to at most 16384x8192", width, height));
}

#ifdef GLOAM_OPENEXR
Panorama read_exr(const std::filesystem::path& path) {
  Imf::RgbaInputFile file(path.string().c_str());
  const Imath::Box2i window = file.dataWindow();
  require_panorama_size(std::int64_t{window.max.x} - window.min.x + 1,
                        std::int64_t{window.max.y} - window.min.y + 1);
  if ((file.channels() & (Imf::WRITE_RGB | Imf::WRITE_Y)) == 0)
    throw Error(ErrorKind::unsupported, "it has no R, G, B or Y channel; save it as plain RGB");
  Panorama panorama{window.size().x + 1, window.size().y + 1};
  std::vector<Imf::Rgba> halves(std::size_t{1} * panorama.width * panorama.height);
  file.setFrameBuffer(Imf::ComputeBasePointer(halves.data(), window), 1, panorama.width);
  file.readPixels(window.min.y, window.max.y);
  panorama.pixels.reserve(halves.size());
  for (const Imf::Rgba& pixel : halves)
    panorama.pixels.emplace_back(float{pixel.r}, float{pixel.g}, float{pixel.b});
  return panorama;
}
#else
Panorama read_exr(const std::filesystem::path& /*path*/) {
  throw Error(ErrorKind::unsupported, "this gloam was built without OpenEXR; save it as .hdr");
}
#endif

/// Input for stb_image that detects truncation, which stb_image itself ignores.
struct ByteSource {
  std::string_view rest;
  bool overrun = false;

  static int read(void* user, char* data, int size) {
    auto& source = *static_cast<ByteSource*>(user);
    const auto count = static_cast<int>(source.rest.copy(data, size));
    source.rest.remove_prefix(count);
    // stb_image either refills its empty buffer, or reads the remainder of one pixel.
    source.overrun |= count == 0 || (count < size && size <= 4);
    std::fill(data + count, data + size, '\xFF'); // A long run, which soon ends a scanline.
    return source.overrun ? size : count;
  }

  static int at_end(void* user) { return static_cast<ByteSource*>(user)->rest.empty() ? 1 : 0; }
};

Panorama read_radiance(const std::string& bytes) {
  const auto* data = reinterpret_cast<const stbi_uc*>(bytes.data());
  const auto size = static_cast<int>(std::min<std::size_t>(bytes.size(), INT_MAX));
  Panorama panorama;
  if (stbi_is_hdr_from_memory(data, size) == 0 ||
      stbi_info_from_memory(data, size, &panorama.width, &panorama.height, nullptr) == 0)
    throw Error(ErrorKind::unsupported, "it is neither Radiance .hdr nor OpenEXR; convert it");
  require_panorama_size(panorama.width, panorama.height);
  ByteSource source{bytes};
  const stbi_io_callbacks callbacks{ByteSource::read, [](void*, int) {}, ByteSource::at_end};
  const std::unique_ptr<float, decltype(&stbi_image_free)> numbers(
      stbi_loadf_from_callbacks(&callbacks, &source, &panorama.width, &panorama.height, nullptr, 3),
      stbi_image_free);
  if (!numbers || source.overrun)
    throw Error(ErrorKind::malformed, "it is damaged or cut short; export it again");
  const auto* first = reinterpret_cast<const glm::vec3*>(numbers.get());
  panorama.pixels.assign(first, first + std::size_t{1} * panorama.width * panorama.height);
  return panorama;
}

} // namespace

Panorama read_panorama(const std::filesystem::path& path) {
  const std::string bytes = read_file(path);
  try {
    return bytes.starts_with("v/1\x01") ? read_exr(path) : read_radiance(bytes);
  } catch (const std::exception& failure) {
    const auto* ours = dynamic_cast<const Error*>(&failure);
    throw Error(ours != nullptr ? ours->kind() : ErrorKind::malformed,
                fmt::format("{}: cannot read the panorama: {}", path.string(), failure.what()));
  }
}

} // namespace gloam
