@tool
extends RefCounted
## Reads which of a bake's surfaces the scene hides.

## A material that is less opaque is hidden.
const LEAST_SHOWN_OPACITY := 0.01

## For each surface, 1 if the scene hides it or lacks it.
var hidden := PackedByteArray()

var _bake: GloamBake
var _character: Node
## Each is a MeshInstance3D, which may be freed, one of its surfaces, and that surface's index in the bake.
var _places: Array[Array] = []
var _has_warned := false


func _init(bake: GloamBake, character: Node) -> void:
	_bake = bake
	_character = character
	hidden.resize(bake.surfaces.size())


func add(mesh: MeshInstance3D, index: int, surface: GloamBake.Surface) -> void:
	_places.append([mesh, index, _bake.surfaces.find(surface)])


func read() -> void:
	hidden.fill(1)
	for place in _places:
		if is_instance_valid(place[0]) and _is_shown(place[0], place[1]):
			hidden[place[2]] = 0
	if _has_warned or not hidden.has(0):
		return
	for place in _places:
		var surface := _bake.surfaces[place[2]]
		if hidden[place[2]] and surface.has_fixed_shadow:
			_has_warned = true
			push_warning("gloam: the shadow of '%s' stays though it is hidden; bake with --removable GLOB" % surface.node)
			return


func _is_shown(mesh: MeshInstance3D, index: int) -> bool:
	var node: Node = mesh
	while node != _character:
		if not node or (node is Node3D and (not node.visible or node.scale == Vector3.ZERO)):
			return false
		node = node.get_parent()
	var material := mesh.get_active_material(index) as BaseMaterial3D
	return not material or not material.transparency or material.albedo_color.a >= LEAST_SHOWN_OPACITY
