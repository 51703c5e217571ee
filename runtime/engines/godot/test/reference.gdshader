// A white Lambertian surface times gloam's factors. It applies the direct light's in a light function of its own, so that it
// does not depend on what a renderer does with AO_LIGHT_AFFECT. AO is grey, so only green is right under ambient light.
shader_type spatial;

uniform sampler2D vertex_lights : filter_nearest;
uniform float direct;
varying vec4 factors;

void vertex() {
	factors = texelFetch(vertex_lights, ivec2(CUSTOM0.xy * 1024.0) * ivec2(2, 1), 0);
}

void fragment() {
	ALBEDO = vec3(1.0);
	SPECULAR = 0.0;
	AO = factors.g;
}

void light() {
	float hue = (factors.g + 0.002) / (dot(factors.rgb, vec3(0.2126, 0.7152, 0.0722)) + 0.002);
	DIFFUSE_LIGHT += hue * mix(1.0, factors.a, direct) * max(dot(NORMAL, LIGHT), 0.0) * ATTENUATION * LIGHT_COLOR / PI;
}
