# Runs in the example project, which test/run prepares. The exit status is the number of failures.
extends SceneTree

var _failures := 0


func _initialize() -> void:
	create_timer(600).timeout.connect(quit.bind(1))  # A script error stops only its function.
	_test_vectors()
	var scene: Node = load("res://ogre.tscn").instantiate()
	root.add_child(scene)
	await process_frame
	var player: AnimationPlayer = scene.get_node("Ogre/AnimationPlayer")
	player.seek(0.75, true)
	player.pause()
	var node: GloamOcclusion = scene.get_node("Ogre/GloamOcclusion")
	await _test_alpha_hash(node)
	await _test_pixels(node)
	await _test_sky(node)
	await _test_sun(node)
	await _test_retargeting(node)
	_test_misfits(node)
	quit(_failures)


func _expect(holds: bool, what: String) -> void:
	print("ok     " if holds else "FAILED ", what)
	_failures += int(not holds)


func _expect_near(one: Variant, other: Variant, tolerance: float, what: String) -> void:
	var most := 0.0
	for index: int in other.size():
		most = maxf(most, absf(one[index] - other[index]))
	_expect(other.size() > 0 and most <= tolerance, "%s: they differ by %s" % [what, most])


func _picture(file := "") -> PackedByteArray:
	for frame in 3:
		await RenderingServer.frame_post_draw
	var image := root.get_texture().get_image()
	if file:
		image.save_png("res://%s-%s.png" % [RenderingServer.get_current_rendering_method(), file])
	return image.get_data()


func _test_vectors() -> void:
	var vectors: Dictionary = JSON.parse_string(FileAccess.get_file_as_string("res://vectors.json"))
	var actual := PackedFloat32Array()
	var expected := PackedFloat32Array()
	for case: Dictionary in vectors.cases:
		var bake := GloamBake.new(FileAccess.get_file_as_bytes("res://" + case.file))
		if case.joints.size() < bake.joints.size():
			continue  # The add-on always gives every joint.
		var transforms := PackedVector3Array()
		for joint in bake.joints:
			transforms += PackedFloat32Array(case.joints[joint]).to_byte_array().to_vector3_array()
		var playing := PackedVector3Array()
		for clip: Dictionary in case.clips:
			playing.append(Vector3(bake.clips.find(clip.name), clip.seconds, clip.factor))
		var weights := Array(bake.targets).map(func(name: String) -> float: return case.weights.get(name, 0.0))
		var values := PackedByteArray()
		values.resize(4 * bake.vertex_count)
		bake.evaluate(weights, transforms, playing, values, PackedByteArray(case.get("hidden", [])))
		actual += values.to_float32_array()
		expected += PackedFloat32Array(case.values)
	_expect_near(actual, expected, vectors.tolerance, "the conformance vectors")


## Keeps the node's materials, and gives every vertex an open sky.
func _open_sky(node: GloamOcclusion) -> void:
	var open := PackedFloat32Array()
	open.resize(node.values.size() >> 2)
	open.fill(1.0)
	node.values = open.to_byte_array()
	node._texture.update(node._image())
	node._bake.evaluate_light(node._pose.transforms, node._lights.numbers, node.values, node.light_values)
	node._light_texture.update(node._light_image())


func _test_alpha_hash(node: GloamOcclusion) -> void:
	var character := node.get_parent()
	var body: MeshInstance3D = character.find_child("body")
	var hashed: StandardMaterial3D = body.get_active_material(0).duplicate()
	hashed.transparency = BaseMaterial3D.TRANSPARENCY_ALPHA_HASH
	hashed.albedo_color.a = 0.6
	hashed.alpha_hash_scale = 0.5
	body.set_surface_override_material(0, hashed)
	node.refresh()
	var shaded := await _picture("hashed")
	_expect(node.problems.is_empty(), "it takes a material with Alpha Hash")
	_open_sky(node)
	var unoccluded := await _picture()
	character.remove_child(node)
	_expect(shaded != unoccluded, "the occlusion shows with Alpha Hash")
	_expect_near(unoccluded, await _picture(), 3, "Alpha Hash, against Godot's own")
	body.set_surface_override_material(0, null)
	character.add_child(node)


func _test_pixels(node: GloamOcclusion) -> void:
	var shaded := await _picture("with")
	_expect(node.problems.is_empty() and not node.update(), "it attaches, and rests while the character does")
	var printed := FileAccess.get_file_as_string("res://talk.txt").split_floats("\n", false)
	_expect_near(node.values.to_float32_array(), printed, 0.004, "a mix and a joint pose, against gloam values")

	_open_sky(node)
	var unoccluded := await _picture()
	var character := node.get_parent()
	character.remove_child(node)
	var bare := await _picture("without")
	_expect(shaded != bare, "the occlusion shows")
	_expect_near(unoccluded, bare, 3, "the materials' copies, against Godot's own")

	character.add_child(node)


## With white materials and a turned panorama alone, against `gloam values --env` of the same light.
func _test_sky(node: GloamOcclusion) -> void:
	var scene := node.get_parent().get_parent()
	var environment: Environment = scene.get_node("Environment").environment
	environment.sky = Sky.new()
	environment.sky.sky_material = PanoramaSkyMaterial.new()
	environment.sky.sky_material.panorama = load("res://sky.hdr")
	environment.background_mode = Environment.BG_SKY
	environment.ambient_light_source = Environment.AMBIENT_SOURCE_BG
	environment.reflected_light_source = Environment.REFLECTION_SOURCE_DISABLED
	environment.sky_rotation.y = PI / 2
	scene.get_node("Sun").hide()
	await create_timer(1.1).timeout
	await _picture()
	await _picture("sky")
	var printed := FileAccess.get_file_as_string("res://green.txt").split_floats("\n", false)
	var lit := node.light_values.to_float32_array()
	var squares := 0.0
	for vertex in printed.size():
		squares += pow(lit[8 * vertex + 1] - printed[vertex], 2.0) / printed.size()
	# Compatibility decodes a panorama as sRGB, and so has another sky.
	if RenderingServer.get_current_rendering_method() != "gl_compatibility":
		_expect(sqrt(squares) < 0.02, "a sky, against gloam values --env: the RMS difference is %s" % sqrt(squares))
	await _compare_pixels(node, 1.0, "sky")


func _test_sun(node: GloamOcclusion) -> void:
	var scene := node.get_parent().get_parent()
	var environment: Environment = scene.get_node("Environment").environment
	environment.ambient_light_source = Environment.AMBIENT_SOURCE_COLOR
	environment.ambient_light_energy = 0.0
	var sun: DirectionalLight3D = scene.get_node("Sun")
	sun.show()
	sun.light_specular = 0.0
	await _picture("sun")
	await _compare_pixels(node, 1.0, "sun")
	sun.shadow_enabled = true
	await _compare_pixels(node, 0.0, "sun-with-shadows")
	sun.shadow_enabled = false


## Compares the green of white materials with reference.gdshader, in which direct light takes [param direct] of its factor.
func _compare_pixels(node: GloamOcclusion, direct: float, light: String) -> void:
	var character := node.get_parent()
	var meshes := character.find_children("*", "MeshInstance3D")
	var white := StandardMaterial3D.new()
	white.metallic_specular = 0.0
	white.diffuse_mode = BaseMaterial3D.DIFFUSE_LAMBERT
	for mesh: MeshInstance3D in meshes:
		mesh.set_surface_override_material(0, white)
	node.refresh()
	await _picture()
	var occluded := await _picture(light + "-white")
	var reference := ShaderMaterial.new()
	reference.shader = load("res://reference.gdshader")
	reference.set_shader_parameter("vertex_lights", ImageTexture.create_from_image(node._light_image()))
	reference.set_shader_parameter("direct", direct)
	character.remove_child(node)
	for mesh: MeshInstance3D in meshes:
		mesh.set_surface_override_material(0, reference)
	_expect_near(_green(occluded), _green(await _picture(light + "-reference")), 3, "the pixels under the " + light)
	for mesh: MeshInstance3D in meshes:
		mesh.set_surface_override_material(0, null)
	character.add_child(node)


func _green(pixels: PackedByteArray) -> Array:
	return range(1, pixels.size(), pixels.size() / (root.size.x * root.size.y)).map(func(at: int) -> int: return pixels[at])


## Renames each bone and turns its axes, as a BoneMap does. The skin stays where it is, and so must the values.
func _test_retargeting(node: GloamOcclusion) -> void:
	await _picture()
	var expected := node.values.to_float32_array()
	var skeleton: Skeleton3D = node.get_parent().find_children("*", "Skeleton3D")[0]
	var turns: Array[Transform3D] = []
	for bone in skeleton.get_bone_count():
		turns.append(Transform3D(Basis(Vector3(1, 2, 3).normalized(), 1.0 + bone), Vector3.ZERO))
	var skins: Dictionary[Skin, bool] = {}
	for mesh: MeshInstance3D in skeleton.find_children("*", "MeshInstance3D"):
		if mesh.skin:
			skins[mesh.skin] = true
	for skin in skins:
		for bind in skin.get_bind_count():
			var bone := skeleton.find_bone(skin.get_bind_name(bind))
			skin.set_bind_pose(bind, turns[bone] * skin.get_bind_pose(bind))
			skin.set_bind_name(bind, "")
			skin.set_bind_bone(bind, bone)
	for bone in skeleton.get_bone_count():
		var parent := skeleton.get_bone_parent(bone)
		var above := turns[parent] if parent >= 0 else Transform3D()
		skeleton.set_bone_rest(bone, above * skeleton.get_bone_rest(bone) * turns[bone].inverse())
		skeleton.set_bone_pose(bone, above * skeleton.get_bone_pose(bone) * turns[bone].inverse())
		skeleton.set_bone_name(bone, "Profile%d" % bone)
	node.refresh()
	_expect(node.problems.is_empty(), "it attaches to a retargeted skeleton")
	_expect_near(node.values.to_float32_array(), expected, 0.002, "a retargeted skeleton, against the file's own")


func _test_misfits(node: GloamOcclusion) -> void:
	for case: Array in [
		["linear.gloam", "does not fit|fits none"], ["all.gloam", "does not fit"],
		["talk.txt", "not a .gloam file"], ["none.gloam", "no such file"],
	]:
		node.bake_file = "res://" + case[0]
		var message := "".join(node.problems)
		_expect(RegEx.create_from_string(case[1]).search(message) != null and not node.update(), message)
