// The layouts that put occlusion in a colour attribute.
#include "gltf/append.hpp"
#include "gltf/bake.hpp"
#include "gltf/record.hpp"

#include <internal/gltf_names.hpp>

#include <fmt/core.h>
#include <glm/common.hpp>

namespace gloam::gltf {
namespace {

std::string color_attribute(std::size_t set) {
  return fmt::format("COLOR_{}", set);
}

glm::vec4 occlude(glm::vec4 color, float occlusion, ColorChannel channel) {
  if (channel == ColorChannel::rgb)
    return color * glm::vec4(occlusion, occlusion, occlusion, 1.0F);
  color[static_cast<int>(channel) - static_cast<int>(ColorChannel::red)] = occlusion;
  return color;
}

/// glTF numbers its colour sets without gaps.
void fill_lower_sets(std::size_t set, std::size_t count, Json& attributes, File& file) {
  for (std::size_t lower = 0; lower < set; ++lower)
    if (!attributes.contains(color_attribute(lower)))
      attributes[color_attribute(lower)] =
          append_floats(file, std::vector(count, glm::vec4(1.0F)), Usage::vertices);
}

/// Writes one primitive's colours: the artist's, or white, with occlusion in them.
class ColorWriter {
public:
  ColorWriter(const std::vector<glm::vec4>& rest, const StoreOptions& options, Reader& reader,
              File& file)
      : rest_(&rest), name_(color_attribute(options.color_set)), channel_(options.channel),
        reader_(&reader), file_(&file) {}

  void write_base(Json& primitive) {
    artist_colors_ = read_artist_colors(primitive["attributes"], 1.0F);
    // Occlusion cannot be recovered from its product with black, so it is also stored alone.
    keeps_factor_ = channel_ == ColorChannel::rgb && !artist_colors_.empty();
    artist_colors_.resize(rest_->size(), glm::vec4(1.0F));
    std::vector<glm::vec4> colors;
    std::vector<float> factors;
    for (std::size_t vertex = 0; vertex < rest_->size(); ++vertex) {
      artist_colors_[vertex] = glm::clamp(artist_colors_[vertex], 0.0F, 1.0F);
      factors.push_back((*rest_)[vertex].w);
      colors.push_back(occlude(artist_colors_[vertex], factors.back(), channel_));
    }
    const std::size_t accessor = append_floats(*file_, colors, Usage::vertices);
    replace_base_attribute(name_, accessor, primitive, *file_);
    if (keeps_factor_)
      keep_factor(accessor, append_floats(*file_, factors));
  }

  /// The colour at weight 1 minus the colour at rest.
  void write_target(const OcclusionDeltas* deltas, Json& target) {
    const std::vector<glm::vec4> artist_deltas = read_artist_colors(target, 0.0F);
    Sparse<glm::vec4> sparse;
    std::size_t next = 0;
    for (std::uint32_t vertex = 0; vertex < rest_->size(); ++vertex) {
      float change = 0.0F;
      if (deltas != nullptr && next < deltas->vertices.size() && deltas->vertices[next] == vertex)
        change = deltas->deltas[next++].w;
      const glm::vec4 delta = color_delta(
          vertex, change, artist_deltas.empty() ? glm::vec4(0.0F) : artist_deltas[vertex]);
      if (delta != glm::vec4(0.0F)) {
        sparse.indices.push_back(vertex);
        sparse.values.push_back(delta);
      }
    }
    const std::size_t accessor =
        append_deltas(*file_, sparse.indices, floats_of(sparse.values), 4, rest_->size());
    replace_attribute(name_, accessor, target, *file_);
    if (keeps_factor_)
      keep_factor(accessor, append_occlusion_deltas(*file_, deltas, rest_->size()));
  }

  [[nodiscard]] bool has_artist_colors(const Json& target) const { return target.contains(name_); }

private:
  /// (c + dc)(o + do) - c o = c do + dc (o + do): this form avoids cancellation.
  [[nodiscard]] glm::vec4 color_delta(std::size_t vertex, float change,
                                      const glm::vec4& artist_delta) const {
    if (channel_ != ColorChannel::rgb)
      return occlude(artist_delta, change, channel_);
    return glm::vec4(glm::vec3(artist_colors_[vertex]) * change, 0.0F) +
           occlude(artist_delta, (*rest_)[vertex].w + change, channel_);
  }

  [[nodiscard]] std::vector<glm::vec4> read_artist_colors(const Json& attributes,
                                                          float alpha) const {
    if (!has_artist_colors(attributes))
      return {};
    const Field reference = reader_->root().detached(attributes.at(name_), name_);
    return Accessor(*reader_, reference, rest_->size()).read_colors(alpha);
  }

  void keep_factor(std::size_t colors, std::size_t factor) {
    edit_record(file_->json["accessors"][colors])["occlusion"] = factor;
  }

  const std::vector<glm::vec4>* rest_;
  std::string name_;
  ColorChannel channel_;
  Reader* reader_;
  File* file_;
  std::vector<glm::vec4> artist_colors_;
  bool keeps_factor_ = false;
};

} // namespace

void write_colors(const SurfaceValues& values, const StoreOptions& options, Reader& reader,
                  Json& primitive, File& file) {
  if (options.color_set >= most_color_sets)
    throw Error(ErrorKind::argument, fmt::format("there is no colour set {}; choose 0 to {}",
                                                 options.color_set, most_color_sets - 1));
  fill_lower_sets(options.color_set, values.surface->rest.size(), primitive["attributes"], file);
  ColorWriter writer(values.surface->rest, options, reader, file);
  writer.write_base(primitive);
  // The static layout adds no colour deltas, but an artist's own must darken with their base.
  const bool morphs = options.layout == Layout::color ||
                      std::ranges::any_of(items_of(primitive, "targets"), [&](const Json& target) {
                        return writer.has_artist_colors(target);
                      });
  for (std::size_t target = 0; morphs && target < values.targets.size(); ++target)
    writer.write_target(values.targets[target], primitive["targets"][target]);
}

} // namespace gloam::gltf
