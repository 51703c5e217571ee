#include "gltf/file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace gloam::gltf {

std::string_view range_bytes(const File& file, const Field& range) {
  const std::uint64_t buffer = range["buffer"].integer();
  if (buffer >= file.buffers.size() || !file.buffers[buffer].owner)
    range.fail(fmt::format("lies in buffer {}, which has no data", buffer));
  const std::string_view bytes = file.buffers[buffer].data;
  const std::uint64_t offset = range["byteOffset"].integer(0);
  const std::uint64_t length = range["byteLength"].integer();
  if (offset > bytes.size() || length > bytes.size() - offset)
    range.fail(fmt::format("is out of range: it takes {} bytes from byte {} of a buffer of {}",
                           length, offset, bytes.size()));
  return bytes.substr(offset, length);
}

std::string_view view_bytes(const File& file, const Field& reference) {
  const auto decoded = file.decoded_views.find(reference.index_into("bufferViews"));
  return decoded != file.decoded_views.end() ? decoded->second.data
                                             : range_bytes(file, reference.follow("bufferViews"));
}

void use_extension(File& file, std::string_view name) {
  Json& used = file.json["extensionsUsed"];
  if (std::find(used.begin(), used.end(), Json(name)) == used.end())
    used.push_back(name);
}

std::string sniff_mime_type(std::string_view bytes) {
  struct Signature {
    std::size_t offset;
    std::string_view bytes;
    const char* mime_type;
  };
  constexpr std::array<Signature, 8> signatures{{{0, "\x89PNG", "image/png"},
                                                 {0, "\xFF\xD8\xFF", "image/jpeg"},
                                                 {8, "WEBP", "image/webp"},
                                                 {4, "ftypavi", "image/avif"},
                                                 {1, "KTX 20", "image/ktx2"},
                                                 {0, "DDS ", "image/vnd-ms.dds"},
                                                 {0, "GIF8", "image/gif"},
                                                 {0, "BM", "image/bmp"}}};
  for (const Signature& signature : signatures)
    if (bytes.substr(std::min(signature.offset, bytes.size())).starts_with(signature.bytes))
      return signature.mime_type;
  return "application/octet-stream";
}

} // namespace gloam::gltf
