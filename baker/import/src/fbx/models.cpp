// The FBX SDK's manual, "Computing transformation matrices", gives a model's transform as
//   T Roffset Rpivot Rpre R Rpost^-1 Rpivot^-1 Soffset Spivot S Spivot^-1,
// which is always one translation, one rotation and one scale.
#include "fbx/models.hpp"

#include <glm/gtc/epsilon.hpp>
#include <glm/gtc/matrix_transform.hpp>

#include <algorithm>

namespace gloam::importing::fbx {
namespace {

/// `order` is the property RotationOrder: which axis turns first, second and last.
glm::dquat euler_rotation(const glm::dvec3& degrees, double order = 0.0) {
  constexpr std::array<std::string_view, 6> orders{"xyz", "xzy", "yzx", "yxz", "zxy", "zyx"};
  glm::dquat rotation{1.0, 0.0, 0.0, 0.0};
  for (const char letter :
       orders[order >= 0.0 && order < 6.0 ? static_cast<std::size_t>(order) : 0]) {
    const int axis = letter - 'x';
    rotation = glm::angleAxis(glm::radians(degrees[axis]), glm::dmat3(1.0)[axis]) * rotation;
  }
  return rotation;
}

glm::dvec3 animated(const Record& model, std::string_view property, double otherwise,
                    const AnimationStack& stack, double seconds) {
  return stack.value(model, property, vector_property(model, property, otherwise), seconds);
}

Transform local_transform(const Record& model, const AnimationStack& stack, double seconds) {
  const auto fixed = [&](std::string_view name) { return vector_property(model, name, 0.0); };
  const glm::dvec3 angles = animated(model, "Lcl Rotation", 0.0, stack, seconds);
  Transform local{.rotation = euler_rotation(angles),
                  .scale = animated(model, "Lcl Scaling", 1.0, stack, seconds)};
  if (number_property(model, "RotationActive", 0.0) != 0.0)
    local.rotation = euler_rotation(fixed("PreRotation")) *
                     euler_rotation(angles, number_property(model, "RotationOrder", 0.0)) *
                     glm::inverse(euler_rotation(fixed("PostRotation")));
  const glm::dvec3 pivot = fixed("RotationPivot");
  const glm::dvec3 scaled_origin =
      fixed("ScalingOffset") + (1.0 - local.scale) * fixed("ScalingPivot");
  local.translation = animated(model, "Lcl Translation", 0.0, stack, seconds) +
                      fixed("RotationOffset") + pivot + local.rotation * (scaled_origin - pivot);
  return local;
}

/// The scale of a model's own node.
glm::dvec3 node_scale(std::span<const Model> models, const Model& model,
                      const AnimationStack& stack, double seconds) {
  const glm::dvec3 own = animated(*model.record, "Lcl Scaling", 1.0, stack, seconds);
  return model.inheritance == Model::Inheritance::along_own_axes
             ? own * node_scale(models, models[*model.parent], stack, seconds)
             : own;
}

Model::Inheritance inheritance_of(const Record& record, std::span<const Model> models,
                                  const Model& parent, std::span<const AnimationStack> stacks) {
  const double type = number_property(record, "InheritType", 0.0);
  if (type != 0.0 && type != 2.0)
    return Model::Inheritance::whole;
  const auto shows = [&](const AnimationStack& stack, double seconds) {
    const glm::dvec3 scale = node_scale(models, parent, stack, seconds);
    const glm::dvec3 harmless(type == 0.0 ? scale.x : 1.0);
    return !glm::all(glm::epsilonEqual(scale, harmless, 1e-5 * std::abs(harmless.x)));
  };
  const auto shows_in = [&](const AnimationStack& stack) {
    return (stack.animates(*parent.record, "Lcl Scaling") ||
            parent.inheritance == Model::Inheritance::along_own_axes) &&
           std::ranges::any_of(stack.sample_times(),
                               [&](double time) { return shows(stack, time); });
  };
  if (!shows(AnimationStack(), 0.0) && std::ranges::none_of(stacks, shows_in))
    return Model::Inheritance::whole;
  return type == 0.0 ? Model::Inheritance::along_own_axes : Model::Inheritance::none;
}

void list_children(const Objects& objects, std::optional<std::size_t> parent, std::size_t depth,
                   std::span<const AnimationStack> stacks, std::vector<Model>& models) {
  for (const Record* record :
       objects.children(parent ? *models[*parent].record : objects.root(), "Model")) {
    check_hierarchy(models.size(), depth);
    Model model{.record = record, .parent = parent, .node = models.size() + 1};
    if (parent)
      model.inheritance = inheritance_of(*record, models, models[*parent], stacks);
    models.push_back(model);
    list_children(objects, models.size() - 1, depth + 1, stacks, models);
  }
}

} // namespace

std::vector<Model> list_models(const Objects& objects, std::span<const AnimationStack> stacks) {
  std::vector<Model> models;
  list_children(objects, std::nullopt, 0, stacks, models);
  return models;
}

ModelTransform evaluate_transform(std::span<const Model> models, const Model& model,
                                  const AnimationStack& stack, double seconds) {
  ModelTransform transform{.node = local_transform(*model.record, stack, seconds)};
  if (model.inheritance == Model::Inheritance::whole)
    return transform;
  // The parent's scale still carries the model's origin; from there on it is undone.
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
    fail(ErrorKind::malformed, "its unit or axes (GlobalSettings) make no sense; export it again");
  return {conversion};
}

} // namespace gloam::importing::fbx
