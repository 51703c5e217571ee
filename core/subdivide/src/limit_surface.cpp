#include "limit_surface.hpp"

#include <fmt/core.h>

#include <numbers>

namespace gloam::subdivision {
namespace {

Stencils sample_stencils(const LimitSurface& model) {
  const Cage& cage = model.cage;
  std::vector<PatchCoord> coords(model.face_sample(cage.faces.size()));
  for (std::uint32_t face = 0; face < cage.faces.size(); ++face) {
    const auto coordinates = cage.vertex_patches[face].GetParameterization();
    const auto assign = [&](std::size_t sample) {
      coords[sample].face = face;
      return &coords[sample].at.x;
    };
    for (int index = 0; const Corner& corner : cage.corners_of(face)) {
      coordinates.GetVertexCoord(index, assign(corner.point));
      coordinates.GetEdgeCoord(index++, 0.5F, assign(model.edge_sample(corner.edge)));
    }
    coordinates.GetCenterCoord(assign(model.face_sample(face)));
  }
  Stencils samples;
  for (const PatchCoord& coord : coords)
    samples.add(cage.vertex_patches, coord);
  return samples;
}

std::map<std::size_t, glm::vec2> borders_of(const LimitSurface& model) {
  const Cage& cage = model.cage;
  std::vector<int> face_counts(cage.edge_count);
  for (const Corner& corner : cage.corners)
    ++face_counts[corner.edge];
  std::map<std::size_t, glm::vec2> borders;
  for (std::size_t face = 0; face < cage.faces.size(); ++face)
    for (int side = 0; const Corner& corner : cage.corners_of(face)) {
      glm::vec2 middle(0.0F), beyond(0.0F);
      cage.vertex_patches[face].GetParameterization().GetEdgeCoord(side, 0.5F, &middle.x);
      cage.vertex_patches[face].GetParameterization().GetEdgeCoord(side++, 0.75F, &beyond.x);
      if (face_counts[corner.edge] == 1)
        borders[model.edge_sample(corner.edge)] = 4.0F * (beyond - middle);
    }
  return borders;
}

/// Each halving of the distance scales heights by the scheme's eigenvalue for saddles, which is
/// 1/4 at a regular vertex. The centre of a polygon is a vertex with as many edges as it has sides.
std::vector<float> curvature_exponents_of(const Cage& cage) {
  const std::vector<std::uint32_t> valences = valences_of(cage);
  const bool is_loop = cage.corners.size() == 3 * cage.faces.size();
  std::vector<float> curvature_exponents(cage.faces.size());
  for (std::size_t face = 0; face < curvature_exponents.size(); ++face) {
    std::uint32_t valence = std::max(4U, cage.faces[face].size);
    for (const Corner& corner : cage.corners_of(face))
      valence = std::max(valence, valences[corner.point]);
    const double c = std::cos(4.0 * std::numbers::pi / valence);
    const double saddle = is_loop ? (3 + 2 * c) / 8 : (5 + c + std::sqrt((c + 1) * (c + 9))) / 16;
    curvature_exponents[face] =
        valence > (is_loop ? 6 : 4) ? static_cast<float>(std::log2(4.0 * saddle)) : 0.0F;
  }
  return curvature_exponents;
}

MaterialInfo material_info(const Character& character, const Primitive& primitive,
                           const HeightMaps& heights) {
  if (!primitive.material)
    return {};
  const auto map = heights.find(*primitive.material);
  return {character.materials[*primitive.material].double_sided,
          map == heights.end() || primitive.uv_sets.empty() ? nullptr : &map->second};
}

DisplacementBounds displacement_bounds_of(const LimitSurface& model, std::size_t face) {
  const HeightMap* heights = model.materials[model.cage.faces[face].primitive].heights;
  if (heights == nullptr)
    return {};
  std::vector<glm::vec2> uvs;
  for (const Corner& corner : model.cage.corners_of(face))
    uvs.push_back(model.uvs[corner.wedge]);
  return heights->bounds_over(uvs);
}

} // namespace

HeightMaps read_height_maps(const Character& character, const TessellatorOptions& options) {
  HeightMaps maps;
  if (options.displacement == 0.0F)
    return maps;
  const auto warn = options.on_warning ? options.on_warning : [](const std::string&) {};
  for (std::size_t index = 0; index < character.materials.size(); ++index) {
    const Material& material = character.materials[index];
    const auto named = material.named_maps.find("height");
    if (named == material.named_maps.end())
      continue;
    const Texture& texture = named->second;
    if (const auto pixels = decode_image(character.images[texture.image]);
        pixels && texture.uv_set == 0)
      maps.try_emplace(index, *pixels, texture, options.displacement);
    else
      warn(fmt::format("material '{}' is not displaced: its height map {}", material.name,
                       pixels ? "must use the first UV set" : "cannot be read"));
  }
  if (maps.empty())
    warn("nothing is displaced: no material has a usable \"height\" map");
  return maps;
}

LimitSurface make_limit_surface(const Character& character, const Mesh& mesh,
                                const HeightMaps& heights) {
  LimitSurface model{&mesh, make_cage(mesh)};
  model.samples = sample_stencils(model);
  model.borders = borders_of(model);
  model.curvature_exponents = curvature_exponents_of(model.cage);
  for (const Primitive& primitive : mesh.primitives) {
    model.materials.push_back(material_info(character, primitive, heights));
    for (std::size_t vertex = 0; vertex < primitive.positions.size(); ++vertex) {
      model.uvs.push_back(primitive.uv_sets.empty() ? glm::vec2(0) : primitive.uv_sets[0][vertex]);
      model.colors.push_back(primitive.colors.empty() ? glm::vec4(1) : primitive.colors[vertex]);
    }
  }
  for (std::size_t face = 0; face < model.cage.faces.size(); ++face)
    model.displacement_bounds.push_back(displacement_bounds_of(model, face));
  return model;
}

} // namespace gloam::subdivision
