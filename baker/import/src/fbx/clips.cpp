#include "fbx/clips.hpp"

#include <algorithm>

namespace gloam::importing::fbx {
namespace {

/// Drops the keys in the middle of a stretch that holds still.
Channel without_redundant_keys(const Channel& dense) {
  const std::size_t count = dense.times.size();
  const std::size_t width = dense.values.size() / count;
  const auto key = [&](std::size_t i) { return std::span(dense.values).subspan(i * width, width); };
  Channel channel{.node = dense.node, .property = dense.property};
  for (std::size_t i = 0; i < count; ++i)
    if (i == 0 || i + 1 == count || !std::ranges::equal(key(i - 1), key(i)) ||
        !std::ranges::equal(key(i), key(i + 1))) {
      channel.times.push_back(dense.times[i]);
      std::ranges::copy(key(i), std::back_inserter(channel.values));
    }
  return channel;
}

template <typename Vector>
void append(const Vector& vector, std::vector<float>& values) {
  for (int i = 0; i < Vector::length(); ++i)
    values.push_back(static_cast<float>(vector[i]));
}

class ClipSampler {
public:
  ClipSampler(const AnimationStack& stack, std::span<const Model> models,
              std::uint64_t& number_count)
      : stack_(stack), models_(models), number_count_(number_count), clip_{.name = stack.name()} {
    for (const double time : stack.sample_times())
      times_.push_back(static_cast<float>(time - stack.sample_times().front()));
  }

  void add_transform(const Model& model) {
    if (!model.compensator && !stack_.animates(*model.record, "Lcl Translation") &&
        !stack_.animates(*model.record, "Lcl Rotation") &&
        !stack_.animates(*model.record, "Lcl Scaling"))
      return;
    count(20);
    std::vector<ModelTransform> transforms;
    for (const double time : stack_.sample_times())
      transforms.push_back(evaluate_transform(models_, model, stack_, time));
    add_node(model.node, transforms, &ModelTransform::node);
    if (model.compensator)
      add_node(*model.compensator, transforms, &ModelTransform::compensator);
  }

  void add_weights(std::size_t node, std::span<const BlendChannel> channels) {
    if (std::ranges::none_of(channels, [&](const BlendChannel& channel) {
          return stack_.animates(*channel.record, "DeformPercent");
        }))
      return;
    for (const BlendChannel& channel : channels)
      count(channel.full_weights.size());
    std::vector<float> weights;
    for (const double time : stack_.sample_times())
      for (const BlendChannel& channel : channels)
        channel.add_weights(stack_, time, weights);
    add_channel(node, Property::weights, std::move(weights));
  }

  [[nodiscard]] Clip& clip() { return clip_; }

private:
  void count(std::size_t numbers_per_key) {
    number_count_ += numbers_per_key * times_.size();
    if (number_count_ > max_numbers)
      fail(ErrorKind::limit, "its clips need more than the limit of {} numbers", max_numbers);
  }

  void add_node(std::size_t node, std::span<const ModelTransform> transforms,
                Transform ModelTransform::* which) {
    std::vector<float> translations;
    std::vector<float> rotations;
    std::vector<float> scales;
    glm::dquat continuous{1.0, 0.0, 0.0, 0.0};
    for (const ModelTransform& transform : transforms) {
      const auto& [translation, rotation, scale] = transform.*which;
      continuous = glm::dot(continuous, rotation) < 0.0 ? -rotation : rotation;
      append(translation, translations);
      append(glm::dvec4(continuous.x, continuous.y, continuous.z, continuous.w), rotations);
      append(scale, scales);
    }
    add_channel(node, Property::translation, std::move(translations));
    add_channel(node, Property::rotation, std::move(rotations));
    add_channel(node, Property::scale, std::move(scales));
  }

  void add_channel(std::size_t node, Property property, std::vector<float> values) {
    clip_.channels.push_back(without_redundant_keys(
        {.node = node, .property = property, .times = times_, .values = std::move(values)}));
  }

  const AnimationStack& stack_;
  std::span<const Model> models_;
  std::uint64_t& number_count_;
  Clip clip_;
  std::vector<float> times_;
};

} // namespace

void add_clips(std::span<const AnimationStack> stacks, std::span<const Model> models,
               std::span<const std::vector<BlendChannel>> blend_channels, Character& scene) {
  std::uint64_t number_count = 0;
  for (const AnimationStack& stack : stacks) {
    if (stack.sample_times().empty())
      continue;
    ClipSampler sampler(stack, models, number_count);
    for (const Model& model : models) {
      sampler.add_transform(model);
      if (model.mesh_node)
        sampler.add_weights(*model.mesh_node, blend_channels[*scene.nodes[*model.mesh_node].mesh]);
    }
    if (!sampler.clip().channels.empty())
      scene.clips.push_back(std::move(sampler.clip()));
  }
}

} // namespace gloam::importing::fbx
