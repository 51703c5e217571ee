@tool
extends RefCounted
## Finds a bake's joints among a character's bones and nodes. The importer numbers names that repeat,
## and a BoneMap renames bones and turns their axes. Neither moves the point where a bone binds the
## skin, so bones are found by that point, and their axes by how their bind poses were turned.

## How near two points must be to count as one, relative to their distance from the origin.
const REACH := 0.0001


## A bone or a plain node.
class Joint:
	var node: Node3D  ## The skeleton, for a bone.
	var bone := -1
	var name: String
	var parent: Joint
	var binds: Array[Transform3D] = []  ## Its inverse bind pose in each skin.
	var is_taken := false
	var before := Basis()
	var after := Basis()
	var offset := Vector3()
	var scale := 1.0  ## The importer's Root Scale.

	## Its transform relative to its parent, in the frames of the baked file.
	func transform() -> Transform3D:
		var pose := node.transform if bone < 0 else (node as Skeleton3D).get_bone_pose(bone)
		return Transform3D(before * pose.basis * after, before * pose.origin / scale + offset)

	func rest() -> Transform3D:
		return node.transform if bone < 0 else (node as Skeleton3D).get_bone_rest(bone)


## One for each of the bake's joints.
var joints: Array[Joint] = []
## Why there are none, or nothing.
var error := ""

var _nodes: Array[GloamBake.SceneNode]
## What each of those nodes is in the character, or null.
var _found: Array[Joint] = []
var _bones: Array[Joint] = []
var _plain: Array[Joint] = []
## Turns a bone's axes into those of the file, by the node's index, where a skin tells.
var _axes: Dictionary[int, Basis] = {}
## The importer's Root Scale, by which it has multiplied every translation.
var _scale := 1.0


func _init(bake: GloamBake, character: Node) -> void:
	if bake.joints.is_empty():
		return
	_nodes = bake.nodes
	_found.resize(_nodes.size())
	_list_joints(character)
	_scale = _scale_of_skins()
	_find_all()
	if _axes.is_empty():
		_scale = _scale_of_translations()
	var is_retargeted := false
	for axes: Basis in _axes.values():
		for axis in 3:
			is_retargeted = is_retargeted or axes[axis].distance_to(Basis.IDENTITY[axis]) > 0.001
	joints.resize(bake.joints.size())
	for index in _nodes.size():
		var node := _nodes[index]
		if node.joint < 0:
			continue
		if not _found[index]:
			error = "it does not fit the model, which has no joint called '%s'" % node.name
			if not node.has_place:
				error += "; if a BoneMap has renamed it, run gloam export again"
		elif not node.has_place and (node.name.is_empty() or bake.joints.count(node.name) > 1):
			error = "it cannot tell joints apart that share a name or have none; run gloam export again"
		elif not node.has_place and _has_turned(index):
			error = "it cannot follow '%s', whose axes a BoneMap has overwritten; run gloam export again" % node.name
		else:
			_found[index].scale = _scale
			if is_retargeted and _found[index].bone >= 0:
				_undo_retargeting(index)
		joints[node.joint] = _found[index]


func _list_joints(character: Node) -> void:
	var by_node: Dictionary[Node, Joint] = {}
	for node: Node3D in character.find_children("*", "Node3D", true, false):
		if node is Skeleton3D:
			_list_bones(node as Skeleton3D, character)
		elif not node is BoneAttachment3D:
			var joint := Joint.new()
			joint.node = node
			joint.name = node.name
			joint.parent = by_node.get(node.get_parent())
			by_node[node] = joint
			_plain.append(joint)


func _list_bones(skeleton: Skeleton3D, character: Node) -> void:
	var first := _bones.size()
	for bone in skeleton.get_bone_count():
		var joint := Joint.new()
		joint.node = skeleton
		joint.bone = bone
		joint.name = skeleton.get_bone_name(bone)
		_bones.append(joint)
	for bone in skeleton.get_bone_count():
		if skeleton.get_bone_parent(bone) >= 0:
			_bones[first + bone].parent = _bones[first + skeleton.get_bone_parent(bone)]
	for mesh: MeshInstance3D in character.find_children("*", "MeshInstance3D", true, false):
		if not mesh.skin or mesh.get_node_or_null(mesh.skeleton) != skeleton:
			continue
		for bind in mesh.skin.get_bind_count():
			var bind_name := String(mesh.skin.get_bind_name(bind))
			var bone := skeleton.find_bone(bind_name) if bind_name else mesh.skin.get_bind_bone(bind)
			if bone >= 0 and bone < skeleton.get_bone_count():
				_bones[first + bone].binds.append(mesh.skin.get_bind_pose(bind))


## Compares the points of binding that are furthest from the origin, here and in the file.
func _scale_of_skins() -> float:
	var baked := Vector3()
	for node in _nodes:
		if node.is_in_skin() and node.inverse_bind.affine_inverse().origin.length() > baked.length():
			baked = node.inverse_bind.affine_inverse().origin
	var imported := Vector3()
	for joint in _bones:
		for bind in joint.binds:
			var point := bind.affine_inverse().origin
			if point.distance_to(baked) <= REACH * baked.length():
				return 1.0
			if point.length() > imported.length():
				imported = point
	return imported.length() / baked.length() if imported and baked else 1.0


## The median ratio, since some nodes may have been moved already.
func _scale_of_translations() -> float:
	var ratios: Array[float] = []
	for index in _nodes.size():
		if _found[index] and _found[index].rest().origin and _nodes[index].rest.origin:
			ratios.append(_found[index].rest().origin.length() / _nodes[index].rest.origin.length())
	ratios.sort()
	var median := ratios[ratios.size() >> 1] if ratios else 1.0
	var agreeing := ratios.filter(func(ratio: float) -> bool: return is_equal_approx(ratio, median)).size()
	return median if agreeing > 1 and 2 * agreeing > ratios.size() else 1.0


func _find_all() -> void:
	for index in _nodes.size():
		if _nodes[index].is_in_skin():
			_find_in_skin(index)
	# A bone that binds no skin is the parent of one that does.
	for index in range(_nodes.size() - 1, -1, -1):
		var parent := _nodes[index].parent
		var above: Joint = _found[index].parent if _found[index] else null
		if above and not above.is_taken and parent >= 0 and not _found[parent]:
			_take(parent, [above])
	for index in _nodes.size():
		if not _found[index]:
			_take(index, _named(index, _bones))
		if not _found[index]:
			_take(index, _named(index, _plain))


func _find_in_skin(index: int) -> void:
	var bind := _nodes[index].inverse_bind.affine_inverse()
	var reach := REACH * (1.0 + bind.origin.length())
	var turns: Dictionary[Joint, Basis] = {}
	for joint in _bones:
		for own in joint.binds:
			if not joint.is_taken and (own.affine_inverse().origin / _scale).distance_to(bind.origin) <= reach:
				turns[joint] = own.basis * bind.basis
	var named := _named(index, _bones)
	_take(index, turns.keys() if turns else named, named)
	var found := _found[index]
	if found in turns:
		_axes[index] = turns[found]
	elif found and found.binds.size() > 0:  # An import script may have moved the points.
		_axes[index] = found.binds[0].basis * bind.basis


## Those of [param all] that are free and have the node's name, as the importer changes and numbers it.
func _named(index: int, all: Array[Joint]) -> Array:
	var own := _nodes[index].name
	var stems := PackedStringArray([own.validate_node_name(), own.replace(":", "_").replace("/", "_")])
	if own.is_empty():
		stems = PackedStringArray(["bone", "Node", "Mesh", "Camera", "Camera3D"])
	var exact := []
	var numbered := []
	for joint in all:
		if joint.is_taken:
			continue
		for stem in stems:
			if joint.name == stem:
				exact.append(joint)
			elif joint.name.begins_with(stem) and joint.name.trim_prefix(stem).trim_prefix("_").is_valid_int():
				numbered.append(joint)
	var namesakes := 0
	for node in _nodes:
		namesakes += int(node.name == own)
	return exact if exact and namesakes == 1 else exact + numbered


## Takes the first of [param candidates], preferring the node's name, then its parent, then its translation.
func _take(index: int, candidates: Array, named := []) -> void:
	var node := _nodes[index]
	var parent: Joint = _found[node.parent] if node.parent >= 0 else null
	var best := -1
	for joint: Joint in candidates:
		var score := 4 * int(joint in named) + 2 * int(joint.parent == parent)
		score += int(joint.rest().origin.is_equal_approx(node.rest.origin * _scale))
		if score > best:
			best = score
			_found[index] = joint
	if _found[index]:
		_found[index].is_taken = true


## Whether a bone is as far from its parent as in the file, but in another direction.
func _has_turned(index: int) -> bool:
	var baked := _nodes[index].rest.origin
	var imported := _found[index].rest().origin / _scale
	var is_as_far := absf(imported.length() - baked.length()) < REACH * baked.length()
	return _found[index].bone >= 0 and is_as_far and imported.angle_to(baked) > 0.1


## With A the axes of a bone, its pose in Godot is A(parent) x the file's x inverse(A). The rests obey
## that too, except where Fix Silhouette has turned them, so they are used only if no skin tells.
func _axes_of(index: int) -> Basis:
	if index in _axes:
		return _axes[index]
	for child in range(index + 1, _nodes.size()):
		if _nodes[child].parent == index and _found[child] and _found[child].bone >= 0:
			return _axes_of_parent(child)
	return Basis()


func _axes_of_parent(index: int) -> Basis:
	return _found[index].rest().basis * _axes_of(index) * _nodes[index].rest.basis.inverse()


func _undo_retargeting(index: int) -> void:
	var joint := _found[index]
	var node := _nodes[index]
	var has_both := index in _axes and node.parent in _axes
	var parent_axes: Basis = _axes[node.parent] if has_both else _axes_of_parent(index)
	joint.before = parent_axes.inverse()
	joint.after = _axes_of(index)
	var origin := joint.before * joint.rest().origin / _scale
	joint.offset = node.rest.origin - origin
	if has_both and origin.length() > 0.001 and origin.angle_to(node.rest.origin) > 0.1:
		error = "the bone '%s' is not where the bake has it; bake this very model" % joint.name
