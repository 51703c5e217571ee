# The processor time of a frame's update, with all blend shapes moving. In a project with the add-on:
#     godot --script benchmark.gd -- res://head.glb
extends SceneTree


func _initialize() -> void:
	var character: Node = load(OS.get_cmdline_user_args()[0]).instantiate()
	var node := GloamOcclusion.new()
	character.add_child(node)
	root.add_child(character)
	await process_frame
	var times: Array[int] = []
	for frame in 201:
		for mesh: MeshInstance3D in character.find_children("*", "MeshInstance3D"):
			for shape in mesh.get_blend_shape_count():
				mesh.set_blend_shape_value(shape, 0.3 + 0.2 * sin(frame + shape))
		var start := Time.get_ticks_usec()
		var moved := node.update()
		times.append(Time.get_ticks_usec() - start if moved else 0)
	times.sort()
	print("median %d microseconds" % times[100])
	quit(node.problems.size())
