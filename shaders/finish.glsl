// Image-based and key lighting of a metallic-roughness surface.
#include "gloam/light.glsl"

struct Finish {
  vec3 albedo;      // Of the diffuse part.
  vec3 reflectance; // F0: 0.04 for a dielectric, the colour for a metal.
  float roughness;
};

Finish finish_of(vec3 color, float metallic, float roughness) {
  return Finish(color * (1.0 - metallic), mix(vec3(0.04), color, metallic), roughness);
}

// Schlick's Fresnel term, with the grazing reflectance reduced by roughness.
vec3 reflected_share(Finish finish, float facing) {
  vec3 grazing = max(vec3(pow(1.0 - finish.roughness, 1.5)), finish.reflectance);
  return mix(finish.reflectance, grazing, pow(clamp(1.0 - facing, 0.0, 1.0), 5.0));
}

// The outgoing radiance toward `v`. `open` is the occlusion.
vec3 lit(Finish finish, vec3 smooth_n, vec3 n, vec3 v, float open) {
  vec3 share = reflected_share(finish, abs(dot(n, v)));
  // A rough surface's lobe leans from the mirror direction toward the normal.
  vec3 reflection = normalize(mix(reflect(-v, n), n, pow(finish.roughness, 3.0)) + 1e-6);
  vec3 diffuse = arriving_light(open, smooth_n, n, finish.albedo);
  vec3 specular = specular_light(reflection, finish.roughness) *
                  ambient_share(open_reflection(open, smooth_n, reflection, finish.roughness), share);
  return mix(diffuse * finish.albedo, specular, share) +
         key_light(smooth_n, n, v, finish.albedo, finish.reflectance, finish.roughness);
}
