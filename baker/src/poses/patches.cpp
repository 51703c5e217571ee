// Clusters vertices by recursively splitting their signals along the principal axis (Boley,
// "Principal Direction Divisive Partitioning", 1998). A vertex's signal is its value in every
// sample.
#include "poses/patches.hpp"

#include "hash.hpp"

#include <Eigen/Eigenvalues>

#include <algorithm>
#include <bit>
#include <numeric>
#include <unordered_map>

namespace gloam {
namespace {

using Duplicates = std::vector<std::uint32_t>;

/// Groups the wanted vertices whose signals are identical.
std::vector<Duplicates> find_duplicates(std::span<const Sample> samples,
                                        const std::vector<bool>& wanted) {
  std::vector<std::uint32_t> vertices;
  for (std::uint32_t vertex = 0; vertex < wanted.size(); ++vertex)
    if (wanted[vertex])
      vertices.push_back(vertex);
  std::vector<std::uint64_t> hashes(vertices.size());
  for (const Sample& sample : samples)
    for (std::size_t entry = 0; entry < vertices.size(); ++entry)
      hashes[entry] =
          scramble(hashes[entry] ^ std::bit_cast<std::uint32_t>(sample[vertices[entry]]));
  std::vector<Duplicates> duplicates;
  std::unordered_map<std::uint64_t, std::size_t> places;
  for (std::size_t entry = 0; entry < vertices.size(); ++entry) {
    const std::size_t place = places.try_emplace(hashes[entry], duplicates.size()).first->second;
    duplicates.resize(std::max(duplicates.size(), place + 1));
    duplicates[place].push_back(vertices[entry]);
  }
  return duplicates;
}

/// One unit column per signal: its differences from the first sample, at up to 256 samples.
Eigen::MatrixXf signal_descriptors(std::span<const Sample> samples,
                                   const std::vector<Duplicates>& duplicates) {
  const std::size_t length = std::min<std::size_t>(samples.size(), 256);
  Eigen::MatrixXf descriptors(length, duplicates.size());
  for (std::size_t row = 0; row < length; ++row) {
    const Sample& sample = samples[row * samples.size() / length];
    for (std::size_t column = 0; column < duplicates.size(); ++column)
      descriptors(row, column) = sample[duplicates[column][0]] - samples[0][duplicates[column][0]];
  }
  for (auto column : descriptors.colwise())
    column.normalize();
  return descriptors;
}

void sort_along_principal_axis(const Eigen::MatrixXf& descriptors, std::span<std::size_t> members) {
  Eigen::MatrixXf centred(descriptors.rows(), members.size());
  for (std::size_t entry = 0; entry < members.size(); ++entry)
    centred.col(entry) = descriptors.col(members[entry]);
  centred.colwise() -= centred.rowwise().mean().eval();
  Eigen::VectorXf axis = centred.col(0) + 0.5F * centred.col(centred.cols() / 2);
  for (int iteration = 0; iteration < 8; ++iteration)
    axis = (centred * (centred.transpose() * axis)).normalized();
  std::vector<std::pair<float, std::size_t>> order;
  order.reserve(members.size());
  for (std::size_t entry = 0; entry < members.size(); ++entry)
    order.emplace_back(axis.dot(centred.col(entry)), members[entry]);
  std::ranges::sort(order);
  std::ranges::transform(order, members.begin(), [](const auto& item) { return item.second; });
}

void divide(const Eigen::MatrixXf& descriptors, std::span<std::size_t> members, std::size_t parts,
            std::vector<std::vector<std::size_t>>& groups) {
  if (parts <= 1) {
    std::ranges::sort(groups.emplace_back(members.begin(), members.end()));
    return;
  }
  sort_along_principal_axis(descriptors, members);
  const std::size_t cut = members.size() * (parts / 2) / parts;
  divide(descriptors, members.first(cut), parts / 2, groups);
  divide(descriptors, members.subspan(cut), parts - parts / 2, groups);
}

} // namespace

std::vector<std::vector<std::size_t>> divide_by_principal_axes(const Eigen::MatrixXf& descriptors,
                                                               std::size_t count) {
  std::vector<std::size_t> members(descriptors.cols());
  std::iota(members.begin(), members.end(), 0);
  std::vector<std::vector<std::size_t>> groups;
  divide(descriptors, members, count, groups);
  return groups;
}

std::vector<Patch> find_patches(std::span<const Sample> samples, const std::vector<bool>& wanted,
                                std::size_t size) {
  const std::vector<Duplicates> duplicates = find_duplicates(samples, wanted);
  if (duplicates.empty())
    return {};
  std::vector<Patch> patches;
  for (const std::vector<std::size_t>& group : divide_by_principal_axes(
           signal_descriptors(samples, duplicates), (duplicates.size() + size - 1) / size)) {
    Patch& patch = patches.emplace_back();
    for (const std::size_t member : group) {
      patch.vertices.insert(patch.vertices.end(), duplicates[member].begin(),
                            duplicates[member].end());
      patch.rows.resize(patch.vertices.size(),
                        static_cast<std::uint32_t>(patch.representatives.size()));
      patch.representatives.push_back(duplicates[member][0]);
    }
  }
  return patches;
}

Eigen::MatrixXf signals_of(std::span<const Sample> samples,
                           std::span<const std::uint32_t> vertices) {
  Eigen::MatrixXf signals(vertices.size(), samples.size());
  for (std::size_t column = 0; column < samples.size(); ++column)
    for (std::size_t row = 0; row < vertices.size(); ++row)
      signals(row, column) = samples[column][vertices[row]];
  return signals;
}

std::vector<float> for_all_vertices(const Patch& patch, const Eigen::MatrixXf& matrix) {
  std::vector<float> numbers;
  for (Eigen::Index column = 0; column < matrix.cols(); ++column)
    for (const std::uint32_t row : patch.rows)
      numbers.push_back(matrix(row, column));
  return numbers;
}

PrincipalAxes principal_axes(const Eigen::MatrixXf& matrix) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXf> solver(matrix * matrix.transpose());
  return {solver.eigenvalues().reverse().cwiseMax(0.0F).cwiseSqrt(),
          solver.eigenvectors().rowwise().reverse()};
}

} // namespace gloam
