/* Evaluates a .gloam file, as `gloam export` writes it: one occlusion value for each vertex.
 *
 * C99, with no dependency, allocation or global state. To use it without CMake, copy this folder
 * and compile evaluate.c with optimisation. Any number of threads may use one bake at once, each
 * with scratch memory of its own.
 *
 *     gloam_bake bake;
 *     if (gloam_open(&bake, bytes, size) != GLOAM_OK) ...
 *     weights[gloam_find_target(&bake, "jawOpen")] = 1.0f;
 *     gloam_pose pose = {weights};
 *     gloam_evaluate(&bake, &pose, scratch, occlusion);
 */
#ifndef GLOAM_EVALUATE_H
#define GLOAM_EVALUATE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(modernize-use-using, readability-identifier-naming): this is C. */

typedef enum gloam_status {
  GLOAM_OK,
  GLOAM_NOT_A_BAKE,    /* Another kind of file, or a big-endian processor. */
  GLOAM_NEWER_VERSION, /* It needs a later evaluator. */
  GLOAM_TRUNCATED,
  GLOAM_DAMAGED,
  GLOAM_MISALIGNED /* The bytes do not start at a multiple of 4. */
} gloam_status;

/* An open file. It points into the caller's bytes, and needs no closing. Only read its members. */
typedef struct gloam_bake {
  const unsigned char* bytes;
  uint32_t vertex_count;
  uint32_t surface_count;
  uint32_t target_count;
  uint32_t joint_count;
  uint32_t clip_count;
  uint32_t expression_count;
  size_t scratch_floats; /* The scratch memory that an evaluation needs. */
} gloam_bake;

/* One primitive of one node. Its vertices are in the order of the baked glTF file. */
typedef struct gloam_surface {
  const char* node;
  const char* mesh;
  uint32_t primitive;
  uint32_t first_vertex; /* Into the evaluated values. */
  uint32_t vertex_count;
  /* To find the surface among an engine's meshes, and to tell that it fits: a checksum of its
   * triangles, and the vertices that they use. See docs/gloam-file.md. */
  uint32_t checksum;
  uint32_t used_count;
  const uint32_t* used; /* Ascending. Null if all are used. */
  uint32_t target_count;
  const uint32_t* targets; /* Which target each of the mesh's own morph targets is. */
} gloam_surface;

/* A named mix of targets, as a VRM avatar has them. */
typedef struct gloam_expression {
  const char* name;
  uint32_t count;
  const uint32_t* targets;
  const float* weights;
} gloam_expression;

/* A node of the baked file's scene. Joints may share a name, or have none, so an engine finds them
 * by their place among the nodes. */
typedef struct gloam_node {
  const char* name;
  int32_t parent;            /* An earlier node, or -1. Siblings are in the file's order. */
  int32_t joint;             /* Which of the bake's joints it is, or -1. */
  const float* rest;         /* Its twelve numbers in the file, relative to its parent. */
  const float* inverse_bind; /* Twelve numbers of the first skin that lists it; else all are 0. */
} gloam_node;

/* Surfaces that may be hidden together: a node, mesh or material of `gloam bake --removable`. */
typedef struct gloam_part {
  const char* name;
  uint32_t surface_count;
  const uint32_t* surfaces;
  uint32_t hidden; /* 1 if the baked file opens without it. */
} gloam_part;

/* A baked clip that is playing. In a cross-fade, the factors add up to 1. */
typedef struct gloam_clip_time {
  uint32_t clip; /* One that is out of range is ignored. */
  float seconds;
  float factor;
} gloam_clip_time;

/* The character as it is drawn. Members that are 0 leave that part at rest. A weight or a clip's
 * factor that is not finite counts as 0. */
typedef struct gloam_pose {
  const float* weights; /* One for each target, with whatever a clip adds to them. */
  /* Twelve for each joint: its transform relative to its parent node in the baked glTF file, as the
   * x, y and z columns and then the translation. */
  const float* joints;
  const gloam_clip_time* clips;
  uint32_t clip_count;
  /* One for each surface: not 0 if it is not drawn. A part whose surfaces are all hidden casts no
   * shadow, and its own values mean nothing. Null is the parts as the baked file opens. */
  const uint8_t* hidden;
} gloam_pose;

/* Distant light in world space: its luminance in four bands of real spherical harmonics, which
 * docs/light.md lists. Both lights are in the same units. One that is black or not finite counts
 * as even. */
typedef struct gloam_scene_light {
  float sky[16];    /* All ambient light. */
  float direct[16]; /* Suns and lamps. */
  /* The x, y and z columns of the model's transform to the world. Scale is ignored, and all zeros
   * are the identity. */
  float to_world[9];
} gloam_scene_light;

typedef struct gloam_vertex_light {
  /* The factor on the diffuse light of the sky: red, green and blue, from 0 to 8. It has the bounce
   * of both lights. */
  float ambient[3];
  float direct;  /* The share of the direct light that arrives, from 0 to 1. */
  float tilt[3]; /* Toward the open side, in world space. It occludes reflections. */
  float occlusion;
} gloam_vertex_light;

/* Checks the whole file once, so that no later call can fail. The bytes must outlive the bake.
 * After an error the bake is empty, and must not be evaluated. */
gloam_status gloam_open(gloam_bake* bake, const void* bytes, size_t size);

/* A sentence for a log. */
const char* gloam_status_text(gloam_status status);

/* Writes `vertex_count` values from 0 (enclosed) to 1 (open sky). `scratch` has `scratch_floats`
 * floats, whose content does not matter. */
void gloam_evaluate(const gloam_bake* bake, const gloam_pose* pose, float* scratch, float* values);

/* The same, with 255 for 1. */
void gloam_evaluate_bytes(const gloam_bake* bake, const gloam_pose* pose, float* scratch,
                          uint8_t* values);

/* Whether the bake has directions and bounced light, as that of --best has. */
int gloam_has_light(const gloam_bake* bake);

/* Adds a light, by the irradiance on a surface that faces it; or a texel of a panorama, by its
 * radiance times its solid angle. The direction may have any length. */
void gloam_add_light(float harmonics[16], const float toward_light[3], float irradiance);

/* Writes `vertex_count` values. `occlusion` is what gloam_evaluate gave for this pose, or null to
 * evaluate that too, which is quicker than two calls. If the bake has no light, each factor is the
 * occlusion. */
void gloam_evaluate_light(const gloam_bake* bake, const gloam_pose* pose,
                          const gloam_scene_light* lights, const float* occlusion, float* scratch,
                          gloam_vertex_light* values);

/* The index of a UTF-8 name, or -1. Only the joints and clips that have corrections are listed. */
int32_t gloam_find_target(const gloam_bake* bake, const char* name);
int32_t gloam_find_joint(const gloam_bake* bake, const char* name);
int32_t gloam_find_clip(const gloam_bake* bake, const char* name);

/* In these, an index must be below its count. The results point into the file's bytes. */
const char* gloam_target_name(const gloam_bake* bake, uint32_t target);
const char* gloam_joint_name(const gloam_bake* bake, uint32_t joint);
const char* gloam_clip_name(const gloam_bake* bake, uint32_t clip);
gloam_surface gloam_surface_at(const gloam_bake* bake, uint32_t surface);
gloam_expression gloam_expression_at(const gloam_bake* bake, uint32_t expression);

/* The scene's nodes, depth first. A file without that section has none. */
uint32_t gloam_node_count(const gloam_bake* bake);
gloam_node gloam_node_at(const gloam_bake* bake, uint32_t node);

uint32_t gloam_part_count(const gloam_bake* bake);
gloam_part gloam_part_at(const gloam_bake* bake, uint32_t part);

/* 1 if a surface shades the others even while it is hidden, since it is in no part. */
int gloam_has_fixed_shadow(const gloam_bake* bake, uint32_t surface);

/* Adds to `weights`, one for each target, what `expression_weights` do to them. There is one of
 * those for each expression. It applies VRM's isBinary and overrides. */
void gloam_add_expressions(const gloam_bake* bake, const float* expression_weights, float* weights);

/* The weight that the model has when nothing drives the target. */
float gloam_default_weight(const gloam_bake* bake, uint32_t target);

/* The twelve numbers of a joint that has not moved. */
const float* gloam_rest_transform(const gloam_bake* bake, uint32_t joint);

/* Makes a joint's twelve numbers from a translation, a unit quaternion (x, y, z, w) and a scale. */
void gloam_compose_transform(const float translation[3], const float rotation[4],
                             const float scale[3], float transform[12]);

/* NOLINTEND(modernize-use-using, readability-identifier-naming) */

#ifdef __cplusplus
}
#endif

#endif
