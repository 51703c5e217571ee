#pragma once

#include "regression/comparison.hpp"

#include <gloam/document.hpp>

namespace gloam::cli {

/// Writes the model of `after` in the pose of the first cause, with colours that show the causes.
void write_causes_model(const Snapshot& before, const Snapshot& after, const Comparison& comparison,
                        const Document& model, const std::filesystem::path& path);

} // namespace gloam::cli
