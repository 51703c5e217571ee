#pragma once

#include "context.hpp"

#include <vector>

namespace gloam::importing {

struct PlyType {
  std::size_t size = 0; ///< In bytes.
  bool is_signed = false;
  bool is_float = false;
};

struct PlyProperty {
  std::string name{};
  PlyType type{};
  std::optional<PlyType> length_type{}; ///< If it is a list.
  std::vector<double> values{};         ///< Of every item in turn.
  std::vector<std::uint32_t> lengths{}; ///< Of each item's list.
};

struct PlyElement {
  std::string name{};
  std::size_t count = 0;
  std::vector<PlyProperty> properties{};
};

struct PlyFile {
  std::vector<std::string> textures{}; ///< From the comments that MeshLab writes.
  std::vector<PlyElement> elements{};
};

/// Reads the header and all values, from text or binary.
[[nodiscard]] PlyFile parse_ply(std::string_view file);

} // namespace gloam::importing
