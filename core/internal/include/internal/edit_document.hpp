#pragma once

#include <gloam/document.hpp>

#include <map>
#include <span>

namespace gloam {

struct NewTarget {
  std::string name{};
  /// For each mesh that gets the target, a morph for each of its primitives.
  std::map<std::size_t, std::vector<Morph>> morphs{};
};

/// Adds morph targets after each mesh's own, and drops any bake. If other meshes have the name, the
/// clips that drive it there drive it here too. Invalidates document.character().
void add_targets(std::span<const NewTarget> targets, Document& document);

/// Adds clips that move the document's nodes, and drops any bake. Invalidates document.character().
void add_clips(std::span<const Clip> clips, Document& document);

} // namespace gloam
