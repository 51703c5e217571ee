# Occlusion maps, against the form factor of a square lid. The exit status is the number of failures.
extends SceneTree

const UNDER_LID := 0.4459

var _failures := 0


func _initialize() -> void:
	create_timer(300).timeout.connect(quit.bind(1))  # A script error stops only its function.
	var camera := Camera3D.new()
	camera.fov = 5.0
	camera.transform = Transform3D(Basis(Vector3.RIGHT, -PI / 2), Vector3(0.0, 0.2, 0.0))
	camera.environment = Environment.new()
	camera.environment.ambient_light_source = Environment.AMBIENT_SOURCE_COLOR
	camera.environment.ambient_light_color = Color.WHITE
	camera.environment.reflected_light_source = Environment.REFLECTION_SOURCE_DISABLED
	root.add_child(camera)
	await _expect_middle("coarse", 0.0, UNDER_LID)
	await _expect_middle("second_set", 0.0, UNDER_LID)
	for model: String in ["moving", "ramp"]:
		await _expect_middle(model, 0.0, UNDER_LID)
		await _expect_middle(model, 1.0, 0.995)
	var white := Image.create_from_data(1, 1, false, Image.FORMAT_L8, [255])
	await _expect_middle("coarse", 0.0, 1.0, ImageTexture.create_from_image(white))
	quit(_failures)


func _expect_middle(model: String, open: float, expected: float, painted: Texture2D = null) -> void:
	var character: Node = load("res://%s.glb" % model).instantiate()
	var material: StandardMaterial3D = character.find_child("floor").get_active_material(0)
	material.metallic = 0.0
	material.metallic_specular = 0.0
	if painted:
		material.ao_texture = painted
	if open > 0.0:
		character.find_child("lid").set_blend_shape_value(0, open)
	character.add_child(GloamOcclusion.new())
	root.add_child(character)
	for frame in 3:
		await RenderingServer.frame_post_draw
	var shown := root.get_texture().get_image().get_pixelv(root.size / 2).srgb_to_linear().g
	var holds := absf(shown - expected) < 0.025
	print("ok     " if holds else "FAILED ", "%s, open by %s, shows %s for %s" % [model, open, shown, expected])
	_failures += int(not holds)
	character.free()
