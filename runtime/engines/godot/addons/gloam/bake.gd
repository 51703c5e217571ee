@tool
class_name GloamBake
extends RefCounted
## An open .gloam file: its names and surfaces, and the native evaluator.

## What each gloam_status of evaluate.h means.
const STATUS_TEXTS: Array[String] = [
	"", "it is not a .gloam file", "it needs a newer add-on", "it is cut short", "it is damaged"
]

# Where the header has each array, and the size of its records, in bytes. See docs/gloam-file.md.
const VERTEX_COUNT_AT := 20
const SURFACES := Vector2i(28, 48)
const TARGETS := Vector2i(36, 32)
const JOINTS := Vector2i(44, 200)
const CLIPS := Vector2i(52, 44)
const SECTIONS := Vector2i(88, 16)
const REST_AT := 16
const SECTIONS_MAGIC_AT := 84
const SECTIONS_MAGIC := 0x54434553
const NODE_SIZE := 112
const NO_MAP := -1


## One primitive of one node.
class Surface:
	var node: String
	var first_vertex: int
	var vertex_count: int
	var checksum: int
	var targets: PackedInt32Array
	## It shades the others even while it is hidden.
	var has_fixed_shadow := false
	## The UV set of its occlusion map, or NO_MAP, or -2 for a ramp.
	var map_uv_set := NO_MAP


## A node of the baked file's scene.
class SceneNode:
	var name: String
	var parent := -1
	var joint := -1
	var rest: Transform3D
	var inverse_bind := Transform3D(Vector3.ZERO, Vector3.ZERO, Vector3.ZERO, Vector3.ZERO)
	## False for a joint of which the file has only the name.
	var has_place := false

	func is_in_skin() -> bool:
		return inverse_bind.basis.determinant() != 0.0


## Empty if the file opened.
var error := ""
var vertex_count := 0
## Whether it has directions and bounced light, as a bake of [code]--best[/code] has.
var has_light := false
## With occlusion maps, 16 bits for each vertex: the value at which it shows its map unchanged.
var map_references := PackedByteArray()
var surfaces: Array[Surface] = []
var targets: PackedStringArray
var joints: PackedStringArray
var clips: PackedStringArray
## Parents come first. Each joint is among them.
var nodes: Array[SceneNode] = []

var _evaluator := GloamEvaluator.new()
var _bytes: PackedByteArray


func _init(bytes: PackedByteArray) -> void:
	error = STATUS_TEXTS[mini(_evaluator.open(bytes), STATUS_TEXTS.size() - 1)]
	if error:
		return
	_bytes = bytes
	vertex_count = bytes.decode_u32(VERTEX_COUNT_AT)
	targets = PackedStringArray(_records(TARGETS).map(_name_at))
	joints = PackedStringArray(_records(JOINTS).map(_name_at))
	clips = PackedStringArray(_records(CLIPS).map(_name_at))
	surfaces.assign(_records(SURFACES).map(_surface_at))
	var flags := _section("fixed shadows", 4)
	for index in mini(flags.size(), surfaces.size()):
		surfaces[index].has_fixed_shadow = bytes.decode_u32(flags[index]) != 0
	has_light = not _section("light", 4).is_empty()
	_read_nodes()
	for at: int in _section("texture", 16):
		var sets := _array_at(at, 4).to_int32_array()
		for index in mini(sets.size(), surfaces.size()):
			surfaces[index].map_uv_set = sets[index]
		map_references = _array_at(at + 8, 2)


## Writes a float for each vertex into [param values]. [param transforms] has the three axes and the
## origin of each joint. [param playing] has, for each clip, its index, its seconds and its factor.
## [param hidden] is 1 for each surface that is not drawn, or empty for the parts as the file opens.
func evaluate(
	weights: PackedFloat32Array,
	transforms: PackedVector3Array,
	playing: PackedVector3Array,
	values: PackedByteArray,
	hidden := PackedByteArray()
) -> void:
	var clip_bytes := playing.to_byte_array()
	for index in playing.size():
		clip_bytes.encode_u32(12 * index, int(playing[index].x))
	if _evaluator.evaluate(weights.to_byte_array(), transforms.to_byte_array(), clip_bytes, values, hidden):
		push_error("gloam: an array is too short for this bake")


## Writes eight floats for each vertex into [param lit], as gloam_vertex_light has them. [param lights] are
## the 41 numbers of gloam_scene_light, and [param values] what [method evaluate] gave for this pose and
## [param hidden].
func evaluate_light(
	transforms: PackedVector3Array,
	lights: PackedFloat32Array,
	values: PackedByteArray,
	lit: PackedByteArray,
	hidden := PackedByteArray()
) -> void:
	if _evaluator.evaluate_light(transforms.to_byte_array(), lights.to_byte_array(), values, lit, hidden):
		push_error("gloam: an array is too short for this bake")


## The 16 harmonics of some lights, each of four numbers: x, y and z toward it, and its irradiance.
func harmonics_of(lights: PackedFloat32Array) -> PackedFloat32Array:
	var harmonics := PackedByteArray()
	harmonics.resize(64)
	harmonics.fill(0)
	_evaluator.add_lights(lights.to_byte_array(), harmonics)
	return harmonics.to_float32_array()


func _records(table: Vector2i) -> Array:
	var first := _bytes.decode_u32(table.x)
	return range(first, first + _bytes.decode_u32(table.x + 4) * table.y, table.y)


func _array_at(at: int, item_size: int) -> PackedByteArray:
	var first := _bytes.decode_u32(at)
	return _bytes.slice(first, first + _bytes.decode_u32(at + 4) * item_size)


func _name_at(at: int) -> String:
	return _array_at(at, 1).get_string_from_utf8()


func _surface_at(at: int) -> Surface:
	var surface := Surface.new()
	surface.node = _name_at(at)
	surface.first_vertex = _bytes.decode_u32(at + 20)
	surface.vertex_count = _bytes.decode_u32(at + 24)
	surface.checksum = _bytes.decode_u32(at + 28)
	surface.targets = _array_at(at + 40, 4).to_int32_array()
	return surface


func _transform_at(at: int) -> Transform3D:
	var columns: Array[Vector3] = []
	for first in range(at, at + 48, 12):
		columns.append(
			Vector3(_bytes.decode_float(first), _bytes.decode_float(first + 4), _bytes.decode_float(first + 8))
		)
	return Transform3D(columns[0], columns[1], columns[2], columns[3])


## Where each record of an optional section starts.
func _section(title: String, record_size: int) -> Array:
	if _bytes.decode_u32(REST_AT) < SECTIONS.x + 8 or _bytes.decode_u32(SECTIONS_MAGIC_AT) != SECTIONS_MAGIC:
		return []
	for at: int in _records(SECTIONS):
		if _name_at(at) == title:
			var first := _bytes.decode_u32(at + 8)
			return range(first, first + 4 * _bytes.decode_u32(at + 12) - record_size + 1, record_size)
	return []


func _read_nodes() -> void:
	var unplaced := range(joints.size())
	for at: int in _section("nodes", NODE_SIZE):
		var node := SceneNode.new()
		node.name = _name_at(at)
		node.parent = _bytes.decode_s32(at + 8)
		node.joint = _bytes.decode_s32(at + 12)
		node.rest = _transform_at(at + 16)
		node.inverse_bind = _transform_at(at + 64)
		node.has_place = true
		nodes.append(node)
		unplaced.erase(node.joint)
	for joint: int in unplaced:
		var node := SceneNode.new()
		node.name = joints[joint]
		node.joint = joint
		node.rest = _transform_at(_bytes.decode_u32(JOINTS.x) + joint * JOINTS.y + 8)
		nodes.append(node)
