#include "bake/with_parts.hpp"

#include "scene/removable.hpp"
#include "scene/selection.hpp"

#include <algorithm>

namespace gloam {
namespace {

void move_hiding_targets(std::size_t first_hiding, Occlusion& occlusion) {
  Corrections& corrections = occlusion.corrections;
  for (std::size_t part = 0; part < corrections.parts.size(); ++part) {
    PartDeltas term{.parts = {part}};
    std::uint32_t first = 0;
    for (std::size_t index = 0; const SurfaceOcclusion& surface : occlusion.surfaces) {
      const auto own =
          std::ranges::find(surface.targets, first_hiding + part, &OcclusionDeltas::target);
      const bool is_other = !std::ranges::binary_search(corrections.parts[part].surfaces, index++);
      for (std::size_t entry = 0;
           is_other && own != surface.targets.end() && entry < own->vertices.size(); ++entry) {
        term.vertices.push_back(first + own->vertices[entry]);
        term.deltas.push_back(own->deltas[entry].w);
      }
      first += static_cast<std::uint32_t>(surface.rest.size());
    }
    if (!term.vertices.empty())
      corrections.part_deltas.push_back(std::move(term));
  }
  for (SurfaceOcclusion& surface : occlusion.surfaces)
    std::erase_if(surface.targets,
                  [&](const OcclusionDeltas& one) { return one.target >= first_hiding; });
  for (CorrectionNetwork& network : corrections.networks) {
    for (const std::size_t target : network.targets)
      if (target >= first_hiding)
        network.parts.push_back(target - first_hiding);
    network.targets.resize(network.targets.size() - network.parts.size());
  }
}

/// The rest values are baked with every part shown, but a reader that knows nothing of parts draws
/// the file as it opens. So they become those of that state, and a constant term takes that back.
void open_with_parts_hidden(const Character& shown, Occlusion& occlusion) {
  const std::vector<RemovablePart>& parts = occlusion.corrections.parts;
  if (std::ranges::none_of(parts, &RemovablePart::hidden))
    return;
  Pose pose = base_pose(shown, *occlusion.settings);
  const auto values_with = [&](const RemovablePart* also_shown) {
    for (const RemovablePart& part : parts)
      for (const std::size_t surface : part.surfaces)
        pose.hidden[surface] = part.hidden && &part != also_shown;
    return blend_occlusion(shown, occlusion, pose, {.clips = false});
  };
  std::vector<std::vector<float>> opening = values_with(nullptr);
  for (const RemovablePart& part : parts)
    if (part.hidden)
      for (const auto own = values_with(&part); const std::size_t surface : part.surfaces)
        opening[surface] = own[surface];
  PartDeltas constant;
  for (std::uint32_t vertex = 0, surface = 0; surface < opening.size(); ++surface) {
    for (std::size_t index = 0; index < opening[surface].size(); ++index, ++vertex) {
      float& rest = occlusion.surfaces[surface].rest[index].w;
      if (rest == opening[surface][index])
        continue;
      constant.vertices.push_back(vertex);
      constant.deltas.push_back(rest - opening[surface][index]);
      rest = opening[surface][index];
    }
  }
  if (!constant.vertices.empty())
    occlusion.corrections.part_deltas.push_back(std::move(constant));
}

} // namespace

Occlusion bake_with_parts(const Character& character, const BakeSettings& settings,
                          const std::function<Occlusion(const Character&)>& bake_character) {
  check_input(character, settings, {});
  std::optional<Character> shown = with_parts_shown(character, settings);
  if (!shown)
    return bake_character(character);
  std::vector<RemovablePart> parts = removable_parts(character, settings);
  add_hiding_targets(parts.size(), *shown);
  Occlusion occlusion = bake_character(*shown);
  occlusion.corrections.parts = std::move(parts);
  move_hiding_targets(character.targets.size(), occlusion);
  open_with_parts_hidden(*shown, occlusion);
  return occlusion;
}

} // namespace gloam
