@tool
class_name GloamOcclusion
extends Node
## Gives its parent, a character baked with [code]--layout index[/code], occlusion that follows its
## blend shapes and its skeleton. It changes no resource, and nothing that is saved with the scene.

const LightReader := preload("light_reader.gd")
const Materials := preload("materials.gd")
const PoseReader := preload("pose_reader.gd")
const SurfaceMatch := preload("surface_match.gd")
const Visibility := preload("visibility.gd")

## If empty, the .gloam file beside the parent's scene file.
@export_file("*.gloam") var bake_file := "":
	set(value):
		bake_file = value
		if is_inside_tree():
			refresh()
## How much direct light is darkened too, at least. Without shadows or a bake of [code]--best[/code], a
## mouth needs about 0.7.
@export_range(0.0, 1.0) var direct := 0.0
## With a bake of [code]--best[/code], whether the lights that have no shadows are darkened wholly.
@export var shadow_other_lights := true
## Needed only for clips that were baked with [code]--clip[/code].
@export var animation_player: AnimationPlayer

## Why all or part of the character has no occlusion.
var problems := PackedStringArray()
## A float for each vertex, in the order of [code]gloam values[/code], and then some padding.
var values := PackedByteArray()
## For a bake of [code]--best[/code], eight floats for each vertex, as gloam_vertex_light has them.
var light_values := PackedByteArray()

var _bake: GloamBake
var _pose: PoseReader
var _visibility: Visibility
var _last_pose := []
var _lights: LightReader
var _last_lights := PackedFloat32Array()
var _last_direct := -1.0
var _texture: ImageTexture
var _light_texture: ImageTexture
var _references: ImageTexture
var _materials: Array[ShaderMaterial] = []
## The mesh of each of those, which may be freed, and the strength that it last had.
var _strengths: Array[Array] = []
var _meshes: Array[MeshInstance3D] = []


func _enter_tree() -> void:
	refresh.call_deferred()  # When the whole character is in the tree.
	RenderingServer.frame_pre_draw.connect(update)


func _exit_tree() -> void:
	RenderingServer.frame_pre_draw.disconnect(update)
	_detach()


func _get_configuration_warnings() -> PackedStringArray:
	return problems


## Reads the file, the meshes, the materials and the sky again. Call it after changing one of them.
func refresh() -> void:
	_detach()
	problems.clear()
	if not is_inside_tree():
		return
	var path := bake_file if bake_file else get_parent().scene_file_path.get_basename() + ".gloam"
	if path.begins_with("uid://") and ResourceUID.has_id(ResourceUID.text_to_id(path)):
		path = ResourceUID.get_id_path(ResourceUID.text_to_id(path))
	var failure := _attach(path)
	if failure:
		_detach()
		problems.append("%s: %s" % [path, failure])
	for problem in problems:
		push_error("gloam: " + problem)
	update_configuration_warnings()


## Runs by itself before each frame is drawn. Returns whether anything had moved.
func update() -> bool:
	if not _pose:
		return false
	_pose.read(animation_player)
	_visibility.read()
	_update_strengths()
	var pose := [_pose.weights, _pose.transforms, _pose.playing, _visibility.hidden]
	var has_moved := pose != _last_pose
	if has_moved:
		_last_pose = pose.map(func(array: Variant) -> Variant: return array.duplicate())
		_bake.evaluate(_pose.weights, _pose.transforms, _pose.playing, values, _visibility.hidden)
		_texture.update(_image())
	if _lights:
		_lights.read(_centre())
		has_moved = has_moved or _lights.numbers != _last_lights
	if _lights and has_moved:
		_last_lights = _lights.numbers
		_bake.evaluate_light(_pose.transforms, _lights.numbers, values, light_values, _visibility.hidden)
		_light_texture.update(_light_image())
	var strength := maxf(direct, _lights.unshadowed if _lights and shadow_other_lights else 0.0)
	if strength != _last_direct:
		_last_direct = strength
		for material in _materials:
			material.set_shader_parameter("gloam_direct", strength)
	return has_moved


func _centre() -> Vector3:
	var box := AABB()
	for mesh in _meshes:
		if is_instance_valid(mesh) and mesh.is_inside_tree():
			var own := mesh.global_transform * mesh.get_aabb()
			box = box.merge(own) if box.has_surface() else own
	return box.get_center()


## Godot imports a glTF node's extras as the metadata "extras".
func _update_strengths() -> void:
	for index in _materials.size():
		if not is_instance_valid(_strengths[index][0]):
			continue
		var mesh: MeshInstance3D = _strengths[index][0]
		var extras: Variant = mesh.get_meta("extras", {})
		var value: Variant = mesh.get_meta("gloam_strength", extras.get("gloam_strength", 1.0) if extras is Dictionary else 1.0)
		var strength := clampf(value, 0.0, 1.0) if (value is float or value is int) and not is_nan(value) else 1.0
		if strength != _strengths[index][1]:
			_strengths[index][1] = strength
			_materials[index].set_shader_parameter("gloam_strength", strength)


## Returns what went wrong, or nothing.
func _attach(path: String) -> String:
	if not FileAccess.file_exists(path):
		return "there is no such file; set Bake File, and if the game exports chosen resources, choose it too"
	_bake = GloamBake.new(FileAccess.get_file_as_bytes(path))
	if _bake.error:
		return _bake.error
	_pose = PoseReader.new(_bake, get_parent())
	if _pose.error:
		return _pose.error
	_visibility = Visibility.new(_bake, get_parent())
	values.resize(4 * SurfaceMatch.SIDE * _row_count())
	_texture = ImageTexture.create_from_image(_image())
	if _bake.has_light and get_parent() is Node3D:
		_lights = LightReader.new(_bake, get_parent())
		light_values.resize(8 * values.size())
		_light_texture = ImageTexture.create_from_image(_light_image())
	var references := _bake.map_references.duplicate()
	references.resize(2 * SurfaceMatch.SIDE * _row_count())
	_references = ImageTexture.create_from_image(
		Image.create_from_data(SurfaceMatch.SIDE, _row_count(), false, Image.FORMAT_RG8, references)
	)
	var baked_names := _bake.surfaces.map(
		func(surface: GloamBake.Surface) -> String: return surface.node.validate_node_name()
	)
	for mesh: MeshInstance3D in get_parent().find_children("*", "MeshInstance3D", true, false):
		for index in mesh.mesh.get_surface_count() if mesh.mesh else 0:
			var found := SurfaceMatch.new(_bake, mesh.mesh.surface_get_arrays(index))
			if found.surface:
				_bind(mesh, index, found)
			elif found.is_numbered and String(mesh.name) in baked_names:
				return "it does not fit the model: '%s' has other triangles" % mesh.name
	if _meshes.is_empty():
		return "it fits none of the meshes; bake the model with --layout index"
	update()
	return ""


func _bind(mesh: MeshInstance3D, index: int, found: SurfaceMatch) -> void:
	_meshes.append(mesh)
	_pose.add_mesh(mesh, found.surface.targets)
	_visibility.add(mesh, index, found.surface)
	var source := mesh.get_active_material(index)
	if not source:
		source = StandardMaterial3D.new()
	var obstacle := "it is a Material Override" if mesh.material_override else Materials.obstacle(source)
	if obstacle:
		problems.append("material %d of '%s' gets no occlusion: %s" % [index, mesh.name, obstacle])
		return
	var material := Materials.with_occlusion(source)
	material.set_shader_parameter("gloam_values", _texture)
	material.set_shader_parameter("gloam_in_zw", found.in_zw)
	material.set_shader_parameter("gloam_light", _light_texture)
	material.set_shader_parameter("gloam_has_light", _lights != null)
	if found.surface.map_uv_set != GloamBake.NO_MAP:
		material.set_shader_parameter("gloam_references", _references)
		material.set_shader_parameter("gloam_has_map", true)
		# A ramp has no detail, and a material can read only two UV sets.
		material.set_shader_parameter("gloam_has_detail", found.surface.map_uv_set in [0, 1])
		material.set_shader_parameter("ao_on_uv2", found.surface.map_uv_set == 1)
	_materials.append(material)
	_strengths.append([mesh, 1.0])
	RenderingServer.instance_set_surface_override_material(mesh.get_instance(), index, material.get_rid())


func _detach() -> void:
	for mesh in _meshes:
		for index in mesh.get_surface_override_material_count() if is_instance_valid(mesh) else 0:
			var own := mesh.get_surface_override_material(index)
			RenderingServer.instance_set_surface_override_material(
				mesh.get_instance(), index, own.get_rid() if own else RID()
			)
	_meshes.clear()
	_materials.clear()
	_strengths.clear()
	_last_pose = []
	_last_direct = -1.0
	_pose = null
	_lights = null
	_light_texture = null


func _row_count() -> int:
	return maxi(ceili(_bake.vertex_count / float(SurfaceMatch.SIDE)), 1)


func _image() -> Image:
	return Image.create_from_data(SurfaceMatch.SIDE, _row_count(), false, Image.FORMAT_RF, values)


func _light_image() -> Image:
	return Image.create_from_data(2 * SurfaceMatch.SIDE, _row_count(), false, Image.FORMAT_RGBAF, light_values)
