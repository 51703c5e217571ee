// EXT_ and KHR_meshopt_compression. The file keeps its compressed views; reading uses decoded ones.
#include "gltf/meshopt_v1.hpp"
#include "gltf/reader.hpp"

#include <fmt/core.h>
#include <meshoptimizer.h>

namespace gloam::gltf {
namespace {

/// meshoptimizer's preconditions, which it only asserts.
bool is_valid_shape(std::string_view mode, std::string_view filter, std::uint64_t count,
                    std::uint64_t stride) {
  if (mode == "TRIANGLES" || mode == "INDICES")
    return filter == "NONE" && (stride == 2 || stride == 4) &&
           (mode == "INDICES" || count % 3 == 0);
  if (mode != "ATTRIBUTES" || stride == 0 || stride > 256 || stride % 4 != 0)
    return false;
  return filter == "NONE" || filter == "EXPONENTIAL" ||
         ((filter == "OCTAHEDRAL" || filter == "COLOR") && stride <= 8) ||
         (filter == "QUATERNION" && stride == 8);
}

std::string decode_view(Reader& reader, const Field& field) {
  const std::string mode = field["mode"].text();
  const std::string filter = field["filter"].text("NONE");
  const std::uint64_t count = field["count"].integer();
  const std::uint64_t stride = field["byteStride"].integer();
  if (!is_valid_shape(mode, filter, count, stride))
    field.fail(fmt::format("has the mode {} and filter {} with {} elements of {} bytes, which the "
                           "extension does not allow",
                           mode, filter, count, stride));
  const std::string_view source = range_bytes(reader.file(), field);
  reader.charge(field, count, stride);
  std::string bytes(count * stride, '\0');
  int (*decode)(void*, std::size_t, std::size_t, const unsigned char*, std::size_t) =
      meshopt_decodeVertexBuffer;
  if (mode == "TRIANGLES")
    decode = meshopt_decodeIndexBuffer;
  else if (mode == "INDICES")
    decode = meshopt_decodeIndexSequence;
  else if (source.starts_with(meshopt_v1_header))
    decode = decode_meshopt_v1;
  if (decode(bytes.data(), count, stride, reinterpret_cast<const unsigned char*>(source.data()),
             source.size()) != 0)
    field.fail("has damaged data; compress the model again");
  if (filter == "OCTAHEDRAL")
    meshopt_decodeFilterOct(bytes.data(), count, stride);
  else if (filter == "QUATERNION")
    meshopt_decodeFilterQuat(bytes.data(), count, stride);
  else if (filter == "EXPONENTIAL")
    meshopt_decodeFilterExp(bytes.data(), count, stride);
  else if (filter == "COLOR")
    decode_color_filter(bytes, stride);
  return bytes;
}

} // namespace

void decode_meshopt(Reader& reader, File& file) {
  const Field views = reader.root()["bufferViews"];
  for (std::size_t index = 0; index < views.size(); ++index)
    for (const std::string_view name : meshopt_extensions)
      if (const Field compressed = views.at(index).extension(name)) {
        static_cast<void>(compressed["buffer"].index_into("buffers"));
        file.decoded_views[index] = share(decode_view(reader, compressed));
      }
}

} // namespace gloam::gltf
