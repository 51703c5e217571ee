@tool
extends RefCounted
## Makes a material that looks like a given one, and reads the occlusion. Godot's own materials cannot
## read a texture in the vertex stage, so their properties are copied to a shader that can.

const FEATURES: Array[String] = [
	"ao_enabled", "normal_enabled", "emission_enabled", "subsurf_scatter_enabled"
]
## What standard.gdshaderinc lacks.
const OTHER_FEATURES: Array[String] = [
	"rim_enabled", "clearcoat_enabled", "anisotropy_enabled", "heightmap_enabled", "backlight_enabled",
	"refraction_enabled", "detail_enabled", "uv1_triplanar", "grow", "billboard_mode", "blend_mode",
	"depth_draw_mode", "no_depth_test", "distance_fade_mode", "proximity_fade_enabled", "orm_texture",
	"vertex_color_is_srgb", "disable_receive_shadows", "disable_ambient_light",
]
const CULL_MODES: Array[String] = ["cull_back", "cull_front", "cull_disabled"]
const DIFFUSE_MODES: Array[String] = [
	"diffuse_burley", "diffuse_lambert", "diffuse_lambert_wrap", "diffuse_toon"
]
const SPECULAR_MODES: Array[String] = ["specular_schlick_ggx", "specular_toon", "specular_disabled"]
const ANTIALIASING_MODES: Array[String] = ["", "alpha_to_coverage", "alpha_to_coverage_and_one"]
const FILTERS: Array[String] = [
	"filter_nearest", "filter_linear", "filter_nearest_mipmap", "filter_linear_mipmap",
	"filter_nearest_mipmap_anisotropic", "filter_linear_mipmap_anisotropic",
]

static var _shaders: Dictionary[String, Shader] = {}


## Why [param source] cannot take the occlusion, or nothing.
static func obstacle(source: Material) -> String:
	if source is ShaderMaterial:
		var shader := (source as ShaderMaterial).shader
		var is_ours := func(uniform: Dictionary) -> bool: return uniform.name == "gloam_values"
		if shader and shader.get_shader_uniform_list().any(is_ours):
			return ""
		return "its shader does not include gloam.gdshaderinc"
	for feature in OTHER_FEATURES:
		if source.get(feature):
			return "it uses %s; convert it to a shader and include gloam.gdshaderinc" % feature
	return ""


static func with_occlusion(source: Material) -> ShaderMaterial:
	if source is ShaderMaterial:
		return source.duplicate()
	var code := _code_for(source)
	if code not in _shaders:
		_shaders[code] = Shader.new()
		_shaders[code].code = code
	var material := ShaderMaterial.new()
	material.shader = _shaders[code]
	material.render_priority = source.render_priority
	material.next_pass = source.next_pass
	for uniform: Dictionary in material.shader.get_shader_uniform_list():
		material.set_shader_parameter(uniform.name, source.get(uniform.name))
	return material


static func _code_for(source: BaseMaterial3D) -> String:
	var modes: Array[String] = [
		CULL_MODES[source.cull_mode], DIFFUSE_MODES[source.diffuse_mode], SPECULAR_MODES[source.specular_mode]
	]
	var repeat := "repeat_enable" if source.texture_repeat else "repeat_disable"
	var macros: Array[String] = ["SAMPLING %s, %s" % [FILTERS[source.texture_filter], repeat]]
	for feature in FEATURES:
		if source.get(feature):
			macros.append(feature.to_upper())
	if source.shading_mode == BaseMaterial3D.SHADING_MODE_UNSHADED:
		modes.append("unshaded")
		macros.append("UNSHADED")
	if source.subsurf_scatter_skin_mode:
		modes.append("sss_mode_skin")
	if source.transparency != BaseMaterial3D.TRANSPARENCY_DISABLED:
		macros.append("HAS_ALPHA")
	if source.transparency == BaseMaterial3D.TRANSPARENCY_ALPHA_SCISSOR:
		macros.append("ALPHA_SCISSOR")
	if source.transparency == BaseMaterial3D.TRANSPARENCY_ALPHA_HASH:
		macros.append("ALPHA_HASH")
	if source.alpha_antialiasing_mode and ("ALPHA_SCISSOR" in macros or "ALPHA_HASH" in macros):
		modes.append(ANTIALIASING_MODES[source.alpha_antialiasing_mode])
		macros.append("ALPHA_ANTIALIASING")
	if source.transparency == BaseMaterial3D.TRANSPARENCY_ALPHA_DEPTH_PRE_PASS:
		modes.append("depth_prepass_alpha")
	return (
		'shader_type spatial;\nrender_mode %s;\n#define %s\n#include "res://addons/gloam/standard.gdshaderinc"\n'
		% [", ".join(modes), "\n#define ".join(macros)]
	)
