#pragma once

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <vector>

namespace gloam::gltf {

/// An array that is zero except at `indices`, which ascend.
template <class Element>
struct Sparse {
  std::vector<std::uint32_t> indices{};
  std::vector<Element> values{};
};

template <class Element>
void drop_zeros(Sparse<Element>& sparse) {
  std::size_t kept = 0;
  for (std::size_t index = 0; index < sparse.values.size(); ++index)
    if (sparse.values[index] != Element(0.0F)) {
      sparse.indices[kept] = sparse.indices[index];
      sparse.values[kept++] = sparse.values[index];
    }
  sparse.indices.resize(kept);
  sparse.values.resize(kept);
}

[[nodiscard]] inline std::vector<std::uint32_t> union_of(const std::vector<std::uint32_t>& first,
                                                         const std::vector<std::uint32_t>& second) {
  if (first == second)
    return first;
  std::vector<std::uint32_t> both;
  both.reserve(std::max(first.size(), second.size()));
  std::ranges::set_union(first, second, std::back_inserter(both));
  return both;
}

/// The values of `sparse` at `indices`, which include all of its own.
template <class Element>
[[nodiscard]] std::vector<Element> scatter_to(const std::vector<std::uint32_t>& indices,
                                              const Sparse<Element>& sparse) {
  if (indices.size() == sparse.indices.size())
    return sparse.values;
  std::vector<Element> values(indices.size(), Element(0.0F));
  for (std::size_t from = 0, to = 0; from < sparse.indices.size(); ++to)
    if (indices[to] == sparse.indices[from])
      values[to] = sparse.values[from++];
  return values;
}

} // namespace gloam::gltf
