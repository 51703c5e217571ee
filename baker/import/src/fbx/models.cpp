// The FBX SDK's manual, "Computing transformation matrices", gives a model's transform as
//   T Roffset Rpivot Rpre R Rpost^-1 Rpivot^-1 Soffset Spivot S Spivot^-1,
// which is always one translation, one rotation and one scale.
#include "fbx/models.hpp"

#include <glm/gtc/epsilon.hpp>
#include <glm/gtc/matrix_transform.hpp>

#include <algorithm>

namespace gloam::importing::fbx {
namespace {

Model::Properties properties_of(const Record& model) {
  const auto vector = [&](std::string_view name) { return vector_property(model, name, 0.0); };
  Model::Properties rest{.translation = vector("Lcl Translation"),
                         .angles = vector("Lcl Rotation"),
                         .scale = vector_property(model, "Lcl Scaling", 1.0),
                         .rotation_offset = vector("RotationOffset"),
                         .rotation_pivot = vector("RotationPivot"),
                         .scaling_offset = vector("ScalingOffset"),
                         .scaling_pivot = vector("ScalingPivot")};
  // The rotation space (order, pre- and post-rotation) may be off, or be meant for limits alone.
  if (number_property(model, "RotationActive", 0.0) != 0.0 &&
      number_property(model, "RotationSpaceForLimitOnly", 0.0) == 0.0) {
    rest.order = rotation_order(number_property(model, "RotationOrder", 0.0));
    rest.pre_rotation = euler_rotation(vector("PreRotation"));
    rest.post_rotation = euler_rotation(vector("PostRotation"));
  }
  return rest;
}

Transform local_transform(const Model& model, const AnimationStack& stack, double seconds) {
  const Model::Properties& rest = model.rest;
  const glm::dvec3 angles =
      stack.value(*model.record, "Lcl Rotation", rest.angles, seconds, rest.order);
  Transform local{.rotation = rest.pre_rotation * euler_rotation(angles, rest.order) *
                              glm::inverse(rest.post_rotation),
                  .scale = stack.value(*model.record, "Lcl Scaling", rest.scale, seconds)};
  const glm::dvec3 scaled_origin = rest.scaling_offset + (1.0 - local.scale) * rest.scaling_pivot;
  local.translation = stack.value(*model.record, "Lcl Translation", rest.translation, seconds) +
                      rest.rotation_offset + rest.rotation_pivot +
                      local.rotation * (scaled_origin - rest.rotation_pivot);
  return local;
}

/// The scale of a model's own node.
glm::dvec3 node_scale(std::span<const Model> models, const Model& model,
                      const AnimationStack& stack, double seconds) {
  const glm::dvec3 own = stack.value(*model.record, "Lcl Scaling", model.rest.scale, seconds);
  return model.inheritance == Model::Inheritance::along_own_axes
             ? own * node_scale(models, models[*model.parent], stack, seconds)
             : own;
}

Model::Inheritance inheritance_of(const Record& record, std::span<const Model> models,
                                  const Model& parent, std::span<const AnimationStack> stacks) {
  const double type = number_property(record, "InheritType", 0.0);
  if (type != 0.0 && type != 2.0)
    return Model::Inheritance::whole;
  const auto differs = [&](const AnimationStack& stack, double seconds) {
    const glm::dvec3 scale = node_scale(models, parent, stack, seconds);
    const glm::dvec3 neutral(type == 0.0 ? scale.x : 1.0);
    return !glm::all(glm::epsilonEqual(scale, neutral, 1e-5 * std::abs(neutral.x)));
  };
  const auto differs_in = [&](const AnimationStack& stack) {
    return (stack.animates(*parent.record, "Lcl Scaling") ||
            parent.inheritance == Model::Inheritance::along_own_axes) &&
           std::ranges::any_of(stack.sample_times(),
                               [&](double time) { return differs(stack, time); });
  };
  if (!differs(AnimationStack(), 0.0) && std::ranges::none_of(stacks, differs_in))
    return Model::Inheritance::whole;
  return type == 0.0 ? Model::Inheritance::along_own_axes : Model::Inheritance::none;
}

void list_children(const Objects& objects, std::optional<std::size_t> parent, std::size_t depth,
                   std::span<const AnimationStack> stacks, Context& context,
                   std::vector<Model>& models) {
  for (const Record* record :
       objects.children(parent ? *models[*parent].record : objects.root(), "Model")) {
    context.count_node(models.size(), depth);
    Model model{.record = record,
                .rest = properties_of(*record),
                .parent = parent,
                .node = models.size() + 1};
    if (parent)
      model.inheritance = inheritance_of(*record, models, models[*parent], stacks);
    models.push_back(model);
    list_children(objects, models.size() - 1, depth + 1, stacks, context, models);
  }
}

} // namespace

std::vector<Model> list_models(const Objects& objects, std::span<const AnimationStack> stacks,
                               Context& context) {
  std::vector<Model> models;
  list_children(objects, std::nullopt, 0, stacks, context, models);
  return models;
}

ModelTransform evaluate_transform(std::span<const Model> models, const Model& model,
                                  const AnimationStack& stack, double seconds) {
  ModelTransform transform{.node = local_transform(model, stack, seconds)};
  if (model.inheritance == Model::Inheritance::whole)
    return transform;
  // The parent's scale applies to the model's translation, and is cancelled after it.
  std::swap(transform.compensator.translation, transform.node.translation);
  const glm::dvec3 inherited = node_scale(models, models[*model.parent], stack, seconds);
  for (int axis = 0; axis < 3; ++axis)
    transform.compensator.scale[axis] =
        std::abs(inherited[axis]) > 1e-20 ? 1.0 / inherited[axis] : 1.0;
  transform.node.scale = node_scale(models, model, stack, seconds);
  return transform;
}

Transform geometric_transform(const Model& model) {
  return {vector_property(*model.record, "GeometricTranslation", 0.0),
          euler_rotation(vector_property(*model.record, "GeometricRotation", 0.0)),
          vector_property(*model.record, "GeometricScaling", 1.0)};
}

glm::dmat4 conversion_to_gltf(const Record& settings) {
  const double metres = number_property(settings, "UnitScaleFactor", 1.0) / 100.0;
  glm::dmat3 conversion(0.0);
  for (const auto& [name, row] : {std::pair{"CoordAxis", 0}, {"UpAxis", 1}, {"FrontAxis", 2}}) {
    const double axis = number_property(settings, name, row);
    const double sign = number_property(settings, std::string(name) + "Sign", 1.0);
    if (axis == 0.0 || axis == 1.0 || axis == 2.0)
      conversion[static_cast<int>(axis)][row] = std::copysign(metres, sign);
  }
  if (!(metres > 0.0) || !std::isnormal(glm::determinant(conversion)))
    fail(ErrorKind::malformed, "its unit or axes (GlobalSettings) are invalid; export it again");
  return {conversion};
}

} // namespace gloam::importing::fbx
