// Writes the section "light", as docs/gloam-file.md specifies it.
#include "light/light_fit.hpp"

#include "scene/selection.hpp"

#include <internal/blend.hpp>
#include <internal/skeleton.hpp>

#include <cmath>
#include <cstring>
#include <map>

namespace gloam {
namespace {

/// The step of the terms, where their tolerance is 1. A bake with patches spends bytes on those,
/// and has a larger error to hide a coarser step in.
constexpr float fine_term_step = 0.008F;
constexpr float coarse_term_step = 0.02F;
/// Four bands and the mean over the poses both blur a shadow, and the eye sees the light that then
/// leaks into it more than what is lost round it. So the openness is stored this much stronger.
constexpr float openness_contrast = 1.15F;
/// The largest number in a patch's matrix. Finer steps would only store noise.
constexpr float patch_steps = 7.0F;

template <typename Item>
void append_items(const std::vector<Item>& items, std::vector<std::uint32_t>& words) {
  const std::size_t start = words.size();
  words.resize(start + (items.size() * sizeof(Item) + 3) / 4);
  if (!items.empty())
    std::memcpy(&words[start], items.data(), items.size() * sizeof(Item));
}

/// Makes a frame of each node that may move and turns a vertex.
class FrameTable {
public:
  FrameTable(const Character& character, Occlusion& occlusion)
      : character_(character), joints_(occlusion.corrections.joints),
        base_(base_pose(character, *occlusion.settings)), parents_(parents_of(character)),
        may_move_(character.nodes.size()) {
    for (const Skin& skin : character.skins)
      for (const std::size_t node : skin.joints)
        may_move_[node] = true;
    for (const Clip& clip : character.clips)
      for (const Channel& channel : clip.channels)
        if (channel.property == Property::rotation)
          may_move_[channel.node] = true;
    for (const JointInput& joint : joints_)
      may_move_[joint.node] = true;
  }

  [[nodiscard]] const std::vector<gloam_light_frame>& frames() const { return frames_; }

  std::uint32_t frame_of(std::size_t node) {
    std::vector<std::size_t> unplaced;
    std::optional<std::size_t> above = node;
    for (; above && !places_.contains(*above); above = parents_[*above])
      unplaced.push_back(*above);
    Place place = above ? places_[*above] : Place();
    for (; !unplaced.empty(); unplaced.pop_back())
      places_[unplaced.back()] = place = place_under(place, unplaced.back());
    return place.frame;
  }

private:
  struct Place {
    std::uint32_t frame = 0;
    glm::mat3 rotation{1.0F}; ///< To the world, in the baked pose.
  };

  Place place_under(const Place& parent, std::size_t node) {
    const glm::mat4x3 local(local_transform(base_, node, parents_[node]));
    glm::mat3 rotation;
    const bool is_regular = gloam_orthonormalise(&local[0].x, &rotation[0].x) != 0;
    rotation = parent.rotation *
               (is_regular ? rotation : glm::mat3(glm::mat3_cast(character_.nodes[node].rotation)));
    auto joint = std::ranges::find(joints_, node, &JointInput::node);
    if (!may_move_[node] || (joint == joints_.end() && !is_regular) || frames_.size() == UINT16_MAX)
      return {parent.frame, rotation};
    if (joint == joints_.end())
      joint = joints_.insert(joint,
                             {node, parents_[node], glm::mat4x3(glm::inverse(glm::dmat4(local)))});
    gloam_light_frame frame{
        static_cast<std::uint32_t>(joint - joints_.begin()), parent.frame, {}, {}};
    const auto rounded = [](float entry) {
      return static_cast<std::int16_t>(std::lround(32767 * std::clamp(entry, -1.0F, 1.0F)));
    };
    for (int entry = 0; entry < 9; ++entry) {
      frame.before[entry] = rounded(parent.rotation[entry / 3][entry % 3]);
      frame.after[entry] = rounded(rotation[entry % 3][entry / 3]);
    }
    frames_.push_back(frame);
    return {static_cast<std::uint32_t>(frames_.size()), rotation};
  }

  const Character& character_;
  std::vector<JointInput>& joints_;
  Pose base_;
  Parents parents_;
  std::vector<bool> may_move_;
  std::map<std::size_t, Place> places_;
  std::vector<gloam_light_frame> frames_;
};

/// Returns the count of entries.
std::uint32_t append_weight_table(std::span<const FittedVertex> vertices,
                                  IndexWeights FittedVertex::* member,
                                  std::vector<std::uint32_t>& words) {
  using BlockWeights = std::array<std::uint8_t, GLOAM_BLOCK>;
  std::vector<std::uint16_t> counts;
  std::vector<std::uint16_t> indices;
  std::vector<BlockWeights> weights;
  for (std::size_t first = 0; first < vertices.size(); first += GLOAM_BLOCK) {
    std::map<std::uint32_t, BlockWeights> entries;
    for (std::size_t lane = 0; lane < GLOAM_BLOCK && first + lane < vertices.size(); ++lane)
      for (const auto [index, weight] : vertices[first + lane].*member)
        if (weight > 0)
          entries[index][lane] += weight;
    counts.push_back(static_cast<std::uint16_t>(entries.size()));
    for (const auto& [index, own] : entries) {
      indices.push_back(static_cast<std::uint16_t>(index));
      weights.push_back(own);
    }
  }
  append_items(counts, words);
  append_items(indices, words);
  append_items(weights, words);
  return static_cast<std::uint32_t>(indices.size());
}

gloam_light_patch stored_patch(const FittedPatch& patch, std::uint32_t frame) {
  float largest = 1e-20F;
  for (const auto& row : patch.matrix)
    for (const float entry : row)
      largest = std::max(largest, std::abs(entry));
  const float step = largest / patch_steps;
  gloam_light_patch stored{
      frame, 1.0F / std::max(patch.total, 1.0F), patch.mean, openness_contrast * step, {}, {}};
  for (std::size_t input = 0; input < GLOAM_PATCH_INPUTS; ++input) {
    stored.inputs[input] = static_cast<std::uint16_t>(patch.inputs[input]);
    for (std::size_t term = 0; term < GLOAM_TERMS; ++term)
      stored.matrix[input][term] =
          static_cast<std::int8_t>(std::lround(patch.matrix[input][term] / step));
  }
  return stored;
}

/// Steps are coarse where an error shows little, and come from a short list. Both help gzip.
std::array<std::int8_t, GLOAM_PLANES> stored_terms(const FittedVertex& vertex, float term_step) {
  std::array<std::int8_t, GLOAM_PLANES> stored{};
  LightTerms terms = vertex.terms;
  if (vertex.tolerance == 0.0F || gloam_normalise(&terms[GLOAM_NORMAL_PLANE]) == 0)
    return stored;
  float wanted = term_step * vertex.tolerance;
  for (std::size_t plane = 1; plane < GLOAM_NORMAL_PLANE; ++plane) {
    terms[plane] *= plane < GLOAM_BOUNCE_PLANE      ? openness_contrast
                    : plane < GLOAM_DIRECTION_PLANE ? 1.0F / gloam_bounce_step
                                                    : 1.0F;
    wanted = std::max(wanted, std::abs(terms[plane]) / 100);
  }
  constexpr std::array<std::int8_t, 7> steps{5, 8, 13, 22, 38, 64, 110};
  stored[GLOAM_STEP_PLANE] = *std::ranges::lower_bound(
      steps.begin(), steps.end() - 1, 0.77F * wanted / gloam_step_unit, std::less());
  for (std::size_t plane = 1; plane < GLOAM_PLANES; ++plane) {
    const float step = plane < GLOAM_NORMAL_PLANE ? gloam_step_unit * stored[GLOAM_STEP_PLANE]
                                                  : 1.0F / float{GLOAM_NORMAL_LENGTH};
    stored[plane] =
        static_cast<std::int8_t>(std::lround(gloam_clamp(terms[plane] / step, -127, 127)));
  }
  return stored;
}

} // namespace

void store_light(const Character& character, const LightFit& fit, Occlusion& occlusion) {
  std::vector<FittedVertex> vertices = fit.vertices;
  vertices.resize(count_vertices(occlusion));
  FrameTable frames(character, occlusion);
  const std::size_t stride = (vertices.size() + GLOAM_BLOCK - 1) / GLOAM_BLOCK * GLOAM_BLOCK;
  const float step = static_cast<float>(occlusion.settings->compression) *
                     (fit.patches.empty() ? fine_term_step : coarse_term_step);
  std::vector<std::int8_t> planes(GLOAM_PLANES * stride);
  for (std::size_t vertex = 0; vertex < vertices.size(); ++vertex) {
    for (IndexWeight& node : vertices[vertex].nodes)
      node.index = node.weight > 0 ? frames.frame_of(node.index) : 0;
    for (std::size_t plane = 0; const std::int8_t number : stored_terms(vertices[vertex], step))
      planes[plane++ * stride + vertex] = number;
  }
  std::vector<gloam_light_patch> patches;
  patches.reserve(fit.patches.size());
  for (const FittedPatch& patch : fit.patches)
    patches.push_back(stored_patch(patch, frames.frame_of(patch.node)));

  std::vector<std::uint32_t> words{static_cast<std::uint32_t>(vertices.size()),
                                   static_cast<std::uint32_t>(frames.frames().size()),
                                   static_cast<std::uint32_t>(patches.size()), 0, 0};
  append_items(frames.frames(), words);
  append_items(patches, words);
  words[3] = append_weight_table(vertices, &FittedVertex::nodes, words);
  words[4] = append_weight_table(vertices, &FittedVertex::patches, words);
  append_items(planes, words);
  occlusion.light = std::move(words);
}

} // namespace gloam
