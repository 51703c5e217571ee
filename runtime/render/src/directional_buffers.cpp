#include <render/directional_buffers.hpp>

#include <internal/moments.hpp>

namespace gloam::render {
namespace {

/// The second moment's trace is the occlusion, which is stored already; that leaves eight numbers.
MorphAccumulator::Delta pack_moments(const DirectionalOcclusion& values, std::size_t index) {
  if (index >= values.harmonics.size())
    return {
        glm::vec4(index < values.bent_normals.size() ? values.bent_normals[index] : glm::vec3(0.0F),
                  0.0F),
        glm::vec4(0.0F)};
  const Moments moments = moments_of(values.harmonics[index]);
  const glm::mat3 m = moments.second - glm::mat3(moments.open / 3.0F);
  return {glm::vec4(moments.first, m[0][0]), glm::vec4(m[0][1], m[1][2], m[0][2], m[1][1])};
}

MorphAccumulator::Deltas moment_deltas(const SurfaceOcclusion& occlusion) {
  MorphAccumulator::Deltas deltas;
  for (const OcclusionDeltas& target : occlusion.targets)
    for (std::size_t entry = 0; entry < target.vertices.size(); ++entry)
      deltas.at(target.target, target.vertices[entry]) = pack_moments(target.directional, entry);
  return deltas;
}

} // namespace

bool DirectionalBuffers::has_directions(const SurfaceOcclusion& occlusion) {
  return !occlusion.directional.bent_normals.empty() || !occlusion.directional.harmonics.empty();
}

DirectionalBuffers::DirectionalBuffers(const SurfaceOcclusion& occlusion)
    : has_harmonics_(!occlusion.directional.harmonics.empty()),
      accumulator_(moment_deltas(occlusion), occlusion.rest.size()) {
  std::vector<glm::vec4> texels;
  for (std::size_t vertex = 0; vertex < occlusion.rest.size(); ++vertex)
    for (const glm::vec4& texel : pack_moments(occlusion.directional, vertex))
      texels.push_back(texel);
  rest_.upload(texels);
}

void DirectionalBuffers::bind(const ShaderProgram& program) const {
  program.set("gloam_has_harmonics", has_harmonics_ ? 1.0F : 0.0F);
  program.set("gloam_rest_moments", rest_.texture());
  program.set("gloam_first_moment_deltas", accumulator_.sum(0));
  program.set("gloam_second_moment_deltas", accumulator_.sum(1));
}

} // namespace gloam::render
