// The sections about surfaces that may be hidden at run time.
#include "gloam_file/runs.hpp"
#include "gloam_file/sections.hpp"

#include <internal/removable.hpp>

namespace gloam {

void write_parts(const Character&, const Occlusion& occlusion, RecordWriter& record) {
  const Corrections& corrections = occlusion.corrections;
  record.table(corrections.parts.size(), [&](std::size_t index, RecordWriter& part) {
    part.name(corrections.parts[index].name);
    part.indices(corrections.parts[index].surfaces);
    part.integer(corrections.parts[index].hidden ? 1 : 0);
  });
  record.table(corrections.part_deltas.size(), [&](std::size_t index, RecordWriter& term) {
    const PartDeltas& own = corrections.part_deltas[index];
    DeltaRuns runs;
    for (std::size_t entry = 0; entry < own.vertices.size(); ++entry)
      runs.add(own.vertices[entry], own.deltas[entry]);
    term.indices(own.parts);
    runs.write(term);
  });
}

void read_parts(const Character&, const FileIndices&, RecordReader& record, Occlusion& occlusion) {
  Corrections& corrections = occlusion.corrections;
  for (RecordReader parts = record.table(5); !parts.at_end();)
    corrections.parts.push_back(
        {parts.name(), parts.indices(occlusion.surfaces.size()), parts.integer() != 0});
  for (RecordReader terms = record.table(7); !terms.at_end();) {
    PartDeltas term{terms.indices(corrections.parts.size())};
    const auto runs = terms.array<glm::uvec2>();
    term.deltas = terms.scaled<std::int16_t>();
    for (const glm::uvec2 run : runs) {
      RecordReader::require(run.y <= term.deltas.size() - term.vertices.size());
      for (std::uint32_t entry = 0; entry < run.y; ++entry)
        term.vertices.push_back(run.x + entry);
    }
    if (!term.deltas.empty())
      corrections.part_deltas.push_back(std::move(term));
  }
}

void write_fixed_shadows(const Character& character, const Occlusion& occlusion,
                         RecordWriter& record) {
  for (const bool is_fixed : fixed_shadows(character, occlusion))
    record.integer(is_fixed ? 1 : 0);
}

} // namespace gloam
