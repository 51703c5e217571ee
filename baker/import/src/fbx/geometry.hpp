#pragma once

#include "context.hpp"
#include "fbx/objects.hpp"
#include "source.hpp"

namespace gloam::importing::fbx {

/// A mesh's geometry, and where its points are in Source::points.
struct Geometry {
  const Record* record = nullptr;
  std::uint32_t first_point = 0;
  std::size_t point_count = 0;
  /// In order of first use. Each one's material is an index among those of a model.
  std::vector<Submesh> submeshes{};
  std::vector<std::string_view> uv_set_names{};
};

/// Appends the geometry's control points to `points`. `name` is for warnings.
[[nodiscard]] Geometry read_geometry(const Record& record, const std::string& name,
                                     std::vector<glm::dvec3>& points, Context& context);

} // namespace gloam::importing::fbx
