@tool
extends RefCounted
## Reads a character's blend shapes, joints and playing clip, as the evaluator wants them.

const JointMatch := preload("joint_match.gd")

## Why the joints were not found, or nothing.
var error := ""
var weights := PackedFloat32Array()
var transforms := PackedVector3Array()
var playing := PackedVector3Array()

var _bake: GloamBake
## By the instance ID of each mesh, which may be freed.
var _targets: Dictionary[int, PackedInt32Array] = {}
var _joints: Array[JointMatch.Joint] = []


func _init(bake: GloamBake, character: Node) -> void:
	_bake = bake
	weights.resize(bake.targets.size())
	transforms.resize(4 * bake.joints.size())
	var found := JointMatch.new(bake, character)
	error = found.error
	if error:
		return
	_joints = found.joints
	for skeleton: Skeleton3D in character.find_children("*", "Skeleton3D", true, false):
		# Only during this signal does a skeleton show what modifiers, such as IK, have done.
		skeleton.skeleton_updated.connect(_read_bones.bind(skeleton))
		_read_bones(skeleton)


## [param targets] says which target each of the mesh's blend shapes is.
func add_mesh(mesh: MeshInstance3D, targets: PackedInt32Array) -> void:
	_targets[mesh.get_instance_id()] = targets.slice(0, mesh.get_blend_shape_count())


## Where meshes give a target different weights, the largest counts.
func read(player: AnimationPlayer) -> void:
	weights.fill(0.0)
	for id in _targets:
		var mesh := instance_from_id(id) as MeshInstance3D
		var targets := _targets[id]
		for shape in targets.size() if mesh else 0:
			var weight := mesh.get_blend_shape_value(shape)
			if is_finite(weight) and absf(weight) > absf(weights[targets[shape]]):
				weights[targets[shape]] = weight
	for index in _joints.size():
		if _joints[index].bone < 0 and is_instance_valid(_joints[index].node):
			_set_joint(index, _joints[index].transform())
	playing.clear()
	var clip := _bake.clips.find(player.assigned_animation) if player else -1
	if clip >= 0:
		playing.append(Vector3(clip, player.current_animation_position, 1.0))


func _read_bones(skeleton: Skeleton3D) -> void:
	for index in _joints.size():
		if _joints[index].bone >= 0 and _joints[index].node == skeleton:
			_set_joint(index, _joints[index].transform())


func _set_joint(joint: int, local: Transform3D) -> void:
	transforms[4 * joint] = local.basis.x
	transforms[4 * joint + 1] = local.basis.y
	transforms[4 * joint + 2] = local.basis.z
	transforms[4 * joint + 3] = local.origin
