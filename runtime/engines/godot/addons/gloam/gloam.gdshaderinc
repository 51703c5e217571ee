// For a spatial shader of your own, on a character with a GloamOcclusion node:
//
//     void vertex() { occlusion = gloam_occlusion(CUSTOM0); }   // A varying float.
//     void fragment() { AO = occlusion; AO_LIGHT_AFFECT = gloam_direct; }

uniform sampler2D gloam_values : hint_default_white, filter_nearest, repeat_disable;
uniform bool gloam_in_zw = false;
uniform float gloam_direct = 0.0;
uniform float gloam_strength = 1.0;

float gloam_occlusion(vec4 custom0) {
	ivec2 texel = ivec2((gloam_in_zw ? custom0.zw : custom0.xy) * 1024.0);
	return mix(1.0, texelFetch(gloam_values, min(texel, textureSize(gloam_values, 0) - 1), 0).r, gloam_strength);
}
