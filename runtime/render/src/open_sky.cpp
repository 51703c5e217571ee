#include "open_sky.hpp"

#include <internal/moments.hpp>

namespace gloam::render {
namespace {

/// The second moment's trace is the occlusion, which is stored already; that leaves eight numbers.
Morpher::Delta packed_sky(const DirectionalOcclusion& values, std::size_t index) {
  if (index >= values.harmonics.size())
    return {
        glm::vec4(index < values.bent_normals.size() ? values.bent_normals[index] : glm::vec3(0.0F),
                  0.0F),
        glm::vec4(0.0F)};
  const Moments moments = moments_of(values.harmonics[index]);
  const glm::mat3 m = moments.second - glm::mat3(moments.open / 3.0F);
  return {glm::vec4(moments.first, m[0][0]), glm::vec4(m[0][1], m[1][2], m[0][2], m[1][1])};
}

Morpher::Deltas sky_deltas(const SurfaceOcclusion& occlusion) {
  Morpher::Deltas deltas;
  for (const OcclusionDeltas& target : occlusion.targets)
    for (std::size_t entry = 0; entry < target.vertices.size(); ++entry)
      deltas.at(target.target, target.vertices[entry]) = packed_sky(target.directional, entry);
  return deltas;
}

} // namespace

bool OpenSky::is_in(const SurfaceOcclusion& occlusion) {
  return !occlusion.directional.bent_normals.empty() || !occlusion.directional.harmonics.empty();
}

OpenSky::OpenSky(const SurfaceOcclusion& occlusion)
    : has_harmonics_(!occlusion.directional.harmonics.empty()),
      morpher_(sky_deltas(occlusion), occlusion.rest.size()) {
  std::vector<glm::vec4> texels;
  for (std::size_t vertex = 0; vertex < occlusion.rest.size(); ++vertex)
    for (const glm::vec4& texel : packed_sky(occlusion.directional, vertex))
      texels.push_back(texel);
  rest_.upload(texels);
}

void OpenSky::bind(const ShaderProgram& program) const {
  program.set("gloam_has_harmonics", has_harmonics_ ? 1.0F : 0.0F);
  program.set("gloam_rest_sky", rest_.texture());
  program.set("gloam_first_sky_deltas", morpher_.sum(0));
  program.set("gloam_second_sky_deltas", morpher_.sum(1));
}

} // namespace gloam::render
