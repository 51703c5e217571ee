# Poses each imported model of poses.txt, and compares its values with those that gloam values printed.
# It needs no window. The exit status is the number of failures.
extends SceneTree

const TOLERANCE := 0.004


func _initialize() -> void:
	create_timer(600).timeout.connect(quit.bind(1))  # A script error stops only its function.
	var failures := 0
	for line in FileAccess.get_file_as_string("res://poses.txt").split("\n", false):
		var words := line.split(" ")
		var printed := PackedFloat32Array(Array(words.slice(3)).map(func(word: String) -> float: return float(word)))
		var verdict := await _test_pose(words[0], words[1], float(words[2]), printed)
		var holds := verdict.begins_with("within")
		print("ok     " if holds else "FAILED ", " ".join(words.slice(0, 3)), ": ", verdict)
		failures += int(not holds)
	quit(failures + _test_hidden_direction() + await _test_parts())


## Returns the number of failures. The model is props() of the web package's tests.
func _test_hidden_direction() -> int:
	var bake := GloamBake.new(FileAccess.get_file_as_bytes("res://props.gloam"))
	var sun := bake.harmonics_of([1, 1, 0, 1])
	var lights := sun + sun + PackedFloat32Array([1, 0, 0, 0, 1, 0, 0, 0, 1])
	var halves := PackedFloat32Array()
	halves.resize(bake.vertex_count)
	halves.fill(0.5)
	var other := func(shift: float, is_hidden: int) -> PackedByteArray:
		var transforms := PackedVector3Array()
		for joint in bake.joints:
			transforms.append_array([Vector3.RIGHT, Vector3.UP, Vector3.BACK, Vector3(-1.0, 0.2, 0.0)])
		transforms[3] += Vector3(shift, 0.3, 0.0)
		var lit := PackedByteArray()
		lit.resize(32 * bake.vertex_count)
		bake.evaluate_light(transforms, lights, halves.to_byte_array(), lit, [0, is_hidden, 0, 0])
		return lit.slice(-32 * 9)
	var holds: bool = other.call(0.0, 1) == other.call(10.0, 1) and other.call(0.0, 0) != other.call(10.0, 0)
	print("ok     " if holds else "FAILED ", "a hidden part gives its contact shadow no direction")
	return int(not holds)


## Returns the number of failures. The floor's middle is vertex 12.
func _test_parts() -> int:
	var failures := 0
	for way: String in ["hide", "free"]:
		var character: Node = load("res://removable.glb").instantiate()
		var node := GloamOcclusion.new()
		character.add_child(node)
		root.add_child(character)
		await process_frame
		var shaded := node.values.decode_float(4 * 12)
		character.find_child("lid").call(way)
		var holds := node.update() and shaded < 0.2 and node.values.decode_float(4 * 12) > 0.999
		character.find_child("floor").set_meta("gloam_strength", 0.25)
		node.update()
		holds = holds and node._materials[0].get_shader_parameter("gloam_strength") == 0.25
		print("ok     " if holds else "FAILED ", "a removable part's shadow goes, and a strength is set, after ", way)
		failures += int(not holds)
		character.queue_free()
	return failures


## Returns how near the values are, or what went wrong. The clip "-" is the rest pose.
func _test_pose(model: String, clip: String, seconds: float, printed: PackedFloat32Array) -> String:
	var character: Node = load("res://%s.glb" % model).instantiate()
	var node := GloamOcclusion.new()
	character.add_child(node)
	root.add_child(character)
	await process_frame
	if clip != "-":
		var player: AnimationPlayer = character.get_node("AnimationPlayer")
		player.play(clip)
		player.seek(seconds, true)
		player.pause()
	for frame in 2:
		await process_frame
	node.update()
	character.queue_free()
	if node.problems:
		return " ".join(node.problems)
	if model.begins_with("mapped") and character.get_node("%GeneralSkeleton").find_bone("LeftUpperArm") < 0:
		return "the BoneMap was not applied"
	var values := node.values.to_float32_array()
	var most := 0.0
	for index in printed.size():
		most = maxf(most, absf(values[index] - printed[index]))
	return ("within %.6f" if printed and most <= TOLERANCE else "they differ by %.6f") % most
