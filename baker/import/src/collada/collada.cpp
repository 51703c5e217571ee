#include "formats/formats.hpp"

#include "collada/clips.hpp"
#include "collada/materials.hpp"
#include "collada/nodes.hpp"

#include <sstream>

namespace gloam::importing {
namespace collada {
namespace {

/// Gives each node one mesh of all that it instances. Nodes with equal instances share it.
class MeshReader {
public:
  MeshReader(const File& file, std::span<const Element> nodes, Source& source, Context& context)
      : file_(file), nodes_(nodes), source_(source), context_(context),
        materials_(file, source.scene, context) {
    for (const Element geometry : file.all("geometry")) {
      first_points_[geometry] = static_cast<std::uint32_t>(source.points.size());
      add_points(file, geometry, source.points);
    }
  }

  void add_mesh_of(std::size_t node) {
    std::vector<Element> instances;
    std::ostringstream key;
    for (const Element child : nodes_[node].children())
      if (is_a(child, "instance_geometry") || is_a(child, "instance_controller")) {
        instances.push_back(child);
        key << child.attribute("url").value() << '\n';
        for (const Element binding : child.children())
          binding.print(key, "", pugi::format_raw);
      }
    const auto [entry, is_new] = meshes_.try_emplace(std::move(key).str());
    if (is_new)
      entry->second = add_mesh(node, instances);
    source_.scene.nodes[node].mesh = entry->second;
  }

  /// For each mesh.
  [[nodiscard]] std::span<const std::vector<WeightAddress>> weights() const { return weights_; }

private:
  std::optional<std::size_t> add_mesh(std::size_t node, std::span<const Element> instances) {
    SourceMesh mesh{.name = source_.scene.nodes[node].name};
    std::vector<WeightAddress> weights;
    for (const Element element : instances) {
      const Instance instance = resolve_instance(file_, element);
      if (instance.geometry.empty()) {
        context_.warn("geometry '{}' is not in the file, and is left out",
                      element.attribute("url").value());
        continue;
      }
      const std::uint32_t first_point = first_points_.at(instance.geometry);
      for (PolygonList& list : read_polygons(file_, instance.geometry, first_point, context_)) {
        materials_.assign(element, list);
        mesh.submeshes.push_back(std::move(list.submesh));
      }
      add_morph_targets(file_, instance.geometry, first_point, mesh, weights, context_);
      if (!instance.skin.empty())
        add_skin(file_, instance, nodes_, node, first_point, mesh, context_);
    }
    if (mesh.submeshes.empty())
      return std::nullopt;
    source_.meshes.push_back(std::move(mesh));
    weights_.push_back(std::move(weights));
    return source_.meshes.size() - 1;
  }

  const File& file_;
  std::span<const Element> nodes_;
  Source& source_;
  Context& context_;
  MaterialReader materials_;
  std::map<Element, std::uint32_t> first_points_;
  std::map<std::string, std::optional<std::size_t>> meshes_;
  std::vector<std::vector<WeightAddress>> weights_;
};

} // namespace
} // namespace collada

Source read_collada(std::string file, Context& context) {
  file = context.decode(file);
  const collada::File document(file, context);
  Source source = make_source(context.model_name());
  const std::vector<collada::Element> nodes = collada::add_nodes(document, source, context);
  collada::MeshReader meshes(document, nodes, source, context);
  for (std::size_t node = 1; node < nodes.size(); ++node)
    meshes.add_mesh_of(node);
  collada::add_clips(document, nodes, meshes.weights(), source, context);
  return source;
}

} // namespace gloam::importing
