// Targets that are one under different names. The file's record lists the names of each.
#include "gltf/bake.hpp"
#include "gltf/content.hpp"
#include "gltf/record.hpp"

#include <internal/glob.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace gloam {
namespace gltf {
namespace {

/// The name that `alias` gives a target, if it matches.
std::optional<std::string> aliased_name(const TargetAlias& alias, std::string_view target) {
  if (alias.name != "*")
    return glob_matches(alias.pattern, target) ? std::optional(alias.name) : std::nullopt;
  const std::string_view prefix(alias.pattern.data(), alias.pattern.size() - 1);
  for (std::size_t length = target.size(); length-- > 0;)
    if (glob_matches(prefix, target.substr(0, length)))
      return std::string(target.substr(length));
  return std::nullopt;
}

/// Describes a mesh that would have one target twice, if the targets were called `names`.
std::optional<std::string> find_collision(const Character& character,
                                          const std::vector<std::string>& names) {
  for (const Mesh& mesh : character.meshes) {
    std::map<std::string_view, std::size_t> seen;
    for (const std::size_t target : mesh.targets)
      if (const auto [other, is_new] = seen.emplace(names[target], target); !is_new)
        return fmt::format(R"(mesh "{}" has both "{}" and "{}", so they cannot be one target "{}")",
                           mesh.name, character.targets[other->second], character.targets[target],
                           names[target]);
  }
  return std::nullopt;
}

/// The record's `aliases`: for each new name, the targets that take it.
Json resolve_aliases(std::span<const TargetAlias> aliases, const Character& character,
                     const WarningCallback& on_warning) {
  std::vector<std::string> names = character.targets;
  for (const TargetAlias& alias : aliases) {
    if (alias.name.empty() || (alias.name == "*" && !alias.pattern.ends_with('*')))
      throw Error(
          ErrorKind::argument,
          fmt::format("the alias '{}={}' needs a name, and for the name * a pattern that ends in *",
                      alias.name, alias.pattern));
    bool matches = false;
    for (std::size_t target = 0; target < names.size(); ++target)
      if (const auto name = aliased_name(alias, character.targets[target])) {
        names[target] = *name;
        matches = true;
      }
    if (!matches && on_warning)
      on_warning(fmt::format("'{}' matches no target", alias.pattern));
  }
  if (const auto collision = find_collision(character, names))
    throw Error(ErrorKind::argument, *collision + "; narrow the alias's pattern");
  Json record;
  for (std::size_t target = 0; target < names.size(); ++target)
    if (names[target] != character.targets[target])
      record[names[target]].push_back(character.targets[target]);
  return record;
}

} // namespace

void read_aliases(Reader& reader, Character& character) {
  const Field aliases = record_of(reader.root())["aliases"];
  if (!aliases)
    return;
  std::map<std::string, std::string> new_names;
  for (const std::string& name : aliases.keys())
    for (const Field& member : aliases[name].items())
      new_names[member.text()] = name;
  std::vector<std::string> names = character.targets;
  for (std::string& name : names)
    name = new_names.emplace(name, name).first->second;
  if (const auto collision = find_collision(character, names)) {
    reader.warn(aliases, fmt::format("is ignored: {}; bake again", *collision));
    return;
  }
  const std::vector<std::string> old_names = std::exchange(character.targets, {});
  std::map<std::string, std::size_t> indices;
  for (const std::string& name : names)
    if (indices.emplace(name, character.targets.size()).second)
      character.targets.push_back(name);
  for (Mesh& mesh : character.meshes)
    for (std::size_t& target : mesh.targets)
      target = indices[names[target]];
  for (TargetSynonym& synonym : character.target_synonyms)
    synonym.target = indices[names[synonym.target]];
  for (std::size_t target = 0; target < names.size(); ++target)
    if (names[target] != old_names[target])
      character.target_synonyms.push_back({old_names[target], indices[names[target]]});
}

} // namespace gltf

void set_aliases(std::span<const TargetAlias> aliases, Document& document,
                 const WarningCallback& on_warning) {
  auto& content = Document::Content::of(document);
  with_file_context(content.name, [&] {
    const bool had_aliases(gltf::record_of(gltf::Field(content.file.json))["aliases"]);
    if (aliases.empty() && !had_aliases)
      return;
    auto edited = std::make_unique<Document::Content>(); // A failure leaves the document as it was.
    edited->name = content.name;
    edited->file = content.file;
    gltf::remove_bake(edited->file);
    if (had_aliases)
      gltf::erase_extension(edited->file.json, gltf::gloam_extension);
    read_content({}, *edited);
    if (gltf::Json record = gltf::resolve_aliases(aliases, edited->character, on_warning);
        !record.is_null()) {
      gltf::edit_root_record(edited->file).update({{"version", 2}, {"aliases", std::move(record)}});
      read_content({}, *edited);
    }
    document = Document::Content::wrap(std::move(edited));
  });
}

} // namespace gloam
