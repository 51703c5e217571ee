#pragma once

#include "gltf/bake.hpp"

// The expressions and constraints of VRM 0.x and 1.0. Parts that are malformed are passed over, as
// players do.
namespace gloam::gltf {

/// Fills in Node::constraint and Node::spring.
void read_constraints(Reader& reader, Character& character);

/// Adds a node's constraint and spring to its JSON.
void write_constraints(const Node& node, Json& json, File& file);

/// Fills in Character::expressions.
void read_vrm_expressions(Reader& reader, Character& character);

/// The weight that an expression gives each target that it binds, by mesh and place in the mesh.
using SlotWeights = std::map<std::pair<std::size_t, std::size_t>, float>;

/// For each of the file's expressions.
[[nodiscard]] std::vector<SlotWeights> vrm_slot_weights(const Json& root,
                                                        const Character& character);

/// Binds each gained target wherever an expression binds its name. VRM 0.x addresses meshes, so it
/// also repeats for each copy of a mesh what the file says of the mesh.
void add_vrm_binds(const Character& character, const GainedTargets& gained, File& file);

/// Undoes that. Call it once the copies of meshes are gone.
void remove_vrm_binds(File& file);

} // namespace gloam::gltf
