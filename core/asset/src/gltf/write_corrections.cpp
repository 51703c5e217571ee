#include "gltf/append.hpp"
#include "gltf/corrections.hpp"
#include "gltf/record.hpp"
#include "quantise.hpp"

#include <internal/blend.hpp>

#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace gloam::gltf {
namespace {

/// Many arrays in one accessor. Each is found again by its slice: [first, count, scale].
template <class Number>
struct Pool {
  std::vector<Number> numbers{};

  Json add_rounded(const std::vector<float>& values) {
    const Quantised<Number> rounded = quantise<Number>(values);
    Json slice = add_exactly(rounded.numbers);
    slice.push_back(rounded.scale);
    return slice;
  }

  template <class Index>
  Json add_exactly(const std::vector<Index>& values) {
    Json slice = Json::array({numbers.size(), values.size()});
    numbers.insert(numbers.end(), values.begin(), values.end());
    return slice;
  }

  void append(Component component, Json& record, const char* key, File& file) const {
    if (!numbers.empty())
      record[key] = append_accessor(file, append_view(file, bytes_of(std::span(numbers))),
                                    component, 1, numbers.size());
  }
};

struct Pools {
  Pool<std::uint32_t> indices{};
  Pool<std::int16_t> shorts{};
  Pool<std::int8_t> bytes{};
};

/// glTF keeps 32-bit integers for the indices of triangles, so large ones are written as floats.
std::size_t append_index_pool(const std::vector<std::uint32_t>& indices, File& file) {
  const std::uint32_t largest = std::ranges::max(indices);
  if (largest >= 1U << 24U)
    throw Error(ErrorKind::limit, "mixes and clips can be stored for at most 16,777,216 vertices");
  if (largest < std::numeric_limits<std::uint16_t>::max())
    return append_integers(file, indices, 1);
  return append_floats(file, std::vector<float>(indices.begin(), indices.end()));
}

Json write_mix_patch(const MixPatch& patch, Pools& pools) {
  Json json;
  json["vertices"] = pools.indices.add_exactly(patch.vertices);
  json["targets"] = pools.indices.add_exactly(patch.targets);
  json["onsets"] = pools.shorts.add_rounded(patch.onsets);
  json["hidden"] = pools.shorts.add_rounded(patch.hidden);
  json["levels"] = pools.shorts.add_rounded(patch.levels);
  json["gates"] = pools.shorts.add_rounded(patch.gates);
  json["floor"] = patch.floor;
  json["noise"] = patch.noise;
  return json;
}

Json write_joint(const Character& character, const JointInput& joint) {
  const float* inverse_rest = glm::value_ptr(joint.inverse_rest);
  return {{"node", joint.node},
          {"name", character.nodes[joint.node].name},
          {"inverseRest", std::vector(inverse_rest, inverse_rest + joint.low.size())},
          {"low", joint.low},
          {"high", joint.high}};
}

Json write_network(const CorrectionNetwork& network, Pools& pools) {
  Json json;
  json["vertices"] = pools.indices.add_exactly(network.vertices);
  json["targets"] = pools.indices.add_exactly(network.targets);
  json["jointInputs"] = pools.indices.add_exactly(network.joint_inputs);
  for (const std::vector<float>& layer : network.layers)
    json["layers"].push_back(pools.shorts.add_rounded(layer));
  json["output"] = pools.bytes.add_rounded(network.output);
  return json;
}

/// A key's time is written as the gap since the last, in a byte. Negative bytes before it add
/// multiples of 128.
void append_gap(std::uint32_t gap, std::vector<std::int8_t>& gaps) {
  while (gap > 127) {
    const std::uint32_t leaps = std::min(gap / 128, 128U);
    gaps.push_back(static_cast<std::int8_t>(-static_cast<int>(leaps)));
    gap -= 128 * leaps;
  }
  gaps.push_back(static_cast<std::int8_t>(gap));
}

Json write_clip_correction(const Character& character, const ClipCorrection& clip, Pools& pools,
                           File& file) {
  std::vector<std::int8_t> gaps;
  std::vector<float> values;
  for (const std::vector<ClipKey>& keys : clip.keys) {
    std::uint32_t last = 0;
    for (const ClipKey& key : keys) {
      append_gap(key.time - std::exchange(last, key.time), gaps);
      values.push_back(key.value);
    }
  }
  Json json{{"clip", character.clips[clip.clip].name}, {"times", append_floats(file, clip.times)}};
  json["vertices"] = pools.indices.add_exactly(clip.vertices);
  json["gaps"] = pools.bytes.add_exactly(gaps);
  json["values"] = pools.bytes.add_rounded(values);
  return json;
}

} // namespace

Json counted_surfaces(const Character& character) {
  Json surfaces = Json::array();
  for (const Surface& surface : surfaces_of(character))
    surfaces.push_back({{"node", surface.node},
                        {"primitive", surface.primitive},
                        {"vertices", primitive_of(character, surface).positions.size()}});
  return surfaces;
}

void write_corrections(const Character& character, const Occlusion& occlusion, File& file) {
  const Corrections& corrections = occlusion.corrections;
  if (!has_corrections(occlusion))
    return;
  Pools pools;
  Json record{{"surfaces", counted_surfaces(character)}};
  for (const Mesh& mesh : character.meshes)
    for (const Primitive& primitive : mesh.primitives)
      if (!primitive.source_vertices.empty())
        record["usedVertices"] = true;
  if (!corrections.mixes.empty() || !corrections.networks.empty())
    record["targets"] = character.targets;
  for (const MixPatch& patch : corrections.mixes)
    record["mixes"].push_back(write_mix_patch(patch, pools));
  for (const ClipCorrection& clip : corrections.clips)
    record["clips"].push_back(write_clip_correction(character, clip, pools, file));
  for (const JointInput& joint : corrections.joints)
    record["joints"].push_back(write_joint(character, joint));
  for (const CorrectionNetwork& network : corrections.networks)
    record["networks"].push_back(write_network(network, pools));
  if (!pools.indices.numbers.empty())
    record["indices"] = append_index_pool(pools.indices.numbers, file);
  pools.shorts.append(Component::int16, record, "shorts", file);
  pools.bytes.append(Component::int8, record, "bytes", file);
  edit_root_record(file)["corrections"] = std::move(record);
}

} // namespace gloam::gltf
