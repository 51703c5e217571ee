// The `corrections` of versions 1 and 2 of the extension, which gloam no longer writes.
#include "gltf/accessor.hpp"
#include "gltf/embedded.hpp"
#include "gltf/record.hpp"

#include <internal/blend.hpp>
#include <internal/names.hpp>
#include <internal/skeleton.hpp>
#include <internal/surface_visibility.hpp>

#include <gloam/evaluate_kernels.h>

#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace gloam::gltf {
namespace {

/// An accessor that holds many arrays, each found by its slice: [first, count, scale].
class PoolReader {
public:
  PoolReader(Reader& reader, const Field& reference)
      : reader_(&reader),
        numbers_(reference ? Accessor(reader, reference).read<float>() : std::vector<float>()) {}

  [[nodiscard]] std::vector<float> scaled(const Field& slice) const {
    slice.require_size(3);
    const double scale = slice.at(2).number();
    std::vector<float> values;
    for (const float number : find(slice)) {
      if (std::abs(scale * number) > max_value)
        slice.fail("has a scale that is far too large");
      values.push_back(static_cast<float>(scale * number));
    }
    return values;
  }

  [[nodiscard]] std::vector<std::uint32_t> indices(const Field& slice, std::size_t end) const {
    slice.require_size(2);
    std::vector<std::uint32_t> values;
    for (const double number : find(slice)) {
      if (number < 0.0 || number >= static_cast<double>(end) || number != std::floor(number))
        slice.fail("holds an index that is out of range");
      values.push_back(static_cast<std::uint32_t>(number));
    }
    return values;
  }

  /// Joins each run of negative bytes, which count 128 each, to the byte that follows it.
  [[nodiscard]] std::vector<std::uint32_t> gaps(const Field& slice) const {
    slice.require_size(2);
    std::vector<std::uint32_t> values;
    double gap = 0.0;
    for (const double number : find(slice)) {
      gap += number < 0.0 ? -128.0 * number : number;
      if (!(gap < 1e9) || number != std::floor(number))
        slice.fail("holds a gap that is out of range");
      if (number >= 0.0)
        values.push_back(static_cast<std::uint32_t>(std::exchange(gap, 0.0)));
    }
    return values;
  }

private:
  static constexpr double max_value = 1e6; ///< Keeps the evaluation from overflowing.

  [[nodiscard]] std::span<const float> find(const Field& slice) const {
    const std::uint64_t first = slice.at(0).integer();
    const std::uint64_t count = slice.at(1).integer();
    if (first > numbers_.size() || count > numbers_.size() - first)
      slice.fail("reaches past the end of its accessor");
    reader_->charge(slice, count, sizeof(std::size_t));
    return std::span(numbers_).subspan(first, count);
  }

  Reader* reader_;
  std::vector<float> numbers_;
};

struct PoolReaders {
  PoolReader indices;
  PoolReader shorts;
  PoolReader bytes;
  std::size_t vertex_count;
};

/// The character's index of each of the record's targets. Nothing, if one is gone.
std::optional<std::vector<std::size_t>>
read_target_names(Reader& reader, const Character& character, const Field& record) {
  std::vector<std::size_t> targets;
  for (const Field& name : record["targets"].items()) {
    const std::optional<std::size_t> target = target_named(character, name.text());
    if (!target) {
      reader.warn(name, "names a target that was renamed or removed since the bake, so the "
                        "corrections for mixes and joints are left out; bake again");
      return std::nullopt;
    }
    targets.push_back(*target);
  }
  return targets;
}

std::vector<std::size_t> read_input_targets(const Field& slice, const PoolReaders& pools,
                                            std::span<const std::size_t> targets) {
  std::vector<std::size_t> inputs;
  for (const std::uint32_t target : pools.indices.indices(slice, targets.size()))
    inputs.push_back(targets[target]);
  return inputs;
}

void read_twelve(const Field& field, float* numbers) {
  field.require_size(GLOAM_JOINT_INPUTS);
  for (std::size_t entry = 0; entry < GLOAM_JOINT_INPUTS; ++entry)
    numbers[entry] = field.at(entry).single();
}

/// None, if one of them is no longer the node that it was.
std::vector<JointInput> read_joints(Reader& reader, const Character& character,
                                    const Field& record) {
  const std::vector<std::optional<std::size_t>> parents = parents_of(character);
  std::vector<JointInput> joints;
  for (const Field& field : record["joints"].items()) {
    const std::size_t node = field["node"].integer();
    if (node >= character.nodes.size() || character.nodes[node].name != field["name"].text()) {
      reader.warn(field, "names a joint that was renamed or removed since the bake, so the "
                         "corrections for joints are left out; bake again");
      return {};
    }
    JointInput& joint = joints.emplace_back(JointInput{node, parents[node]});
    read_twelve(field["inverseRest"], glm::value_ptr(joint.inverse_rest));
    read_twelve(field["low"], joint.low.data());
    read_twelve(field["high"], joint.high.data());
  }
  return joints;
}

std::vector<CorrectionNetwork> read_networks(const Field& record, const PoolReaders& pools,
                                             std::span<const std::size_t> targets,
                                             bool has_joints) {
  std::vector<CorrectionNetwork> networks;
  for (const Field& field : record["networks"].items()) {
    CorrectionNetwork network{
        .vertices = pools.indices.indices(field["vertices"], pools.vertex_count),
        .targets = read_input_targets(field["targets"], pools, targets),
        .joint_inputs = pools.indices.indices(field["jointInputs"],
                                              GLOAM_JOINT_INPUTS * record["joints"].size()),
        .output = pools.bytes.scaled(field["output"])};
    for (const Field& layer : field["layers"].items())
      network.layers.push_back(pools.shorts.scaled(layer));
    if (has_joints || network.joint_inputs.empty())
      networks.push_back(std::move(network));
  }
  return networks;
}

std::vector<MixPatch> read_mixes(const Field& record, const PoolReaders& pools,
                                 std::span<const std::size_t> targets) {
  std::vector<MixPatch> mixes;
  for (const Field& field : record["mixes"].items()) {
    mixes.push_back({.vertices = pools.indices.indices(field["vertices"], pools.vertex_count),
                     .targets = read_input_targets(field["targets"], pools, targets),
                     .onsets = pools.shorts.scaled(field["onsets"]),
                     .hidden = pools.shorts.scaled(field["hidden"]),
                     .levels = pools.shorts.scaled(field["levels"]),
                     .gates = pools.shorts.scaled(field["gates"]),
                     .floor = field["floor"].single(),
                     .noise = field["noise"].single(0.0)});
  }
  return mixes;
}

/// A gap of 0 starts the next vertex.
std::vector<std::vector<ClipKey>> read_keys(const Field& clip, const PoolReaders& pools) {
  const std::vector<std::uint32_t> gaps = pools.bytes.gaps(clip["gaps"]);
  const std::vector<float> values = pools.bytes.scaled(clip["values"]);
  if (gaps.size() != values.size() || (!gaps.empty() && gaps[0] != 0))
    clip["gaps"].fail("must start with 0, and be as many as the values");
  std::vector<std::vector<ClipKey>> keys;
  for (std::size_t index = 0; index < gaps.size(); ++index)
    if (gaps[index] == 0)
      keys.push_back({{0, values[index]}});
    else
      keys.back().push_back({keys.back().back().time + gaps[index], values[index]});
  return keys;
}

std::vector<ClipCorrection> read_clip_corrections(Reader& reader, const Character& character,
                                                  const Field& record, const PoolReaders& pools) {
  std::vector<ClipCorrection> clips;
  for (const Field& field : record["clips"].items()) {
    const auto clip = std::ranges::find(character.clips, field["clip"].text(), &Clip::name);
    if (clip == character.clips.end()) {
      reader.warn(field["clip"], "names a clip that was renamed or removed; bake again");
      continue;
    }
    clips.push_back({static_cast<std::size_t>(clip - character.clips.begin()),
                     Accessor(reader, field["times"]).read<float>(),
                     pools.indices.indices(field["vertices"], pools.vertex_count),
                     read_keys(field, pools)});
  }
  return clips;
}

/// A record need not count the lower levels of detail, which come last.
bool counts_these_surfaces(const Json& recorded, const Character& character) {
  Json surfaces = Json::array();
  for (const Surface& surface : surfaces_of(character))
    surfaces.push_back({{"node", surface.node},
                        {"primitive", surface.primitive},
                        {"vertices", primitive_of(character, surface).positions.size()}});
  const std::vector<SurfaceVisibility> visibility = surface_visibility(character);
  while (surfaces.size() > recorded.size() && visibility[surfaces.size() - 1].first_level > 0)
    surfaces.erase(surfaces.size() - 1);
  return recorded == surfaces;
}

} // namespace

void read_json_corrections(Reader& reader, const Character& character, Occlusion& occlusion) {
  const Field record = record_of(reader.root())["corrections"];
  if (!record)
    return;
  if (!counts_these_surfaces(record["surfaces"].json(), character)) {
    reader.warn(record["surfaces"], "no longer match the scene, so mixes and clips are left out; "
                                    "bake again");
    return;
  }
  const PoolReaders pools{{reader, record["indices"]},
                          {reader, record["shorts"]},
                          {reader, record["bytes"]},
                          count_vertices(occlusion)};
  Corrections& corrections = occlusion.corrections;
  if (const auto targets = read_target_names(reader, character, record)) {
    corrections.mixes = read_mixes(record, pools, *targets);
    corrections.joints = read_joints(reader, character, record);
    corrections.networks = read_networks(record, pools, *targets, !corrections.joints.empty());
  }
  corrections.clips = read_clip_corrections(reader, character, record, pools);
  if (!corrections_fit(character, occlusion))
    record.fail("has arrays that do not fit each other; bake again");
}

} // namespace gloam::gltf
