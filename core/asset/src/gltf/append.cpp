#include "gltf/append.hpp"

#include <internal/gltf_names.hpp>

#include <algorithm>
#include <cstring>
#include <limits>

namespace gloam::gltf {
namespace {

/// 65,535 is left out: as an index it would restart a strip.
Component narrowest_component(std::span<const std::uint32_t> values) {
  const auto is_narrow = [](std::uint32_t value) { return value < 65535; };
  return std::ranges::all_of(values, is_narrow) ? Component::uint16 : Component::uint32;
}

std::string integer_bytes(std::span<const std::uint32_t> values, Component component) {
  if (component == Component::uint32)
    return bytes_of(values);
  const std::vector<std::uint16_t> narrow(values.begin(), values.end());
  return bytes_of(std::span(narrow));
}

Json describe_accessor(Component component, std::size_t width, std::size_t count) {
  return {{"componentType", component}, {"type", type_of_width(width)}, {"count", count}};
}

std::size_t append_sparse(File& file, std::span<const std::uint32_t> indices,
                          std::span<const float> values, std::size_t width, std::size_t count) {
  const Component component = narrowest_component(indices.last(1));
  Json accessor = describe_accessor(Component::float32, width, count);
  Json& sparse = accessor["sparse"];
  sparse["count"] = indices.size();
  sparse["indices"]["componentType"] = component;
  sparse["indices"]["bufferView"] = append_view(file, integer_bytes(indices, component));
  sparse["values"]["bufferView"] = append_view(file, bytes_of(values));
  return append_item(file.json["accessors"], std::move(accessor));
}

} // namespace

std::size_t append_item(Json& array, Json item) {
  array.push_back(std::move(item));
  return array.size() - 1;
}

std::size_t append_view(File& file, std::string bytes, Usage usage) {
  Json view{{"buffer", file.buffers.size()}, {"byteLength", bytes.size()}};
  if (usage != Usage::data)
    view["target"] = usage;
  file.buffers.push_back(share(std::move(bytes)));
  return append_item(file.json["bufferViews"], std::move(view));
}

std::size_t append_accessor(File& file, std::size_t view, Component component, std::size_t width,
                            std::size_t count) {
  Json accessor = describe_accessor(component, width, count);
  accessor["bufferView"] = view;
  return append_item(file.json["accessors"], std::move(accessor));
}

std::size_t append_floats(File& file, std::span<const float> values, std::size_t width,
                          Usage usage) {
  return append_accessor(file, append_view(file, bytes_of(values), usage), Component::float32,
                         width, values.size() / width);
}

std::size_t append_integers(File& file, std::span<const std::uint32_t> values, std::size_t width,
                            Usage usage) {
  const Component component = narrowest_component(values);
  return append_accessor(file, append_view(file, integer_bytes(values, component), usage),
                         component, width, values.size() / width);
}

std::size_t append_deltas(File& file, std::span<const std::uint32_t> indices,
                          std::span<const float> values, std::size_t width, std::size_t count) {
  if (indices.empty()) // An accessor with no data at all is valid, but some readers fail on it.
    return append_sparse(file, std::array{0U}, std::vector(width, 0.0F), width, count);
  const std::size_t element = width * sizeof(float);
  if (indices.size() * (element + size_of(narrowest_component(indices.last(1)))) < count * element)
    return append_sparse(file, indices, values, width, count);
  std::string bytes(count * element, '\0');
  for (std::size_t row = 0; row < indices.size(); ++row)
    std::memcpy(&bytes[indices[row] * element], &values[row * width], element);
  return append_accessor(file, append_view(file, std::move(bytes), Usage::vertices),
                         Component::float32, width, count);
}

void set_bounds(File& file, std::size_t accessor, std::span<const float> values) {
  Json& json = file.json["accessors"][accessor];
  const std::size_t width = read_width(Field(json)["type"]);
  const bool has_zeros = values.size() / width < json["count"].get<std::size_t>();
  for (std::size_t axis = 0; axis < width; ++axis) {
    float least = has_zeros ? 0.0F : values[axis];
    float greatest = least;
    for (std::size_t index = axis; index < values.size(); index += width) {
      least = std::min(least, values[index]);
      greatest = std::max(greatest, values[index]);
    }
    json["min"][axis] = least;
    json["max"][axis] = greatest;
  }
}

std::size_t append_sampler(File& file, const Channel& channel, Json& animation) {
  const std::size_t width = channel.property == Property::weights    ? 1
                            : channel.property == Property::rotation ? 4
                                                                     : 3;
  const std::size_t input = append_floats(file, channel.times);
  set_bounds(file, input, channel.times);
  const std::size_t output = append_floats(file, channel.values, width);
  return append_item(animation["samplers"],
                     {{"input", input},
                      {"output", output},
                      {"interpolation", name_in(interpolation_names, channel.interpolation)}});
}

} // namespace gloam::gltf
