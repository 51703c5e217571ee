@tool
extends RefCounted
## Finds which of a bake's surfaces an imported surface is, by the vertex numbers in its CUSTOM0.

## The side of the square of texels that --layout index numbers.
const SIDE := 1024

## Null if none fits.
var surface: GloamBake.Surface
## Whether the numbers are in CUSTOM0.zw, as they are for a model with three UV sets of its own.
var in_zw := false
## Whether the surface has a spare UV set at all.
var is_numbered := false


func _init(bake: GloamBake, arrays: Array) -> void:
	is_numbered = arrays[Mesh.ARRAY_CUSTOM0] is PackedFloat32Array
	if not is_numbered:
		return
	var custom: PackedFloat32Array = arrays[Mesh.ARRAY_CUSTOM0]
	var count: int = arrays[Mesh.ARRAY_VERTEX].size()
	@warning_ignore("integer_division")
	var width := custom.size() / count
	var indices := PackedInt32Array(arrays[Mesh.ARRAY_INDEX] if arrays[Mesh.ARRAY_INDEX] else range(count))
	for first in range(0, width - 1, 2):
		var numbers := PackedInt32Array()
		for at in range(first, custom.size(), width):
			numbers.append(int(custom[at] * SIDE) + SIDE * int(custom[at + 1] * SIDE))
		for candidate in bake.surfaces:
			if _fits(candidate, numbers, indices):
				surface = candidate
				in_zw = first > 0


## Compares the checksum of docs/gloam-file.md.
static func _fits(
	candidate: GloamBake.Surface, numbers: PackedInt32Array, indices: PackedInt32Array
) -> bool:
	var places := PackedInt32Array()
	for index in indices:
		var place := numbers[index] - candidate.first_vertex
		if place < 0 or place >= candidate.vertex_count:
			return false
		places.append(place)
	var corners := PackedInt32Array()
	corners.resize(candidate.vertex_count)
	for at in range(0, places.size() - 2, 3):
		var triangle := Vector3i(places[at], places[at + 1], places[at + 2])
		if triangle.x != triangle.y and triangle.y != triangle.z and triangle.z != triangle.x:
			for corner in 3:
				corners[triangle[corner]] += 1
	var checksum := 0
	var rank := 0
	for uses in corners:
		if uses > 0:
			rank += 1
			var mixed := (rank * 2654435761) & 0xFFFFFFFF
			checksum = (checksum + uses * (mixed ^ (mixed >> 15))) & 0xFFFFFFFF
	return candidate.checksum == 0 or checksum == candidate.checksum
