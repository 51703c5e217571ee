// All that an engine needs to draw gloam's occlusion. This file stands alone: copy it.
//
// NORMAL and _OCCLUSION share a 16-byte stride, so they bind as one vec4, and a morph target's
// deltas blend as one vec4 too:
//
//     vec4 sum = rest;
//     for (int i = 0; i < active_targets; ++i)
//       sum += weighted_delta(delta[i], weight[i]);
//     vec3 normal = blended_normal(sum, rest);        // and then skin it
//     float occlusion = blended_occlusion(sum.w);     // 1 is open sky; multiply ambient light by it

vec4 weighted_delta(vec4 delta, float weight) {
  return weight * delta;
}

// Falls back to the rest normal where the targets cancel it.
vec3 blended_normal(vec4 sum, vec4 rest) {
  return sum.xyz == vec3(0.0) ? rest.xyz : normalize(sum.xyz);
}

float blended_occlusion(float sum) {
  return clamp(sum, 0.0, 1.0);
}

// Optional interreflection. Blockers are taken to have the same albedo and lighting as the point,
// so light = occlusion + (1 - occlusion) x albedo x light. Creases keep their colour.
vec3 bounced_occlusion(float occlusion, vec3 albedo) {
  return occlusion / (1.0 - min(albedo, 0.9) * (1.0 - occlusion));
}

// Specular occlusion, from the tilt that gloam_evaluate_light gives. Visibility is taken to be
// linear in the direction, and a rough surface sees its mean. All vectors are in one space.
float reflected_occlusion(float occlusion, vec3 tilt, vec3 n, vec3 reflection, float roughness) {
  vec3 slope = 4.0 * reflection + (6.0 * dot(n, reflection) - 20.0 / 3.0) * n;
  return clamp(occlusion + (1.0 - roughness * roughness) * dot(tilt, slope), 0.0, 1.0);
}
