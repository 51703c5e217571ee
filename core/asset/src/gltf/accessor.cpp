#include "gltf/accessor.hpp"

#include "gltf/limits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>

namespace gloam::gltf {
namespace {

static_assert(std::endian::native == std::endian::little, "glTF's data are read as they lie");

constexpr std::array<std::pair<std::string_view, std::size_t>, 5> type_widths{
    {{"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4}, {"MAT4", 16}}};

template <class Stored, class Number>
void convert_as(const auto& rows, bool normalized, Number* out) {
  if (std::is_same_v<Stored, Number> && rows.count > 0 &&
      rows.stride == rows.width * sizeof(Stored)) {
    std::memcpy(out, &rows.bytes.front(), rows.count * rows.stride);
    return;
  }
  for (std::size_t row = 0; row < rows.count; ++row)
    for (std::size_t column = 0; column < rows.width; ++column, ++out) {
      Stored stored{};
      std::memcpy(&stored, &rows.bytes[row * rows.stride + column * sizeof stored], sizeof stored);
      *out = static_cast<Number>(+stored);
      if constexpr (std::is_floating_point_v<Number>)
        if (normalized)
          *out = std::max(*out / static_cast<float>(std::numeric_limits<Stored>::max()), -1.0F);
    }
}

} // namespace

Component read_component(const Field& field) {
  const std::uint64_t code = field.integer();
  if (code < 5120 || code > 5126 || code == 5124)
    field.fail(fmt::format("is {}, which is no component type of glTF", code));
  return static_cast<Component>(code);
}

std::size_t size_of(Component component) {
  return component <= Component::uint8 ? 1 : component <= Component::uint16 ? 2 : 4;
}

std::size_t read_width(const Field& type) {
  const std::string name = type.text();
  for (const auto& [known, width] : type_widths)
    if (name == known)
      return width;
  type.fail(fmt::format("is \"{}\", which cannot be used here", name));
}

std::string_view type_of_width(std::size_t width) {
  return std::ranges::find(type_widths, width, [](const auto& type) { return type.second; })->first;
}

Accessor::Accessor(Reader& reader, const Field& reference)
    : reader_(&reader), field_(reference.follow("accessors")), count_(field_["count"].integer()),
      width_(read_width(field_["type"])) {
  if (count_ > max_elements)
    field_.fail(fmt::format("claims {} elements, over the limit of {}", count_, max_elements),
                ErrorKind::limit);
  const Component component = read_component(field_["componentType"]);
  const auto& decoded = reader.file().decoded_accessors;
  if (const auto draco = decoded.find(reference.integer()); draco != decoded.end())
    dense_ = {draco->second.data, count_, width_ * size_of(component), width_, component};
  else if (field_["bufferView"])
    dense_ = find_rows(field_, {.count = count_, .width = width_, .component = component});
  if (const Field sparse = field_["sparse"]) {
    const std::size_t changed = sparse["count"].integer();
    if (changed > count_)
      sparse.fail(fmt::format("changes {} elements of only {}", changed, count_));
    const Component index = read_component(sparse["indices"]["componentType"]);
    sparse_indices_ =
        find_rows(sparse["indices"], {.count = changed, .width = 1, .component = index});
    sparse_values_ =
        find_rows(sparse["values"], {.count = changed, .width = width_, .component = component});
  }
}

Accessor::Accessor(Reader& reader, const Field& reference, std::size_t vertex_count)
    : Accessor(reader, reference) {
  if (count_ != vertex_count)
    field_.fail(
        fmt::format("has the wrong length: {} elements for {} vertices", count_, vertex_count));
}

Accessor::Accessor(Reader& reader, const Field& reference, const Primitive& primitive)
    : Accessor(reader, reference, file_vertex_count(primitive)) {
  if (!primitive.source_vertices.empty())
    select(primitive.source_vertices);
}

void Accessor::gather(std::span<const std::uint32_t> chosen, Rows& rows) {
  const std::size_t size = rows.width * size_of(rows.component);
  std::string bytes;
  bytes.reserve(chosen.size() * size);
  for (const std::uint32_t row : chosen)
    bytes += rows.bytes.substr(row * rows.stride, size);
  rows = {gathered_.emplace_back(share(std::move(bytes))).data, chosen.size(), size, rows.width,
          rows.component};
}

void Accessor::select(std::span<const std::uint32_t> elements) {
  if (dense_.count > 0)
    gather(elements, dense_);
  const std::vector<std::uint32_t> indices = sparse_indices();
  std::vector<std::uint32_t> rows;
  std::vector<std::uint32_t> new_indices;
  for (std::uint32_t element = 0; element < elements.size(); ++element)
    if (const auto found = std::ranges::equal_range(indices, elements[element]); !found.empty()) {
      rows.push_back(static_cast<std::uint32_t>(found.begin() - indices.begin()));
      new_indices.push_back(element);
    }
  gather(rows, sparse_values_);
  sparse_indices_ = {gathered_.emplace_back(share(bytes_of<std::uint32_t>(new_indices))).data,
                     rows.size(), sizeof(std::uint32_t), 1, Component::uint32};
  count_ = elements.size();
}

Accessor::Rows Accessor::find_rows(const Field& source, Rows shape) const {
  constexpr std::uint64_t max_stride = 252;
  const std::string_view view = view_bytes(reader_->file(), source["bufferView"]);
  const std::uint64_t element = shape.width * size_of(shape.component);
  const Field stride = source["bufferView"].follow("bufferViews")["byteStride"];
  shape.stride = stride.integer(0) > 0 ? stride.integer() : element;
  if (shape.stride < element || shape.stride > max_stride)
    stride.fail(fmt::format("is {}, but must be {} to {}", shape.stride, element, max_stride));
  const std::uint64_t offset = source["byteOffset"].integer(0);
  const std::uint64_t length =
      shape.count > 0 ? std::uint64_t{shape.count - 1} * shape.stride + element : 0;
  if (offset > view.size() || length > view.size() - offset)
    source.fail(fmt::format("is out of range: its {} elements take {} bytes from byte {} of a "
                            "buffer view of {}",
                            shape.count, length, offset, view.size()));
  shape.bytes = view.substr(offset, length);
  return shape;
}

std::vector<std::uint32_t> Accessor::sparse_indices() const {
  std::vector<std::uint32_t> indices(sparse_indices_.count);
  convert(sparse_indices_, indices.data());
  if (std::ranges::adjacent_find(indices, std::greater_equal()) != indices.end())
    field_.fail("has sparse indices that do not ascend");
  if (!indices.empty() && indices.back() >= count_)
    field_.fail(fmt::format("has the sparse index {}, which is out of range for {} elements",
                            indices.back(), count_));
  return indices;
}

void Accessor::prepare(std::size_t width, std::size_t count) const {
  if (width != width_)
    field_.fail(fmt::format("is {}, but must be {}", type_of_width(width_), type_of_width(width)));
  reader_->charge(field_, count, width * sizeof(float));
}

void Accessor::require_finite(std::span<const float> values,
                              std::span<const std::uint32_t> indices) const {
  const auto bad = std::ranges::find_if(values, [](float value) { return !std::isfinite(value); });
  if (bad == values.end())
    return;
  const std::size_t row = static_cast<std::size_t>(bad - values.begin()) / width_;
  field_.fail(fmt::format("has {} in element {}, where a finite number is needed; repair the model",
                          std::isnan(*bad) ? "NaN" : "infinity",
                          indices.empty() ? row : indices[row]));
}

void Accessor::convert(const Rows& rows, float* out) const {
  const bool normalized = field_["normalized"].flag(false);
  switch (rows.component) {
  case Component::int8:
    return convert_as<std::int8_t>(rows, normalized, out);
  case Component::uint8:
    return convert_as<std::uint8_t>(rows, normalized, out);
  case Component::int16:
    return convert_as<std::int16_t>(rows, normalized, out);
  case Component::uint16:
    return convert_as<std::uint16_t>(rows, normalized, out);
  case Component::uint32:
    return convert_as<std::uint32_t>(rows, normalized, out);
  case Component::float32:
    return convert_as<float>(rows, false, out);
  }
}

void Accessor::convert(const Rows& rows, std::uint32_t* out) const {
  if (rows.component == Component::uint8)
    convert_as<std::uint8_t>(rows, false, out);
  else if (rows.component == Component::uint16)
    convert_as<std::uint16_t>(rows, false, out);
  else if (rows.component == Component::uint32)
    convert_as<std::uint32_t>(rows, false, out);
  else if (rows.count > 0)
    field_.fail("holds indices that are not unsigned integers");
}

template <class Number>
void Accessor::decode_numbers(Number* out) const {
  convert(dense_, out);
  const std::vector<std::uint32_t> indices = sparse_indices();
  std::vector<Number> values(indices.size() * width_);
  convert(sparse_values_, values.data());
  for (std::size_t row = 0; row < indices.size(); ++row)
    std::copy_n(&values[row * width_], width_, out + indices[row] * width_);
}

void Accessor::decode(float* out) const {
  decode_numbers(out);
}

std::vector<std::uint32_t> Accessor::read_integers(std::size_t width) const {
  prepare(width, count_);
  std::vector<std::uint32_t> integers(count_ * width);
  decode_numbers(integers.data());
  return integers;
}

std::vector<glm::vec4> Accessor::read_colors(float missing_alpha) const {
  if (width_ != 3)
    return read<glm::vec4>();
  std::vector<glm::vec4> colors;
  for (const glm::vec3& color : read<glm::vec3>())
    colors.emplace_back(color, missing_alpha);
  return colors;
}

} // namespace gloam::gltf
