// KHR_draco_mesh_compression. The file keeps its compressed meshes; reading uses the decoded ones.
#include "gltf/accessor.hpp"

#include <draco/compression/decode.h>
#include <fmt/core.h>

#include <array>
#include <cstring>

namespace gloam::gltf {
namespace {

std::unique_ptr<draco::Mesh> decode_draco_mesh(const Field& field, std::string_view bytes) {
  draco::DecoderBuffer buffer;
  buffer.Init(bytes.data(), bytes.size());
  auto mesh = draco::Decoder().DecodeMeshFromBuffer(&buffer);
  if (!mesh.ok())
    field.fail(fmt::format("has damaged data ({}); compress the model again",
                           mesh.status().error_msg_string()));
  return std::move(mesh).value();
}

template <class Number>
std::optional<std::string> pack_points(const draco::PointAttribute& attribute, std::size_t count,
                                       std::size_t width) {
  std::string bytes(count * width * sizeof(Number), '\0');
  std::array<Number, 16> element{};
  for (std::uint32_t point = 0; point < count; ++point) {
    const draco::AttributeValueIndex value = attribute.mapped_index(draco::PointIndex(point));
    if (value.value() >= attribute.size() ||
        !attribute.ConvertValue(value, static_cast<std::int8_t>(width), element.data()))
      return std::nullopt;
    std::memcpy(&bytes[point * width * sizeof(Number)], element.data(), width * sizeof(Number));
  }
  return bytes;
}

std::optional<std::string> pack_attribute(const draco::PointAttribute& attribute,
                                          Component component, std::size_t count,
                                          std::size_t width) {
  switch (component) {
  case Component::int8:
    return pack_points<std::int8_t>(attribute, count, width);
  case Component::uint8:
    return pack_points<std::uint8_t>(attribute, count, width);
  case Component::int16:
    return pack_points<std::int16_t>(attribute, count, width);
  case Component::uint16:
    return pack_points<std::uint16_t>(attribute, count, width);
  case Component::uint32:
    return pack_points<std::uint32_t>(attribute, count, width);
  case Component::float32:
    break;
  }
  return pack_points<float>(attribute, count, width);
}

void require_decoded_count(const Field& accessor, std::size_t decoded) {
  if (accessor["count"].integer() != decoded)
    accessor.fail(fmt::format("claims {} elements, but its Draco data hold {}; compress the model "
                              "again",
                              accessor["count"].integer(), decoded));
}

std::string decode_attribute(Reader& reader, const draco::Mesh& mesh, const Field& id,
                             const Field& accessor) {
  const draco::PointAttribute* attribute =
      mesh.GetAttributeByUniqueId(static_cast<std::uint32_t>(id.integer()));
  if (attribute == nullptr)
    id.fail("names an attribute that the Draco data do not hold");
  require_decoded_count(accessor, mesh.num_points());
  const Component component = read_component(accessor["componentType"]);
  const std::size_t width = read_width(accessor["type"]);
  reader.charge(accessor, mesh.num_points(), width * size_of(component));
  std::optional<std::string> bytes =
      pack_attribute(*attribute, component, mesh.num_points(), width);
  if (!bytes)
    accessor.fail("has a component type that its Draco data do not fit");
  return std::move(*bytes);
}

std::string decode_faces(Reader& reader, const draco::Mesh& mesh, const Field& accessor) {
  require_decoded_count(accessor, std::size_t{3} * mesh.num_faces());
  const std::size_t size = size_of(read_component(accessor["componentType"]));
  if (read_width(accessor["type"]) != 1 || mesh.num_points() > std::uint64_t{1} << (8 * size))
    accessor.fail("has a type that its Draco data do not fit");
  reader.charge(accessor, mesh.num_faces(), 3 * size);
  std::string bytes;
  for (draco::FaceIndex face(0); face < mesh.num_faces(); ++face)
    for (const draco::PointIndex& corner : mesh.face(face)) {
      const std::uint32_t index = corner.value();
      bytes.append(reinterpret_cast<const char*>(&index), size);
    }
  return bytes;
}

void decode_primitive(Reader& reader, const Field& primitive, File& file) {
  const Field field = primitive.extension(draco_extension);
  if (primitive["mode"].integer(4) != 4 || !primitive["indices"])
    field.fail("compresses something other than indexed triangles; export it without Draco",
               ErrorKind::unsupported);
  const auto mesh = decode_draco_mesh(field, view_bytes(file, field["bufferView"]));
  file.decoded_accessors[primitive["indices"].integer()] =
      share(decode_faces(reader, *mesh, primitive["indices"].follow("accessors")));
  for (const std::string& name : field["attributes"].keys())
    if (const Field reference = primitive["attributes"][name])
      file.decoded_accessors[reference.integer()] = share(decode_attribute(
          reader, *mesh, field["attributes"][name], reference.follow("accessors")));
}

} // namespace

void decode_draco(Reader& reader, File& file) {
  for (const Field& mesh : reader.root()["meshes"].items())
    for (const Field& primitive : mesh["primitives"].items())
      if (primitive.extension(draco_extension) && primitive["mode"].integer(4) >= 4)
        decode_primitive(reader, primitive, file);
}

} // namespace gloam::gltf
