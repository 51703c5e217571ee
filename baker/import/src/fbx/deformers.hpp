#pragma once

#include "fbx/geometry.hpp"
#include "fbx/models.hpp"

namespace gloam::importing::fbx {

/// One blend shape's weight. It passes through its in-between shapes, if any, to its last.
struct BlendChannel {
  const Record* record = nullptr; ///< The object whose `property` is the weight, as a percentage.
  std::string_view property{};
  double rest = 0.0;
  std::vector<double> full_weights{}; ///< For each shape, the percentage at which its weight is 1.

  /// Appends the weight of each of its shapes.
  void add_weights(const AnimationStack& stack, double seconds, std::vector<float>& weights) const;
};

/// Gives `mesh` the shapes of each channel in turn, and returns the channels.
[[nodiscard]] std::vector<BlendChannel> add_blend_shapes(const Objects& objects,
                                                         const Geometry& geometry, SourceMesh& mesh,
                                                         Context& context);

/// Gives the mesh of `model` its skin, if it has one.
void add_skin(const Objects& objects, const Geometry& geometry, std::span<const Model> models,
              const Model& model, SourceMesh& mesh, Context& context);

} // namespace gloam::importing::fbx
