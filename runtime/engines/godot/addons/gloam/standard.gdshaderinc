// What a glTF material can set in a BaseMaterial3D, and a few features for skin. Each uniform has
// the name of the property that it is copied from. materials.gd defines the macros.
#include "gloam.gdshaderinc"

uniform vec4 albedo_color : source_color;
uniform sampler2D albedo_texture : source_color, hint_default_white, SAMPLING;
uniform bool vertex_color_use_as_albedo;
uniform float alpha_scissor_threshold;
uniform float alpha_hash_scale;
uniform float alpha_antialiasing_edge;
uniform float metallic;
uniform float metallic_specular;
uniform sampler2D metallic_texture : hint_default_white, SAMPLING;
uniform int metallic_texture_channel;
uniform float roughness;
uniform sampler2D roughness_texture : hint_default_white, SAMPLING;
uniform int roughness_texture_channel;
uniform sampler2D normal_texture : hint_normal, SAMPLING;
uniform float normal_scale;
uniform vec4 emission : source_color;
uniform sampler2D emission_texture : source_color, hint_default_black, SAMPLING;
uniform float emission_energy_multiplier;
uniform int emission_operator;
uniform bool emission_on_uv2;
uniform sampler2D ao_texture : hint_default_white, SAMPLING;
uniform int ao_texture_channel;
uniform bool ao_on_uv2;
uniform float subsurf_scatter_strength;
uniform sampler2D subsurf_scatter_texture : hint_default_white, SAMPLING;
uniform vec3 uv1_scale;
uniform vec3 uv1_offset;
uniform vec3 uv2_scale;
uniform vec3 uv2_offset;

varying vec4 light_factors;
varying vec4 tilt;
varying float map_reference;

// The fifth channel is grey.
float pick(vec4 texel, int channel) {
	return channel < 4 ? texel[channel] : dot(texel.rgb, vec3(1.0 / 3.0));
}

void vertex() {
	light_factors = gloam_factors(CUSTOM0);
	tilt = gloam_tilt(CUSTOM0);
	map_reference = gloam_reference(CUSTOM0);
	UV = UV * uv1_scale.xy + uv1_offset.xy;
	UV2 = UV2 * uv2_scale.xy + uv2_offset.xy;
}

void fragment() {
	vec4 base = albedo_color * texture(albedo_texture, UV);
	if (vertex_color_use_as_albedo) {
		base *= COLOR;
	}
	ALBEDO = base.rgb;
	METALLIC = metallic * pick(texture(metallic_texture, UV), metallic_texture_channel);
	ROUGHNESS = roughness * pick(texture(roughness_texture, UV), roughness_texture_channel);
	SPECULAR = metallic_specular;
	vec4 shares = light_factors;
	vec4 openness = tilt;
#ifdef AO_ENABLED
	vec2 ao_uv = ao_on_uv2 ? UV2 : UV;
	if (gloam_has_map && !ao_on_uv2) {
		ao_uv = (UV - uv1_offset.xy) / uv1_scale.xy; // The colour's KHR_texture_transform does not move the bake's map.
	}
	float mapped = pick(texture(ao_texture, ao_uv), ao_texture_channel);
	if (gloam_has_map) {
		shares = gloam_detailed(shares, mapped, map_reference);
		openness.w = gloam_detailed(tilt.wwww, mapped, map_reference).x;
	} else {
		// The darker of the two, since the model's own map may hold the same shadows.
		float darker = min(mapped / max(tilt.w, 1e-4), 1.0);
		shares *= darker;
		openness *= darker;
	}
#endif
#ifdef UNSHADED
	ALBEDO *= gloam_has_map ? openness.w : tilt.w;
#else
	GLOAM_SHADE(shares, openness)
#endif
#ifdef NORMAL_ENABLED
	NORMAL_MAP = texture(normal_texture, UV).rgb;
	NORMAL_MAP_DEPTH = normal_scale;
#endif
#ifdef EMISSION_ENABLED
	vec3 glow = texture(emission_texture, emission_on_uv2 ? UV2 : UV).rgb;
	EMISSION = (emission_operator == 0 ? emission.rgb + glow : emission.rgb * glow) * emission_energy_multiplier;
#endif
#ifdef SUBSURF_SCATTER_ENABLED
	SSS_STRENGTH = subsurf_scatter_strength * texture(subsurf_scatter_texture, UV).r;
#endif
#ifdef HAS_ALPHA
	ALPHA = base.a;
#endif
#ifdef ALPHA_SCISSOR
	ALPHA_SCISSOR_THRESHOLD = alpha_scissor_threshold;
#endif
#ifdef ALPHA_HASH
	ALPHA_HASH_SCALE = alpha_hash_scale;
#endif
#ifdef ALPHA_ANTIALIASING
	ALPHA_ANTIALIASING_EDGE = alpha_antialiasing_edge;
	ALPHA_TEXTURE_COORDINATE = UV * vec2(textureSize(albedo_texture, 0));
#endif
}
