/* The arithmetic of docs/format.md's corrections. It is not part of the API. evaluate.c runs it on
 * a .gloam file's quantised numbers, and gloam::asset on floats, so it is both C and C++.
 * The loops are plain, so that compilers vectorise them. */
#ifndef GLOAM_EVALUATE_KERNELS_H
#define GLOAM_EVALUATE_KERNELS_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C. */

/* Compiles a function, with all that it calls, for several widths of vector, and picks one when the
 * program starts. Sums keep their written order, so all widths give the same bits. */
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && defined(__OPTIMIZE__) &&     \
    !defined(__clang__) && !defined(__SANITIZE_THREAD__) && !defined(GLOAM_ONE_TARGET)
#define GLOAM_VECTORISED __attribute__((flatten, target_clones("avx512f", "avx2", "default")))
#else
#define GLOAM_VECTORISED
#endif

/* Numbers of 1 or 2 bytes are signed integers, and those of 4 are floats. */
typedef struct gloam_numbers {
  const void* data;
  size_t count;
  uint32_t bytes_each;
  float scale;
} gloam_numbers;

typedef struct gloam_mix_patch {
  const uint32_t* vertices;
  size_t vertex_count;
  const float* onsets;
  size_t target_count;
  gloam_numbers hidden;
  gloam_numbers levels;
  gloam_numbers gates;
  float floor;
  float noise;
} gloam_mix_patch;

enum { GLOAM_MAX_LAYERS = 4, GLOAM_JOINT_INPUTS = 12 };

/* What the contact shadows tell the light of a vertex: the share that the casters block, and that
 * times their mean direction in the baked pose, and times their colour. */
enum { GLOAM_BLOCKED, GLOAM_TOWARD, GLOAM_CASTER_COLOR = 4, GLOAM_SHADOW_FLOATS = 8 };

typedef struct gloam_network {
  const uint32_t* vertices;
  size_t vertex_count;
  size_t target_count;
  size_t input_count; /* The targets, and then the joint inputs. */
  size_t layer_count;
  gloam_numbers layers[GLOAM_MAX_LAYERS];
  gloam_numbers output;
  const float* onsets; /* None, or one for each of the first inputs, as a mix patch has them. */
  size_t onset_count;
} gloam_network;

/* By its bits, since -ffast-math removes the comparisons that would tell. */
static inline int gloam_is_finite(float value) {
  uint32_t bits;
  memcpy(&bits, &value, sizeof bits);
  return (bits & 0x7F800000U) != 0x7F800000U;
}

/* NaN becomes `low`. */
static inline float gloam_clamp(float value, float low, float high) {
  value = value > low ? value : low;
  return value < high ? value : high;
}

static inline float gloam_max(float a, float b) {
  return a > b ? a : b;
}

/* 1 / sqrt(x) for x >= 1, to a float's precision: three Newton steps from a guess made of its bits.
 * Unlike sqrtf, it needs no library and sets no errno, which would keep loops scalar. */
static inline float gloam_inverse_root(float x) {
  uint32_t bits;
  float y;
  memcpy(&bits, &x, sizeof bits);
  bits = 0x5F375A86U - (bits >> 1U);
  memcpy(&y, &bits, sizeof y);
  y *= 1.5F - 0.5F * x * y * y;
  y *= 1.5F - 0.5F * x * y * y;
  return y * (1.5F - 0.5F * x * y * y);
}

enum { GLOAM_LANES = 16, GLOAM_ROW_BATCH = 64 };

/* Some rows of a matrix whose factor is not 0, and then rows with the factor 0 to fill a four. */
typedef struct gloam_rows {
  size_t starts[GLOAM_ROW_BATCH + 4];
  float factors[GLOAM_ROW_BATCH + 4];
  size_t count;
} gloam_rows;

/* Adds factor x row to `sums`, four rows at a time, in whole blocks of lanes. The last block ends
 * where the row does, so it may overlap the one before it, and goes to `tail` instead. */
#define GLOAM_DEFINE_ADD_ROWS(name, type)                                                          \
  static inline void name(const type* data, const gloam_rows* rows, size_t width,                  \
                          float* GLOAM_RESTRICT sums, float* GLOAM_RESTRICT tail) {                \
    for (size_t row = 0; row < rows->count && width < GLOAM_LANES; ++row)                          \
      for (size_t i = 0; i < width; ++i)                                                           \
        sums[i] += rows->factors[row] * (float)data[rows->starts[row] + i];                        \
    for (size_t row = 0; row < rows->count && width >= GLOAM_LANES; row += 4) {                    \
      const type *a = data + rows->starts[row], *b = data + rows->starts[row + 1];                 \
      const type *c = data + rows->starts[row + 2], *d = data + rows->starts[row + 3];             \
      const float fa = rows->factors[row], fb = rows->factors[row + 1];                            \
      const float fc = rows->factors[row + 2], fd = rows->factors[row + 3];                        \
      const size_t last = width - GLOAM_LANES;                                                     \
      for (size_t i = 0; i < (width - 1) / GLOAM_LANES * GLOAM_LANES; ++i)                         \
        sums[i] += (fa * (float)a[i] + fb * (float)b[i]) + (fc * (float)c[i] + fd * (float)d[i]);  \
      a += last, b += last, c += last, d += last;                                                  \
      for (size_t i = 0; i < GLOAM_LANES; ++i)                                                     \
        tail[i] += (fa * (float)a[i] + fb * (float)b[i]) + (fc * (float)c[i] + fd * (float)d[i]);  \
    }                                                                                              \
  }
#ifdef __cplusplus
#define GLOAM_RESTRICT
GLOAM_DEFINE_ADD_ROWS(gloam_add_float_rows, float)
#else
#define GLOAM_RESTRICT restrict
GLOAM_DEFINE_ADD_ROWS(gloam_add_byte_rows, int8_t)
GLOAM_DEFINE_ADD_ROWS(gloam_add_short_rows, int16_t)
#endif

/* Rows are short and scattered, so the processor does not foresee them by itself. */
static inline void gloam_prefetch(const char* bytes, size_t size) {
#ifdef __GNUC__
  __builtin_prefetch(bytes);
  __builtin_prefetch(bytes + size / 2);
  __builtin_prefetch(bytes + size - 1);
#else
  (void)bytes, (void)size;
#endif
}

/* sums = factors x matrix, which has `count` rows of `width`. Rows with the factor 0 are not read.
 */
static inline void gloam_multiply(const float* factors, size_t count, const gloam_numbers* matrix,
                                  size_t width, float* sums) {
  const size_t size = matrix->bytes_each;
  const float scale = matrix->scale;
  float tail[GLOAM_LANES] = {0};
  memset(sums, 0, width * sizeof *sums);
  for (size_t row = 0; row < count;) {
    gloam_rows rows;
    size_t kept = 0;
    /* Without a branch, which would be mispredicted at every other ReLU unit. */
    for (; row < count && kept < GLOAM_ROW_BATCH; ++row) {
      rows.starts[kept] = row * width;
      rows.factors[kept] = factors[row] * scale;
      kept += factors[row] != 0.0F;
    }
    rows.count = kept;
    for (size_t entry = 0; entry < kept; ++entry)
      gloam_prefetch((const char*)matrix->data + rows.starts[entry] * size, width * size);
    for (size_t spare = kept; spare < kept + 4; ++spare) {
      rows.starts[spare] = rows.starts[0];
      rows.factors[spare] = 0.0F;
    }
#ifdef __cplusplus
    gloam_add_float_rows(static_cast<const float*>(matrix->data), &rows, width, sums, tail);
#else
    if (size == 1)
      gloam_add_byte_rows(matrix->data, &rows, width, sums, tail);
    else
      gloam_add_short_rows(matrix->data, &rows, width, sums, tail);
#endif
  }
  if (width >= GLOAM_LANES)
    memcpy(sums + width - GLOAM_LANES, tail, sizeof tail);
}

/* A layer of ReLU units, whose last row is the bias. Both arrays have room for one more number.
 * Returns how many units it has. */
static inline size_t gloam_run_layer(const gloam_numbers* layer, float* inputs, size_t input_count,
                                     float* units) {
  const size_t unit_count = layer->count / (input_count + 1);
  inputs[input_count] = 1.0F;
  gloam_multiply(inputs, input_count + 1, layer, unit_count, units);
  for (size_t unit = 0; unit < unit_count; ++unit)
    units[unit] = units[unit] > 0.0F ? units[unit] : 0.0F;
  return unit_count;
}

/* How far the weights are, up to 1, from the nearest pose at which the linear blend is exact. Those
 * are the rest pose and each target alone at 1. */
static inline float gloam_mix_share(const float* onsets, size_t count, const float* weights) {
  float best_gain = 0.0F;
  float share = 0.0F;
  for (size_t input = 0; input < count; ++input) {
    if (weights[input] != 0.0F) {
      const float gain = onsets[input] * (2.0F * weights[input] - 1.0F);
      best_gain = gain > best_gain ? gain : best_gain;
      share += onsets[input] * weights[input];
    }
  }
  return gloam_clamp(share - best_gain, 0.0F, 1.0F);
}

static inline size_t gloam_mix_work_floats(const gloam_mix_patch* patch) {
  const size_t units = patch->hidden.count / (patch->target_count + 1);
  return patch->target_count + 1 + units + 1 + 3 * patch->vertex_count;
}

/* `work` starts with the patch's weights, clamped to [0, 1], and `linear` is the linear blend at
 * the clamped weights. */
static inline void gloam_add_mix_patch(const gloam_mix_patch* patch, float* work,
                                       const float* linear, float* values) {
  const float share = gloam_mix_share(patch->onsets, patch->target_count, work);
  if (share == 0.0F)
    return;
  const size_t count = patch->vertex_count;
  float* units = work + patch->target_count + 1;
  const size_t unit_count = gloam_run_layer(&patch->hidden, work, patch->target_count, units);
  float* levels = units + unit_count + 1;
  float* gates = levels + count;
  float* blends = gates + count;
  units[unit_count] = 1.0F;
  gloam_multiply(units, unit_count + 1, &patch->levels, count, levels);
  gloam_multiply(units, unit_count + 1, &patch->gates, count, gates);
  for (size_t entry = 0; entry < count; ++entry)
    blends[entry] = linear[patch->vertices[entry]];
  /* One step a loop: a compiler that sees a clamp's result used may turn the clamp into branches.
   */
  const float covered = patch->floor;
  for (size_t entry = 0; entry < count; ++entry) {
    const float gate = gates[entry];
    const float open = 0.5F + 0.5F * gate * gloam_inverse_root(1.0F + gate * gate);
    const float value = covered + open * levels[entry];
    levels[entry] = value - blends[entry];
    gates[entry] = gloam_clamp(value, 0.0F, 1.0F);
    blends[entry] = gloam_clamp(blends[entry], 0.0F, 1.0F);
  }
  /* A Wiener filter: where the linear blend is all but right, the network would only mottle it. */
  const float noise_power = patch->noise * patch->noise + 1e-30F;
  for (size_t entry = 0; entry < count; ++entry) {
    const float seen = gates[entry] - blends[entry];
    levels[entry] *= share * (seen * seen) / (seen * seen + noise_power);
  }
  for (size_t entry = 0; entry < count; ++entry)
    values[patch->vertices[entry]] += levels[entry];
}

/* The most inputs or units of any layer, and one more for the bias. */
static inline size_t gloam_network_width(const gloam_network* network) {
  size_t count = network->input_count;
  size_t widest = count;
  for (size_t layer = 0; layer < network->layer_count; ++layer) {
    count = network->layers[layer].count / (count + 1);
    widest = count > widest ? count : widest;
  }
  return widest + 1;
}

static inline size_t gloam_network_work_floats(const gloam_network* network) {
  return 3 * gloam_network_width(network) + network->vertex_count;
}

/* Replaces the inputs by the last hidden layer, and returns its size. */
static inline size_t gloam_run_layers(const gloam_network* network, float* inputs, float* spare) {
  size_t count = network->input_count;
  for (size_t layer = 0; layer < network->layer_count; ++layer) {
    count = gloam_run_layer(&network->layers[layer], inputs, count, spare);
    memcpy(inputs, spare, count * sizeof *inputs);
  }
  return count;
}

/* `work` starts with the network's inputs. */
static inline void gloam_add_network(const gloam_network* network, float* work, float* values) {
  /* With joint inputs, the reference pose keeps the weights. */
  const size_t kept = network->input_count > network->target_count ? network->target_count : 0;
  size_t first_moved = kept;
  while (first_moved < network->input_count && work[first_moved] == 0.0F)
    ++first_moved;
  const float share = network->onset_count > 0
                          ? gloam_mix_share(network->onsets, network->onset_count, work)
                          : 1.0F;
  if (first_moved == network->input_count || share == 0.0F)
    return;
  const size_t width = gloam_network_width(network);
  float* reference = work + width;
  float* spare = reference + width;
  float* sums = spare + width;
  memset(reference, 0, width * sizeof *work);
  memcpy(reference, work, kept * sizeof *work);
  const size_t unit_count = gloam_run_layers(network, work, spare);
  gloam_run_layers(network, reference, spare);
  for (size_t unit = 0; unit < unit_count; ++unit)
    work[unit] = share * (work[unit] - reference[unit]);
  gloam_multiply(work, unit_count, &network->output, network->vertex_count, sums);
  for (size_t entry = 0; entry < network->vertex_count; ++entry)
    values[network->vertices[entry]] += sums[entry];
}

/* A joint's twelve inputs. All matrices have four columns of three. */
static inline void gloam_joint_inputs(const float* inverse_rest, const float* local,
                                      const float* low, const float* high, float* inputs) {
  for (size_t entry = 0; entry < GLOAM_JOINT_INPUTS; ++entry) {
    const size_t row = entry % 3;
    const float* column = local + entry - row;
    const float constant = entry >= 9 ? inverse_rest[entry] : entry % 4 == 0 ? -1.0F : 0.0F;
    const float input = inverse_rest[row] * column[0] + inverse_rest[3 + row] * column[1] +
                        inverse_rest[6 + row] * column[2] + constant;
    /* Rounding must not wake the networks of a joint at rest. */
    const float rounding = 1e-5F * (high[entry] - low[entry]);
    inputs[entry] =
        input > rounding || input < -rounding ? gloam_clamp(input, low[entry], high[entry]) : 0.0F;
  }
}

/* A moment of a clip: its time, and the first of the clip's times after it, or the last. */
typedef struct gloam_moment {
  const float* times;
  float now;
  uint32_t next;
} gloam_moment;

static inline gloam_moment gloam_find_moment(const float* times, uint32_t count, float seconds) {
  gloam_moment moment = {times, gloam_clamp(seconds, times[0], times[count - 1]), 1};
  for (uint32_t last = count - 1; moment.next < last;) {
    const uint32_t middle = moment.next + (last - moment.next) / 2;
    if (times[middle] > moment.now)
      last = middle;
    else
      moment.next = middle + 1;
  }
  return moment;
}

/* One vertex's two or more keys. With 4 bytes each, a key is its time's index x 256 + its value +
 * 128. With 8, it is that index and a float. */
static inline uint32_t gloam_read_key(const gloam_numbers* keys, size_t key, float* value) {
  const unsigned char* bytes = (const unsigned char*)keys->data + key * keys->bytes_each;
  uint32_t word;
  memcpy(&word, bytes, sizeof word);
  if (keys->bytes_each == 8) {
    memcpy(value, bytes + sizeof word, sizeof *value);
    return word;
  }
  *value = keys->scale * ((float)(word & 255U) - 128.0F);
  return word >> 8U;
}

static inline float gloam_interpolate_keys(const gloam_numbers* keys, const gloam_moment* moment) {
  float before;
  float after;
  size_t key = 1;
  for (size_t last = keys->count - 1; key < last;) {
    const size_t middle = key + (last - key) / 2;
    if (gloam_read_key(keys, middle, &after) >= moment->next)
      last = middle;
    else
      key = middle + 1;
  }
  const float start = moment->times[gloam_read_key(keys, key - 1, &before)];
  const float end = moment->times[gloam_read_key(keys, key, &after)];
  return before + (moment->now - start) / (end - start) * (after - before);
}

/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
