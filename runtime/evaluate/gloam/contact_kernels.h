/* Contact shadows, as docs/format.md defines them. It is not part of the API, and is both C and
 * C++.
 *
 * Each large part of the body is a caster, with a grid round it that holds how much it occludes
 * (Kontkanen and Laine, "Ambient Occlusion Fields", 2005). The vertices near a caster are skinned,
 * and look their occlusion up in its grid. */
#ifndef GLOAM_CONTACT_KERNELS_H
#define GLOAM_CONTACT_KERNELS_H

#include "evaluate_kernels.h"

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C. */

enum { GLOAM_MAX_BONES = 256, GLOAM_MAX_CASTERS = 32, GLOAM_RECEIVERS = 32, GLOAM_MAX_GRID = 256 };

/* Bone 0 stands still. Any other follows a joint, whose local transform goes between `before` and
 * `after`. Transforms are four columns of three, and positions are those of the baked pose. */
typedef struct gloam_bone {
  uint32_t parent;  /* An earlier bone. */
  uint32_t casters; /* A bit for each caster that shades its vertices. */
  uint32_t blocks;  /* How many of the blocks, in order, it moves most. */
  float before[12], after[12];
  float centre[3], radius; /* Of a ball round those blocks. */
} gloam_bone;

typedef struct gloam_caster {
  uint32_t bone;
  uint32_t parts; /* If not 0, it casts nothing while all of these are hidden. */
  uint32_t first_cell, size[3];
  float to_box[12]; /* To the frame of its bounding box, whose middle is the origin. */
  float half_size[3];
  float reach;   /* From the box. Further off, it has no effect. */
  float spacing; /* Of the cells inside the box. They grow outside it. */
  float albedo[3];
} gloam_caster;

/* Up to GLOAM_RECEIVERS receivers that lie together. */
typedef struct gloam_block {
  uint32_t count;
  uint32_t partial; /* A bit for each caster that shades only some of its receivers' bones. */
  uint32_t shaded_at_rest; /* Whether any receiver's `at_rest` is above 0. */
  float centre[3], radius;
} gloam_block;

typedef struct gloam_receiver {
  uint32_t vertex;
  int8_t position[3]; /* From its block's centre, in 127ths of the radius. */
  int8_t normal[3];
  uint8_t bones[2], weights[2]; /* In 255ths. Its block's bone has the remaining weight. */
  uint8_t at_rest;              /* What the casters occlude in the baked pose, in 255ths. */
  uint8_t spare;
} gloam_receiver;

typedef struct gloam_contacts {
  const gloam_bone* bones;
  const gloam_caster* casters;
  const gloam_block* blocks;
  const gloam_receiver* receivers;
  const uint32_t* cells; /* Four bytes each: a vector, + 128 in 127ths, and a number in 255ths. */
  uint32_t bone_count, caster_count, block_count, receiver_count, cell_count;
} gloam_contacts;

/* Outside the box, a distance d counts in the grid as d / (1 + this x d / reach). */
#define GLOAM_GRID_GROWTH 3.5F

/* A change this small is ignored. It covers the rounding of `at_rest`. */
#define GLOAM_CONTACT_ROUNDING 0.003F

/* Whether every index is in range. */
static inline int gloam_contacts_fit(const gloam_contacts* all, uint64_t vertex_count) {
  uint64_t blocks = 0, receivers = 0;
  int fit = all->bone_count >= 1 && all->bone_count <= GLOAM_MAX_BONES &&
            all->caster_count <= GLOAM_MAX_CASTERS;
  for (uint32_t bone = 0; fit && bone < all->bone_count; ++bone) {
    fit = bone == 0 || all->bones[bone].parent < bone;
    blocks += all->bones[bone].blocks;
  }
  for (uint32_t index = 0; fit && index < all->caster_count; ++index) {
    const gloam_caster* caster = &all->casters[index];
    uint64_t cells = 1;
    for (int axis = 0; axis < 3; ++axis) {
      fit = fit && caster->size[axis] >= 2 && caster->size[axis] <= GLOAM_MAX_GRID;
      cells *= caster->size[axis];
    }
    fit = fit && caster->bone < all->bone_count && caster->first_cell + cells <= all->cell_count;
  }
  for (uint32_t block = 0; fit && block < all->block_count; ++block) {
    fit = all->blocks[block].count >= 1 && all->blocks[block].count <= GLOAM_RECEIVERS;
    receivers += all->blocks[block].count;
  }
  for (uint32_t index = 0; fit && index < all->receiver_count; ++index) {
    const gloam_receiver* one = &all->receivers[index];
    fit = one->vertex < vertex_count && one->bones[0] < all->bone_count &&
          one->bones[1] < all->bone_count;
  }
  return fit && blocks == all->block_count && receivers == all->receiver_count;
}

static inline size_t gloam_contact_work_floats(const gloam_contacts* all) {
  return 12 * ((size_t)all->bone_count + all->caster_count);
}

static inline void gloam_transform_point(const float* m, const float* point, float* result) {
  for (int row = 0; row < 3; ++row)
    result[row] = m[row] * point[0] + m[3 + row] * point[1] + m[6 + row] * point[2] + m[9 + row];
}

static inline void gloam_concatenate(const float* a, const float* b, float* product) {
  for (int column = 0; column < 12; column += 3)
    for (int row = 0; row < 3; ++row)
      product[column + row] = a[row] * b[column] + a[3 + row] * b[column + 1] +
                              a[6 + row] * b[column + 2] + (column == 9 ? a[9 + row] : 0.0F);
}

/* Returns 0 for a transform that shrinks its part to nothing. */
static inline int gloam_invert(const float* m, float* inverse) {
  for (int row = 0; row < 3; ++row) {
    const float *a = m + 3 * ((row + 1) % 3), *b = m + 3 * ((row + 2) % 3);
    inverse[row] = a[1] * b[2] - a[2] * b[1];
    inverse[3 + row] = a[2] * b[0] - a[0] * b[2];
    inverse[6 + row] = a[0] * b[1] - a[1] * b[0];
  }
  const float volume = inverse[0] * m[0] + inverse[3] * m[1] + inverse[6] * m[2];
  if (!(volume > 1e-6F || volume < -1e-6F))
    return 0;
  for (int entry = 0; entry < 9; ++entry)
    inverse[entry] /= volume;
  for (int row = 0; row < 3; ++row)
    inverse[9 + row] = -(inverse[row] * m[9] + inverse[3 + row] * m[10] + inverse[6 + row] * m[11]);
  return 1;
}

/* Those of the casters in `mask` that reach a ball which `bone` moves. */
static inline uint32_t gloam_casters_near(const gloam_contacts* all, const float* work,
                                          uint32_t mask, uint32_t bone, const float* centre,
                                          float radius) {
  float moved[3];
  gloam_transform_point(work + 12 * (size_t)bone, centre, moved);
  uint32_t found = 0;
  for (uint32_t index = 0; index < all->caster_count && mask >> index != 0; ++index) {
    if ((mask >> index & 1U) == 0)
      continue;
    const gloam_caster* caster = &all->casters[index];
    float at[3], squared = 0.0F;
    gloam_transform_point(work + 12 * (size_t)(all->bone_count + index), moved, at);
    for (int axis = 0; axis < 3; ++axis) {
      const float excess = gloam_max(at[axis], -at[axis]) - caster->half_size[axis];
      const float outside = 0.5F * (excess + gloam_max(excess, -excess)); /* Without a branch. */
      squared += outside * outside;
    }
    found |= (uint32_t)(squared < (caster->reach + radius) * (caster->reach + radius)) << index;
  }
  return found;
}

/* A block in the pose. The last receiver fills the lanes that are left. */
typedef struct gloam_lanes {
  float position[3][GLOAM_RECEIVERS], normal[3][GLOAM_RECEIVERS];
  float skin[12][GLOAM_RECEIVERS];
  float unblocked[GLOAM_RECEIVERS];                   /* By the casters so far. */
  float shadow[GLOAM_SHADOW_FLOATS][GLOAM_RECEIVERS]; /* Its direction is that of the pose. */
} gloam_lanes;

static inline void gloam_skin_block(const float* skins, uint32_t bone, const gloam_block* block,
                                    const gloam_receiver* receivers, gloam_lanes* lanes) {
  const float step = block->radius / 127;
  const float* a = skins + 12 * (size_t)bone;
  float(*m)[GLOAM_RECEIVERS] = lanes->skin;
  float at[3][GLOAM_RECEIVERS], normal[3][GLOAM_RECEIVERS];
  for (uint32_t lane = 0; lane < GLOAM_RECEIVERS; ++lane) {
    const gloam_receiver* one = &receivers[lane < block->count ? lane : block->count - 1];
    for (int axis = 0; axis < 3; ++axis) {
      at[axis][lane] = (float)one->position[axis];
      normal[axis][lane] = (float)one->normal[axis];
    }
    const float *b = skins + 12 * (size_t)one->bones[0], *c = skins + 12 * (size_t)one->bones[1];
    const float second = (float)one->weights[0] * (1.0F / 255);
    const float third = (float)one->weights[1] * (1.0F / 255);
    float blend[12];
    for (int entry = 0; entry < 12; ++entry)
      blend[entry] = (1.0F - second - third) * a[entry] + second * b[entry] + third * c[entry];
    for (int entry = 0; entry < 12; ++entry)
      m[entry][lane] = blend[entry];
  }
  for (int lane = 0; lane < GLOAM_RECEIVERS; ++lane) {
    const float x = block->centre[0] + step * at[0][lane],
                y = block->centre[1] + step * at[1][lane];
    const float z = block->centre[2] + step * at[2][lane];
    float turned[3];
    for (int row = 0; row < 3; ++row) {
      lanes->position[row][lane] =
          m[row][lane] * x + m[3 + row][lane] * y + m[6 + row][lane] * z + m[9 + row][lane];
      turned[row] = m[row][lane] * normal[0][lane] + m[3 + row][lane] * normal[1][lane] +
                    m[6 + row][lane] * normal[2][lane];
    }
    const float scale = gloam_inverse_root(turned[0] * turned[0] + turned[1] * turned[1] +
                                           turned[2] * turned[2] + 1e-20F);
    for (int row = 0; row < 3; ++row)
      lanes->normal[row][lane] = scale * turned[row];
  }
}

/* Each lane's place in a caster's grid, on one axis. Adds the square of its distance from the box.
 */
static inline void gloam_locate(const gloam_caster* caster, const float* to_box, int axis,
                                const gloam_lanes* lanes, float* places, float* squares) {
  const float x = to_box[axis], y = to_box[3 + axis], z = to_box[6 + axis], w = to_box[9 + axis];
  const float half = caster->half_size[axis], growth = GLOAM_GRID_GROWTH / caster->reach;
  const float density = 1.0F / caster->spacing, last = (float)caster->size[axis] - 1.0F;
  float at[GLOAM_RECEIVERS], inside[GLOAM_RECEIVERS];
  for (int lane = 0; lane < GLOAM_RECEIVERS; ++lane) {
    at[lane] = x * lanes->position[0][lane] + y * lanes->position[1][lane] +
               z * lanes->position[2][lane] + w;
    inside[lane] = gloam_clamp(at[lane], -half, half);
  }
  for (int lane = 0; lane < GLOAM_RECEIVERS; ++lane) {
    const float outside = at[lane] - inside[lane];
    const float warped = inside[lane] + outside / (1.0F + growth * gloam_max(outside, -outside));
    squares[lane] += outside * outside;
    places[lane] = gloam_clamp(0.5F * last + density * warped, 0.0F, last - 0.001F);
  }
}

/* Interpolates the cells round each lane. The bytes of the vector keep their place value. */
static inline void gloam_look_up(const gloam_contacts* all, const gloam_caster* caster,
                                 const float* to_box, const gloam_lanes* lanes,
                                 float channels[4][GLOAM_RECEIVERS], float* squares) {
  const uint32_t row = caster->size[0], slice = row * caster->size[1];
  const uint32_t last = slice * caster->size[2] - slice - row - 2;
  float places[3][GLOAM_RECEIVERS];
  int32_t cells[GLOAM_RECEIVERS];
  for (int axis = 0; axis < 3; ++axis)
    gloam_locate(caster, to_box, axis, lanes, places[axis], squares);
  for (int lane = 0; lane < GLOAM_RECEIVERS; ++lane) {
    float whole[3];
    for (int axis = 0; axis < 3; ++axis) {
      whole[axis] = (float)(int32_t)places[axis][lane];
      places[axis][lane] -= whole[axis];
    }
    cells[lane] = (int32_t)(whole[0] + (float)row * whole[1] + (float)slice * whole[2]);
  }
  uint32_t pairs[4][GLOAM_RECEIVERS][2];
  for (int lane = 0; lane < GLOAM_RECEIVERS; ++lane) {
    /* With -ffast-math, a NaN can pass a clamp. */
    const uint32_t cell = (uint32_t)cells[lane] < last ? (uint32_t)cells[lane] : last;
    const uint32_t* first = all->cells + caster->first_cell + cell;
    memcpy(pairs[0][lane], first, 8);
    memcpy(pairs[1][lane], first + row, 8);
    memcpy(pairs[2][lane], first + slice, 8);
    memcpy(pairs[3][lane], first + slice + row, 8);
  }
  for (int lane = 0; lane < GLOAM_RECEIVERS; ++lane) {
    const float x = places[0][lane], y = places[1][lane], z = places[2][lane];
    const float rows[4] = {(1 - y) * (1 - z), y * (1 - z), (1 - y) * z, y * z};
    float sums[4] = {0};
    for (int pair = 0; pair < 4; ++pair) {
      for (int side = 0; side < 2; ++side) {
        const float weight = rows[pair] * (side == 0 ? 1 - x : x);
        const uint32_t bytes = pairs[pair][lane][side];
        sums[0] += weight * (float)(int32_t)(bytes & 0xFFU);
        sums[1] += weight * (float)(int32_t)(bytes & 0xFF00U);
        sums[2] += weight * (float)(int32_t)(bytes & 0xFF0000U);
        sums[3] += weight * (float)(int32_t)(bytes >> 24U);
      }
    }
    for (int channel = 0; channel < 4; ++channel)
      channels[channel][lane] = sums[channel];
  }
}

/* The blocked directions are taken as a cone about u, whose sine squared is |u|. Their mean,
 * weighted by the cosine, is exact for a point and for a plane that is parallel or at a right
 * angle. */
static inline void gloam_add_shadow(const gloam_caster* caster, float u[4][GLOAM_RECEIVERS],
                                    const float* blocked, gloam_lanes* lanes) {
  for (int lane = 0; lane < GLOAM_RECEIVERS; ++lane) {
    const float squared =
        u[0][lane] * u[0][lane] + u[1][lane] * u[1][lane] + u[2][lane] * u[2][lane];
    const float inverse = gloam_inverse_root(squared + 1e-6F);
    const float of_u = blocked[lane] * (inverse - 0.58F - 0.42F * inverse * u[3][lane]);
    const float of_normal = blocked[lane] * (2.0F / 3) * squared * inverse;
    for (int axis = 0; axis < 3; ++axis) {
      lanes->shadow[GLOAM_TOWARD + axis][lane] +=
          of_u * u[axis][lane] + of_normal * lanes->normal[axis][lane];
      lanes->shadow[GLOAM_CASTER_COLOR + axis][lane] += blocked[lane] * caster->albedo[axis];
    }
  }
}

/* Adds what one caster occludes, times `shares`. The cosine to a blocked direction, where it is
 * positive, is half the cosine plus half its magnitude. The first half sums to u.n / 2, for a
 * cell's vector u. The second sums to at least |u.n| / 2, and to the cell's number for a normal
 * across u. */
static inline void gloam_add_caster(const gloam_contacts* all, const gloam_caster* caster,
                                    const float* to_box, const float* shares, int is_lit,
                                    gloam_lanes* lanes) {
  float u[4][GLOAM_RECEIVERS], blocked[GLOAM_RECEIVERS], far_off[GLOAM_RECEIVERS] = {0}, m[9];
  gloam_look_up(all, caster, to_box, lanes, u, far_off);
  /* A caster may be scaled. */
  const float squared = to_box[0] * to_box[0] + to_box[1] * to_box[1] + to_box[2] * to_box[2];
  const float scale = (1.0F / 127) * gloam_inverse_root(squared + 1e-20F);
  for (int entry = 0; entry < 9; ++entry)
    m[entry] = scale * to_box[entry];
  const float inverse_square = 1.0F / (caster->reach * caster->reach);
  for (int lane = 0; lane < GLOAM_RECEIVERS; ++lane) {
    const float a = u[0][lane] - 128, b = u[1][lane] / 0x100 - 128, c = u[2][lane] / 0x10000 - 128;
    const float across = u[3][lane] * (1.0F / 255);
    for (int axis = 0; axis < 3; ++axis)
      u[axis][lane] = m[3 * axis] * a + m[3 * axis + 1] * b + m[3 * axis + 2] * c;
    u[3][lane] = u[0][lane] * lanes->normal[0][lane] + u[1][lane] * lanes->normal[1][lane] +
                 u[2][lane] * lanes->normal[2][lane];
    const float along = 0.5F * u[3][lane];
    blocked[lane] = gloam_clamp(along + gloam_max(gloam_max(along, -along), across), 0.0F, 1.0F);
    far_off[lane] = gloam_clamp(far_off[lane] * inverse_square, 0.0F, 1.0F);
  }
  for (int lane = 0; lane < GLOAM_RECEIVERS; ++lane) {
    const float fade = (1.0F - far_off[lane]) * (1.0F - far_off[lane]) * (1.0F + 2 * far_off[lane]);
    blocked[lane] *= shares[lane] * fade * lanes->unblocked[lane];
    lanes->unblocked[lane] -= blocked[lane];
  }
  if (is_lit)
    gloam_add_shadow(caster, u, blocked, lanes);
}

/* For each receiver, the weight of its bones that a caster shades. */
static inline void gloam_shaded_shares(const gloam_contacts* all, uint32_t caster, uint32_t bone,
                                       const gloam_block* block, const gloam_receiver* receivers,
                                       float* shares) {
  const int32_t own = (int32_t)(all->bones[bone].casters >> caster & 1U);
  for (int lane = 0; lane < GLOAM_RECEIVERS; ++lane)
    shares[lane] = (float)own;
  for (uint32_t lane = 0; lane < block->count && (block->partial >> caster & 1U) != 0; ++lane) {
    for (int slot = 0; slot < 2; ++slot) {
      const int32_t other =
          (int32_t)(all->bones[receivers[lane].bones[slot]].casters >> caster & 1U);
      shares[lane] += (float)((other - own) * receivers[lane].weights[slot]) * (1.0F / 255);
    }
  }
}

/* A bit for each of the last 32 removable parts, from the last. */
static inline uint32_t gloam_hidden_parts(const float* inputs, size_t count) {
  uint32_t hidden = 0;
  for (size_t bit = 0; bit < count && bit < 32; ++bit)
    hidden |= (uint32_t)(inputs[count - 1 - bit] > 0.5F) << bit;
  return hidden;
}

/* `work` starts with each bone's local transform, of which the first is not read. This replaces
 * them by the skinning matrices, and puts the transforms to the casters' boxes after those.
 * Returns the casters that are neither hidden nor shrunk to nothing. */
static inline uint32_t gloam_pose_casters(const gloam_contacts* all, uint32_t hidden, float* work) {
  static const float identity[12] = {1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0};
  float first[12], second[12];
  memcpy(work, identity, sizeof identity);
  for (size_t index = 1; index < all->bone_count; ++index) {
    const gloam_bone* bone = &all->bones[index];
    gloam_concatenate(bone->before, work + 12 * index, first);
    gloam_concatenate(first, bone->after, second);
    gloam_concatenate(work + 12 * (size_t)bone->parent, second, work + 12 * index);
  }
  uint32_t posed = 0;
  for (size_t index = 0; index < all->caster_count; ++index) {
    const gloam_caster* caster = &all->casters[index];
    if ((caster->parts != 0 && (caster->parts & ~hidden) == 0) ||
        !gloam_invert(work + 12 * (size_t)caster->bone, first))
      continue;
    gloam_concatenate(caster->to_box, first, work + 12 * (all->bone_count + index));
    posed |= 1U << index;
  }
  return posed;
}

static inline void gloam_shade_block(const gloam_contacts* all, const float* work, uint32_t mask,
                                     uint32_t bone, const gloam_block* block,
                                     const gloam_receiver* receivers, int is_lit,
                                     gloam_lanes* lanes) {
  for (int lane = 0; lane < GLOAM_RECEIVERS; ++lane)
    lanes->unblocked[lane] = 1.0F;
  if (mask == 0)
    return;
  gloam_skin_block(work, bone, block, receivers, lanes);
  if (is_lit)
    memset(lanes->shadow, 0, sizeof lanes->shadow);
  for (uint32_t caster = 0; caster < all->caster_count; ++caster) {
    if ((mask >> caster & 1U) == 0)
      continue;
    float shares[GLOAM_RECEIVERS];
    gloam_shaded_shares(all, caster, bone, block, receivers, shares);
    gloam_add_caster(all, &all->casters[caster], work + 12 * (size_t)(all->bone_count + caster),
                     shares, is_lit, lanes);
  }
}

static inline void gloam_write_shadows(const gloam_block* block, const gloam_receiver* receivers,
                                       const gloam_lanes* lanes, float* shadows) {
  float rows[GLOAM_RECEIVERS][GLOAM_SHADOW_FLOATS];
  const float(*m)[GLOAM_RECEIVERS] = lanes->skin;
  const float(*toward)[GLOAM_RECEIVERS] = lanes->shadow + GLOAM_TOWARD;
  for (int lane = 0; lane < GLOAM_RECEIVERS; ++lane) {
    const float scale = gloam_inverse_root(m[0][lane] * m[0][lane] + m[1][lane] * m[1][lane] +
                                           m[2][lane] * m[2][lane] + 1e-20F);
    rows[lane][GLOAM_BLOCKED] = 1.0F - lanes->unblocked[lane];
    for (int axis = 0; axis < 3; ++axis) {
      rows[lane][GLOAM_TOWARD + axis] =
          scale * (m[3 * axis][lane] * toward[0][lane] + m[3 * axis + 1][lane] * toward[1][lane] +
                   m[3 * axis + 2][lane] * toward[2][lane]);
      rows[lane][GLOAM_CASTER_COLOR + axis] = lanes->shadow[GLOAM_CASTER_COLOR + axis][lane];
    }
    rows[lane][GLOAM_SHADOW_FLOATS - 1] = 0.0F;
  }
  for (uint32_t lane = 0; lane < block->count; ++lane)
    memcpy(shadows + GLOAM_SHADOW_FLOATS * (size_t)receivers[lane].vertex, rows[lane],
           sizeof *rows);
}

static inline void gloam_add_gains(const gloam_block* block, const gloam_receiver* receivers,
                                   const gloam_lanes* lanes, float* values) {
  float gains[GLOAM_RECEIVERS] = {0}, blends[GLOAM_RECEIVERS] = {0}, ignored[GLOAM_RECEIVERS];
  for (uint32_t lane = 0; lane < block->count; ++lane) {
    gains[lane] = (float)receivers[lane].at_rest;
    blends[lane] = values[receivers[lane].vertex];
  }
  for (int lane = 0; lane < GLOAM_RECEIVERS; ++lane) {
    gains[lane] = gains[lane] * (1.0F / 255) - (1.0F - lanes->unblocked[lane]);
    ignored[lane] = gloam_clamp(gains[lane], -GLOAM_CONTACT_ROUNDING, GLOAM_CONTACT_ROUNDING);
    blends[lane] = gloam_clamp(blends[lane], 0.0F, 1.0F);
  }
  for (uint32_t lane = 0; lane < block->count; ++lane)
    values[receivers[lane].vertex] += blends[lane] * (gains[lane] - ignored[lane]);
}

/* `work` is as gloam_pose_casters takes it. `values` holds the linear blend. `shadows` has
 * GLOAM_SHADOW_FLOATS for each vertex, and stays as it is where no caster is near. Either of the
 * two may be null. */
static inline void gloam_add_contacts(const gloam_contacts* all, uint32_t hidden, float* work,
                                      float* values, float* shadows) {
  const uint32_t posed = gloam_pose_casters(all, hidden, work);
  const gloam_block* block = all->blocks;
  const gloam_receiver* receivers = all->receivers;
  for (uint32_t index = 0; index < all->bone_count; ++index) {
    const gloam_bone* bone = &all->bones[index];
    const uint32_t close = gloam_casters_near(all, work, bone->blocks > 0 ? posed : 0, index,
                                              bone->centre, bone->radius);
    for (uint32_t left = bone->blocks; left > 0; --left, receivers += block++->count) {
      const uint32_t mask = gloam_casters_near(all, work, close & (bone->casters | block->partial),
                                               index, block->centre, block->radius);
      gloam_lanes lanes;
      gloam_shade_block(all, work, mask, index, block, receivers, shadows != NULL, &lanes);
      if (values && (mask != 0 || block->shaded_at_rest))
        gloam_add_gains(block, receivers, &lanes, values);
      if (shadows && mask != 0)
        gloam_write_shadows(block, receivers, &lanes, shadows);
    }
  }
}

/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
