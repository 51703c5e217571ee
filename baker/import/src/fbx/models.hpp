#pragma once

#include "fbx/animation_stack.hpp"

#include <internal/transform.hpp>

#include <span>

namespace gloam::importing::fbx {

/// An FBX scene node.
struct Model {
  /// How the parent's scale is inherited (InheritType RrSs, RSrs, Rrs). glTF has only `whole`.
  enum class Inheritance {
    along_own_axes, ///< It stretches the model's axes, not the parent's.
    whole,
    none, ///< Maya's segment scale compensation, which its joints have by default.
  };

  /// The properties of its transform, at rest.
  struct Properties {
    glm::dvec3 translation{};
    glm::dvec3 angles{};
    glm::dvec3 scale{};
    RotationOrder order{};
    glm::dquat pre_rotation{1.0, 0.0, 0.0, 0.0};
    glm::dquat post_rotation{1.0, 0.0, 0.0, 0.0};
    glm::dvec3 rotation_offset{};
    glm::dvec3 rotation_pivot{};
    glm::dvec3 scaling_offset{};
    glm::dvec3 scaling_pivot{};
  };

  const Record* record = nullptr;
  Properties rest{};
  std::optional<std::size_t> parent{};
  /// `whole` also where the result is the same in every pose.
  Inheritance inheritance = Inheritance::whole;
  std::size_t node = 0;                     ///< In the scene, as are the next two.
  std::optional<std::size_t> compensator{}; ///< Between it and its parent, unless `whole`.
  std::optional<std::size_t> mesh_node{};   ///< `node`, or a child that holds geometric_transform.
};

/// All models under the root, depth first, with `node` counting from 1.
[[nodiscard]] std::vector<Model>
list_models(const Objects& objects, std::span<const AnimationStack> stacks, Context& context);

/// A model's transform as two glTF nodes: the scale compensator, and under it the model's own.
struct ModelTransform {
  Transform compensator{};
  Transform node{};
};

[[nodiscard]] ModelTransform evaluate_transform(std::span<const Model> models, const Model& model,
                                                const AnimationStack& stack, double seconds);

/// Moves a model's geometry, and not its children.
[[nodiscard]] Transform geometric_transform(const Model& model);

/// From the file's unit and axes to metres with Y up, Z to the front and X to the right.
[[nodiscard]] glm::dmat4 conversion_to_gltf(const Record& settings);

} // namespace gloam::importing::fbx
