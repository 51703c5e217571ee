#pragma once

#include "gloam_file/gloam_file.hpp"

namespace gloam {

/// What a file's indices are in a character that may have been edited since the bake.
struct FileIndices {
  std::vector<std::optional<std::size_t>> targets{}; ///< Nothing, for one that is gone.
  std::vector<std::optional<std::size_t>> nodes{};   ///< For each record of the section "nodes".
  /// If not, Corrections::joints and the networks that read them are dropped after the sections.
  bool has_all_joints = true;
};

/// A named section that holds part of an Occlusion. sections.cpp lists them all.
struct Section {
  const char* name;
  /// The lowest version of the file whose evaluators get the occlusion right with it. That is 1 if
  /// they may skip it.
  std::uint32_t version;
  bool (*is_present)(const Occlusion&);
  void (*write)(const Character&, const Occlusion&, RecordWriter&);
  /// Runs after the header's tables are read. corrections_fit() tests the result.
  void (*read)(const Character&, const FileIndices&, RecordReader&, Occlusion&);
};

[[nodiscard]] std::span<const Section> bake_sections();

/// Those of them that a bake has.
[[nodiscard]] std::vector<Section> sections_of(const Occlusion& occlusion);

void write_parts(const Character& character, const Occlusion& occlusion, RecordWriter& record);
void read_parts(const Character& character, const FileIndices& indices, RecordReader& record,
                Occlusion& occlusion);

void write_texture_section(const Character& character, const Occlusion& occlusion,
                           RecordWriter& record);
/// The maps have no images yet, and maps_fit() is still to be tested.
void read_texture_section(const Character& character, const FileIndices& indices,
                          RecordReader& record, Occlusion& occlusion);

// The sections that describe the character, and change no value.
void write_nodes(const Character& character, const Corrections& corrections, RecordWriter& records);
void write_expression_rules(const Character& character, RecordWriter& records);
void write_fixed_shadows(const Character& character, const Occlusion& occlusion,
                         RecordWriter& record);
void write_rest_vertices(const Character& character, RecordWriter& record);
void write_gltf_places(const Character& character, const Corrections& corrections,
                       const GainedTargets& gained, RecordWriter& record);

/// The character's node for each record of the section "nodes", and for each joint.
struct FoundNodes {
  std::vector<std::optional<std::size_t>> nodes{};
  std::vector<std::optional<std::size_t>> joints{};
};

[[nodiscard]] FoundNodes find_nodes(const Character& character, std::size_t joint_count,
                                    RecordReader records);

} // namespace gloam
