#pragma once

#include "random.hpp"

#include <gloam/settings.hpp>

#include <span>

namespace gloam {

/// Draws which removable parts are hidden: none, an outfit, or any of them.
class PartSampler {
public:
  PartSampler(const Character& character, const BakeSettings& settings);

  /// Sets the weight of each hidden part to 1.
  void draw(Random& random, std::span<float> weights) const;

private:
  void draw_outfit(Random& random, std::span<float> weights) const;

  /// For each part, those that take up the same space, as two shields on one arm do.
  std::vector<std::vector<std::size_t>> alternatives_;
};

} // namespace gloam
