#pragma once

#include "regression/comparison.hpp"

#include <span>

namespace gloam::cli {

void print_comparisons(std::span<const Comparison> comparisons);

[[nodiscard]] std::string comparisons_json(std::span<const Comparison> comparisons);

/// JUnit XML: a suite for each comparison, a case for its structure and for each of its layers.
[[nodiscard]] std::string comparisons_junit(std::span<const Comparison> comparisons);

} // namespace gloam::cli
