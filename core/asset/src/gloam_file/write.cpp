// Writes a .gloam file, as docs/gloam-file.md specifies it.
#include <gloam/export.hpp>

#include "gloam_file/runs.hpp"
#include "gloam_file/sections.hpp"
#include "gloam_file/topology.hpp"

#include <internal/blend.hpp>

#include <gloam/error.hpp>

#include <glm/gtc/type_ptr.hpp>
#include <glm/matrix.hpp>

#include <functional>

namespace gloam {
namespace {

constexpr std::size_t flat_header_words = 24; ///< With the list of sections.

void export_expression(const FacialExpression& expression, RecordWriter& record) {
  std::vector<std::size_t> targets;
  std::vector<float> weights;
  for (const auto& [target, weight] : expression.binds) {
    targets.push_back(target);
    weights.push_back(weight);
  }
  record.name(expression.name);
  record.indices(targets);
  record.array(weights);
}

void export_deltas(std::span<const SurfaceOcclusion> surfaces, std::size_t target,
                   RecordWriter& record) {
  DeltaRuns runs;
  std::uint32_t first = 0;
  for (const SurfaceOcclusion& surface : surfaces) {
    const auto own = std::ranges::find(surface.targets, target, &OcclusionDeltas::target);
    for (std::size_t entry = 0; own != surface.targets.end() && entry < own->vertices.size();
         ++entry)
      runs.add(first + own->vertices[entry], own->deltas[entry].w);
    first += static_cast<std::uint32_t>(surface.rest.size());
  }
  runs.write(record);
}

void export_joint(const Character& character, const JointInput& joint, RecordWriter& record) {
  const glm::mat4x3 rest(glm::inverse(glm::dmat4(joint.inverse_rest)));
  record.name(character.nodes[joint.node].name);
  record.twelve(glm::value_ptr(rest));
  record.twelve(glm::value_ptr(joint.inverse_rest));
  record.twelve(joint.low.data());
  record.twelve(joint.high.data());
}

void export_clip(const Character& character, const ClipCorrection& clip, RecordWriter& record) {
  if (clip.times.size() > 1U << 24U)
    throw Error(ErrorKind::limit, "a .gloam file holds at most 16,777,216 times of a clip");
  std::vector<std::uint32_t> ends;
  std::vector<std::uint32_t> keys;
  std::vector<float> values;
  for (const std::vector<ClipKey>& own : clip.keys) {
    for (const ClipKey& key : own) {
      keys.push_back(key.time << 8U);
      values.push_back(key.value);
    }
    ends.push_back(static_cast<std::uint32_t>(keys.size()));
  }
  const Quantised<std::int8_t> rounded = quantise<std::int8_t>(values);
  for (std::size_t key = 0; key < keys.size(); ++key)
    keys[key] += rounded.numbers[key] + 128;
  record.name(character.clips[clip.clip].name);
  record.array(clip.times);
  record.array(clip.vertices);
  record.array(ends);
  record.array(keys);
  record.number(rounded.scale);
}

void export_patch(const MixPatch& patch, RecordWriter& record) {
  record.array(patch.vertices);
  record.indices(patch.targets);
  record.array(patch.onsets);
  for (const std::vector<float>* matrix : {&patch.hidden, &patch.levels, &patch.gates})
    record.scaled<std::int16_t>(*matrix);
  record.number(patch.floor);
  record.number(patch.noise);
}

void export_network(const Character& character, const CorrectionNetwork& network,
                    RecordWriter& record) {
  std::vector<std::size_t> weights = network.targets;
  for (const std::size_t part : network.parts)
    weights.push_back(character.targets.size() + part);
  record.array(network.vertices);
  record.indices(weights);
  record.array(network.joint_inputs);
  record.table(network.layers.size(), [&](std::size_t layer, RecordWriter& layers) {
    layers.scaled<std::int16_t>(network.layers[layer]);
  });
  record.scaled<std::int8_t>(network.output);
}

void export_rest(std::span<const SurfaceOcclusion> surfaces, RecordWriter& header) {
  // With a scale that is a power of two, an open sky is exactly 1.
  std::vector<std::int16_t> rest;
  for (const SurfaceOcclusion& surface : surfaces)
    for (const glm::vec4& vertex : surface.rest)
      rest.push_back(
          static_cast<std::int16_t>(std::lround(std::clamp(vertex.w, -1.0F, 1.99F) * 0x1p14F)));
  header.array(rest);
  header.number(0x1p-14);
}

/// `linear` has the rest values and deltas to write: the bake's, or none.
void export_tables(const Character& character, const Occlusion& occlusion,
                   std::span<const SurfaceOcclusion> linear, RecordWriter& header) {
  export_rest(linear, header);
  const std::vector<Surface> surfaces = surfaces_of(character);
  std::size_t first_vertex = 0;
  header.table(surfaces.size(), [&](std::size_t index, RecordWriter& record) {
    record.name(character.nodes[surfaces[index].node].name);
    record.name(character.meshes[surfaces[index].mesh].name);
    record.integer(surfaces[index].primitive);
    record.integer(first_vertex);
    record.integer(occlusion.surfaces[index].rest.size());
    const Topology topology = topology_of(primitive_of(character, surfaces[index]));
    record.integer(topology.checksum);
    record.array(topology.used);
    record.indices(character.meshes[surfaces[index].mesh].targets);
    first_vertex += occlusion.surfaces[index].rest.size();
  });
  const Pose defaults = make_pose(character);
  header.table(character.targets.size(), [&](std::size_t target, RecordWriter& record) {
    record.name(character.targets[target]);
    record.number(defaults.weights[target]);
    export_deltas(linear, target, record);
  });
  const Corrections& corrections = occlusion.corrections;
  header.table(corrections.joints.size(), [&](std::size_t index, RecordWriter& record) {
    export_joint(character, corrections.joints[index], record);
  });
  header.table(corrections.clips.size(), [&](std::size_t index, RecordWriter& record) {
    export_clip(character, corrections.clips[index], record);
  });
  header.table(corrections.mixes.size(), [&](std::size_t index, RecordWriter& record) {
    export_patch(corrections.mixes[index], record);
  });
  header.table(corrections.networks.size(), [&](std::size_t index, RecordWriter& record) {
    export_network(character, corrections.networks[index], record);
  });
  header.table(character.expressions.size(), [&](std::size_t index, RecordWriter& record) {
    export_expression(character.expressions[index], record);
  });
}

using NamedWriter = std::pair<const char*, std::function<void(RecordWriter&)>>;

/// `own` is the section in which an exported file and an embedded one differ.
std::string export_file(const Character& character, const Occlusion& occlusion,
                        std::span<const SurfaceOcclusion> linear, const NamedWriter& own) {
  std::vector<NamedWriter> sections{
      {"nodes", [&](RecordWriter& to) { write_nodes(character, occlusion.corrections, to); }},
      {"expression rules", [&](RecordWriter& to) { write_expression_rules(character, to); }},
      {"fixed shadows", [&](RecordWriter& to) { write_fixed_shadows(character, occlusion, to); }},
      own};
  std::uint32_t version = 1;
  for (const Section& section : sections_of(occlusion)) {
    sections.emplace_back(section.name, [&, write = section.write](RecordWriter& to) {
      write(character, occlusion, to);
    });
    version = std::max(version, section.version);
  }
  std::vector<std::uint32_t> file(flat_header_words);
  RecordWriter header(file);
  export_tables(character, occlusion, linear, header);
  header.integer(sections_magic);
  header.table(sections.size(), [&](std::size_t index, RecordWriter& list) {
    list.section(sections[index].first, sections[index].second);
  });
  std::ranges::copy(header.words(), file.begin() + 4);

  const std::string_view bytes(reinterpret_cast<const char*>(file.data()), 4 * file.size());
  std::ranges::copy(std::array{gloam_file_magic, version, static_cast<std::uint32_t>(bytes.size()),
                               checksum_of(bytes.substr(16))},
                    file.begin());
  return std::string(bytes);
}

} // namespace

std::vector<std::byte> export_bake(const Character& character, const Occlusion& occlusion) {
  check_bake(character, occlusion);
  const std::string file =
      export_file(character, occlusion, occlusion.surfaces,
                  {"vertices", [&](RecordWriter& to) { write_rest_vertices(character, to); }});
  const auto bytes = std::as_bytes(std::span(file));
  return {bytes.begin(), bytes.end()};
}

std::string write_embedded_file(const Character& character, const Occlusion& occlusion,
                                const GainedTargets& gained) {
  const auto write_places = [&](RecordWriter& to) {
    write_gltf_places(character, occlusion.corrections, gained, to);
  };
  return export_file(character, occlusion, {}, {"gltf", write_places});
}

} // namespace gloam
