#pragma once

#include "support/files.hpp"

#include <gloam/import.hpp>
#include <gloam/pose.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <string>
#include <vector>

namespace gloam::test {

/// Imports files from a scratch folder, and keeps what it is warned of.
class Importing : public testing::Test {
protected:
  std::filesystem::path write(const std::string& name, std::string_view bytes);
  Character import(const std::filesystem::path& path);
  Character import(const std::string& name, std::string_view bytes) {
    return import(write(name, bytes));
  }

  /// Whether importing throws an error that names the file and has all of `phrases`.
  testing::AssertionResult is_refused(const std::string& name, std::string_view bytes,
                                      std::initializer_list<std::string_view> phrases);
  [[nodiscard]] testing::AssertionResult was_warned(std::string_view phrase) const;

  ScratchFolder folder;
  ImportOptions options;
  std::vector<std::string> warnings;
};

using Points = std::vector<glm::dvec3>;

/// Every vertex of the scene, in the world.
[[nodiscard]] Points world_points(const Character& character, const PoseRequest& pose = {});

/// The farthest that a point of either set lies from the other set (Hausdorff).
[[nodiscard]] double distance_between(const Points& a, const Points& b);

[[nodiscard]] const Primitive& first_primitive(const Character& character);

/// The names of the nodes whose meshes are drawn at a level of detail.
[[nodiscard]] std::vector<std::string> drawn_names(const Character& character,
                                                   std::size_t level = 0);

/// `text` with each `from` replaced, of which there must be one.
[[nodiscard]] std::string replaced(std::string text, std::string_view from, std::string_view to);

/// An image of one row.
[[nodiscard]] std::string png_of(std::vector<std::uint8_t> rgba);

/// With a byte-order mark. `text` must be ASCII.
[[nodiscard]] std::string as_utf16(std::string_view text);

template <typename Number>
std::string bytes_of(std::initializer_list<Number> numbers, bool big_endian = false) {
  std::string all;
  for (const Number number : numbers) {
    auto bytes = std::bit_cast<std::array<char, sizeof number>>(number);
    if (big_endian)
      std::ranges::reverse(bytes);
    all.append(bytes.data(), bytes.size());
  }
  return all;
}

/// The unit cube from the origin: 8 vertices and 6 quads.
inline const std::string cube_obj = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n"
                                    "v 0 0 1\nv 1 0 1\nv 1 1 1\nv 0 1 1\n"
                                    "f 4 3 2 1\nf 5 6 7 8\nf 1 2 6 5\n"
                                    "f 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n";

} // namespace gloam::test
