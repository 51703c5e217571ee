/* The section "light" of a .gloam file, whose layout and formulas docs/gloam-file.md gives. Like
 * evaluate_kernels.h, it is not part of the API, and is both C and C++. */
#ifndef GLOAM_EVALUATE_LIGHT_H
#define GLOAM_EVALUATE_LIGHT_H

#include "evaluate_kernels.h"

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C. */

enum {
  GLOAM_TERMS = 16,        /* Four bands of spherical harmonics. */
  GLOAM_BLOCK = 16,        /* Vertices that are evaluated together. */
  GLOAM_WHOLE_WEIGHT = 15, /* What a vertex's weights add up to. */
  GLOAM_NORMAL_LENGTH = 16,
  GLOAM_PATCH_INPUTS = 12,
  GLOAM_LIT_FLOATS = GLOAM_SHADOW_FLOATS
};

/* The planes, each of one signed byte a vertex. Planes 1 to 15 are the terms of the openness. */
enum {
  GLOAM_STEP_PLANE = 0,
  GLOAM_BOUNCE_PLANE = 16,    /* Red - green, green, blue - green. */
  GLOAM_DIRECTION_PLANE = 19, /* y, z, x, as in the harmonics. */
  GLOAM_NORMAL_PLANE = 22,    /* x, y, z. */
  GLOAM_PLANES = 25
};

static const float gloam_step_unit = 1.0F / 256; /* Of the step plane. */
static const float gloam_bounce_step = 0.5F;     /* Of a bounce's colour, in steps. */
static const float gloam_caster_bounce = 0.7F;   /* How well lit a caster's near side is. */
static const float gloam_y0 = 0.28209479F;       /* The factors of the first two bands. */
static const float gloam_y1 = 0.48860251F;

/* A joint that turns the stored directions. The matrices are in 32,767ths, column by column. */
typedef struct gloam_light_frame {
  uint32_t joint, parent;
  int16_t before[9], after[9];
} gloam_light_frame;

/* A region of the surface, whose openness changes with the mean occlusion of other regions. */
typedef struct gloam_light_patch {
  uint32_t frame;
  float inverse_total, mean, scale;
  uint16_t inputs[GLOAM_PATCH_INPUTS];
  int8_t matrix[GLOAM_PATCH_INPUTS][GLOAM_TERMS];
} gloam_light_patch;

/* Each block of vertices has some entries, each an index and a weight for each of its vertices. */
typedef struct gloam_weight_table {
  const uint16_t* counts;
  const uint16_t* indices;
  const uint8_t* weights;
} gloam_weight_table;

typedef struct gloam_light_section {
  uint32_t vertex_count, frame_count, patch_count, frame_entries, patch_entries;
  size_t blocks;
  const gloam_light_frame* frames; /* Frames 1 and up. Frame 0 is the model itself. */
  const gloam_light_patch* patches;
  gloam_weight_table frame_weights, patch_weights;
  const int8_t* planes;
} gloam_light_section;

/* A frame in a pose: its rotation to the world, and the sky and the direct light as it sees them.
 */
typedef struct gloam_lit_frame {
  float rotation[9];
  float lights[2][GLOAM_TERMS];
} gloam_lit_frame;

/* ---- Reading ---- */

static inline uint64_t gloam_table_words(uint64_t blocks, uint64_t entries) {
  return (blocks + 1) / 2 + (entries + 1) / 2 + entries * (GLOAM_BLOCK / 4);
}

static inline gloam_weight_table gloam_table_at(const uint32_t* words, size_t blocks,
                                                size_t entries) {
  const uint32_t* indices = words + (blocks + 1) / 2;
  const gloam_weight_table table = {(const uint16_t*)words, (const uint16_t*)indices,
                                    (const uint8_t*)(indices + (entries + 1) / 2)};
  return table;
}

/* Returns 0 if the counts do not give the section's length. */
static inline int gloam_find_light(const uint32_t* words, size_t count, gloam_light_section* to) {
  memset(to, 0, sizeof *to);
  if (count < 5)
    return 0;
  const uint64_t blocks = ((uint64_t)words[0] + GLOAM_BLOCK - 1) / GLOAM_BLOCK;
  const uint64_t patches = 5 + (uint64_t)words[1] * (sizeof(gloam_light_frame) / 4);
  const uint64_t frame_weights = patches + (uint64_t)words[2] * (sizeof(gloam_light_patch) / 4);
  const uint64_t patch_weights = frame_weights + gloam_table_words(blocks, words[3]);
  const uint64_t planes = patch_weights + gloam_table_words(blocks, words[4]);
  if (planes + blocks * GLOAM_PLANES * (GLOAM_BLOCK / 4) != count)
    return 0;
  const gloam_light_section section = {
      words[0],
      words[1],
      words[2],
      words[3],
      words[4],
      (size_t)blocks,
      (const gloam_light_frame*)(words + 5),
      (const gloam_light_patch*)(words + patches),
      gloam_table_at(words + frame_weights, (size_t)blocks, words[3]),
      gloam_table_at(words + patch_weights, (size_t)blocks, words[4]),
      (const int8_t*)(words + planes)};
  *to = section;
  return 1;
}

static inline int gloam_table_fits(gloam_weight_table table, size_t blocks, uint32_t entries,
                                   uint64_t end) {
  uint64_t total = 0;
  for (size_t block = 0; block < blocks; ++block)
    total += table.counts[block];
  for (uint32_t entry = 0; entry < entries; ++entry)
    if (table.indices[entry] >= end)
      return 0;
  return total == entries;
}

/* Whether every count and index is right. */
static inline int gloam_light_fits(const uint32_t* words, size_t count, size_t vertex_count,
                                   size_t joint_count) {
  gloam_light_section light;
  if (!gloam_find_light(words, count, &light) || light.vertex_count != vertex_count)
    return 0;
  for (uint32_t frame = 0; frame < light.frame_count; ++frame)
    if (light.frames[frame].joint >= joint_count || light.frames[frame].parent > frame)
      return 0;
  for (uint32_t patch = 0; patch < light.patch_count; ++patch)
    for (size_t input = 0; input < GLOAM_PATCH_INPUTS; ++input)
      if (light.patches[patch].frame > light.frame_count ||
          light.patches[patch].inputs[input] >= light.patch_count)
        return 0;
  return gloam_table_fits(light.frame_weights, light.blocks, light.frame_entries,
                          (uint64_t)light.frame_count + 1) &&
         gloam_table_fits(light.patch_weights, light.blocks, light.patch_entries,
                          light.patch_count);
}

static inline size_t gloam_light_work_floats(const gloam_light_section* light) {
  return ((size_t)light->frame_count + 1) * (sizeof(gloam_lit_frame) / sizeof(float)) +
         3 * (size_t)light->patch_count;
}

/* ---- Harmonics ---- */

static inline void gloam_harmonics(const float direction[3], float terms[GLOAM_TERMS]) {
  const float x = direction[0], y = direction[1], z = direction[2];
  terms[0] = gloam_y0;
  terms[1] = gloam_y1 * y;
  terms[2] = gloam_y1 * z;
  terms[3] = gloam_y1 * x;
  terms[4] = 1.09254843F * x * y;
  terms[5] = 1.09254843F * y * z;
  terms[6] = 0.31539157F * (3.0F * z * z - 1.0F);
  terms[7] = 1.09254843F * x * z;
  terms[8] = 0.54627422F * (x * x - y * y);
  terms[9] = 0.59004359F * y * (3.0F * x * x - y * y);
  terms[10] = 2.89061144F * x * y * z;
  terms[11] = 0.45704580F * y * (5.0F * z * z - 1.0F);
  terms[12] = 0.37317633F * z * (5.0F * z * z - 3.0F);
  terms[13] = 0.45704580F * x * (5.0F * z * z - 1.0F);
  terms[14] = 1.44530572F * z * (x * x - y * y);
  terms[15] = 0.59004359F * x * (x * x - 3.0F * y * y);
}

/* Writes the harmonics of light(rotation x d), for `count` lights. Lebedev's rule of 26 points
 * integrates them exactly; each point here also stands for its opposite. */
static inline void gloam_turn_harmonics(const float rotation[9], const float* lights, size_t count,
                                        float* turned) {
  static const float lengths[3] = {1.0F, 0.70710678F, 0.57735027F};
  static const float weights[3] = {1.0F / 21, 4.0F / 105, 9.0F / 280};
  static const uint8_t is_odd[GLOAM_TERMS] = {0, 1, 1, 1, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1};
  memset(turned, 0, count * GLOAM_TERMS * sizeof *turned);
  for (int point = 0; point < 13; ++point) {
    const int x = point % 3 - 1, y = point / 3 % 3 - 1, z = point / 9 - 1;
    const int kind = x * x + y * y + z * z - 1;
    const float own[3] = {(float)x * lengths[kind], (float)y * lengths[kind],
                          (float)z * lengths[kind]};
    float outer[3], own_terms[GLOAM_TERMS], outer_terms[GLOAM_TERMS];
    for (int row = 0; row < 3; ++row)
      outer[row] = rotation[row] * own[0] + rotation[3 + row] * own[1] + rotation[6 + row] * own[2];
    gloam_harmonics(own, own_terms);
    gloam_harmonics(outer, outer_terms);
    for (size_t first = 0; first < count * GLOAM_TERMS; first += GLOAM_TERMS) {
      float parts[2] = {0.0F, 0.0F};
      for (size_t term = 0; term < GLOAM_TERMS; ++term)
        parts[is_odd[term]] += lights[first + term] * outer_terms[term];
      for (size_t term = 0; term < GLOAM_TERMS; ++term)
        turned[first + term] +=
            8 * 3.14159265F * weights[kind] * parts[is_odd[term]] * own_terms[term];
    }
  }
}

/* Divides a light by its mean radiance, which it returns. One that is absent, black or not finite
 * becomes an even light, and gives 0. */
static inline float gloam_normalise_light(const float* light, float normalised[GLOAM_TERMS]) {
  int is_finite = light != NULL;
  for (size_t term = 0; is_finite && term < GLOAM_TERMS; ++term)
    is_finite = gloam_is_finite(light[term]);
  const float mean = is_finite && light[0] > 1e-30F ? gloam_y0 * light[0] : 0.0F;
  /* No light that is nowhere negative reaches the clamp. */
  for (size_t term = 1; term < GLOAM_TERMS; ++term)
    normalised[term] = mean > 0.0F ? gloam_clamp(light[term] / mean, -16.0F, 16.0F) : 0.0F;
  normalised[0] = 1.0F / gloam_y0;
  return mean;
}

/* ---- Rotations, as three columns ---- */

/* Returns 0 if the vector has no length, or is not finite. */
static inline int gloam_normalise(float vector[3]) {
  float largest = 0.0F;
  for (int axis = 0; axis < 3; ++axis) {
    const float size = vector[axis] < 0.0F ? -vector[axis] : vector[axis];
    if (!gloam_is_finite(size))
      return 0;
    largest = size > largest ? size : largest;
  }
  if (largest < 1e-30F)
    return 0;
  for (int axis = 0; axis < 3; ++axis)
    vector[axis] /= largest;
  const float factor =
      gloam_inverse_root(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
  for (int axis = 0; axis < 3; ++axis)
    vector[axis] *= factor;
  return 1;
}

/* The rotation or reflection in a matrix, by Gram-Schmidt. Returns 0 if it has none. */
static inline int gloam_orthonormalise(const float* matrix, float rotation[9]) {
  memcpy(rotation, matrix, 9 * sizeof *rotation);
  for (float* column = rotation; column < rotation + 9; column += 3) {
    for (const float* other = rotation; other < column; other += 3) {
      const float along = column[0] * other[0] + column[1] * other[1] + column[2] * other[2];
      for (int axis = 0; axis < 3; ++axis)
        column[axis] -= along * other[axis];
    }
    if (!gloam_normalise(column))
      return 0;
  }
  return 1;
}

static inline void gloam_multiply_on(float left[9], const float right[9]) {
  float product[9];
  for (int entry = 0; entry < 9; ++entry) {
    const float* column = right + entry / 3 * 3;
    const float* row = left + entry % 3;
    product[entry] = row[0] * column[0] + row[3] * column[1] + row[6] * column[2];
  }
  memcpy(left, product, sizeof product);
}

static inline void gloam_multiply_on_shorts(float left[9], const int16_t shorts[9]) {
  float right[9];
  for (int entry = 0; entry < 9; ++entry)
    right[entry] = (float)shorts[entry] * (1.0F / 32767);
  gloam_multiply_on(left, right);
}

/* Frame 0 must have its rotation. */
static inline void gloam_light_frames(const gloam_light_section* light, const float* joints,
                                      const float* lights, gloam_lit_frame* frames) {
  gloam_turn_harmonics(frames[0].rotation, lights, 2, (float*)frames[0].lights);
  for (uint32_t index = 0; index < light->frame_count; ++index) {
    const gloam_light_frame* stored = &light->frames[index];
    gloam_lit_frame* frame = &frames[index + 1];
    float local[9];
    *frame = frames[stored->parent];
    if (!joints ||
        !gloam_orthonormalise(joints + GLOAM_JOINT_INPUTS * (size_t)stored->joint, local))
      continue;
    gloam_multiply_on_shorts(frame->rotation, stored->before);
    gloam_multiply_on(frame->rotation, local);
    gloam_multiply_on_shorts(frame->rotation, stored->after);
    gloam_turn_harmonics(frame->rotation, lights, 2, (float*)frame->lights);
  }
}

/* ---- Evaluation ---- */

/* GCC would unroll so short a loop before it vectorises, and then leave much of it scalar. */
#if defined(__GNUC__) && __GNUC__ >= 8 && !defined(__clang__)
#define GLOAM_KEEP_LOOP _Pragma("GCC unroll 4")
#else
#define GLOAM_KEEP_LOOP
#endif
#define GLOAM_FOR_LANES(lane) GLOAM_KEEP_LOOP for (size_t lane = 0; (lane) < GLOAM_BLOCK; ++(lane))

/* Returns how many vertices the block has. The other lanes get 0. */
static inline size_t gloam_load_block(const float* values, size_t count, size_t block,
                                      float lanes[GLOAM_BLOCK]) {
  const size_t left = count - block * GLOAM_BLOCK;
  if (left >= GLOAM_BLOCK) {
    memcpy(lanes, values + block * GLOAM_BLOCK, GLOAM_BLOCK * sizeof *lanes);
    return GLOAM_BLOCK;
  }
  memset(lanes, 0, GLOAM_BLOCK * sizeof *lanes);
  memcpy(lanes, values + block * GLOAM_BLOCK, left * sizeof *lanes);
  return left;
}

/* In a loop of its own, since GCC does not vectorise arithmetic that follows a clamp. */
static inline void gloam_clamp_block(float lanes[GLOAM_BLOCK], float low, float high) {
  GLOAM_FOR_LANES (lane)
    lanes[lane] = gloam_clamp(lanes[lane], low, high);
}

/* A block of vertices. Its terms are in the order of the planes, and in units of light. */
typedef struct gloam_block_terms {
  float open[GLOAM_BLOCK];
  float shadows[GLOAM_BLOCK][GLOAM_SHADOW_FLOATS];
  float lost[GLOAM_BLOCK]; /* The part of 1 - open that is the casters'. */
  float gain[GLOAM_BLOCK]; /* What the stored numbers are multiplied by. */
  float terms[GLOAM_PLANES][GLOAM_BLOCK];
} gloam_block_terms;

/* An open or an enclosed vertex has no direction, and the casters bring their own. */
static inline void gloam_set_gains(gloam_block_terms* block) {
  float left[GLOAM_BLOCK], without[GLOAM_BLOCK];
  GLOAM_FOR_LANES (lane)
    left[lane] = gloam_clamp(1.0F - block->shadows[lane][GLOAM_BLOCKED], 0.02F, 1.0F);
  GLOAM_FOR_LANES (lane)
    without[lane] = gloam_clamp(block->open[lane] / left[lane], 0.0F, 1.0F);
  GLOAM_FOR_LANES (lane) {
    block->lost[lane] = without[lane] - block->open[lane];
    block->gain[lane] = block->open[lane] * (1.0F - without[lane]);
  }
}

static inline void gloam_load_terms(const gloam_light_section* light, size_t index,
                                    gloam_block_terms* block) {
  const size_t stride = light->blocks * GLOAM_BLOCK;
  const int8_t* first = light->planes + index * GLOAM_BLOCK;
  int8_t bytes[GLOAM_PLANES][GLOAM_BLOCK];
  float steps[3][GLOAM_BLOCK];
  for (size_t plane = 0; plane < GLOAM_PLANES; ++plane)
    memcpy(bytes[plane], first + plane * stride, GLOAM_BLOCK);
  GLOAM_FOR_LANES (lane) {
    steps[0][lane] = gloam_step_unit * (float)bytes[GLOAM_STEP_PLANE][lane] * block->gain[lane];
    steps[1][lane] = gloam_bounce_step * steps[0][lane];
    steps[2][lane] = 1.0F / (float)GLOAM_NORMAL_LENGTH;
  }
  for (size_t entry = 0; entry < sizeof bytes; ++entry)
    ((float*)block->terms)[entry] = ((const int8_t*)bytes)[entry];
  for (size_t plane = 1; plane < GLOAM_PLANES; ++plane) {
    const int is_color = plane >= GLOAM_BOUNCE_PLANE && plane < GLOAM_DIRECTION_PLANE;
    const float* step = steps[plane >= GLOAM_NORMAL_PLANE ? 2 : is_color];
    GLOAM_FOR_LANES (lane)
      block->terms[plane][lane] *= step[lane];
  }
}

/* The casters take their light from a cone, in place of evenly from the hemisphere. They bounce it
 * back and forth, as two facing planes of their colour would. The normals must be set. */
static inline void gloam_add_shadow_terms(gloam_block_terms* block) {
  float direction[3][GLOAM_BLOCK], focus[GLOAM_BLOCK], cosine[GLOAM_BLOCK];
  GLOAM_FOR_LANES (lane) {
    const float* shadow = block->shadows[lane];
    const float x = shadow[GLOAM_TOWARD], y = shadow[GLOAM_TOWARD + 1],
                z = shadow[GLOAM_TOWARD + 2];
    const float squared = x * x + y * y + z * z, inverse = gloam_inverse_root(squared + 1e-12F);
    direction[0][lane] = inverse * x, direction[1][lane] = inverse * y;
    direction[2][lane] = inverse * z;
    focus[lane] = squared * inverse / (shadow[GLOAM_BLOCKED] + 1e-6F);
    float bounce[3];
    for (int channel = 0; channel < 3; ++channel) {
      const float color = shadow[GLOAM_CASTER_COLOR + channel];
      bounce[channel] = gloam_caster_bounce * block->open[lane] * color / (1.0F - 0.8F * color);
    }
    block->terms[GLOAM_BOUNCE_PLANE][lane] += bounce[0] - bounce[1];
    block->terms[GLOAM_BOUNCE_PLANE + 1][lane] += bounce[1];
    block->terms[GLOAM_BOUNCE_PLANE + 2][lane] += bounce[2] - bounce[1];
  }
  gloam_clamp_block(focus, 0.0F, 1.0F);
  GLOAM_FOR_LANES (lane)
    cosine[lane] = gloam_clamp(2.0F * focus[lane] - 1.0F, 0.0F, 1.0F);
  GLOAM_FOR_LANES (lane) {
    const float axis[3] = {direction[0][lane], direction[1][lane], direction[2][lane]};
    const float normal[3] = {block->terms[GLOAM_NORMAL_PLANE][lane],
                             block->terms[GLOAM_NORMAL_PLANE + 1][lane],
                             block->terms[GLOAM_NORMAL_PLANE + 2][lane]};
    float cone[GLOAM_TERMS], even[GLOAM_TERMS];
    gloam_harmonics(axis, cone);
    gloam_harmonics(normal, even);
    const float lost = block->lost[lane], first = lost * focus[lane], second = first * cosine[lane];
    for (int term = 1; term < 4; ++term)
      block->terms[term][lane] += (2.0F / 3) * lost * even[term] - first * cone[term];
    for (int term = 4; term < 9; ++term)
      block->terms[term][lane] += 0.25F * lost * even[term] - second * cone[term];
    for (int term = 9; term < GLOAM_TERMS; ++term)
      block->terms[term][lane] -= second * cosine[lane] * cosine[lane] * cone[term];
  }
}

/* For each patch, writes what it adds to the openness, times each of the two lights. */
static inline void gloam_light_patches(const gloam_light_section* light, const float* occlusion,
                                       const gloam_lit_frame* frames, float* inputs, float* added) {
  const gloam_weight_table table = light->patch_weights;
  memset(inputs, 0, light->patch_count * sizeof *inputs);
  for (size_t block = 0, entry = 0; entry < light->patch_entries; ++block) {
    float open[GLOAM_BLOCK];
    gloam_load_block(occlusion, light->vertex_count, block, open);
    for (const size_t end = entry + table.counts[block]; entry < end; ++entry) {
      float parts[GLOAM_BLOCK];
      GLOAM_FOR_LANES (lane)
        parts[lane] = open[lane] * (float)table.weights[GLOAM_BLOCK * entry + lane];
      for (size_t lane = 0; lane < 4; ++lane)
        parts[lane] += parts[lane + 4] + (parts[lane + 8] + parts[lane + 12]);
      inputs[table.indices[entry]] += (parts[0] + parts[1]) + (parts[2] + parts[3]);
    }
  }
  for (uint32_t index = 0; index < light->patch_count; ++index)
    inputs[index] =
        inputs[index] * light->patches[index].inverse_total - light->patches[index].mean;
  for (size_t index = 0; index < light->patch_count; ++index) {
    const gloam_light_patch* patch = &light->patches[index];
    float terms[GLOAM_TERMS] = {0.0F};
    for (size_t input = 0; input < GLOAM_PATCH_INPUTS; ++input)
      for (size_t term = 0; term < GLOAM_TERMS; ++term)
        terms[term] += inputs[patch->inputs[input]] * (float)patch->matrix[input][term];
    for (size_t which = 0; which < 2; ++which) {
      float sum = 0.0F;
      for (size_t term = 0; term < GLOAM_TERMS; ++term)
        sum += terms[term] * frames[patch->frame].lights[which][term];
      added[2 * index + which] = sum * patch->scale * (1.0F / (float)GLOAM_WHOLE_WEIGHT);
    }
  }
}

/* Sums for a block of vertices. Those in pairs are for the sky, and for the direct light. */
typedef struct gloam_lit_block {
  float unblocked[2][GLOAM_BLOCK]; /* The diffuse light with nothing in the way. */
  float openness[2][GLOAM_BLOCK];
  float directed[2][GLOAM_BLOCK]; /* What the bounce gains by the light's direction. */
  float tilt[3][GLOAM_BLOCK];
} gloam_lit_block;

/* An even light adds nothing, so `light_count` is 1 if there is no direct light. */
static inline void gloam_add_frame(const gloam_lit_frame* frame, size_t light_count,
                                   const uint8_t* weights, float planes[GLOAM_PLANES][GLOAM_BLOCK],
                                   gloam_lit_block* sums) {
  float shares[GLOAM_BLOCK];
  GLOAM_FOR_LANES (lane)
    shares[lane] = (float)weights[lane] * (1.0F / (float)GLOAM_WHOLE_WEIGHT);
  for (size_t which = 0; which < light_count; ++which) {
    const float* l = frame->lights[which];
    /* Irradiance / pi as a quadratic in the stored normal (Ramamoorthi and Hanrahan, 2001). */
    const float first = 0.32573501F, second = 0.27313711F;
    const float zonal = 0.28867513F * second * l[6], sectoral = 0.5F * second * l[8];
    GLOAM_FOR_LANES (lane) {
      const float x = planes[GLOAM_NORMAL_PLANE][lane], y = planes[GLOAM_NORMAL_PLANE + 1][lane],
                  z = planes[GLOAM_NORMAL_PLANE + 2][lane];
      sums->unblocked[which][lane] +=
          shares[lane] * (1.0F + x * (first * l[3] + (sectoral - zonal) * x + second * l[4] * y) +
                          y * (first * l[1] - (sectoral + zonal) * y + second * l[5] * z) +
                          z * (first * l[2] + 2.0F * zonal * z + second * l[7] * x));
      sums->directed[which][lane] +=
          shares[lane] * (planes[GLOAM_DIRECTION_PLANE][lane] * l[1] +
                          planes[GLOAM_DIRECTION_PLANE + 1][lane] * l[2] +
                          planes[GLOAM_DIRECTION_PLANE + 2][lane] * l[3]);
#define GLOAM_THREE(term)                                                                          \
  (planes[term][lane] * l[term] + planes[(term) + 1][lane] * l[(term) + 1] +                       \
   planes[(term) + 2][lane] * l[(term) + 2])
      sums->openness[which][lane] +=
          shares[lane] * ((GLOAM_THREE(1) + GLOAM_THREE(4)) + (GLOAM_THREE(7) + GLOAM_THREE(10)) +
                          GLOAM_THREE(13));
#undef GLOAM_THREE
    }
  }
  GLOAM_FOR_LANES (lane)
    for (size_t axis = 0; axis < 3; ++axis)
      sums->tilt[axis][lane] += shares[lane] * (planes[3][lane] * frame->rotation[axis] +
                                                planes[1][lane] * frame->rotation[3 + axis] +
                                                planes[2][lane] * frame->rotation[6 + axis]);
}

/* `direct_share` is the mean of the direct light over that of the sky. It overwrites `sums`. */
static inline void gloam_finish_block(gloam_lit_block* sums, const float* open,
                                      float planes[GLOAM_PLANES][GLOAM_BLOCK], float direct_share,
                                      float lit[GLOAM_LIT_FLOATS][GLOAM_BLOCK]) {
  /* These keep the ratios steady on a side that the light does not reach. */
  const float sky_floor = 0.05F, direct_floor = 0.25F;
  const float least_share = 0.15F; /* Ringing may not turn a vertex black. */
  float for_sky[GLOAM_BLOCK], seen[GLOAM_BLOCK];
  gloam_clamp_block(sums->unblocked[0], 0.0F, 1e9F);
  gloam_clamp_block(sums->unblocked[1], 0.0F, 1e9F);
  GLOAM_FOR_LANES (lane) {
    lit[1][lane] = planes[GLOAM_BOUNCE_PLANE + 1][lane];
    lit[0][lane] = lit[1][lane] + planes[GLOAM_BOUNCE_PLANE][lane];
    lit[2][lane] = lit[1][lane] + planes[GLOAM_BOUNCE_PLANE + 2][lane];
    const float per_grey = gloam_y1 / (0.2126F * lit[0][lane] + 0.7152F * lit[1][lane] +
                                       0.0722F * lit[2][lane] + 1e-4F);
    sums->directed[0][lane] = 1.0F + per_grey * sums->directed[0][lane];
    sums->directed[1][lane] = 1.0F + per_grey * sums->directed[1][lane];
    for_sky[lane] = 1.0F / (sums->unblocked[0][lane] + sky_floor);
    seen[lane] = open[lane] + for_sky[lane] * sums->openness[0][lane];
    lit[3][lane] = open[lane] + sums->openness[1][lane] / (sums->unblocked[1][lane] + direct_floor);
    for (size_t axis = 0; axis < 3; ++axis)
      lit[4 + axis][lane] = (1.0F / gloam_y1) * sums->tilt[axis][lane];
    lit[7][lane] = open[lane];
  }
  GLOAM_FOR_LANES (lane)
    seen[lane] = gloam_clamp(seen[lane], least_share * open[lane], 1.0F);
  gloam_clamp_block(sums->directed[0], 0.1F, 4.0F);
  gloam_clamp_block(sums->directed[1], 0.1F, 4.0F);
  GLOAM_FOR_LANES (lane) {
    const float bounced = for_sky[lane] * ((1.0F + sky_floor) * sums->directed[0][lane] +
                                           direct_share * sums->directed[1][lane]);
    for (size_t channel = 0; channel < 3; ++channel)
      lit[channel][lane] = seen[lane] + bounced * lit[channel][lane];
  }
  for (size_t part = 0; part < 4; ++part)
    gloam_clamp_block(lit[part], 0.0F, part < 3 ? 8.0F : 1.0F);
}

/* The arguments are those of gloam_evaluate_light. If it `has_shadows`, `values` starts as those of
 * gloam_add_contacts. */
static inline void gloam_light_vertices(const gloam_light_section* light, const float* joints,
                                        const float* sky, const float* direct,
                                        const float* to_world, const float* occlusion,
                                        int has_shadows, float* work, float* values) {
  static const float identity[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
  float lights[2 * GLOAM_TERMS];
  const float sky_mean = gloam_normalise_light(sky, lights);
  const float direct_mean = gloam_normalise_light(direct, lights + GLOAM_TERMS);
  const float direct_share = sky_mean > 0.0F ? gloam_clamp(direct_mean / sky_mean, 0.0F, 1e3F) : 0;
  float* inputs = work + gloam_light_work_floats(light) - 3 * (size_t)light->patch_count;
  float* added = inputs + light->patch_count;
  gloam_lit_frame* frames = (gloam_lit_frame*)work;
  if (!to_world || !gloam_orthonormalise(to_world, frames[0].rotation))
    memcpy(frames[0].rotation, identity, sizeof identity);
  gloam_light_frames(light, joints, lights, frames);
  gloam_light_patches(light, occlusion, frames, inputs, added);

  const gloam_weight_table by_frame = light->frame_weights, by_patch = light->patch_weights;
  for (size_t block = 0, frame = 0, patch = 0; block < light->blocks; ++block) {
    float lit[GLOAM_LIT_FLOATS][GLOAM_BLOCK];
    float* own_values = values + block * GLOAM_BLOCK * GLOAM_LIT_FLOATS;
    gloam_block_terms own;
    gloam_lit_block sums;
    memset(&sums, 0, sizeof sums);
    const size_t count = gloam_load_block(occlusion, light->vertex_count, block, own.open);
    if (has_shadows && count == GLOAM_BLOCK) { /* A copy of a constant size is inlined. */
      memcpy(own.shadows, own_values, sizeof own.shadows);
    } else {
      memset(own.shadows, 0, sizeof own.shadows);
      memcpy(own.shadows, own_values, has_shadows ? count * sizeof *own.shadows : 0);
    }
    gloam_set_gains(&own);
    gloam_load_terms(light, block, &own);
    int is_shaded = 0;
    GLOAM_FOR_LANES (lane)
      is_shaded |= own.shadows[lane][GLOAM_BLOCKED] > 0.0F;
    if (is_shaded)
      gloam_add_shadow_terms(&own);
    for (const size_t end = patch + by_patch.counts[block]; patch < end; ++patch) {
      const float* pair = added + 2 * (size_t)by_patch.indices[patch];
      GLOAM_FOR_LANES (lane) {
        const float weight = own.gain[lane] * (float)by_patch.weights[GLOAM_BLOCK * patch + lane];
        sums.openness[0][lane] += pair[0] * weight;
        sums.openness[1][lane] += pair[1] * weight;
      }
    }
    for (const size_t end = frame + by_frame.counts[block]; frame < end; ++frame)
      gloam_add_frame(&frames[by_frame.indices[frame]], direct_mean > 0.0F ? 2 : 1,
                      by_frame.weights + GLOAM_BLOCK * frame, own.terms, &sums);
    gloam_finish_block(&sums, own.open, own.terms, direct_share, lit);
    float rows[GLOAM_BLOCK][GLOAM_LIT_FLOATS];
    GLOAM_FOR_LANES (lane)
      for (size_t part = 0; part < GLOAM_LIT_FLOATS; ++part)
        rows[lane][part] = lit[part][lane];
    if (count == GLOAM_BLOCK)
      memcpy(own_values, rows, sizeof rows);
    else
      memcpy(own_values, rows, count * sizeof *rows);
  }
}

/* For a bake without the section: the occlusion, whatever the light. */
static inline void gloam_light_evenly(const float* occlusion, size_t count, float* values) {
  for (size_t vertex = 0; vertex < count; ++vertex)
    for (size_t part = 0; part < GLOAM_LIT_FLOATS; ++part)
      *values++ = part >= 4 && part < 7 ? 0.0F : occlusion[vertex];
}

/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
