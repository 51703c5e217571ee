#pragma once

#include "fbx/models.hpp"
#include "source.hpp"

namespace gloam::importing::fbx {

/// A mesh's geometry, and where its points are in Source::points.
struct Geometry {
  const Record* record = nullptr;
  std::uint32_t first_point = 0;
  std::size_t point_count = 0;
};

/// One slider. It passes through its in-between shapes, if any, on the way to its last.
struct BlendChannel {
  const Record* record = nullptr;
  std::vector<double> full_weights{}; ///< For each shape, the percentage at which it is all there.

  /// Appends the weight of each of its shapes.
  void add_weights(const AnimationStack& stack, double seconds, std::vector<float>& weights) const;
};

/// Gives `mesh` the shapes of each channel in turn, and returns the channels.
[[nodiscard]] std::vector<BlendChannel> add_blend_shapes(const Objects& objects,
                                                         const Geometry& geometry, SourceMesh& mesh,
                                                         Context& context);

/// Gives the mesh of `model` its skin, if it has one.
void add_skin(const Objects& objects, const Geometry& geometry, std::span<const Model> models,
              const Model& model, Source& source, Context& context);

} // namespace gloam::importing::fbx
