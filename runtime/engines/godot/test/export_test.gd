# An autoload that, in the exported example, compares a pose with the values that follow "--".
extends Node


func _ready() -> void:
	if not OS.has_feature("template"):
		return
	get_tree().create_timer(60).timeout.connect(get_tree().quit.bind(1))
	await get_tree().process_frame
	var player: AnimationPlayer = get_node("/root/Example/Ogre/AnimationPlayer")
	var node: GloamOcclusion = get_node("/root/Example/Ogre/GloamOcclusion")
	player.seek(0.75, true)
	player.pause()
	for frame in 3:
		await RenderingServer.frame_post_draw
	var printed := FileAccess.get_file_as_string(OS.get_cmdline_user_args()[0]).split_floats("\n", false)
	var values := node.values.to_float32_array()
	var holds := node.problems.is_empty() and not printed.is_empty() and values.size() >= printed.size()
	for index in printed.size():
		holds = holds and absf(values[index] - printed[index]) <= 0.004
	get_viewport().get_texture().get_image().save_png(OS.get_executable_path() + ".png")
	print("ok     " if holds else "FAILED ", "the exported game, against gloam values")
	get_tree().quit(int(not holds))
