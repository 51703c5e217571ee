#pragma once

#include "record_writer.hpp"

#include <gloam/character.hpp>
#include <gloam/corrections.hpp>

namespace gloam {

/// Appends the list of a .gloam file's optional sections to its header.
void export_sections(const Character& character, const Corrections& corrections,
                     RecordWriter& header);

} // namespace gloam
