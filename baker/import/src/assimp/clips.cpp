#include "assimp/convert.hpp"

#include <algorithm>

namespace gloam::importing {
namespace {

void append_value(const aiVector3D& vector, std::vector<float>& values) {
  values.insert(values.end(), {vector.x, vector.y, vector.z});
}

void append_value(aiQuaternion rotation, std::vector<float>& values) {
  rotation.Normalize();
  values.insert(values.end(), {rotation.x, rotation.y, rotation.z, rotation.w});
}

/// Keeps the last of keys with equal times. Negative times, which glTF forbids, become 0.
template <typename Key>
void add_keys(std::span<Key> keys, double ticks_per_second, Channel channel, Clip& clip) {
  const auto seconds = [&](const Key& key) {
    return static_cast<float>(std::max(0.0, key.mTime / ticks_per_second));
  };
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const float time = seconds(keys[i]);
    if ((i + 1 < keys.size() && seconds(keys[i + 1]) == time) ||
        (!channel.times.empty() && time <= channel.times.back()))
      continue;
    channel.times.push_back(time);
    append_value(keys[i].mValue, channel.values);
  }
  const bool is_driven = std::ranges::any_of(clip.channels, [&](const Channel& other) {
    return other.node == channel.node && other.property == channel.property;
  });
  if (!channel.times.empty() && !is_driven)
    clip.channels.push_back(std::move(channel));
}

} // namespace

std::vector<Clip> convert_clips(const aiScene& from, const Character& scene) {
  std::vector<Clip> clips;
  for (const aiAnimation* animation : std::span(from.mAnimations, from.mNumAnimations)) {
    Clip clip{.name = name_from(animation->mName)};
    const double rate = animation->mTicksPerSecond > 0.0 ? animation->mTicksPerSecond : 25.0;
    for (const aiNodeAnim* keys : std::span(animation->mChannels, animation->mNumChannels)) {
      const std::string name = name_from(keys->mNodeName);
      for (std::size_t node = 0; node < scene.nodes.size(); ++node) {
        if (scene.nodes[node].name != name)
          continue;
        add_keys(std::span(keys->mPositionKeys, keys->mNumPositionKeys), rate,
                 {node, Property::translation}, clip);
        add_keys(std::span(keys->mRotationKeys, keys->mNumRotationKeys), rate,
                 {node, Property::rotation}, clip);
        add_keys(std::span(keys->mScalingKeys, keys->mNumScalingKeys), rate,
                 {node, Property::scale}, clip);
      }
    }
    if (!clip.channels.empty())
      clips.push_back(std::move(clip));
  }
  return clips;
}

} // namespace gloam::importing
