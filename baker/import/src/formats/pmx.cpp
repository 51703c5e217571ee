// PMX 2.0 and 2.1, MikuMikuDance's format: lists of vertices, corners, textures, materials, bones,
// morphs, menus and rigid bodies, one after the other. It is left-handed, with clockwise faces.
#include "formats/formats.hpp"

#include "byte_reader.hpp"
#include "materials/materials.hpp"

#include <internal/names.hpp>
#include <internal/transform.hpp>

#include <array>
#include <map>

namespace gloam::importing {
namespace {

/// The lists that an index may point into, in the order in which the header gives their sizes.
enum class PmxList { vertex, texture, material, bone, morph, body };

struct PmxVertex {
  glm::vec3 position{};
  glm::vec3 normal{};
  glm::vec2 uv{};
  std::array<std::int32_t, 4> bones{-1, -1, -1, -1};
  glm::vec4 weights{1.0F, 0.0F, 0.0F, 0.0F};
  std::optional<std::uint32_t> point{}; ///< Once a face has used it.
};

struct PmxMorph {
  std::string name{};
  std::vector<Delta> deltas{};
  std::vector<std::pair<std::int32_t, float>> members{}; ///< Of a group, with their weights.
  bool is_lost = false; ///< It changes something other than vertices.
};

class PmxReader : ByteReader {
public:
  PmxReader(std::string_view file, Context& context)
      : ByteReader(file), context_(context), source_(make_source(context.model_name())) {}

  Source read() && {
    read_header();
    for (std::size_t left = next_count(); left > 0; --left)
      vertices_.push_back(next_vertex());
    read_faces();
    read_bones();
    add_weights();
    read_morphs();
    mark_spring_bones();
    source_.is_unindexed = true; // UV seams and hard edges have copies of their vertices.
    if (!mesh_.submeshes.empty()) {
      source_.scene.nodes[mesh_node].mesh = 0;
      source_.meshes.push_back(std::move(mesh_));
    }
    return std::move(source_);
  }

private:
  static constexpr std::size_t mesh_node = 1;
  static constexpr std::size_t first_bone_node = 2;

  std::size_t next_count() {
    const std::size_t count = next<std::uint32_t>();
    if (count > remaining())
      damaged(fmt::format("the file is cut short of the {} items that it claims", count));
    return count;
  }

  std::string next_text() {
    const std::string bytes(consume(next_count()));
    return decode_text(is_utf16_ ? "\xFF\xFE" + bytes : bytes);
  }

  /// The Japanese name, by which motions and tools refer to a thing, or else the English one.
  std::string next_name() {
    const std::array names{next_text(), next_text()};
    return names[names[0].empty() ? 1 : 0];
  }

  /// Negative for none. Only short indices of vertices are unsigned.
  std::int32_t next_index(PmxList list) {
    const int size = index_sizes_.at(static_cast<std::size_t>(list));
    if (size == 4)
      return next<std::int32_t>();
    if (list == PmxList::vertex)
      return size == 1 ? next<std::uint8_t>() : next<std::uint16_t>();
    return size == 1 ? next<std::int8_t>() : next<std::int16_t>();
  }

  glm::vec3 next_vector() { return next<glm::vec3>() * glm::vec3(1, 1, -1); }

  void skip_floats(std::size_t count) { consume(count * sizeof(float)); }

  template <typename Items>
  auto& item_at(Items& items, std::int32_t index, std::string_view what) const {
    if (index < 0 || index >= std::ssize(items))
      damaged(fmt::format("it refers to {} {} of {}", what, index, items.size()));
    return items[index];
  }

  void read_header() {
    if (consume(3) != "PMX")
      fail(ErrorKind::malformed, "it does not begin with 'PMX'; is it a PMX file?");
    consume(1);
    if (const auto version = next<float>(); version != 2.0F && version != 2.1F)
      fail(ErrorKind::unsupported, "it is PMX {}; save it as PMX 2.0 or 2.1", version);
    ByteReader settings(consume(next<std::uint8_t>()));
    is_utf16_ = settings.next<std::uint8_t>() == 0;
    extra_uv_sets_ = settings.next<std::uint8_t>();
    index_sizes_ = settings.next<decltype(index_sizes_)>();
    for (const int size : index_sizes_)
      if (size != 1 && size != 2 && size != 4)
        damaged("an index is not of 1, 2 or 4 bytes");
    mesh_.name = mesh_.skin_name = next_name() + "_mesh";
    add_child(source_.scene, 0, {.name = mesh_.name});
    next_name(); // The comments.
  }

  PmxVertex next_vertex() {
    PmxVertex vertex{next_vector(), next_vector(), next<glm::vec2>()};
    skip_floats(4 * extra_uv_sets_);
    constexpr std::array bone_counts{1, 2, 4, 2, 4}; // Of BDEF1, BDEF2, BDEF4, SDEF and QDEF.
    const int method = next<std::uint8_t>();
    const int bones = item_at(bone_counts, method, "skinning method");
    for (int bone = 0; bone < bones; ++bone)
      vertex.bones.at(bone) = next_index(PmxList::bone);
    if (bones == 2) {
      vertex.weights.x = next<float>();
      vertex.weights.y = 1.0F - vertex.weights.x;
    } else if (bones == 4) {
      vertex.weights = next<glm::vec4>();
    }
    if (method >= 3)
      context_.warn("SDEF and QDEF vertices are skinned linearly");
    skip_floats(method == 3 ? 10 : 1); // SDEF's three points, and the width of the outline.
    return vertex;
  }

  /// Returns nothing for a material of points or lines.
  std::optional<SourceMaterial> next_material(const std::vector<std::string>& textures) {
    constexpr unsigned no_culling = 0x01;
    constexpr unsigned points_or_lines = 0xC0;
    const std::array names{next_text(), next_text()};
    SourceMaterial material{
        .factors = {.name = names[names[1].empty() ? 0 : 1], .base_color = next<glm::vec4>()},
        .color_has_opacity = true};
    skip_floats(3); // Specular.
    material.factors.roughness = roughness_from_phong(next<float>());
    skip_floats(3); // Ambient.
    const unsigned flags = next<std::uint8_t>();
    material.factors.double_sided = (flags & no_culling) != 0;
    skip_floats(5); // The outline.
    if (const std::int32_t texture = next_index(PmxList::texture); texture >= 0)
      material.color.file = item_at(textures, texture, "texture");
    material.has_other_maps = next_index(PmxList::texture) >= 0; // A sphere map, and its mode.
    consume(1);
    if (next<std::uint8_t>() == 0) // A toon ramp of its own, or a built-in one.
      next_index(PmxList::texture);
    else
      consume(1);
    next_text();
    return (flags & points_or_lines) == 0 ? std::optional(material) : std::nullopt;
  }

  Submesh submesh_of(std::span<const std::int32_t> corners) {
    Submesh submesh{.polygon_sizes = std::vector<std::uint32_t>(corners.size() / 3, 3),
                    .uv_sets = {{}}};
    for (const std::int32_t corner : corners)
      if (PmxVertex& vertex = item_at(vertices_, corner, "vertex"); !vertex.point) {
        vertex.point = static_cast<std::uint32_t>(source_.points.size());
        source_.points.emplace_back(vertex.position);
      }
    for (std::size_t corner = 0; corner < corners.size(); ++corner) {
      const PmxVertex& vertex = vertices_[corners[corner + 2 - 2 * (corner % 3)]];
      submesh.corners.push_back(*vertex.point);
      submesh.normals.push_back(vertex.normal);
      submesh.uv_sets[0].emplace_back(vertex.uv.x, 1.0F - vertex.uv.y);
    }
    return submesh;
  }

  /// Each material takes the next run of corners.
  void read_faces() {
    std::vector<std::int32_t> corners(next_count());
    for (std::int32_t& corner : corners)
      corner = next_index(PmxList::vertex);
    std::vector<std::string> textures;
    for (std::size_t left = next_count(); left > 0; --left)
      textures.push_back(next_text());
    MaterialTable materials(source_.scene, context_);
    std::span rest(corners);
    for (std::size_t left = next_count(); left > 0; --left) {
      const std::optional<SourceMaterial> material = next_material(textures);
      const std::size_t count = next<std::uint32_t>();
      if (count > rest.size() || count % 3 != 0)
        damaged(fmt::format("a material claims {} corners of {}", count, rest.size()));
      if (!material)
        context_.warn_of_non_polygons();
      else if (count > 0)
        materials.assign(materials.add(*material),
                         mesh_.submeshes.emplace_back(submesh_of(rest.first(count))));
      rest = rest.subspan(count);
    }
    if (!rest.empty())
      context_.warn("{} faces have no material, and are left out", rest.size() / 3);
  }

  void skip_inverse_kinematics() {
    next_index(PmxList::bone);
    consume(8);
    for (std::size_t links = next_count(); links > 0; --links) {
      next_index(PmxList::bone);
      skip_floats(next<std::uint8_t>() != 0 ? 6 : 0);
    }
  }

  /// Adds its node, with its position in the model as the translation. Returns its parent.
  std::int32_t next_bone(std::size_t bone_count) {
    constexpr unsigned tail_is_bone = 0x1;
    constexpr unsigned solves_ik = 0x20;
    constexpr unsigned inherits_in_model_space = 0x80;
    constexpr unsigned inherits_rotation = 0x100;
    constexpr unsigned inherits_translation = 0x200;
    constexpr unsigned has_fixed_axis = 0x400;
    constexpr unsigned has_local_axes = 0x800;
    constexpr unsigned has_outside_parent = 0x2000;
    Node node{.name = next_name(), .translation = next_vector()};
    const std::int32_t parent = next_index(PmxList::bone);
    consume(4);
    const unsigned flags = next<std::uint16_t>();
    const auto has = [&](unsigned flag) { return (flags & flag) != 0; };
    if (has(tail_is_bone))
      next_index(PmxList::bone);
    else
      skip_floats(3);
    if (has(inherits_rotation | inherits_translation)) {
      const auto from = static_cast<std::size_t>(next_index(PmxList::bone));
      const auto weight = next<float>();
      if (has(inherits_rotation) && from < bone_count && from != mesh_.joints.size())
        node.constraint = NodeConstraint{.source = first_bone_node + from, .weight = weight};
      if (has(inherits_translation | inherits_in_model_space))
        context_.warn("bones inherit only the local rotations of other bones, and no translations");
    }
    skip_floats((has(has_fixed_axis) ? 3 : 0) + (has(has_local_axes) ? 6 : 0));
    consume(has(has_outside_parent) ? 4 : 0);
    if (has(solves_ik))
      skip_inverse_kinematics();
    mesh_.joints.push_back(
        {source_.scene.nodes.size(), Transform{.translation = -node.translation}.matrix()});
    source_.scene.nodes.push_back(std::move(node));
    return parent;
  }

  void read_bones() {
    std::vector<std::int32_t> parents;
    for (const std::size_t count = next_count(); parents.size() < count;) {
      context_.count_node(parents.size(), 0);
      parents.push_back(next_bone(count));
    }
    std::vector<Node>& nodes = source_.scene.nodes;
    for (std::size_t bone = 0; bone < parents.size(); ++bone) {
      std::size_t depth = 0;
      for (std::int32_t above = parents[bone]; above >= 0; above = item_at(parents, above, "bone"))
        check_depth(++depth);
      const std::size_t node = first_bone_node + bone;
      nodes[parents[bone] < 0 ? 0 : first_bone_node + parents[bone]].children.push_back(node);
      if (parents[bone] >= 0)
        nodes[node].translation += glm::dvec3(mesh_.joints[parents[bone]].inverse_bind[3]);
    }
  }

  void add_weights() {
    for (const PmxVertex& vertex : vertices_) {
      std::map<std::uint32_t, float> weights; // A bone may be listed twice.
      for (int slot = 0; slot < 4 && vertex.point; ++slot)
        if (vertex.bones.at(slot) >= 0 && vertex.weights[slot] > 0.0F)
          weights[vertex.bones.at(slot)] += vertex.weights[slot];
      for (const auto& [bone, weight] : weights)
        if (bone < mesh_.joints.size())
          mesh_.weights.push_back({*vertex.point, {bone, weight}});
        else
          context_.warn_of_missing_joints(mesh_.name);
    }
  }

  PmxMorph next_morph() {
    constexpr int group = 0;
    constexpr int vertices = 1;
    using enum PmxList;
    // For each kind of morph, what an item points into and how many more bytes it has. After groups
    // and vertices come bones, five UV sets, materials, flips and impulses.
    constexpr std::array<std::pair<PmxList, std::size_t>, 11> layouts{{{morph, 4},
                                                                       {vertex, 12},
                                                                       {bone, 28},
                                                                       {vertex, 16},
                                                                       {vertex, 16},
                                                                       {vertex, 16},
                                                                       {vertex, 16},
                                                                       {vertex, 16},
                                                                       {material, 113},
                                                                       {morph, 4},
                                                                       {body, 25}}};
    PmxMorph result{next_name()};
    consume(1);
    const int kind = next<std::uint8_t>();
    const auto [list, size] = item_at(layouts, kind, "kind of morph");
    for (std::size_t left = next_count(); left > 0; --left) {
      const std::int32_t index = next_index(list);
      if (kind == group) {
        result.members.emplace_back(index, next<float>());
      } else if (kind == vertices) {
        const glm::vec3 offset = next_vector();
        if (const auto point = item_at(vertices_, index, "vertex").point)
          result.deltas.push_back({*point, offset});
      } else {
        consume(size);
        result.is_lost = true;
      }
    }
    return result;
  }

  /// A group becomes one target: the sum of its members, which may not be groups.
  void read_morphs() {
    std::vector<PmxMorph> morphs;
    for (const std::size_t count = next_count(); morphs.size() < count;) {
      check_shape_count(count);
      morphs.push_back(next_morph());
    }
    std::vector<std::string> lost;
    for (const PmxMorph& morph : morphs) {
      std::map<std::uint32_t, glm::vec3> sums;
      const auto add = [&](const PmxMorph& part, float weight) {
        context_.charge(part.deltas.size(), sizeof(Delta), "targets");
        for (const auto& [point, vector] : part.deltas)
          sums[point] += weight * vector;
        if (part.is_lost || (&part != &morph && !part.members.empty()))
          lost.push_back(morph.name);
      };
      add(morph, 1.0F);
      for (const auto& [member, weight] : morph.members)
        if (member >= 0)
          add(item_at(morphs, member, "morph"), weight);
      if (sums.empty())
        continue;
      Shape& shape = mesh_.shapes.emplace_back(Shape{morph.name});
      for (const auto& [point, vector] : sums)
        shape.deltas.push_back({point, vector});
    }
    if (!lost.empty())
      context_.warn(
          "what these morphs do to bones, UVs and materials is left out: {}; convert them "
          "to vertex morphs to bake them",
          quoted_list(lost));
  }

  /// Those that a rigid body swings, as it does hair and skirts.
  void mark_spring_bones() {
    for (std::size_t menus = next_count(); menus > 0; --menus) {
      next_name();
      consume(1);
      for (std::size_t items = next_count(); items > 0; --items)
        next_index(next<std::uint8_t>() == 0 ? PmxList::bone : PmxList::morph);
    }
    for (std::size_t bodies = next_count(); bodies > 0; --bodies) {
      next_name();
      const auto bone = static_cast<std::size_t>(next_index(PmxList::bone));
      consume(60); // Its collision groups, shape, place and mass.
      if (next<std::uint8_t>() != 0 && bone < mesh_.joints.size())
        source_.scene.nodes[first_bone_node + bone].spring = true;
    }
  }

  Context& context_;
  Source source_;
  SourceMesh mesh_;
  std::vector<PmxVertex> vertices_;
  bool is_utf16_ = false;
  std::size_t extra_uv_sets_ = 0;
  std::array<std::uint8_t, 6> index_sizes_{};
};

} // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): all readers have one signature.
Source read_pmx(std::string file, Context& context) {
  return PmxReader(file, context).read();
}

} // namespace gloam::importing
