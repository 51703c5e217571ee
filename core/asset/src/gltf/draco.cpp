// KHR_draco_mesh_compression. The file keeps its compressed meshes; reading uses the decoded ones.
#include "gltf/append.hpp"
#include "gltf/record.hpp"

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

std::string decode_attribute(Reader& reader, const draco::Mesh& mesh, const Field& id,
                             const Field& accessor) {
  const draco::PointAttribute* attribute =
      mesh.GetAttributeByUniqueId(static_cast<std::uint32_t>(id.integer()));
  if (attribute == nullptr)
    id.fail("names an attribute that the Draco data do not hold");
  if (accessor["count"].integer() != mesh.num_points())
    accessor.fail(fmt::format("claims {} elements, but its Draco data hold {}; compress the model "
                              "again",
                              accessor["count"].integer(), mesh.num_points()));
  const Component component = read_component(accessor["componentType"]);
  const std::size_t width = read_width(accessor["type"]);
  reader.charge(accessor, mesh.num_points(), width * size_of(component));
  std::optional<std::string> bytes =
      pack_attribute(*attribute, component, mesh.num_points(), width);
  if (!bytes)
    accessor.fail("has a component type that its Draco data do not fit");
  return std::move(*bytes);
}

/// The count of the file's own accessor is unreliable: the encoder drops degenerate faces.
std::size_t append_faces(const draco::Mesh& mesh, File& file) {
  std::vector<std::uint32_t> corners;
  for (draco::FaceIndex face(0); face < mesh.num_faces(); ++face)
    for (const draco::PointIndex& corner : mesh.face(face))
      corners.push_back(corner.value());
  return append_integers(file, corners, 1);
}

/// Primitives may share an accessor that has no data, so each gets a new one. Vertex colours and
/// any occlusion, which are also read from the file as it stands, are entered under the old one
/// too.
void decode_primitive(Reader& reader, const Field& primitive, Json& json, File& file,
                      DecodedData& by_old_accessor) {
  const Field field = primitive.extension(draco_extension);
  const auto mesh = decode_draco_mesh(field, view_bytes(file, field["bufferView"]));
  reader.charge(field, mesh->num_faces(), sizeof(glm::uvec3));
  json["indices"] = append_faces(*mesh, file);
  json.erase("mode");
  for (const std::string& name : field["attributes"].keys()) {
    const Field reference = primitive["attributes"][name];
    if (!reference)
      continue;
    const Field accessor = reference.follow("accessors");
    const Bytes bytes = share(decode_attribute(reader, *mesh, field["attributes"][name], accessor));
    if ((name.starts_with("COLOR_") || name == occlusion_attribute) &&
        by_old_accessor.emplace(reference.integer(), bytes).first->second.data != bytes.data)
      accessor.fail("stands for different Draco data in two primitives; export it without Draco",
                    ErrorKind::unsupported);
    const std::size_t own = append_item(file.json["accessors"], accessor.json());
    file.decoded_accessors[own] = bytes;
    json["attributes"][name] = own;
  }
}

} // namespace

DecodedData decode_draco(Reader& reader, File& file) {
  DecodedData by_old_accessor;
  const Field meshes = reader.root()["meshes"];
  for (std::size_t mesh = 0; mesh < meshes.size(); ++mesh) {
    const Field primitives = meshes.at(mesh)["primitives"];
    for (std::size_t index = 0; index < primitives.size(); ++index)
      if (const Field primitive = primitives.at(index);
          primitive.extension(draco_extension) && primitive["mode"].integer(4) >= 4)
        decode_primitive(reader, primitive, file.json["meshes"][mesh]["primitives"][index], file,
                         by_old_accessor);
  }
  return by_old_accessor;
}

} // namespace gloam::gltf
