@tool
class_name GloamFileLoader
extends ResourceFormatLoader
## Makes .gloam files resources, so that an exported game has them with no filter set by hand.
## Godot registers it by its class name. [GloamOcclusion] reads the files themselves.


## A project's first scan starts before this loader exists, so the editor is told of the files that it missed.
## An export from the command line follows the import at once. Games lack the editor's classes, hence Object.
func _init() -> void:
	if not Engine.is_editor_hint():
		return
	var files: Object = Engine.get_singleton("EditorInterface").get_resource_filesystem()
	if files:  # On later starts the loader is made first.
		files.connect("resources_reimported", _list_files.bind(files).unbind(1), CONNECT_ONE_SHOT)
		files.connect("filesystem_changed", _list_files.bind(files), CONNECT_ONE_SHOT)


func _get_recognized_extensions() -> PackedStringArray:
	return PackedStringArray(["gloam"])


func _handles_type(type: StringName) -> bool:
	return type == &"Resource"


func _get_resource_type(path: String) -> String:
	return "Resource" if path.get_extension().to_lower() == "gloam" else ""


func _load(_path: String, _original_path: String, _use_sub_threads: bool, _cache_mode: int) -> Variant:
	return Resource.new()


func _list_files(files: Object) -> void:
	var folders: Array[Object] = [files.get_filesystem()]
	while folders:
		var folder: Object = folders.pop_back()
		for index: int in folder.get_subdir_count():
			folders.append(folder.get_subdir(index))
		for file in DirAccess.get_files_at(folder.get_path()):
			if _get_resource_type(file) and folder.find_file_index(file) < 0:
				files.update_file(folder.get_path().path_join(file))
