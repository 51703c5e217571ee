@tool
class_name GloamFileLoader
extends ResourceFormatLoader
## Makes .gloam files resources, so that an exported game has them with no filter set by hand.
## Godot registers it by its class name. [GloamOcclusion] reads the files themselves.


func _get_recognized_extensions() -> PackedStringArray:
	return PackedStringArray(["gloam"])


func _handles_type(type: StringName) -> bool:
	return type == &"Resource"


func _get_resource_type(path: String) -> String:
	return "Resource" if path.get_extension().to_lower() == "gloam" else ""


func _load(_path: String, _original_path: String, _use_sub_threads: bool, _cache_mode: int) -> Variant:
	return Resource.new()
