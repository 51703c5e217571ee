#include "gltf/accessor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace gloam::gltf {
namespace {

constexpr std::size_t influences_per_set = 4;

/// Sorts one vertex's influences and scales them to a sum of 1. False if they had no weight.
bool normalise_influences(std::span<Influence> influences) {
  double sum = 0.0;
  for (Influence& influence : influences) {
    influence.weight = std::max(influence.weight, 0.0F);
    sum += influence.weight;
  }
  if (sum == 0.0)
    influences.front().weight = 1.0F;
  for (Influence& influence : influences) {
    if (sum > 0.0)
      influence.weight = static_cast<float>(influence.weight / sum);
    if (influence.weight == 0.0F) // Exporters leave any number in an unused slot.
      influence.joint = 0;
  }
  std::ranges::sort(influences, [](const Influence& a, const Influence& b) {
    return a.weight != b.weight ? a.weight > b.weight : a.joint < b.joint;
  });
  return sum > 0.0;
}

} // namespace

void read_influences(Reader& reader, const Field& attributes, Primitive& primitive) {
  std::size_t sets = 0;
  while (attributes[fmt::format("JOINTS_{}", sets)])
    ++sets;
  if (sets == 0)
    return;
  const std::size_t count = primitive.positions.size();
  const std::size_t stride = sets * influences_per_set;
  reader.charge(attributes, count, stride * sizeof(Influence));
  primitive.influences_per_vertex = stride;
  primitive.influences.resize(count * stride);
  for (std::size_t set = 0; set < sets; ++set) {
    const auto joints = Accessor(reader, attributes[fmt::format("JOINTS_{}", set)], primitive)
                            .read_integers(influences_per_set);
    const auto weights =
        Accessor(reader, attributes[fmt::format("WEIGHTS_{}", set)], primitive).read<glm::vec4>();
    for (std::size_t vertex = 0; vertex < count; ++vertex)
      for (std::size_t slot = 0; slot < influences_per_set; ++slot)
        primitive.influences[vertex * stride + set * influences_per_set + slot] = {
            joints[vertex * influences_per_set + slot], weights[vertex][static_cast<int>(slot)]};
  }
  bool all_weighted = true;
  for (std::size_t vertex = 0; vertex < count; ++vertex)
    all_weighted &=
        normalise_influences(std::span(primitive.influences).subspan(vertex * stride, stride));
  if (!all_weighted)
    reader.warn(attributes["WEIGHTS_0"],
                "has vertices with no weight; they follow their first joint");
}

} // namespace gloam::gltf
