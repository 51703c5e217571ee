@tool
extends RefCounted
## Reads a character's blend shapes, joints and playing clip, as the evaluator wants them.

## The first of the bake's joints that the character lacks, if any.
var missing_joint: Variant = null
var weights := PackedFloat32Array()
var transforms := PackedVector3Array()
var playing := PackedVector3Array()

var _bake: GloamBake
var _targets: Dictionary[MeshInstance3D, PackedInt32Array] = {}
## For each joint that is a plain node, by the joint's index.
var _nodes: Dictionary[int, Node3D] = {}


func _init(bake: GloamBake, character: Node) -> void:
	_bake = bake
	weights.resize(bake.targets.size())
	transforms.resize(4 * bake.joints.size())
	var unfound := range(bake.joints.size())
	for skeleton: Skeleton3D in character.find_children("*", "Skeleton3D", true, false):
		var bones: Array[Vector2i] = []
		for joint: int in unfound.duplicate():
			var bone := _find_bone(skeleton, bake.joints[joint])
			if bone >= 0:
				bones.append(Vector2i(joint, bone))
				unfound.erase(joint)
		# Only during this signal does a skeleton show what modifiers, such as IK, have done.
		skeleton.skeleton_updated.connect(_read_bones.bind(skeleton, bones))
		_read_bones(skeleton, bones)
	for node: Node3D in character.find_children("*", "Node3D", true, false):
		for joint: int in unfound.duplicate():
			if node.name == bake.joints[joint].validate_node_name():
				_nodes[joint] = node
				unfound.erase(joint)
	if unfound:
		missing_joint = bake.joints[unfound[0]]


## [param targets] says which target each of the mesh's blend shapes is.
func add_mesh(mesh: MeshInstance3D, targets: PackedInt32Array) -> void:
	_targets[mesh] = targets.slice(0, mesh.get_blend_shape_count())


## Where meshes give a target different weights, the largest counts.
func read(player: AnimationPlayer) -> void:
	weights.fill(0.0)
	for mesh in _targets:
		var targets := _targets[mesh]
		for shape in targets.size() if is_instance_valid(mesh) else 0:
			var weight := mesh.get_blend_shape_value(shape)
			if absf(weight) > absf(weights[targets[shape]]):
				weights[targets[shape]] = weight
	for joint in _nodes:
		if is_instance_valid(_nodes[joint]):
			_set_joint(joint, _nodes[joint].transform)
	playing.clear()
	var clip := _bake.clips.find(player.assigned_animation) if player else -1
	if clip >= 0:
		playing.append(Vector3(clip, player.current_animation_position, 1.0))


## The importer replaces two characters, and numbers a bone that has the name of a mesh.
static func _find_bone(skeleton: Skeleton3D, joint: String) -> int:
	var imported := joint.replace(":", "_").replace("/", "_")
	var bone := skeleton.find_bone(imported)
	return bone if bone >= 0 else skeleton.find_bone(imported + "_2")


func _read_bones(skeleton: Skeleton3D, bones: Array[Vector2i]) -> void:
	for pair in bones:
		_set_joint(pair.x, skeleton.get_bone_pose(pair.y))


func _set_joint(joint: int, local: Transform3D) -> void:
	transforms[4 * joint] = local.basis.x
	transforms[4 * joint + 1] = local.basis.y
	transforms[4 * joint + 2] = local.basis.z
	transforms[4 * joint + 3] = local.origin
