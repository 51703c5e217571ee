#include "uniform.hpp"

#include <opensubdiv/far/primvarRefiner.h>
#include <opensubdiv/far/topologyDescriptor.h>

#include <array>
#include <map>

namespace gloam::test {
namespace {

namespace far = OpenSubdiv::Far;
namespace sdc = OpenSubdiv::Sdc;

// NOLINTBEGIN(readability-identifier-naming): OpenSubdiv calls these by name.
struct Value {
  glm::vec3 sum{0.0F};

  void Clear() { sum = glm::vec3(0.0F); }
  void AddWithWeight(const Value& other, float weight) { sum += weight * other.sum; }
};
// NOLINTEND(readability-identifier-naming)

} // namespace

struct UniformSurface::Parts {
  std::vector<std::uint32_t> vertices; ///< One of the cage's for each welded point.
  std::unique_ptr<far::TopologyRefiner> refiner;
  std::vector<glm::uvec3> triangles;

  void weld_and_build(const Primitive& cage) {
    std::map<std::array<float, 3>, int> points;
    std::vector<int> corners;
    const auto add_corner = [&](std::uint32_t vertex) {
      const glm::vec3& p = cage.positions[vertex];
      const auto [point, is_new] = points.try_emplace({p.x, p.y, p.z}, points.size());
      if (is_new)
        vertices.push_back(vertex);
      corners.push_back(point->second);
    };
    const std::vector<int> sizes(cage.polygon_sizes.begin(), cage.polygon_sizes.end());
    for (auto triangle = cage.triangles.begin(); const int size : sizes) {
      add_corner(triangle->x);
      add_corner(triangle->y);
      for (int corner = 2; corner < size; ++corner)
        add_corner((triangle++)->z);
    }
    far::TopologyDescriptor descriptor;
    descriptor.numVertices = vertices.size();
    descriptor.numFaces = sizes.size();
    descriptor.numVertsPerFace = sizes.data();
    descriptor.vertIndicesPerFace = corners.data();
    sdc::Options rules;
    rules.SetVtxBoundaryInterpolation(sdc::Options::VTX_BOUNDARY_EDGE_AND_CORNER);
    const auto scheme = corners.size() == 3 * sizes.size() ? sdc::SCHEME_LOOP : sdc::SCHEME_CATMARK;
    refiner.reset(
        far::TopologyRefinerFactory<far::TopologyDescriptor>::Create(descriptor, {scheme, rules}));
  }
};

UniformSurface::UniformSurface(const Primitive& cage, int level) : parts_(new Parts) {
  parts_->weld_and_build(cage);
  far::TopologyRefiner::UniformOptions options(level);
  options.fullTopologyInLastLevel = true;
  parts_->refiner->RefineUniform(options);
  const far::TopologyLevel& finest = parts_->refiner->GetLevel(level);
  for (int face = 0; face < finest.GetNumFaces(); ++face) {
    const auto corners = finest.GetFaceVertices(face);
    for (int corner = 2; corner < corners.size(); ++corner)
      parts_->triangles.emplace_back(corners[0], corners[corner - 1], corners[corner]);
  }
}

UniformSurface::~UniformSurface() = default;

SmoothMesh UniformSurface::evaluate(const std::vector<glm::dvec3>& positions) const {
  const far::PrimvarRefiner refiner(*parts_->refiner);
  std::vector<Value> values(parts_->vertices.size());
  for (std::size_t point = 0; point < values.size(); ++point)
    values[point].sum = positions[parts_->vertices[point]];
  for (int level = 1; level <= parts_->refiner->GetMaxLevel(); ++level) {
    std::vector<Value> finer(parts_->refiner->GetLevel(level).GetNumVertices());
    refiner.Interpolate(level, values, finer);
    values = std::move(finer);
  }
  std::vector<Value> limit(values.size()), du(values.size()), dv(values.size());
  refiner.Limit(values, limit, du, dv);

  SmoothMesh mesh{std::vector<WorldVertex>(limit.size()), parts_->triangles};
  for (std::size_t point = 0; point < limit.size(); ++point)
    mesh.vertices[point] = {limit[point].sum,
                            {glm::normalize(glm::cross(du[point].sum, dv[point].sum)), 1.0F}};
  return mesh;
}

} // namespace gloam::test
