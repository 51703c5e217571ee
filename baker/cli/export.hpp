#pragma once

#include <gloam/document.hpp>

namespace gloam::cli {

/// Writes a document's bake as a .gloam file, and returns its size in bytes.
std::size_t save_export(const Document& baked, const std::filesystem::path& path);

} // namespace gloam::cli
