#pragma once

#include "collada/file.hpp"
#include "source.hpp"

#include <functional>

namespace gloam::importing::collada {

/// Gives the numbers of a transform element such as <rotate>.
using TransformValues = std::function<std::vector<double>(Element)>;

/// The product of a <node>'s transform elements.
[[nodiscard]] glm::dmat4 local_matrix(Element node, const TransformValues& values_of = numbers_in);

/// A row-major matrix of 16 numbers, made affine.
[[nodiscard]] glm::dmat4 matrix_from_rows(std::span<const double> rows);

/// Adds the visual scene's nodes, depth first, to a source that has only its root, which gets the
/// unit and axes. Returns the element of each node.
[[nodiscard]] std::vector<Element> add_nodes(const File& file, Source& source, Context& context);

} // namespace gloam::importing::collada
