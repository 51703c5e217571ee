#pragma once

#include "gltf/accessor.hpp"

// Each function adds to the end of one of a file's arrays, and returns the new index.
namespace gloam::gltf {

/// A buffer view's `target`.
enum class Usage { data = 0, vertices = 34962, indices = 34963 };

std::size_t append_item(Json& array, Json item);

std::size_t append_view(File& file, std::string bytes, Usage usage = Usage::data);

/// An accessor of `count` elements of `width` components, at the start of a view.
std::size_t append_accessor(File& file, std::size_t view, Component component, std::size_t width,
                            std::size_t count);

std::size_t append_floats(File& file, std::span<const float> values, std::size_t width,
                          Usage usage = Usage::data);

template <class Element>
std::size_t append_floats(File& file, const std::vector<Element>& elements,
                          Usage usage = Usage::data) {
  return append_floats(file, floats_of(elements), width_of<Element>, usage);
}

/// In 16 bits if all fit, or else in 32.
std::size_t append_integers(File& file, std::span<const std::uint32_t> values, std::size_t width,
                            Usage usage = Usage::data);

/// A vertex attribute of `count` elements that is zero except at `indices`, which ascend.
/// Sparse where that is smaller.
std::size_t append_deltas(File& file, std::span<const std::uint32_t> indices,
                          std::span<const float> values, std::size_t width, std::size_t count);

/// Gives an accessor the `min` and `max` that glTF requires of positions and times. If `values`
/// are fewer than it has elements, the others are zero.
void set_bounds(File& file, std::size_t accessor, std::span<const float> values);

/// Adds the keys of `channel` to the samplers of an animation.
std::size_t append_sampler(File& file, const Channel& channel, Json& animation);

} // namespace gloam::gltf
