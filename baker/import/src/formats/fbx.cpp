// assimp reads an FBX file's polygons, materials and textures. What moves is read from the records,
// because assimp drops shapes that have no normals, default weights, in-betweens, the curves
// between keys and a joint's scale compensation, and confuses joints of one name.
#include "formats/formats.hpp"

#include "assimp/scene.hpp"
#include "fbx/clips.hpp"
#include "fbx/points.hpp"

#include <algorithm>
#include <utility>

namespace gloam::importing {
namespace fbx {
namespace {

void check_version(const Record& root) {
  const std::int64_t version = root["FBXHeaderExtension"]["FBXVersion"].integer();
  if (version == 0)
    fail(ErrorKind::malformed, "it has no FBX header; is it an FBX file?");
  if (version < 7100)
    fail(ErrorKind::unsupported, "FBX version {} is too old; export it as FBX 2011 or later",
         version);
}

void warn_of_losses(const Record& root, Context& context) {
  for (const Record& object : root["Objects"].children) {
    const std::string_view kind = kind_of(object);
    if (object.name == "Geometry" && kind != "Mesh" && kind != "Shape")
      context.warn("curves and NURBS surfaces are left out; convert them to polygons");
    if (object.name == "Deformer" && kind.starts_with("VertexCache"))
      context.warn("vertex caches are left out; convert them to blend shapes");
    if (object.name == "Constraint" && kind != "Character")
      context.warn("constraints are left out; export with the animation baked");
  }
}

/// A copy of the file in which the objects that assimp need not read have a type it does not know.
std::string surfaces_only(std::string_view file, const Record& root) {
  std::string copy(file);
  for (const Record& object : root["Objects"].children)
    if (object.name == "Deformer" || object.name == "NodeAttribute" ||
        object.name.starts_with("Animation") ||
        (object.name == "Geometry" && kind_of(object) != "Mesh"))
      copy[static_cast<std::size_t>(object.name.data() - file.data())] = 'X';
  return copy;
}

void insert_compensator(Model& model, std::size_t parent, Character& scene) {
  model.compensator = scene.nodes.size();
  std::ranges::replace(scene.nodes[parent].children, model.node, *model.compensator);
  scene.nodes.push_back(
      {.name = scene.nodes[model.node].name + ".unscale", .children = {model.node}});
}

void place_mesh(Model& model, Character& scene) {
  model.mesh_node = model.node;
  const Transform geometric = geometric_transform(model);
  if (geometric.matrix() == glm::dmat4(1.0))
    return;
  Node& node = scene.nodes[model.node];
  Node child{.name = node.name + ".geometry", .mesh = std::exchange(node.mesh, std::nullopt)};
  geometric.put_in(child);
  model.mesh_node = add_child(scene, model.node, std::move(child));
}

void place_models(std::span<Model> models, Character& scene) {
  for (Model& model : models) {
    const ModelTransform rest = evaluate_transform(models, model, AnimationStack(), 0.0);
    scene.nodes[model.node].name = name_of(*model.record);
    scene.nodes[model.node].matrix.reset();
    rest.node.put_in(scene.nodes[model.node]);
    if (model.inheritance != Model::Inheritance::whole) {
      insert_compensator(model, models[*model.parent].node, scene);
      rest.compensator.put_in(scene.nodes[*model.compensator]);
    }
    if (scene.nodes[model.node].mesh)
      place_mesh(model, scene);
  }
}

/// Returns the blend channels of each mesh.
std::vector<std::vector<BlendChannel>> add_deformers(const Objects& objects,
                                                     std::span<const Model> models,
                                                     std::vector<Geometry> geometries,
                                                     Source& source, Context& context) {
  std::vector<std::vector<BlendChannel>> channels(geometries.size());
  for (const Model& model : models) {
    if (!model.mesh_node)
      continue;
    const std::size_t mesh = *source.scene.nodes[*model.mesh_node].mesh;
    const Geometry geometry = std::exchange(geometries[mesh], {});
    if (geometry.record == nullptr) // An earlier model has the same mesh.
      continue;
    source.meshes[mesh].name = name_of(*model.record);
    channels[mesh] = add_blend_shapes(objects, geometry, source.meshes[mesh], context);
    add_skin(objects, geometry, models, model, source, context);
  }
  return channels;
}

Source read(std::string_view file, Context& context) {
  const Record root = is_binary(file) ? read_binary_records(file) : read_text_records(file);
  check_version(root);
  warn_of_losses(root, context);
  const Objects objects(root);
  const glm::dmat4 conversion = conversion_to_gltf(root["GlobalSettings"]);
  std::vector<AnimationStack> stacks;
  for (const Record& object : root["Objects"].children)
    if (object.name == "AnimationStack")
      stacks.emplace_back(objects, object, !is_binary(file), context);
  std::vector<Model> models = list_models(objects, stacks);

  Source source = read_scene({{"model.fbx", surfaces_only(file, root)}}, context);
  if (source.scene.nodes.size() != models.size() + 1)
    fail(ErrorKind::malformed, "some of its models are damaged; export the file again");
  source.scene.nodes[0].matrix = conversion;
  source.metres_per_unit = glm::length(conversion[0]);
  std::vector<Geometry> geometries = restore_points(objects, models, source);
  place_models(models, source.scene);
  const auto channels = add_deformers(objects, models, std::move(geometries), source, context);
  add_clips(stacks, models, channels, source.scene);
  return source;
}

} // namespace
} // namespace fbx

Source read_fbx(std::string file, Context& context) {
  if (!fbx::is_binary(file))
    file = context.decode(file);
  return fbx::read(file, context);
}

} // namespace gloam::importing
