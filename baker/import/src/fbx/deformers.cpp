#include "fbx/deformers.hpp"

#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace gloam::importing::fbx {
namespace {

/// `percentages` is empty, or scales each delta.
std::vector<Delta> deltas_of(const Record& shape, const Geometry& geometry,
                             std::span<const double> percentages) {
  const std::vector<double>& points = shape["Indexes"].array;
  const std::vector<double>& vectors = shape["Vertices"].array;
  if (vectors.size() != 3 * points.size())
    fail(ErrorKind::malformed, "blend shape '{}' lists {} vertices but has {} offsets",
         name_of(shape), points.size(), vectors.size() / 3);
  std::vector<Delta> deltas;
  deltas.reserve(points.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    deltas.push_back(
        {geometry.first_point + to_index(points[i], geometry.point_count, shape),
         glm::make_vec3(&vectors[3 * i]) * (percentages.empty() ? 1.0 : percentages[i] / 100.0)});
  return deltas;
}

/// Maya writes "deformer.target".
std::string target_name(const Record& deformer, const Record& channel) {
  const std::string prefix = name_of(deformer) + '.';
  const std::string name = name_of(channel);
  return name.starts_with(prefix) ? name.substr(prefix.size()) : name;
}

bool are_valid_full_weights(const std::vector<double>& full_weights) {
  return std::ranges::all_of(full_weights, [](double weight) { return std::isnormal(weight); }) &&
         std::ranges::adjacent_find(full_weights, std::greater_equal{}) == full_weights.end();
}

void add_shapes(BlendChannel& channel, const std::string& name,
                std::span<const Record* const> shapes, const Geometry& geometry, SourceMesh& mesh,
                Context& context) {
  check_shape_count(mesh.shapes.size() + shapes.size());
  for (const Record* shape : shapes)
    context.charge((*shape)["Indexes"].array.size(), sizeof(Delta), "targets");
  // Blender puts a shape key's vertex group where the full weights belong.
  std::vector<double> percentages;
  if (shapes.size() == 1 && channel.full_weights.size() > 1 &&
      channel.full_weights.size() == (*shapes[0])["Indexes"].array.size())
    percentages.swap(channel.full_weights);
  if (channel.full_weights.size() != shapes.size() ||
      !are_valid_full_weights(channel.full_weights)) {
    channel.full_weights.resize(shapes.size());
    for (std::size_t i = 0; i < shapes.size(); ++i)
      channel.full_weights[i] =
          100.0 * static_cast<double>(i + 1) / static_cast<double>(shapes.size());
  }

  std::vector<float> defaults;
  channel.add_weights(AnimationStack(), 0.0, defaults);
  for (std::size_t i = 0; i < shapes.size(); ++i)
    mesh.shapes.push_back(
        {i + 1 == shapes.size() ? name : fmt::format("{}@{:g}", name, channel.full_weights[i]),
         defaults[i], deltas_of(*shapes[i], geometry, percentages)});
}

void add_cluster(const Record& cluster, const Geometry& geometry, std::uint32_t joint,
                 SourceMesh& mesh, Context& context) {
  const std::vector<double>& points = cluster["Indexes"].array;
  context.charge(points.size(), sizeof(PointWeight), "skins");
  const std::vector<double>& weights = cluster["Weights"].array;
  if (points.size() != weights.size())
    fail(ErrorKind::malformed, "skin cluster '{}' lists {} vertices but has {} weights",
         name_of(cluster), points.size(), weights.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    mesh.weights.push_back(
        {geometry.first_point + to_index(points[i], geometry.point_count, cluster),
         {joint, static_cast<float>(weights[i])}});
}

/// From the mesh's model space to the joint's, in the bind pose.
glm::dmat4 bind_matrix(const Record& cluster) {
  const std::vector<double>& numbers = cluster["Transform"].array;
  if (numbers.size() != 16)
    fail(ErrorKind::malformed, "skin cluster '{}' has no bind matrix", name_of(cluster));
  return glm::dmat4(glm::dmat4x3(glm::make_mat4(numbers.data())));
}

} // namespace

void BlendChannel::add_weights(const AnimationStack& stack, double seconds,
                               std::vector<float>& weights) const {
  const double percent = stack.value(*record, property, glm::dvec3(rest), seconds).x;

  // The channel interpolates between the two full weights round its value, the base being at 0,
  // and extrapolates from the outermost two.
  std::vector<double> stops = full_weights;
  const auto base = std::ranges::lower_bound(stops, 0.0) - stops.begin();
  stops.insert(stops.begin() + base, 0.0);
  const auto above = std::lower_bound(stops.begin() + 1, stops.end() - 1, percent) - stops.begin();
  const double fraction = (percent - stops[above - 1]) / (stops[above] - stops[above - 1]);
  for (std::ptrdiff_t stop = 0; stop < std::ssize(stops); ++stop)
    if (stop != base)
      weights.push_back(static_cast<float>(stop == above       ? fraction
                                           : stop == above - 1 ? 1.0 - fraction
                                                               : 0.0));
}

std::vector<BlendChannel> add_blend_shapes(const Objects& objects, const Geometry& geometry,
                                           SourceMesh& mesh, Context& context) {
  std::vector<BlendChannel> channels;
  for (const Record* deformer : objects.children(*geometry.record, "Deformer", "BlendShape"))
    for (const Record* channel : objects.children(*deformer, "Deformer", "BlendShapeChannel")) {
      const std::string name = target_name(*deformer, *channel);
      const auto shapes = objects.children(*channel, "Geometry", "Shape");
      if (shapes.empty()) {
        context.warn("blend shape '{}' has no geometry, and is left out", name);
        continue;
      }
      channels.push_back(
          {channel, "DeformPercent",
           number_property(*channel, "DeformPercent", (*channel)["DeformPercent"].number()),
           (*channel)["FullWeights"].array});
      add_shapes(channels.back(), name, shapes, geometry, mesh, context);
      if (shapes.size() > 1)
        context.warn("glTF has no in-betweens, so those of '{0}' are targets of their own, such as "
                     "'{0}@{1:g}': clips drive them, but a weight given to '{0}' does not",
                     name, channels.back().full_weights[0]);
    }
  // FBX 2011 has no channels: the geometry holds the shapes, and a property named after each.
  for (const Record& shape : geometry.record->children)
    if (shape.name == "Shape") {
      channels.push_back(
          {geometry.record, shape.text(), number_property(*geometry.record, shape.text(), 0.0)});
      add_shapes(channels.back(), decode_text(shape.text()), std::array{&shape}, geometry, mesh,
                 context);
    }
  return channels;
}

void add_skin(const Objects& objects, const Geometry& geometry, std::span<const Model> models,
              const Model& model, SourceMesh& mesh, Context& context) {
  const auto skins = objects.children(*geometry.record, "Deformer", "Skin");
  if (skins.empty())
    return;

  if (skins.size() > 1)
    context.warn("mesh '{}' has {} skins, and only the first is used", mesh.name, skins.size());
  if (const auto type = (*skins[0])["SkinningType"].text();
      type == "DualQuaternion" || type == "Blend")
    context.warn("mesh '{}' is skinned with dual quaternions, which glTF lacks: it is skinned "
                 "linearly, so bent and twisted joints lose some volume",
                 mesh.name);

  mesh.skin_name = name_of(*skins[0]);
  for (const Record* cluster : objects.children(*skins[0], "Deformer", "Cluster")) {
    const auto linked = objects.children(*cluster, "Model");
    const auto joint =
        std::ranges::find(models, linked.empty() ? nullptr : linked[0], &Model::record);
    if (joint == models.end()) {
      context.warn_of_missing_joints(mesh.name);
      continue;
    }
    if ((*cluster)["Mode"].text() == "Additive")
      context.warn("the additive skin clusters of mesh '{}' are read as normalised ones",
                   mesh.name);
    add_cluster(*cluster, geometry, static_cast<std::uint32_t>(mesh.joints.size()), mesh, context);
    mesh.joints.push_back(
        {joint->node, bind_matrix(*cluster) * geometric_transform(model).matrix()});
  }
}

} // namespace gloam::importing::fbx
