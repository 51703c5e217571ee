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
