@tool
extends RefCounted
## Reads the environment and the lights round a character, as the evaluator wants them.

const PANORAMA_SIZE := Vector2i(32, 16)
## Reading a sky waits for the GPU, so one that keeps changing is read after this many milliseconds.
const READ_INTERVAL := 1000
## A sky is drawn this many frames after it is set, at most.
const SKY_DELAY := 2

## The 41 numbers of gloam_scene_light.
var numbers := PackedFloat32Array()
## The share of the direct light that has no shadow map.
var unshadowed := 1.0

var _bake: GloamBake
var _character: Node3D
var _lights: Array[Light3D] = []
var _panorama: Image
var _sky := PackedFloat32Array()
var _sky_rotation := Vector3.INF
## What the environment was when it was read, and the frame in which it first differed from that.
var _read_state := []
var _read_time := -READ_INTERVAL
var _changed_frame := -1


func _init(bake: GloamBake, character: Node3D) -> void:
	_bake = bake
	_character = character
	_lights.assign(character.get_tree().root.find_children("*", "Light3D", true, false))
	character.get_tree().node_added.connect(_add_light)


## Lamps count as distant, from [param centre].
func read(centre: Vector3) -> void:
	var world := _character.get_world_3d()
	var lamps := PackedFloat32Array()
	var suns := []
	var total := 0.0
	var shadowed := 0.0
	_lights.assign(_lights.filter(func(light: Variant) -> bool: return is_instance_valid(light) and light.is_inside_tree()))
	for light in _lights:
		if not light.is_visible_in_tree() or light.get_world_3d() != world or light.light_negative:
			continue
		var is_sun := light is DirectionalLight3D
		var toward := light.global_basis.z if is_sun else light.global_position - centre
		var irradiance := PI * light.light_energy * light.light_color.srgb_to_linear().get_luminance()
		if is_sun:
			suns.append([toward, irradiance])
			irradiance *= float(light.sky_mode != DirectionalLight3D.SKY_MODE_SKY_ONLY)
		else:
			irradiance *= _attenuation(light, toward)
		lamps.append_array([toward.x, toward.y, toward.z, irradiance])
		total += irradiance
		shadowed += irradiance if light.shadow_enabled else 0.0
	unshadowed = 1.0 - shadowed / total if total > 0.0 else 1.0
	var camera := _character.get_viewport().get_camera_3d()
	var environment := camera.environment if camera and camera.environment else world.environment
	numbers = _sky_harmonics(environment if environment else world.fallback_environment, suns) + _bake.harmonics_of(lamps)
	for axis in 3:
		var column := _character.global_basis[axis]
		numbers.append_array([column.x, column.y, column.z])


func _add_light(node: Node) -> void:
	if node is Light3D and node not in _lights:
		_lights.append(node)


static func _attenuation(light: Light3D, toward: Vector3) -> float:
	var distance := maxf(toward.length(), 0.01)
	var fade := maxf(1.0 - pow(distance / light.get_param(Light3D.PARAM_RANGE), 4.0), 0.0)
	var share := fade * fade / pow(distance, light.get_param(Light3D.PARAM_ATTENUATION))
	if light is SpotLight3D:  # A cone that misses the centre may still reach a limb.
		share *= clampf(2.0 - toward.angle_to(light.global_basis.z) / deg_to_rad(light.spot_angle), 0.0, 1.0)
	return share


func _sky_harmonics(environment: Environment, suns: Array) -> PackedFloat32Array:
	var even := _bake.harmonics_of([])
	if not environment or environment.ambient_light_source == Environment.AMBIENT_SOURCE_DISABLED:
		return even
	var source := environment.ambient_light_source
	var from_background := source == Environment.AMBIENT_SOURCE_BG
	var has_sky := source == Environment.AMBIENT_SOURCE_SKY or (from_background and environment.background_mode == Environment.BG_SKY)
	if environment.sky and has_sky:
		_read_sky(environment, suns)
		return _sky if _panorama else even
	var color := environment.background_color if from_background else environment.ambient_light_color
	var energy := environment.background_energy_multiplier if from_background else environment.ambient_light_energy
	even[0] = 2.0 * sqrt(PI) * energy * color.srgb_to_linear().get_luminance()
	return even


func _read_sky(environment: Environment, suns: Array) -> void:
	var material := environment.sky.sky_material
	var state := [
		environment, material, environment.background_energy_multiplier, environment.ambient_light_color,
		environment.ambient_light_energy, environment.ambient_light_sky_contribution,
		material.panorama if material is PanoramaSkyMaterial else suns,
	]
	var frame := Engine.get_frames_drawn()
	if state != _read_state and _changed_frame < 0:
		_changed_frame = frame
	if _changed_frame >= 0 and frame >= _changed_frame + SKY_DELAY and Time.get_ticks_msec() >= _read_time + READ_INTERVAL:
		_read_state = state
		_read_time = Time.get_ticks_msec()
		_changed_frame = -1
		_panorama = RenderingServer.environment_bake_panorama(environment.get_rid(), false, 2 * PANORAMA_SIZE)
		if _panorama:
			_panorama.shrink_x2()
		_sky_rotation = Vector3.INF
	if _panorama and environment.sky_rotation != _sky_rotation:
		_sky_rotation = environment.sky_rotation
		_sky = _project(Basis.from_euler(_sky_rotation))


func _project(rotation: Basis) -> PackedFloat32Array:
	var texels := PackedFloat32Array()
	var step := PI / PANORAMA_SIZE.y
	for row in PANORAMA_SIZE.y:
		var polar := (row + 0.5) * step
		for column in PANORAMA_SIZE.x:
			var longitude := (column + 0.5) * step
			var toward := rotation * Vector3(-sin(longitude) * sin(polar), cos(polar), -cos(longitude) * sin(polar))
			var power := _panorama.get_pixel(column, row).get_luminance() * sin(polar) * step * step
			texels.append_array([toward.x, toward.y, toward.z, power])
	return _bake.harmonics_of(texels)
