#include "cage.hpp"

#include "polygons.hpp"

#include <gloam/error.hpp>

#include <fmt/core.h>
#include <opensubdiv/bfr/refinerSurfaceFactory.h>
#include <opensubdiv/far/topologyDescriptor.h>

#include <algorithm>
#include <memory>
#include <unordered_map>

namespace gloam::subdivision {
namespace {

namespace osd = OpenSubdiv;

/// The cost of a patch grows with the square of this.
constexpr std::size_t max_valence = 512;
/// Around an extraordinary vertex, patches are exact but for the last 2^-exact_levels of a face.
constexpr int exact_levels = 4;

/// Assigns consecutive indices to unordered pairs.
class PairNumbers {
public:
  std::uint32_t operator()(std::uint32_t a, std::uint32_t b) {
    const std::uint64_t key = std::uint64_t{std::min(a, b)} << 32U | std::max(a, b);
    return numbers_.try_emplace(key, numbers_.size()).first->second;
  }
  [[nodiscard]] std::size_t size() const { return numbers_.size(); }

private:
  std::unordered_map<std::uint64_t, std::uint32_t> numbers_;
};

void add_faces(const Mesh& mesh, Cage& cage) {
  PairNumbers edges;
  PairNumbers wedge_edges;
  const auto polygons = polygons_of(mesh, cage.welding);
  for (std::uint32_t primitive = 0; primitive < polygons.size(); ++primitive)
    for (const Polygon& polygon : polygons[primitive]) {
      cage.faces.push_back({primitive, static_cast<std::uint32_t>(cage.corners.size()),
                            static_cast<std::uint32_t>(polygon.size())});
      for (std::size_t corner = 0; corner < polygon.size(); ++corner) {
        const auto wedge = polygon[corner], next_wedge = polygon[(corner + 1) % polygon.size()];
        const auto point = cage.welding.points[wedge], next = cage.welding.points[next_wedge];
        cage.corners.push_back(
            {wedge, point, edges(point, next), wedge_edges(wedge, next_wedge), point < next});
      }
    }
  cage.edge_count = edges.size();
  cage.wedge_edge_count = wedge_edges.size();
}

void check_valences(const Cage& cage, const std::string& mesh_name) {
  std::uint32_t valence = 0;
  for (const std::uint32_t faces : valences_of(cage))
    valence = std::max(valence, faces);
  for (const Face& face : cage.faces)
    valence = std::max(valence, face.size);
  if (valence > max_valence)
    throw Error(ErrorKind::limit,
                fmt::format("mesh '{}' has a vertex or a polygon with {} edges, and at most {} "
                            "can be subdivided: split it",
                            mesh_name, valence, max_valence));
}

std::unique_ptr<osd::Far::TopologyRefiner> topology_of(const Cage& cage) {
  std::vector<int> sizes, points, wedges;
  sizes.reserve(cage.faces.size());
  for (const Face& face : cage.faces)
    sizes.push_back(face.size);
  for (const Corner& corner : cage.corners) {
    points.push_back(corner.point);
    wedges.push_back(corner.wedge);
  }
  osd::Far::TopologyDescriptor::FVarChannel channel;
  channel.numValues = cage.welding.wedges.size();
  channel.valueIndices = wedges.data();
  osd::Far::TopologyDescriptor descriptor;
  descriptor.numVertices = cage.welding.positions.size();
  descriptor.numFaces = sizes.size();
  descriptor.numVertsPerFace = sizes.data();
  descriptor.vertIndicesPerFace = points.data();
  descriptor.numFVarChannels = 1;
  descriptor.fvarChannels = &channel;

  osd::Sdc::Options rules;
  rules.SetVtxBoundaryInterpolation(osd::Sdc::Options::VTX_BOUNDARY_EDGE_AND_CORNER);
  rules.SetFVarLinearInterpolation(osd::Sdc::Options::FVAR_LINEAR_CORNERS_PLUS2);
  const bool all_triangles = points.size() == 3 * sizes.size();
  using Factory = osd::Far::TopologyRefinerFactory<osd::Far::TopologyDescriptor>;
  return std::unique_ptr<osd::Far::TopologyRefiner>(Factory::Create(
      descriptor, {all_triangles ? osd::Sdc::SCHEME_LOOP : osd::Sdc::SCHEME_CATMARK, rules}));
}

bool has_face_varying(const Primitive& primitive) {
  return !primitive.uv_sets.empty() || !primitive.colors.empty();
}

/// False if OpenSubdiv finds no surface for some face.
bool add_patches(const Mesh& mesh, Cage& cage) {
  const auto topology = topology_of(cage);
  if (!topology)
    return false;
  const osd::Bfr::RefinerSurfaceFactory<> factory(
      *topology, osd::Bfr::SurfaceFactory::Options().SetApproxLevelSmooth(exact_levels));
  cage.vertex_patches.resize(cage.faces.size());
  cage.face_varying_patches.resize(
      std::ranges::any_of(mesh.primitives, has_face_varying) ? cage.faces.size() : 0);
  for (std::size_t face = 0; face < cage.faces.size(); ++face)
    if (!factory.InitVertexSurface(face, &cage.vertex_patches[face]) ||
        (!cage.face_varying_patches.empty() &&
         !factory.InitFaceVaryingSurface(face, &cage.face_varying_patches[face], 0)))
      return false;
  return true;
}

} // namespace

std::vector<std::uint32_t> valences_of(const Cage& cage) {
  std::vector<std::uint32_t> valences(cage.welding.positions.size());
  for (const Corner& corner : cage.corners)
    ++valences[corner.point];
  return valences;
}

Cage make_cage(const Mesh& mesh) {
  Cage cage;
  cage.welding = weld(mesh);
  add_faces(mesh, cage);
  check_valences(cage, mesh.name);
  if (!cage.faces.empty() && !add_patches(mesh, cage))
    throw Error(ErrorKind::unsupported,
                fmt::format("OpenSubdiv cannot subdivide mesh '{}': remove its degenerate faces",
                            mesh.name));
  return cage;
}

} // namespace gloam::subdivision
