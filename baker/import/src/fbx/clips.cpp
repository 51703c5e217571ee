#include "fbx/clips.hpp"

#include "sampling.hpp"

#include <algorithm>

namespace gloam::importing::fbx {
namespace {

void sample_transform(const AnimationStack& stack, std::span<const Model> models,
                      const Model& model, Clip& clip, Context& context) {
  const bool rotates = stack.animates(*model.record, "Lcl Rotation");
  if (!model.compensator && !rotates && !stack.animates(*model.record, "Lcl Translation") &&
      !stack.animates(*model.record, "Lcl Scaling"))
    return;
  if (rotates && number_property(*model.record, "QuaternionInterpolate", 0.0) != 0.0)
    context.warn("rotation keys that ask for quaternion interpolation are interpolated as angles; "
                 "export with the animation baked");
  context.charge(stack.sample_times().size(), 2 * sizeof(Transform), "clips");
  std::vector<Transform> own;
  std::vector<Transform> compensating;
  for (const double time : stack.sample_times()) {
    const ModelTransform transform = evaluate_transform(models, model, stack, time);
    own.push_back(transform.node);
    compensating.push_back(transform.compensator);
  }
  add_transform_channels(model.node, stack.sample_times(), own, clip);
  if (model.compensator)
    add_transform_channels(*model.compensator, stack.sample_times(), compensating, clip);
}

void sample_weights(const AnimationStack& stack, std::size_t node,
                    std::span<const BlendChannel> channels, Clip& clip, Context& context) {
  if (std::ranges::none_of(channels, [&](const BlendChannel& channel) {
        return stack.animates(*channel.record, channel.property);
      }))
    return;
  for (const BlendChannel& channel : channels)
    context.charge(channel.full_weights.size() * stack.sample_times().size(), sizeof(double),
                   "clips");
  std::vector<float> weights;
  for (const double time : stack.sample_times())
    for (const BlendChannel& channel : channels)
      channel.add_weights(stack, time, weights);
  add_channel(node, Property::weights, stack.sample_times(), weights, clip);
}

} // namespace

Clip sample_clip(const AnimationStack& stack, std::span<const Model> models,
                 std::span<const std::vector<BlendChannel>> blend_channels, const Character& scene,
                 Context& context) {
  Clip clip{.name = stack.name()};
  if (stack.sample_times().empty())
    return clip;
  for (const Model& model : models) {
    sample_transform(stack, models, model, clip, context);
    if (const auto node = model.mesh_node)
      sample_weights(stack, *node, blend_channels[*scene.nodes[*node].mesh], clip, context);
  }
  return clip;
}

} // namespace gloam::importing::fbx
