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


## One primitive of one node.
class Surface:
	var node: String
	var first_vertex: int
	var vertex_count: int
	var checksum: int
	var targets: PackedInt32Array


## Empty if the file opened.
var error := ""
var vertex_count := 0
var surfaces: Array[Surface] = []
var targets: PackedStringArray
var joints: PackedStringArray
var clips: PackedStringArray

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


## Writes a float for each vertex into [param values]. [param transforms] has the three axes and the
## origin of each joint. [param playing] has, for each clip, its index, its seconds and its factor.
func evaluate(
	weights: PackedFloat32Array,
	transforms: PackedVector3Array,
	playing: PackedVector3Array,
	values: PackedByteArray
) -> void:
	var clip_bytes := playing.to_byte_array()
	for index in playing.size():
		clip_bytes.encode_u32(12 * index, int(playing[index].x))
	if _evaluator.evaluate(weights.to_byte_array(), transforms.to_byte_array(), clip_bytes, values):
		push_error("gloam: an array is too short for this bake")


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
