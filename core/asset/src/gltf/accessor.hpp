#pragma once

#include "gltf/reader.hpp"
#include "gltf/sparse.hpp"

#include <numeric>
#include <span>

namespace gloam::gltf {

/// glTF's `componentType`.
enum class Component {
  int8 = 5120,
  uint8 = 5121,
  int16 = 5122,
  uint16 = 5123,
  uint32 = 5125,
  float32 = 5126,
};

[[nodiscard]] Component read_component(const Field& field);
[[nodiscard]] std::size_t size_of(Component component);

/// The number of components of a `type`, and the type that has so many.
[[nodiscard]] std::size_t read_width(const Field& type);
[[nodiscard]] std::string_view type_of_width(std::size_t width);

/// For float and GLM's types of floats, at four bytes each.
template <class Element>
inline constexpr std::size_t width_of = sizeof(Element) / 4;

template <class Element>
[[nodiscard]] std::span<const float> floats_of(const std::vector<Element>& elements) {
  return {reinterpret_cast<const float*>(elements.data()), elements.size() * width_of<Element>};
}

template <class Element>
[[nodiscard]] std::string bytes_of(std::span<const Element> elements) {
  return {reinterpret_cast<const char*>(elements.data()), elements.size_bytes()};
}

/// The length of a primitive's attributes in its file.
[[nodiscard]] inline std::size_t file_vertex_count(const Primitive& primitive) {
  return primitive.source_vertices.empty() ? primitive.positions.size()
                                           : primitive.source_vertex_count;
}

[[nodiscard]] inline std::uint32_t file_vertex(const Primitive& primitive, std::uint32_t vertex) {
  return primitive.source_vertices.empty() ? vertex : primitive.source_vertices[vertex];
}

/// Reads one accessor in any of its forms: interleaved, normalised, sparse, bufferless, compressed.
class Accessor {
public:
  /// `reference` holds the accessor's index. Checks that the data lie within their buffer views.
  Accessor(Reader& reader, const Field& reference);

  /// The same, and checks that there is an element for each vertex.
  Accessor(Reader& reader, const Field& reference, std::size_t vertex_count);

  /// The same for an attribute of `primitive`. Reads only its source_vertices, if it has them.
  Accessor(Reader& reader, const Field& reference, const Primitive& primitive);

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] const Field& field() const { return field_; }

  /// Elements as the file has them, NaN and infinity included.
  template <class Element>
  [[nodiscard]] std::vector<Element> read_unchecked() const {
    prepare(width_of<Element>, count_);
    std::vector<Element> elements(count_);
    decode(reinterpret_cast<float*>(elements.data()));
    return elements;
  }

  template <class Element>
  [[nodiscard]] std::vector<Element> read() const {
    std::vector<Element> elements = read_unchecked<Element>();
    require_finite(floats_of(elements), {});
    return elements;
  }

  /// The elements that are not zero. A sparse accessor is not expanded.
  template <class Element>
  [[nodiscard]] Sparse<Element> read_nonzero() const {
    Sparse<Element> sparse;
    if (dense_.count > 0) {
      sparse.values = read_unchecked<Element>();
      sparse.indices.resize(count_);
      std::iota(sparse.indices.begin(), sparse.indices.end(), 0U);
    } else {
      prepare(width_of<Element>, sparse_values_.count);
      sparse.indices = sparse_indices();
      sparse.values.resize(sparse_values_.count);
      convert(sparse_values_, reinterpret_cast<float*>(sparse.values.data()));
    }
    require_finite(floats_of(sparse.values), sparse.indices);
    drop_zeros(sparse);
    return sparse;
  }

  /// VEC3 or VEC4 as RGBA.
  [[nodiscard]] std::vector<glm::vec4> read_colors(float missing_alpha) const;

  /// `width` unsigned integers for each element.
  [[nodiscard]] std::vector<std::uint32_t> read_integers(std::size_t width = 1) const;

private:
  /// Elements in memory.
  struct Rows {
    std::string_view bytes{};
    std::size_t count = 0;
    std::size_t stride = 0;
    std::size_t width = 0;
    Component component = Component::float32;
  };

  [[nodiscard]] Rows find_rows(const Field& source, Rows shape) const;
  void select(std::span<const std::uint32_t> elements);
  void gather(std::span<const std::uint32_t> chosen, Rows& rows);
  [[nodiscard]] std::vector<std::uint32_t> sparse_indices() const;
  void prepare(std::size_t width, std::size_t count) const;
  void require_finite(std::span<const float> values, std::span<const std::uint32_t> indices) const;
  void convert(const Rows& rows, float* out) const;
  void convert(const Rows& rows, std::uint32_t* out) const;
  template <class Number>
  void decode_numbers(Number* out) const;
  void decode(float* out) const;

  Reader* reader_;
  Field field_;
  std::size_t count_;
  std::size_t width_;
  Rows dense_;
  Rows sparse_indices_;
  Rows sparse_values_;
  std::vector<Bytes> gathered_; ///< What the rows point into after select().
};

} // namespace gloam::gltf
