// Reads meshes and target names. Targets with the same name are one target.
#include "gltf/reader.hpp"

#include <internal/text.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace gloam::gltf {
namespace {

/// Where more primitives than this share a vertex buffer, each is read without its unused vertices.
/// Fewer keep the file's numbering, by which programs match values to their own vertex arrays.
constexpr std::size_t max_whole_copies = 16;

/// Whether an exporter made the name up from the accessor's role or number.
bool is_generic_name(const std::string& name) {
  const std::string text = lower_case(name);
  return text.find_first_not_of("0123456789") == std::string::npos ||
         std::ranges::any_of(std::array{"accessor", "buffer", "position"}, [&](const char* word) {
           return text.find(word) != std::string::npos;
         });
}

/// The names in a mesh's extras, or else those of its targets' POSITION accessors, where FBX2glTF
/// and older exporters put them.
std::vector<std::string> given_target_names(const Field& mesh) {
  std::vector<std::string> written = written_target_names(mesh);
  if (std::ranges::any_of(written, [](const std::string& name) { return !name.empty(); }))
    return written;
  const auto name_on = [](const Field& reference) {
    const Field name = reference ? reference.follow("accessors")["name"] : reference;
    return name && name.json().is_string() ? name.text() : std::string();
  };
  const Field primitive = mesh["primitives"].at(0);
  std::set<std::string> seen{name_on(primitive["attributes"]["POSITION"])};
  std::vector<std::string> names;
  for (std::size_t target = 0; target < written.size(); ++target) {
    names.push_back(name_on(primitive["targets"].at(target)["POSITION"]));
    if (is_generic_name(names.back()) || !seen.insert(names.back()).second)
      return written;
  }
  return names;
}

/// Assigns the indices of Character::targets.
class TargetNames {
public:
  TargetNames(Reader& reader, Character& character) : reader_(&reader), character_(&character) {
    for (const Field& mesh : reader.root()["meshes"].items())
      for (std::string& name : given_target_names(mesh))
        written_.insert(std::move(name));
  }

  std::vector<std::size_t> add_mesh(const Field& mesh, std::size_t mesh_index) {
    const std::string mesh_name = mesh["name"].text("");
    std::vector<std::size_t> targets;
    std::map<std::string, std::size_t> uses;
    const std::vector<std::string> written = written_target_names(mesh);
    for (std::string& name : given_target_names(mesh)) {
      reader_->charge(mesh, 1, mesh_name.size());
      const std::string numbered =
          fmt::format("{}.{}", mesh_name.empty() ? fmt::format("mesh{}", mesh_index) : mesh_name,
                      targets.size());
      if (name.empty()) {
        name = unused_name(numbered);
      } else if (const std::size_t use = ++uses[name]; use > 1) {
        // The second "smile" of every mesh is one target.
        std::string& renamed = repeats_[{name, use}];
        if (renamed.empty())
          renamed = unused_name(name);
        reader_->warn(mesh,
                      fmt::format("repeats the target name \"{}\"; the repeat is called \"{}\"",
                                  name, renamed));
        name = renamed;
      }
      const auto [entry, is_new] = indices_.emplace(name, character_->targets.size());
      if (is_new)
        character_->targets.push_back(name);
      if (written[targets.size()].empty() && name != numbered)
        character_->target_synonyms.push_back({numbered, entry->second});
      targets.push_back(entry->second);
    }
    return targets;
  }

private:
  std::string unused_name(const std::string& stem) {
    std::string name = stem;
    while (written_.contains(name) || indices_.contains(name))
      name = fmt::format("{}#{}", stem, 1 + ++suffixes_[stem]);
    return name;
  }

  Reader* reader_;
  Character* character_;
  std::set<std::string> written_;
  std::map<std::string, std::size_t> indices_;
  std::map<std::string, std::size_t> suffixes_;
  std::map<std::pair<std::string, std::size_t>, std::string> repeats_;
};

} // namespace

std::size_t count_targets(const Field& mesh) {
  std::size_t count = 0;
  for (const Field& primitive : mesh["primitives"].items()) {
    const std::size_t own = primitive["targets"].size();
    if (own > 0 && count > 0 && own != count)
      primitive.fail(
          fmt::format("has {} morph targets, but the primitives before it have {}", own, count));
    count = std::max(count, own);
  }
  return count;
}

std::vector<std::string> written_target_names(const Field& mesh) {
  std::vector<std::string> names(count_targets(mesh));
  Field written = mesh.extra("targetNames");
  if (!written) // Where UniVRM puts them.
    written = mesh["primitives"].at(0).extra("targetNames");
  if (written && written.json().is_array())
    for (std::size_t index = 0; index < std::min(names.size(), written.size()); ++index)
      if (const Json& name = written.json()[index]; name.is_string())
        names[index] = name.get<std::string>();
  return names;
}

std::vector<float> read_weights(Reader& reader, const Field& field, std::size_t target_count) {
  std::vector<float> weights;
  if (field.size() == 0)
    return weights;
  if (field.size() != target_count)
    reader.warn(field, "is not as long as the list of morph targets; it is cut or filled with 0");
  reader.charge(field, target_count, sizeof(float));
  for (std::size_t target = 0; target < target_count; ++target)
    weights.push_back(field.at(target).single(0.0));
  return weights;
}

void read_meshes(Reader& reader, SharedVertices shared, Character& character) {
  TargetNames names(reader, character);
  const auto positions_of = [](const Field& primitive) {
    return primitive["attributes"]["POSITION"].optional_index_into("accessors");
  };
  std::map<std::optional<std::size_t>, std::size_t> sharers;
  for (const Field& mesh : reader.root()["meshes"].items())
    for (const Field& primitive : mesh["primitives"].items())
      ++sharers[positions_of(primitive)];
  for (const Field& field : reader.root()["meshes"].items()) {
    Mesh mesh{.name = field["name"].text(""),
              .targets = names.add_mesh(field, character.meshes.size())};
    mesh.weights = read_weights(reader, field["weights"], mesh.targets.size());
    for (const Field& primitive : field["primitives"].items())
      mesh.primitives.push_back(
          read_primitive(reader, primitive, mesh.targets.size(),
                         shared == SharedVertices::used_only &&
                             sharers[positions_of(primitive)] > max_whole_copies));
    character.meshes.push_back(std::move(mesh));
  }
}

} // namespace gloam::gltf
