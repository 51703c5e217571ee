#include "description.hpp"

#include "json.hpp"
#include "layout.hpp"
#include "settings.hpp"
#include "wording.hpp"

#include <internal/names.hpp>
#include <internal/occlusion_maps.hpp>
#include <internal/rig.hpp>
#include <internal/surface_visibility.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace gloam::cli {
namespace {

/// Statistics of the w components of some vectors.
class Range {
public:
  void add(const std::vector<glm::vec4>& values) {
    for (const glm::vec4& value : values) {
      least_ = count_ == 0 ? value.w : std::min(least_, value.w);
      most_ = count_ == 0 ? value.w : std::max(most_, value.w);
      sum_ += value.w;
      changed_ += value.w != 0.0F ? 1 : 0;
      ++count_;
    }
  }

  [[nodiscard]] Json of_values() const {
    return {{"min", least_}, {"max", most_}, {"mean", sum_ / std::max<std::size_t>(count_, 1)}};
  }
  [[nodiscard]] Json of_deltas() const {
    return {{"vertices", changed_}, {"min", least_}, {"max", most_}};
  }

private:
  float least_ = 0.0F;
  float most_ = 0.0F;
  double sum_ = 0.0;
  std::size_t count_ = 0;
  std::size_t changed_ = 0;
};

Json describe_surface(const Character& character, const Surface& surface, std::string_view node) {
  const Primitive& primitive = primitive_of(character, surface);
  const std::string& mesh = character.meshes[surface.mesh].name;
  return {{"node", name_or_index(std::string(node), surface.node)},
          {"mesh", name_or_index(mesh.empty() ? std::string(node) : mesh, surface.mesh)},
          {"primitive", surface.primitive},
          {"vertices", primitive.positions.size()},
          {"triangles", primitive.triangles.size()},
          {"targets", primitive.morphs.size()},
          {"skinned", is_skinned(character, surface)}};
}

void add_joints(const Character& character, Json& scene) {
  const Rig rig = rig_of(character);
  for (std::size_t node = 0; node < character.nodes.size(); ++node) {
    if (!rig.is_joint[node])
      continue;
    const std::string name = name_or_index(character.nodes[node].name, node);
    scene["joints"].push_back(name);
    if (const std::string role = role_text(rig, node); !role.empty())
      scene["roles"].push_back({{"joint", name}, {"role", role}});
  }
}

Json describe_scene(const Character& character) {
  Json scene = {{"vertices", 0},           {"triangles", 0},
                {"meshes", Json::array()}, {"targets", Json::array()},
                {"joints", Json::array()}, {"clips", Json::array()}};
  add_joints(character, scene);
  std::size_t vertices = 0;
  std::size_t triangles = 0;
  const std::vector<std::string_view> nodes = node_names(character);
  const std::vector<SurfaceVisibility> visibility = surface_visibility(character);
  for (const Surface& surface : surfaces_of(character)) {
    const SurfaceVisibility& drawn = visibility[scene["meshes"].size()];
    Json& mesh =
        scene["meshes"].emplace_back(describe_surface(character, surface, nodes[surface.node]));
    if (drawn.hidden)
      mesh["hidden"] = true;
    if (drawn.first_level > 0)
      mesh["level"] = drawn.first_level;
    vertices += primitive_of(character, surface).positions.size();
    triangles += primitive_of(character, surface).triangles.size();
  }
  scene["vertices"] = vertices;
  scene["triangles"] = triangles;
  for (const std::string& target : character.targets)
    scene["targets"].push_back({{"name", target}});
  for (const TargetSynonym& synonym : character.target_synonyms)
    scene["targets"][synonym.target]["synonyms"].push_back(synonym.name);
  for (const FacialExpression& expression : character.expressions) {
    Json weights = Json::object();
    for (const ExpressionBind& bind : expression.binds)
      weights[character.targets[bind.target]] = bind.weight;
    scene["expressions"].push_back({{"name", expression.name}, {"weights", std::move(weights)}});
  }
  for (const Clip& clip : character.clips)
    scene["clips"].push_back({{"name", clip.name}, {"seconds", duration_of(clip)}});
  return scene;
}

void add_corrections(const Corrections& corrections, Json& scene) {
  std::array<std::set<std::uint32_t>, 2> vertices; // Of the mixes, and of the joints.
  std::array<std::size_t, 2> patches{corrections.mixes.size(), 0};
  for (const MixPatch& patch : corrections.mixes)
    vertices[0].insert(patch.vertices.begin(), patch.vertices.end());
  for (const CorrectionNetwork& network : corrections.networks) {
    const std::size_t kind = network.joint_inputs.empty() ? 0 : 1;
    vertices[kind].insert(network.vertices.begin(), network.vertices.end());
    ++patches[kind];
  }
  if (patches[0] > 0)
    scene["mixes"] = {{"vertices", vertices[0].size()}, {"patches", patches[0]}};
  if (patches[1] > 0)
    scene["joint_corrections"] = {{"vertices", vertices[1].size()},
                                  {"patches", patches[1]},
                                  {"joints", corrections.joints.size()}};
  for (const ClipCorrection& clip : corrections.clips)
    scene["clips"][clip.clip]["baked_keys"] = clip.times.size();
  for (const RemovablePart& part : corrections.parts)
    scene["parts"].push_back(
        {{"name", part.name}, {"surfaces", part.surfaces}, {"hidden", part.hidden}});
}

void add_bake(const Occlusion& occlusion, Json& scene) {
  Range all;
  std::vector<Range> targets(scene["targets"].size());
  for (std::size_t index = 0; index < occlusion.surfaces.size(); ++index) {
    const SurfaceOcclusion& surface = occlusion.surfaces[index];
    Range own;
    own.add(surface.rest);
    all.add(surface.rest);
    scene["meshes"][index]["occlusion"] = own.of_values();
    for (const OcclusionDeltas& deltas : surface.targets)
      targets[deltas.target].add(deltas.deltas);
  }
  for (std::size_t target = 0; target < targets.size(); ++target)
    scene["targets"][target]["deltas"] = targets[target].of_deltas();
  add_corrections(occlusion.corrections, scene);
  scene["light"] = !occlusion.light.empty();
  scene["occlusion"] = all.of_values();
  scene["settings"] = occlusion.settings ? settings_json(*occlusion.settings) : Json();
}

} // namespace

Json describe(const Document& document) {
  const std::optional<Occlusion>& occlusion = document.occlusion();
  Json description = describe_scene(document.character());
  description["baked"] = occlusion.has_value();
  if (occlusion) {
    add_bake(*occlusion, description);
    for (const OcclusionMap& map : occlusion->maps)
      description["maps"].push_back({{"material", map_name(document.character(), map)},
                                     {"uv_set", map.uv_set ? Json(*map.uv_set) : Json()}});
    description["layout"] = layout_name(document.store_options().layout);
  }
  return description;
}

std::string size_text(const Json& description) {
  return fmt::format("{}, {}, {}", counted(description.at("vertices"), "vertex", "vertices"),
                     counted(description.at("triangles"), "triangle"),
                     counted(description.at("targets").size(), "target"));
}

std::string maps_text(const Json& maps) {
  const auto ramps = static_cast<std::size_t>(
      std::ranges::count_if(maps, [](const Json& map) { return map["uv_set"].is_null(); }));
  return fmt::format("{}, and {}", counted(maps.size() - ramps, "traced occlusion map"),
                     counted(ramps, "ramp"));
}

std::string range_text(const Json& range) {
  return fmt::format("{:.3f} to {:.3f}, mean {:.3f}", range.at("min").get<double>(),
                     range.at("max").get<double>(), range.at("mean").get<double>());
}

} // namespace gloam::cli
