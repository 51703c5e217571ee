#pragma once

#include <gloam/error.hpp>

#include <nlohmann/json.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gloam::gltf {

using Json = nlohmann::json;

/// A place in a file's JSON, which may be absent. Each read checks the type, and an error says
/// where: `meshes[0 "head"].primitives[2].indices is not a whole number`.
class Field {
public:
  explicit Field(const Json& root) : root_(&root), value_(&root) {}

  explicit operator bool() const { return value_ != nullptr; }
  [[nodiscard]] const Json& json() const;

  /// A member of an object. Every member of an absent field is absent.
  [[nodiscard]] Field operator[](std::string_view key) const;
  [[nodiscard]] Field extension(std::string_view name) const { return (*this)["extensions"][name]; }
  /// A member of `extras`, which need not be an object.
  [[nodiscard]] Field extra(std::string_view key) const;
  [[nodiscard]] std::vector<std::string> keys() const;

  /// An absent array is empty.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Field at(std::size_t index) const;
  [[nodiscard]] std::vector<Field> items() const;

  // Without a fallback, an absent field is an error.
  [[nodiscard]] std::size_t integer(std::optional<std::size_t> fallback = {}) const;
  [[nodiscard]] std::uint64_t integer64(std::optional<std::uint64_t> fallback = {}) const;
  [[nodiscard]] double number(std::optional<double> fallback = {}) const;
  [[nodiscard]] float single(std::optional<double> fallback = {}) const;
  [[nodiscard]] bool flag(std::optional<bool> fallback = {}) const;
  [[nodiscard]] std::string text(std::optional<std::string_view> fallback = {}) const;

  /// An array as long as the GLM vector `fallback`.
  template <class Vector>
  [[nodiscard]] Vector vector(Vector fallback) const {
    if (*this) {
      require_size(Vector::length());
      for (int index = 0; index < Vector::length(); ++index)
        fallback[index] = static_cast<typename Vector::value_type>(at(index).number());
    }
    return fallback;
  }

  /// Reads this field as an index into a top-level array; follow() returns the indexed item.
  [[nodiscard]] std::size_t index_into(std::string_view array) const;
  [[nodiscard]] std::optional<std::size_t> optional_index_into(std::string_view array) const;
  [[nodiscard]] Field follow(std::string_view array) const;

  /// Any value of the same file, called `path` in errors.
  [[nodiscard]] Field detached(const Json& value, std::string_view path) const {
    return Field(*root_).child(&value, path);
  }

  void require_size(std::size_t expected) const;
  [[nodiscard]] std::string describe(std::string_view problem) const;
  [[noreturn]] void fail(std::string_view problem, ErrorKind kind = ErrorKind::malformed) const;

private:
  [[nodiscard]] Field child(const Json* value, std::string_view step) const;

  const Json* root_;
  const Json* value_;
  std::string path_;
  std::string referrer_; ///< The path from which follow() first led here.
};

} // namespace gloam::gltf
