#pragma once

#include <gloam/tessellator.hpp>

#include <memory>

namespace gloam::test {

/// OpenSubdiv's classic path, which shares no code with ours: refine every face alike, and push
/// the vertices to the limit. It takes polygons cut as fans, and welds them by position.
class UniformSurface {
public:
  UniformSurface(const Primitive& cage, int level);
  UniformSurface(const UniformSurface&) = delete;
  UniformSurface& operator=(const UniformSurface&) = delete;
  ~UniformSurface();

  /// Positions and normals only.
  [[nodiscard]] SmoothMesh evaluate(const std::vector<glm::dvec3>& positions) const;

private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

} // namespace gloam::test
