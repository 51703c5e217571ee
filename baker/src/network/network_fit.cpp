#include "network/network_fit.hpp"

#include "network/compression.hpp"
#include "network/triangle_patches.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace gloam {
namespace {

// Below these, a vertex's error is noise, or is its mesh's and not its pose's.
constexpr float min_corrected_error = 0.012F;
constexpr float min_corrected_influence = 0.015F;

/// Half or twice as many give the same error, and smaller patches cost more to evaluate.
constexpr std::size_t patch_vertices = 200;
constexpr float min_input_share = 0.05F;     ///< Of the strongest input's influence.
constexpr float min_part_influence = 0.003F; ///< The mean over a patch.
constexpr float unlearned_share = 0.2F;      ///< Of the squared error, about what a network leaves.
constexpr std::size_t max_example_samples = 48;

/// A plain bake is right at rest and at each single target. A network that corrects one takes over
/// within 1 / this of the weight of its strongest target, which keeps those poses without a jump.
constexpr float steepest_onset = 16.0F;

// Joints have more poses, so fewer epochs make as many steps.
constexpr std::size_t mix_epochs = 48;
constexpr std::size_t joint_epochs = 20;

/// The vertices that something influences, and that are wrong or next to wrong ones.
std::vector<bool> vertices_to_correct(const SurfaceMesh& mesh, std::span<const LocalError> errors,
                                      const VertexTable& influence, std::size_t first_source) {
  std::vector<bool> wanted(mesh.vertex_count());
  for (std::uint32_t vertex = 0; vertex < wanted.size(); ++vertex) {
    const auto is_wrong = [&](std::uint32_t one) {
      return errors[one].error > min_corrected_error;
    };
    const auto sources = influence[vertex].subspan(first_source);
    wanted[vertex] =
        std::ranges::any_of(sources, [](float one) { return one > min_corrected_influence; }) &&
        (is_wrong(vertex) || std::ranges::any_of(mesh.neighbours[vertex], is_wrong));
  }
  return wanted;
}

/// Builds one patch's training problem, and turns its trained weights into a network.
class PatchFit {
public:
  PatchFit(const SurfaceMesh& mesh, const SampleSet& samples, const TrianglePatch& patch,
           const InputList& list)
      : mesh_(mesh), samples_(samples), patch_(patch), list_(list),
        corners_(patch.triangles.back() + 1 - patch.triangles.front()) {
    for (const std::uint32_t triangle : patch.triangles)
      for (int corner = 0; corner < 3; ++corner)
        corners_[triangle - patch.triangles.front()][corner] =
            place_of(mesh.triangles[triangle][corner]);
  }

  /// Takes as inputs the targets and joints with a fair share of the influence on the patch. Each
  /// is scaled by the root of that share, so that the weight decay prefers the strong ones.
  void choose_inputs(const VertexTable& influence, std::span<const LocalError> errors,
                     const std::vector<bool>& varies) {
    std::vector<float> sums(influence.columns());
    for (const std::uint32_t vertex : patch_.vertices)
      for (std::size_t column = 0; column < sums.size(); ++column)
        sums[column] += influence[vertex][column] * std::sqrt(errors[vertex].count);
    // A joint moves all of a blocker, and so outweighs any target. Each kind has its own measure.
    float overall = 0.0F;
    float of_targets = 0.0F;
    for (std::size_t column = 0; column < sums.size(); ++column) {
      const float sum = list_.is_part(column) ? 0.0F : sums[column];
      overall = std::max(overall, sum);
      of_targets = std::max(of_targets, column < list_.targets() ? sum : 0.2F * sum);
    }
    float visible = 0.0F;
    for (const std::uint32_t vertex : patch_.vertices)
      visible += std::sqrt(errors[vertex].count);
    places_.assign(varies.size(), no_index);
    for (std::uint32_t input = 0; input < varies.size(); ++input) {
      const std::size_t column = list_.source_of(input);
      const float strongest = column < list_.targets() ? of_targets : overall;
      // A part switches what other inputs do, so it needs its full scale however small its share.
      const bool is_part = list_.is_part(column);
      if (varies[input] && list_.is_telling(input, std::sqrt(sums[column] / strongest)) &&
          sums[column] > (is_part ? min_part_influence * visible : min_input_share * strongest)) {
        places_[input] = static_cast<std::uint32_t>(inputs_.size());
        inputs_.push_back({input, is_part ? 1.0F : std::sqrt(sums[column] / strongest)});
      }
    }
  }

  /// `members` are the pose and the index of each of the patch's samples, by pose.
  [[nodiscard]] MlpProblem problem(std::span<const glm::uvec2> members) const {
    MlpProblem problem{.inputs = inputs_.size(),
                       .epochs = list_.joints().empty() ? mix_epochs : joint_epochs};
    double mean_weight = 0.0;
    for (const glm::uvec2 member : members)
      mean_weight += samples_.weight(sample_at(member)) / members.size();
    double noise = 0.0;
    double error = 0.0;
    for (const glm::uvec2 member : members) {
      const SurfaceSample& sample = sample_at(member);
      noise += samples_.weight(sample) / mean_weight * sample.variance() / members.size();
      error +=
          samples_.weight(sample) / mean_weight * sample.error() * sample.error() / members.size();
    }
    problem.noise = static_cast<float>(noise);
    problem.variance = static_cast<float>(noise + unlearned_share * error);
    const auto scale = static_cast<float>(1.0 / mean_weight);
    for (auto first = members.begin(); first != members.end();) {
      const auto last =
          std::find_if(first, members.end(), [&](auto one) { return one.x != first->x; });
      add_examples({first, last}, scale, problem.examples);
      first = last;
    }
    for (std::size_t place = 0; place < patch_.vertices.size(); ++place) {
      const std::uint32_t vertex = patch_.vertices[place];
      problem.vertex_weights.push_back(scale * samples_.weight_near(vertex));
      for (const std::uint32_t neighbour : mesh_.neighbours[vertex])
        if (neighbour > vertex && std::ranges::binary_search(patch_.vertices, neighbour))
          problem.edges.emplace_back(place, place_of(neighbour));
    }
    return problem;
  }

  /// `shares` scale the output of each of the patch's vertices.
  [[nodiscard]] CorrectionNetwork network(const MlpProblem& problem, MlpWeights weights,
                                          std::span<const float> shares, float compression) const;

private:
  [[nodiscard]] const SurfaceSample& sample_at(glm::uvec2 member) const {
    return samples_.poses()[member.x].samples[member.y];
  }

  [[nodiscard]] std::uint16_t place_of(std::uint32_t vertex) const {
    return std::ranges::lower_bound(patch_.vertices, vertex) - patch_.vertices.begin();
  }

  /// A pose with many samples is dealt into several examples, so that it cannot swamp a batch.
  void add_examples(std::span<const glm::uvec2> members, float weight_scale,
                    std::vector<MlpExample>& examples) const {
    MlpExample example;
    for (const PoseInput& input : samples_.poses()[members.front().x].pose.inputs) {
      const std::uint32_t place = places_[input.index];
      if (place == no_index || list_.clamped(input) == 0.0F)
        continue;
      example.inputs.push_back({place, list_.clamped(input) * inputs_[place].value});
      if (list_.stays_in_reference(input.index))
        example.reference.push_back(example.inputs.back());
    }
    if (example.inputs.size() == example.reference.size())
      return;
    const std::size_t parts = 1 + members.size() / max_example_samples;
    examples.resize(examples.size() + parts, example);
    for (MlpExample& part : std::span(examples).last(parts))
      part.samples.reserve(members.size() / parts + 1);
    for (std::size_t entry = 0; entry < members.size(); ++entry) {
      const SurfaceSample& sample = sample_at(members[entry]);
      examples[examples.size() - 1 - entry % parts].samples.push_back(
          {corners_[sample.triangle - patch_.triangles.front()], sample.barycentric(),
           sample.drawn(), sample.value(), weight_scale * samples_.weight(sample)});
    }
  }

  const SurfaceMesh& mesh_;
  const SampleSet& samples_;
  const TrianglePatch& patch_;
  const InputList& list_;
  std::vector<glm::u16vec3> corners_; ///< The places of each triangle's, from the patch's first.
  PoseInputs inputs_;                 ///< The index and the scale of each that was chosen.
  std::vector<std::uint32_t> places_; ///< For each input of a pose, its place in `inputs_`.
};

CorrectionNetwork PatchFit::network(const MlpProblem& problem, MlpWeights weights,
                                    std::span<const float> shares, float compression) const {
  CorrectionNetwork network;
  std::vector<InputScale> scales;
  for (const auto [input, root_of_share] : inputs_) {
    const float scale = list_.add_to(network, input);
    scales.push_back({root_of_share * scale, scale});
    if (samples_.fit() != Fit::visible)
      network.onsets.push_back(steepest_onset * root_of_share);
  }
  CompressedMlp compressed = compress_mlp(problem, std::move(weights), scales, shares, compression);
  network.layers = std::move(compressed.layers);
  const std::size_t count = patch_.vertices.size();
  std::map<std::uint32_t, std::size_t> places; // In the patch, of each vertex that is corrected.
  for (std::size_t entry = 0; entry < compressed.output.size(); ++entry)
    if (compressed.output[entry] != 0.0F)
      for (const std::uint32_t vertex : mesh_.weld.vertices(patch_.vertices[entry % count]))
        places[vertex] = entry % count;
  for (const auto& [vertex, place] : places)
    network.vertices.push_back(vertex);
  for (std::size_t first = 0; first < compressed.output.size(); first += count)
    for (const auto& [vertex, place] : places)
      network.output.push_back(compressed.output[first + place]);
  return network;
}

/// For each patch, the pose and the index of each of its samples.
std::vector<std::vector<glm::uvec2>> samples_by_patch(const SurfaceMesh& mesh,
                                                      const SampleSet& samples,
                                                      std::span<const TrianglePatch> patches) {
  std::vector<std::uint32_t> patch_of(mesh.triangles.size(), no_index);
  for (std::uint32_t patch = 0; patch < patches.size(); ++patch)
    for (const std::uint32_t triangle : patches[patch].triangles)
      patch_of[triangle] = patch;
  std::vector<std::vector<glm::uvec2>> members(patches.size());
  for (std::size_t pose = 0; pose < samples.poses().size(); ++pose) {
    const std::vector<SurfaceSample>& own = samples.poses()[pose].samples;
    for (std::size_t index = 0; index < own.size(); ++index)
      if (const std::uint32_t patch = patch_of[own[index].triangle]; patch != no_index)
        members[patch].emplace_back(pose, index);
  }
  return members;
}

/// Where patches meet, each corrects the vertex by its share of the sample weight round it. The
/// shares add up to 1, so no seam shows.
std::vector<std::vector<float>> vertex_shares(const SurfaceMesh& mesh, const SampleSet& samples,
                                              std::span<const TrianglePatch> patches) {
  std::vector<float> triangle_weights(mesh.triangles.size());
  for (const SampledPose& pose : samples.poses())
    for (const SurfaceSample& sample : pose.samples)
      triangle_weights[sample.triangle] += samples.weight(sample);
  std::vector<float> totals(mesh.vertex_count());
  std::vector<std::vector<float>> shares;
  for (const TrianglePatch& patch : patches) {
    std::vector<float>& own = shares.emplace_back();
    for (const std::uint32_t vertex : patch.vertices) {
      own.push_back(0.0F);
      for (const std::uint32_t triangle : mesh.triangles_at[vertex])
        if (std::ranges::binary_search(patch.triangles, triangle))
          own.back() += triangle_weights[triangle];
      totals[vertex] += own.back();
    }
  }
  for (std::size_t patch = 0; patch < patches.size(); ++patch)
    for (std::size_t place = 0; place < shares[patch].size(); ++place)
      if (float& share = shares[patch][place]; share > 0.0F)
        share /= totals[patches[patch].vertices[place]];
  return shares;
}

} // namespace

std::vector<CorrectionNetwork> fit_networks(const SurfaceMesh& mesh, const SampleSet& samples,
                                            const VertexTable& influence, const InputList& inputs,
                                            const BakeSettings& settings,
                                            const Progress& progress) {
  const std::vector<LocalError> errors = samples.local_errors();
  const std::vector<TrianglePatch> patches = find_triangle_patches(
      mesh,
      vertices_to_correct(mesh, errors, influence, inputs.joints().empty() ? 0 : inputs.targets()),
      influence, patch_vertices);
  std::vector<std::vector<glm::uvec2>> members;
  std::vector<std::vector<float>> shares;
  tbb::parallel_invoke([&] { members = samples_by_patch(mesh, samples, patches); },
                       [&] { shares = vertex_shares(mesh, samples, patches); });
  std::vector<bool> varies(inputs.size());
  for (const SampledPose& pose : samples.poses())
    for (const PoseInput& input : pose.pose.inputs)
      varies[input.index] = true;

  std::vector<CorrectionNetwork> networks(patches.size());
  // The largest patches go first, so that no thread is left alone with one at the end.
  std::vector<std::size_t> order(patches.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, std::greater(),
                    [&](std::size_t index) { return members[index].size(); });
  std::atomic<std::size_t> started = 0;
  std::atomic<std::size_t> done = 0;
  tbb::parallel_for(std::size_t{0}, patches.size(), [&](std::size_t /*turn*/) {
    const std::size_t index = order[started++];
    PatchFit fit(mesh, samples, patches[index], inputs);
    fit.choose_inputs(influence, errors, varies);
    Random random(settings.seed, index);
    if (const MlpProblem problem = fit.problem(members[index]); !problem.examples.empty())
      networks[index] = fit.network(problem, train_mlp(problem, random), shares[index],
                                    static_cast<float>(settings.compression));
    progress(static_cast<double>(++done) / patches.size());
  });
  std::erase_if(networks,
                [](const CorrectionNetwork& network) { return network.vertices.empty(); });
  return networks;
}

} // namespace gloam
