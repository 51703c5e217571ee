// For a spatial shader of your own, on a character with a GloamOcclusion node:
//
//     varying vec4 factors;
//     varying vec4 tilt;
//     void vertex() { factors = gloam_factors(CUSTOM0); tilt = gloam_tilt(CUSTOM0); }
//     void fragment() {
//         // After ALBEDO, METALLIC, ROUGHNESS and SPECULAR are set:
//         GLOAM_SHADE(factors, tilt)
//     }
//
// gloam_occlusion(CUSTOM0) gives the occlusion alone.

uniform sampler2D gloam_values : hint_default_white, filter_nearest, repeat_disable;
uniform sampler2D gloam_light : hint_default_white, filter_nearest, repeat_disable;
uniform sampler2D gloam_references : filter_nearest, repeat_disable;
uniform bool gloam_has_map = false;
uniform bool gloam_has_detail = false;
uniform bool gloam_has_light = false;
uniform bool gloam_in_zw = false;
uniform float gloam_direct = 0.0;
uniform float gloam_strength = 1.0;

ivec2 gloam_texel(vec4 custom0) {
	return min(ivec2((gloam_in_zw ? custom0.zw : custom0.xy) * 1024.0), textureSize(gloam_values, 0) - 1);
}

float gloam_occlusion(vec4 custom0) {
	return mix(1.0, texelFetch(gloam_values, gloam_texel(custom0), 0).r, gloam_strength);
}

// The factors on the ambient light's red, green and blue, and on direct light.
vec4 gloam_factors(vec4 custom0) {
	vec4 stored = texelFetch(gloam_light, gloam_texel(custom0) * ivec2(2, 1), 0);
	return gloam_has_light ? mix(vec4(1.0), stored, gloam_strength) : vec4(gloam_occlusion(custom0));
}

// The value at which the vertex shows the bake's occlusion map unchanged.
float gloam_reference(vec4 custom0) {
	return dot(texelFetch(gloam_references, gloam_texel(custom0), 0).rg, vec2(1.0, 256.0) / 257.0);
}

// In fragment(): factors with the detail of that map. It fades as a pose closes or opens the surface.
vec4 gloam_detailed(vec4 value, float texel, float reference) {
	vec4 share = min((value + 0.02) / (reference + 0.02), max(1.25 - value, 0.0) / (1.25 - reference));
	float detail = gloam_has_detail ? gloam_strength * (texel - reference) : 0.0;
	return clamp(value + detail * share, vec4(0.0), max(value, 1.0));
}

// The tilt in world space, and the occlusion.
vec4 gloam_tilt(vec4 custom0) {
	ivec2 texel = gloam_texel(custom0) * ivec2(2, 1) + ivec2(1, 0);
	return vec4(gloam_has_light ? gloam_strength * texelFetch(gloam_light, texel, 0).xyz : vec3(0.0), gloam_occlusion(custom0));
}

#if CURRENT_RENDERER == RENDERER_COMPATIBILITY
// Its albedo is in sRGB, which it decodes by this cubic. Newton's method finds the albedo that decodes to the product.
vec3 gloam_times(vec3 color, vec3 factor) {
	const vec3 CUBIC = vec3(0.305306011, 0.682171111, 0.012522878);
	vec3 goal = factor * color * (color * (color * CUBIC.x + CUBIC.y) + CUBIC.z);
	color *= sqrt(factor);
	for (int i = 0; i < 3; i++) {
		vec3 decoded = color * (color * (color * CUBIC.x + CUBIC.y) + CUBIC.z);
		color -= (decoded - goal) / (color * (color * 3.0 * CUBIC.x + 2.0 * CUBIC.y) + CUBIC.z);
	}
	return color;
}
#endif

// Godot has one grey AO, and gives direct light mix(1, AO, AO_LIGHT_AFFECT). So the bounce's hue goes into
// the albedo, and the occlusion of a reflection into the specular.
void gloam_shade(vec4 factors, vec4 tilt_and_open, mat4 to_view, vec3 n, vec3 v, float metal, float rough,
		inout vec3 color, inout float reflectance, out float ambient_share, out float affect) {
	float grey = dot(factors.rgb, vec3(0.2126, 0.7152, 0.0722));
	vec3 hue = mix((factors.rgb + 0.002) / (grey + 0.002), vec3(1.0), metal);
	float direct = mix(1.0, factors.a, gloam_direct);
	vec3 reflection = reflect(-v, n);
	vec3 slope = 4.0 * reflection + (6.0 * dot(n, reflection) - 20.0 / 3.0) * n;
	float reflected = tilt_and_open.w + (1.0 - rough * rough) * dot(mat3(to_view) * tilt_and_open.xyz, slope);
	float specular_share = clamp((reflected + 0.002) / (grey + 0.002), 0.0, 1.0);
#if CURRENT_RENDERER == RENDERER_COMPATIBILITY
	// It ignores AO_LIGHT_AFFECT. So the albedo takes the direct light's factor, and AO gives that back to the ambient light.
	// Highlights and reflections share one factor, and keep the larger of their two.
	specular_share = min(specular_share, max(direct, reflected));
	direct = mix(max(direct, 0.0005), 1.0, metal);
	color = gloam_times(color, hue * direct);
	ambient_share = grey / direct;
	affect = 0.0;
#else
	color *= hue;
	ambient_share = abs(1.0 - grey) < 0.004 ? 0.996 : grey;
	affect = (1.0 - direct) / (1.0 - ambient_share);
#endif
	reflectance *= sqrt(specular_share);
}

#define GLOAM_SHADE(factors, tilt_and_open) gloam_shade(factors, tilt_and_open, VIEW_MATRIX, NORMAL, VIEW, METALLIC, ROUGHNESS, ALBEDO, SPECULAR, AO, AO_LIGHT_AFFECT);
