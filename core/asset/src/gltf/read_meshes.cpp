// Meshes, and the names by which their targets move together.
#include "gltf/reader.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace gloam::gltf {
namespace {

/// Gives out the indices of Character::targets.
class TargetNames {
public:
  TargetNames(Reader& reader, std::vector<std::string>& names) : reader_(&reader), names_(&names) {
    for (const Field& mesh : reader.root()["meshes"].items())
      for (std::string& name : written_target_names(mesh))
        written_.insert(std::move(name));
  }

  std::vector<std::size_t> add_mesh(const Field& mesh, std::size_t mesh_index) {
    const std::string mesh_name = mesh["name"].text("");
    std::vector<std::size_t> targets;
    std::map<std::string, std::size_t> uses;
    for (std::string& name : written_target_names(mesh)) {
      reader_->charge(mesh, 1, mesh_name.size());
      if (name.empty()) {
        name = unused_name(
            fmt::format("{}.{}", mesh_name.empty() ? fmt::format("mesh{}", mesh_index) : mesh_name,
                        targets.size()));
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
      const auto [entry, is_new] = indices_.emplace(name, names_->size());
      if (is_new)
        names_->push_back(name);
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
  std::vector<std::string>* names_;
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

void read_meshes(Reader& reader, Character& character) {
  TargetNames names(reader, character.targets);
  for (const Field& field : reader.root()["meshes"].items()) {
    Mesh mesh{.name = field["name"].text(""),
              .targets = names.add_mesh(field, character.meshes.size())};
    mesh.weights = read_weights(reader, field["weights"], mesh.targets.size());
    for (const Field& primitive : field["primitives"].items())
      mesh.primitives.push_back(read_primitive(reader, primitive, mesh.targets.size()));
    character.meshes.push_back(std::move(mesh));
  }
}

} // namespace gloam::gltf
