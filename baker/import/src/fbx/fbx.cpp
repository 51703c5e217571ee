#include "formats/formats.hpp"

#include "fbx/clips.hpp"
#include "fbx/materials.hpp"
#include "fbx/visibility.hpp"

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
  if (root["Objects"].name.empty() || root["Connections"].name.empty())
    fail(ErrorKind::malformed, "the file is cut short; export or copy it again");
}

/// FBX 2019.5 brought in a new unit of time. A TCDefinition of 127 means the old one.
double ticks_per_second(const Record& header) {
  const Record& definition = header["OtherFlags"]["TCDefinition"];
  const bool is_new = header["FBXHeaderVersion"].integer() >= 1004 && !definition.values.empty() &&
                      definition.integer() != 127;
  return is_new ? 141'120'000.0 : 46'186'158'000.0;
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

void add_nodes(std::span<Model> models, Character& scene) {
  for (const Model& model : models)
    add_child(scene, model.parent ? models[*model.parent].node : 0,
              {.name = name_of(*model.record)});
  for (Model& model : models) {
    const ModelTransform rest = evaluate_transform(models, model, AnimationStack(), 0.0);
    rest.node.put_in(scene.nodes[model.node]);
    if (model.inheritance == Model::Inheritance::whole)
      continue;
    model.compensator = scene.nodes.size();
    std::ranges::replace(scene.nodes[models[*model.parent].node].children, model.node,
                         *model.compensator);
    scene.nodes.push_back(
        {.name = scene.nodes[model.node].name + ".unscale", .children = {model.node}});
    rest.compensator.put_in(scene.nodes.back());
  }
}

/// Gives models their meshes. Models of one geometry and the same materials share a mesh.
class MeshReader {
public:
  MeshReader(const Objects& objects, std::span<const Model> models, bool is_text, Source& source,
             Context& context)
      : objects_(objects), models_(models), source_(source), context_(context),
        materials_(source.scene, context) {
    embed_images(objects.root(), is_text, materials_.images());
  }

  void add_mesh_of(Model& model) {
    const auto records = objects_.children(*model.record, "Geometry", "Mesh");
    if (records.empty())
      return;
    const std::string name = name_of(*model.record);
    if (records.size() > 1)
      fail(ErrorKind::unsupported, "model '{}' holds {} meshes; combine or separate them", name,
           records.size());
    if (!geometries_.contains(records[0]))
      geometries_[records[0]] = read_geometry(*records[0], name, source_.points, context_);
    const Geometry& geometry = geometries_[records[0]];
    if (geometry.submeshes.empty())
      return;
    const auto slots = objects_.children(*model.record, "Material");
    const auto [mesh, is_new] = meshes_.try_emplace({records[0], slots}, source_.meshes.size());
    if (is_new)
      add_mesh(model, geometry, slots);

    Character& scene = source_.scene;
    scene.nodes[model.node].mesh = mesh->second;
    model.mesh_node = model.node;
    if (const Transform geometric = geometric_transform(model);
        geometric.matrix() != glm::dmat4(1.0)) {
      model.mesh_node = move_mesh_to_child(scene, model.node, ".geometry");
      geometric.put_in(scene.nodes[*model.mesh_node]);
    }
  }

  /// For each mesh.
  [[nodiscard]] std::span<const std::vector<BlendChannel>> blend_channels() const {
    return blend_channels_;
  }

private:
  void add_mesh(const Model& model, const Geometry& geometry,
                std::span<const Record* const> slots) {
    SourceMesh mesh{.name = name_of(*model.record), .submeshes = geometry.submeshes};
    for (Submesh& submesh : mesh.submeshes)
      materials_.assign(submesh.material.value_or(slots.size()) < slots.size()
                            ? material_of(*slots[*submesh.material], geometry)
                            : materials_.default_material(),
                        submesh);
    blend_channels_.push_back(add_blend_shapes(objects_, geometry, mesh, context_));
    add_skin(objects_, geometry, models_, model, mesh, context_);
    source_.meshes.push_back(std::move(mesh));
  }

  std::size_t material_of(const Record& record, const Geometry& geometry) {
    return materials_.add_once(&record,
                               [&] { return read_material(objects_, record, geometry, context_); });
  }

  const Objects& objects_;
  std::span<const Model> models_;
  Source& source_;
  Context& context_;
  MaterialTable materials_;
  std::map<const Record*, Geometry> geometries_;
  std::map<std::pair<const Record*, std::vector<const Record*>>, std::size_t> meshes_;
  std::vector<std::vector<BlendChannel>> blend_channels_;
};

Source read(std::string_view file, Context& context) {
  const bool is_text = !is_binary(file);
  Record root = is_text ? read_text_records(file) : read_binary_records(file, context);
  check_version(root);
  warn_of_losses(root, context);
  const Objects objects(root);
  const CurveEncoding encoding{ticks_per_second(root["FBXHeaderExtension"]), is_text};
  std::vector<AnimationStack> stacks;
  for (const Record& object : root["Objects"].children)
    if (object.name == "AnimationStack")
      stacks.emplace_back(objects, object, encoding, context);
  std::vector<Model> models = list_models(objects, stacks, context);

  Source source = make_source(context.model_name());
  const glm::dmat4 conversion = conversion_to_gltf(root["GlobalSettings"]);
  source.scene.nodes[0].matrix = conversion;
  source.metres_per_unit = glm::length(conversion[0]);
  add_nodes(models, source.scene);
  MeshReader meshes(objects, models, is_text, source, context);
  for (Model& model : models)
    meshes.add_mesh_of(model);
  for (const AnimationStack& stack : stacks)
    if (Clip clip = sample_clip(stack, models, meshes.blend_channels(), source.scene, context);
        !clip.channels.empty())
      source.scene.clips.push_back(std::move(clip));
  apply_visibility(objects, models, source.scene);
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
