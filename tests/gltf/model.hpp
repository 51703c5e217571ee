#pragma once

#include "support/files.hpp"

#include <gloam/document.hpp>

#include <nlohmann/json.hpp>

#include <functional>

namespace gloam::test {

using Json = nlohmann::json;
using Floats = std::vector<float>;

[[nodiscard]] inline Json parse(std::string_view text) {
  return Json::parse(text);
}

/// A glTF file as tests write and inspect it, with none of the library's code.
struct Model {
  Json json = parse(R"({"asset": {"version": "2.0"}})");
  std::string binary{};

  [[nodiscard]] static Model from_glb(const std::filesystem::path& path);
  [[nodiscard]] std::string glb() const;

  std::size_t add_view(std::string_view bytes);
  std::size_t add_accessor(std::size_t view, int component_type, const char* type,
                           std::size_t count);

  /// `type` is SCALAR, VEC2, VEC3 or VEC4.
  template <class Number>
  std::size_t add(const char* type, const std::vector<Number>& numbers) {
    const int component_type = std::is_same_v<Number, float> ? 5126
                               : sizeof(Number) == 4
                                   ? 5125
                                   : 5118 + 2 * int{sizeof(Number)} + std::is_unsigned_v<Number>;
    return add_accessor(add_view(raw_bytes(numbers)), component_type, type,
                        numbers.size() / (type[0] == 'V' ? type[3] - '0' : 1));
  }

  /// The right triangle (0,0,0), (1,0,0), (0,1,0) as a new mesh on a new root node. Each of
  /// `targets` lifts vertex 0 along z: by 1, by 2, and so on.
  void add_triangle(const std::string& name, const std::vector<std::string>& targets = {});

  /// Adds to the first animation.
  void add_weight_keys(std::size_t node, const char* interpolation, const Floats& times,
                       const Floats& values);

  [[nodiscard]] Json& primitive(std::size_t mesh = 0) {
    return json["meshes"][mesh]["primitives"][0];
  }
  [[nodiscard]] Json& attributes(std::size_t mesh = 0) { return primitive(mesh)["attributes"]; }
  [[nodiscard]] Json& accessor(std::size_t index) { return json["accessors"][index]; }

  /// The numbers of a float accessor, with its sparse part applied.
  [[nodiscard]] Floats floats(std::size_t index) const;

  template <class Number>
  [[nodiscard]] static std::string raw_bytes(const std::vector<Number>& numbers) {
    return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
  }
};

[[nodiscard]] Model triangle_model(const std::vector<std::string>& targets = {});

/// The file as an engine sees it, which knows nothing of the extension.
[[nodiscard]] Model without_extension(Model model);

/// Vertex v of surface s has (1 + v + s) / 8 at rest; target t adds -(1 + t) / 16 to vertex 1.
[[nodiscard]] Occlusion patterned_occlusion(const Character& character);

[[nodiscard]] bool contains(std::string_view text, std::string_view part);

/// Passes if `work` throws an Error of that kind whose text contains `cause`.
[[nodiscard]] testing::AssertionResult refuses(const std::function<void()>& work, ErrorKind kind,
                                               std::string_view cause);

class GltfTest : public testing::Test {
protected:
  [[nodiscard]] Document read_path(const std::filesystem::path& path, bool allow_outside = false);
  [[nodiscard]] Document read_text(std::string_view bytes);
  [[nodiscard]] Document read(const Model& model) { return read_text(model.glb()); }
  [[nodiscard]] Primitive first_primitive(const Model& model);
  [[nodiscard]] Model saved(const Document& document);

  /// With patterned_occlusion() stored in it.
  [[nodiscard]] Model baked(const Model& model, const StoreOptions& options = {});

  [[nodiscard]] testing::AssertionResult is_refused(const Model& model, std::string_view cause,
                                                    ErrorKind kind = ErrorKind::malformed);

  ScratchFolder folder;
  std::string warnings;
};

} // namespace gloam::test
