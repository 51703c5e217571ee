/* Reads a .gloam file in place. docs/gloam-file.md specifies the records below.
 * It is one file, so that an engine has only one to compile. */
#include "evaluate.h"

#include "contact_kernels.h"
#include "evaluate_kernels.h"
#include "evaluate_light.h"

/* NOLINTBEGIN(readability-identifier-naming): C has other conventions. */

enum { MAGIC = 0x4D4F4C47 /* "GLOM" */, VERSION = 2 };
enum { SECTIONS_MAGIC = 0x54434553 /* "SECT" */, MAX_SECTIONS = 64 };

typedef struct {
  uint32_t offset;
  uint32_t count;
} Array;

typedef struct {
  Array array;
  float scale;
} Scaled;

typedef struct {
  uint32_t magic, version, size, checksum;
  Scaled rest;
  Array surfaces, targets, joints, clips, patches, networks, expressions;
} Header;

typedef struct {
  Array node, mesh;
  uint32_t primitive, first_vertex, vertex_count, checksum;
  Array used, targets;
} SurfaceRecord;

typedef struct {
  Array name, targets, weights;
} ExpressionRecord;

/* The records of targets, joints and clips all start with their name. */
typedef struct {
  Array name;
  float default_weight;
  Array runs; /* Each is an Array of consecutive vertices. */
  Scaled deltas;
} TargetRecord;

typedef struct {
  Array name;
  float rest[12], inverse_rest[12], low[GLOAM_JOINT_INPUTS], high[GLOAM_JOINT_INPUTS];
} JointRecord;

typedef struct {
  Array name, times, vertices, ends;
  Scaled keys;
} ClipRecord;

typedef struct {
  Array vertices, targets, onsets;
  Scaled hidden, levels, gates;
  float floor, noise;
} PatchRecord;

typedef struct {
  Array vertices, targets, joint_inputs, layers;
  Scaled output;
} NetworkRecord;

/* It follows the header, in a file that has optional sections. */
typedef struct {
  uint32_t magic;
  Array sections;
} SectionList;

typedef struct {
  Array name, words;
} SectionRecord;

typedef struct {
  Array name;
  int32_t parent, joint;
  float rest[12], inverse_bind[12];
} NodeRecord;

typedef struct {
  uint32_t binary;
  Array blocked_by, blended_by; /* Other expressions. */
} RuleRecord;

typedef struct {
  Array parts, terms;
} PartsSection;

typedef struct {
  Array name, surfaces;
  uint32_t hidden;
} PartRecord;

typedef struct {
  Array parts, runs;
  Scaled deltas;
} TermRecord;

typedef struct {
  Array joints, bones, casters, blocks, receivers, cells; /* The middle four count bytes. */
} ContactRecord;

/* NOLINTEND(readability-identifier-naming) */

static const Header* header_of(const gloam_bake* bake) {
  const void* start = bake->bytes;
  return start;
}

static const void* items(const gloam_bake* bake, Array array) {
  return bake->bytes + array.offset;
}

static Array section_table(const gloam_bake* bake) {
  const Array none = {0, 0};
  const SectionList* list = (const void*)(header_of(bake) + 1);
  const int has_room = header_of(bake)->rest.array.offset >= sizeof(Header) + sizeof *list;
  return has_room && list->magic == SECTIONS_MAGIC ? list->sections : none;
}

/* The records of a section, or none. */
static Array section(const gloam_bake* bake, const char* name, uint32_t record_size) {
  const Array table = section_table(bake);
  const SectionRecord* records = items(bake, table);
  Array found = {0, 0};
  for (uint32_t index = 0; index < table.count; ++index) {
    if (strcmp(items(bake, records[index].name), name) == 0) {
      found.offset = records[index].words.offset;
      found.count = records[index].words.count / (record_size / 4);
      break;
    }
  }
  return found;
}

static PartsSection parts_of(const gloam_bake* bake) {
  const PartsSection none = {{0, 0}, {0, 0}};
  const Array found = section(bake, "parts", sizeof none);
  return found.count > 0 ? *(const PartsSection*)items(bake, found) : none;
}

static int find_light(const gloam_bake* bake, gloam_light_section* light) {
  const Array words = section(bake, "light", 4);
  return gloam_find_light(items(bake, words), words.count, light);
}

static gloam_numbers numbers(const gloam_bake* bake, Scaled scaled, uint32_t bytes_each) {
  const gloam_numbers view = {items(bake, scaled.array), scaled.array.count, bytes_each,
                              scaled.scale};
  return view;
}

static gloam_mix_patch patch_view(const gloam_bake* bake, const PatchRecord* record) {
  const gloam_mix_patch patch = {items(bake, record->vertices),
                                 record->vertices.count,
                                 items(bake, record->onsets),
                                 record->targets.count,
                                 numbers(bake, record->hidden, 2),
                                 numbers(bake, record->levels, 2),
                                 numbers(bake, record->gates, 2),
                                 record->floor,
                                 record->noise};
  return patch;
}

static gloam_network network_view(const gloam_bake* bake, const NetworkRecord* record) {
  const Scaled* layers = items(bake, record->layers);
  gloam_network network = {.vertices = items(bake, record->vertices),
                           .vertex_count = record->vertices.count,
                           .target_count = record->targets.count,
                           .input_count = record->targets.count + record->joint_inputs.count,
                           .layer_count = record->layers.count,
                           .output = numbers(bake, record->output, 1)};
  for (size_t layer = 0; layer < network.layer_count; ++layer)
    network.layers[layer] = numbers(bake, layers[layer], 2);
  return network;
}

static gloam_contacts contacts_view(const gloam_bake* bake, const ContactRecord* record) {
  const gloam_contacts contacts = {items(bake, record->bones),
                                   items(bake, record->casters),
                                   items(bake, record->blocks),
                                   items(bake, record->receivers),
                                   items(bake, record->cells),
                                   record->bones.count / (uint32_t)sizeof(gloam_bone),
                                   record->casters.count / (uint32_t)sizeof(gloam_caster),
                                   record->blocks.count / (uint32_t)sizeof(gloam_block),
                                   record->receivers.count / (uint32_t)sizeof(gloam_receiver),
                                   record->cells.count};
  return contacts;
}

/* ---- Validation ---- */

typedef struct {
  gloam_bake bake;
  uint32_t size;
  uint32_t part_count;
  uint32_t unclaimed; /* Arrays may not add up to more than the file, which bounds all work. */
  size_t work_floats;
} Checker;

static int claim(Checker* checker, Array array, size_t bytes_each) {
  const uint64_t size = (uint64_t)array.count * bytes_each;
  if (array.offset % 4 != 0 || array.offset + size > checker->size || size > checker->unclaimed)
    return 0;
  checker->unclaimed -= (uint32_t)size;
  return 1;
}

static int check_name(Checker* checker, Array name) {
  return claim(checker, name, 1) && name.count > 0 &&
         checker->bake.bytes[name.offset + name.count - 1] == 0;
}

static int check_indices(Checker* checker, Array array, uint64_t end) {
  if (!claim(checker, array, sizeof(uint32_t)))
    return 0;
  const uint32_t* indices = items(&checker->bake, array);
  for (uint32_t entry = 0; entry < array.count; ++entry)
    if (indices[entry] >= end)
      return 0;
  return 1;
}

static int check_matrix(Checker* checker, Scaled matrix, size_t bytes_each, uint64_t rows,
                        uint64_t columns) {
  return claim(checker, matrix.array, bytes_each) && columns > 0 &&
         matrix.array.count == rows * columns;
}

static int need_work(Checker* checker, size_t floats) {
  checker->work_floats = floats > checker->work_floats ? floats : checker->work_floats;
  return 1;
}

static int check_surface(Checker* checker, const void* item) {
  const SurfaceRecord* record = item;
  return check_name(checker, record->node) && check_name(checker, record->mesh) &&
         (uint64_t)record->first_vertex + record->vertex_count <= checker->bake.vertex_count &&
         check_indices(checker, record->used, record->vertex_count) &&
         check_indices(checker, record->targets, checker->bake.target_count);
}

static int check_expression(Checker* checker, const void* item) {
  const ExpressionRecord* record = item;
  return check_name(checker, record->name) &&
         check_indices(checker, record->targets, checker->bake.target_count) &&
         claim(checker, record->weights, sizeof(float)) &&
         record->weights.count == record->targets.count;
}

static int check_deltas(Checker* checker, Array table, Scaled deltas) {
  if (!claim(checker, table, sizeof(Array)))
    return 0;
  const Array* runs = items(&checker->bake, table);
  uint64_t total = 0;
  for (uint32_t run = 0; run < table.count; ++run) {
    if ((uint64_t)runs[run].offset + runs[run].count > checker->bake.vertex_count)
      return 0;
    total += runs[run].count;
  }
  return check_matrix(checker, deltas, 2, total, 1);
}

static int check_target(Checker* checker, const void* item) {
  const TargetRecord* record = item;
  return check_name(checker, record->name) && check_deltas(checker, record->runs, record->deltas);
}

static int check_part(Checker* checker, const void* item) {
  const PartRecord* record = item;
  return check_name(checker, record->name) &&
         check_indices(checker, record->surfaces, checker->bake.surface_count);
}

static int check_term(Checker* checker, const void* item) {
  const TermRecord* record = item;
  return check_indices(checker, record->parts, checker->part_count) &&
         check_deltas(checker, record->runs, record->deltas);
}

static int check_joint(Checker* checker, const void* item) {
  return check_name(checker, ((const JointRecord*)item)->name);
}

static int check_clip(Checker* checker, const void* item) {
  const ClipRecord* record = item;
  if (!check_name(checker, record->name) || !claim(checker, record->times, sizeof(float)) ||
      record->times.count < 2 ||
      !check_indices(checker, record->vertices, checker->bake.vertex_count) ||
      !check_indices(checker, record->keys.array, (uint64_t)record->times.count * 256) ||
      !check_indices(checker, record->ends, (uint64_t)record->keys.array.count + 1) ||
      record->ends.count != record->vertices.count)
    return 0;
  const uint32_t* ends = items(&checker->bake, record->ends);
  for (uint32_t entry = 0; entry < record->ends.count; ++entry)
    if (ends[entry] < (entry > 0 ? ends[entry - 1] : 0) + 2)
      return 0;
  return 1;
}

static int check_patch(Checker* checker, const void* item) {
  const PatchRecord* record = item;
  const uint64_t rows = (uint64_t)record->targets.count + 1;
  const uint64_t units = record->hidden.array.count / rows;
  if (!check_indices(checker, record->vertices, checker->bake.vertex_count) ||
      !check_indices(checker, record->targets, checker->bake.target_count) ||
      !claim(checker, record->onsets, sizeof(float)) ||
      record->onsets.count != record->targets.count ||
      !check_matrix(checker, record->hidden, 2, rows, units) ||
      !check_matrix(checker, record->levels, 2, units + 1, record->vertices.count) ||
      !check_matrix(checker, record->gates, 2, units + 1, record->vertices.count))
    return 0;
  const gloam_mix_patch patch = patch_view(&checker->bake, record);
  return need_work(checker, gloam_mix_work_floats(&patch));
}

static int check_network(Checker* checker, const void* item) {
  const NetworkRecord* record = item;
  const uint64_t joint_inputs = (uint64_t)GLOAM_JOINT_INPUTS * checker->bake.joint_count;
  if (!check_indices(checker, record->vertices, checker->bake.vertex_count) ||
      !check_indices(checker, record->targets,
                     (uint64_t)checker->bake.target_count + checker->part_count) ||
      !check_indices(checker, record->joint_inputs, joint_inputs) ||
      !claim(checker, record->layers, sizeof(Scaled)) || record->layers.count == 0 ||
      record->layers.count > GLOAM_MAX_LAYERS)
    return 0;
  const Scaled* layers = items(&checker->bake, record->layers);
  uint64_t count = (uint64_t)record->targets.count + record->joint_inputs.count;
  for (uint32_t layer = 0; layer < record->layers.count; ++layer) {
    const uint64_t units = layers[layer].array.count / (count + 1);
    if (!check_matrix(checker, layers[layer], 2, count + 1, units))
      return 0;
    count = units;
  }
  if (!check_matrix(checker, record->output, 1, count, record->vertices.count))
    return 0;
  const gloam_network network = network_view(&checker->bake, record);
  return need_work(checker, gloam_network_work_floats(&network));
}

static int check_table(Checker* checker, Array table, size_t record_size,
                       int (*check)(Checker*, const void*)) {
  if (!claim(checker, table, record_size))
    return 0;
  for (size_t index = 0; index < table.count; ++index)
    if (!check(checker, checker->bake.bytes + table.offset + index * record_size))
      return 0;
  return 1;
}

static int check_section(Checker* checker, const void* item) {
  const SectionRecord* record = item;
  return check_name(checker, record->name) && claim(checker, record->words, 4);
}

static int check_onsets(Checker* checker) {
  const gloam_bake* bake = &checker->bake;
  const Array table = section(bake, "onsets", sizeof(Array));
  const Array* onsets = items(bake, table);
  const NetworkRecord* networks = items(bake, header_of(bake)->networks);
  if (table.count > 0 && table.count != header_of(bake)->networks.count)
    return 0;
  for (uint32_t index = 0; index < table.count; ++index)
    if (!claim(checker, onsets[index], sizeof(float)) ||
        onsets[index].count > networks[index].targets.count)
      return 0;
  return 1;
}

static int check_parts(Checker* checker) {
  const PartsSection parts = parts_of(&checker->bake);
  checker->part_count = parts.parts.count;
  return check_table(checker, parts.parts, sizeof(PartRecord), check_part) &&
         check_table(checker, parts.terms, sizeof(TermRecord), check_term);
}

static int check_light(Checker* checker) {
  const gloam_bake* bake = &checker->bake;
  const Array words = section(bake, "light", 4);
  gloam_light_section light;
  return words.count == 0 ||
         (gloam_light_fits(items(bake, words), words.count, bake->vertex_count,
                           bake->joint_count) &&
          find_light(bake, &light) && need_work(checker, gloam_light_work_floats(&light)));
}

static int check_contacts(Checker* checker) {
  const gloam_bake* bake = &checker->bake;
  const Array table = section(bake, "contacts", sizeof(ContactRecord));
  const ContactRecord* record = items(bake, table);
  for (uint32_t left = table.count; left > 0; --left, ++record) {
    if (!check_indices(checker, record->joints, bake->joint_count) ||
        !claim(checker, record->bones, 1) || !claim(checker, record->casters, 1) ||
        !claim(checker, record->blocks, 1) || !claim(checker, record->receivers, 1) ||
        !claim(checker, record->cells, 4))
      return 0;
    const gloam_contacts contacts = contacts_view(bake, record);
    if (record->joints.count + 1 != contacts.bone_count ||
        !gloam_contacts_fit(&contacts, bake->vertex_count))
      return 0;
    need_work(checker, gloam_contact_work_floats(&contacts));
  }
  return 1;
}

static int check_sections(Checker* checker) {
  const gloam_bake* bake = &checker->bake;
  const Array table = section_table(bake);
  if (table.count > MAX_SECTIONS ||
      !check_table(checker, table, sizeof(SectionRecord), check_section))
    return 0;
  const Array node_table = section(bake, "nodes", sizeof(NodeRecord));
  const NodeRecord* nodes = items(bake, node_table);
  for (int32_t node = 0; node < (int32_t)node_table.count; ++node)
    if (!check_name(checker, nodes[node].name) || nodes[node].parent < -1 ||
        nodes[node].parent >= node || nodes[node].joint < -1 ||
        nodes[node].joint >= (int32_t)bake->joint_count)
      return 0;
  const Array rule_table = section(bake, "expression rules", sizeof(RuleRecord));
  const RuleRecord* rules = items(bake, rule_table);
  for (uint32_t rule = 0; rule < rule_table.count; ++rule)
    if (!check_indices(checker, rules[rule].blocked_by, rule_table.count) ||
        !check_indices(checker, rules[rule].blended_by, rule_table.count))
      return 0;
  return rule_table.count == 0 || rule_table.count == bake->expression_count;
}

/* FNV-1a by words, each step followed by a rotation, over all that follows the checksum. */
static uint32_t checksum_of(const Header* header) {
  const uint32_t* words = (const uint32_t*)header;
  uint32_t hash = 2166136261U;
  for (uint32_t word = 4; word < header->size / 4; ++word) {
    hash = (hash ^ words[word]) * 16777619U;
    hash = hash << 13U | hash >> 19U;
  }
  return hash;
}

gloam_status gloam_open(gloam_bake* bake, const void* bytes, size_t size) {
  memset(bake, 0, sizeof *bake);
  if ((uintptr_t)bytes % 4 != 0)
    return GLOAM_MISALIGNED;
  if (size >= 4 && *(const uint32_t*)bytes != MAGIC)
    return GLOAM_NOT_A_BAKE;
  if (size < sizeof(Header))
    return GLOAM_TRUNCATED;
  const Header* header = bytes;
  if (header->version > VERSION)
    return GLOAM_NEWER_VERSION;
  if (header->size > size)
    return GLOAM_TRUNCATED;
  Checker checker = {{bytes, header->rest.array.count, header->surfaces.count,
                      header->targets.count, header->joints.count, header->clips.count,
                      header->expressions.count, 0},
                     header->size,
                     0,
                     header->size,
                     0};
  if (header->version == 0 || header->size % 4 != 0 || header->size > INT32_MAX ||
      header->size < sizeof(Header) || header->checksum != checksum_of(header) ||
      !claim(&checker, header->rest.array, 2) || !check_sections(&checker) ||
      !check_parts(&checker) ||
      !check_table(&checker, header->surfaces, sizeof(SurfaceRecord), check_surface) ||
      !check_table(&checker, header->targets, sizeof(TargetRecord), check_target) ||
      !check_table(&checker, header->joints, sizeof(JointRecord), check_joint) ||
      !check_table(&checker, header->clips, sizeof(ClipRecord), check_clip) ||
      !check_table(&checker, header->patches, sizeof(PatchRecord), check_patch) ||
      !check_table(&checker, header->networks, sizeof(NetworkRecord), check_network) ||
      !check_table(&checker, header->expressions, sizeof(ExpressionRecord), check_expression) ||
      !check_onsets(&checker) || !check_light(&checker) || !check_contacts(&checker))
    return GLOAM_DAMAGED;
  /* The values before they become bytes, the linear blend, the inputs, and a kernel's own. */
  const uint64_t floats =
      2 * (uint64_t)checker.bake.vertex_count + checker.bake.target_count + checker.part_count +
      (uint64_t)GLOAM_JOINT_INPUTS * checker.bake.joint_count + checker.work_floats + 1;
  if (floats > SIZE_MAX / sizeof(float))
    return GLOAM_DAMAGED;
  *bake = checker.bake;
  bake->scratch_floats = (size_t)floats;
  return GLOAM_OK;
}

const char* gloam_status_text(gloam_status status) {
  switch (status) {
  case GLOAM_OK:
    return "the bake is open";
  case GLOAM_NOT_A_BAKE:
    return "this is not a .gloam file; make one with gloam export";
  case GLOAM_NEWER_VERSION:
    return "this .gloam file needs a later version of the evaluator";
  case GLOAM_TRUNCATED:
    return "this .gloam file is truncated; copy or export it again";
  case GLOAM_MISALIGNED:
    return "the bytes of a .gloam file must start at a multiple of 4";
  default:
    return "this .gloam file is damaged; copy or export it again";
  }
}

/* ---- Evaluation ---- */

static float finite_or_zero(float value) {
  return gloam_is_finite(value) ? value : 0.0F;
}

static void add_shorts(float factor, const int16_t* restrict shorts, size_t count,
                       float* restrict sums) {
  for (size_t entry = 0; entry < count; ++entry)
    sums[entry] += factor * (float)shorts[entry];
}

static void add_runs(const gloam_bake* bake, Array table, Scaled scaled, float weight,
                     float* values) {
  const Array* runs = items(bake, table);
  const int16_t* deltas = items(bake, scaled.array);
  for (uint32_t run = 0; weight != 0.0F && run < table.count; deltas += runs[run++].count)
    add_shorts(weight * scaled.scale, deltas, runs[run].count, values + runs[run].offset);
}

static void add_deltas(const gloam_bake* bake, uint32_t target, float weight, float* values) {
  const TargetRecord* record = (const TargetRecord*)items(bake, header_of(bake)->targets) + target;
  add_runs(bake, record->runs, record->deltas, weight, values);
}

/* Each part's input is 1 if it is hidden, and otherwise 0. */
static void set_part_inputs(const gloam_bake* bake, PartsSection table, const gloam_pose* pose,
                            float* inputs) {
  const PartRecord* parts = items(bake, table.parts);
  for (uint32_t part = 0; part < table.parts.count; ++part) {
    const uint32_t* surfaces = items(bake, parts[part].surfaces);
    inputs[part] = pose->hidden || parts[part].hidden ? 1.0F : 0.0F;
    for (uint32_t entry = 0; pose->hidden && entry < parts[part].surfaces.count; ++entry)
      inputs[part] = pose->hidden[surfaces[entry]] ? inputs[part] : 0.0F;
  }
}

static void add_parts(const gloam_bake* bake, PartsSection table, const float* inputs,
                      float* values) {
  const TermRecord* terms = items(bake, table.terms);
  for (uint32_t term = 0; term < table.terms.count; ++term) {
    const uint32_t* needed = items(bake, terms[term].parts);
    float weight = 1.0F;
    for (uint32_t entry = 0; entry < terms[term].parts.count; ++entry)
      weight *= inputs[needed[entry]];
    add_runs(bake, terms[term].runs, terms[term].deltas, weight, values);
  }
}

static float* gather(const gloam_bake* bake, Array array, const float* from, float* to) {
  const uint32_t* indices = items(bake, array);
  for (uint32_t entry = 0; entry < array.count; ++entry)
    to[entry] = from[indices[entry]];
  return to + array.count;
}

static void add_clip(const gloam_bake* bake, const gloam_clip_time* playing, float* values) {
  if (playing->clip >= bake->clip_count || finite_or_zero(playing->factor) == 0.0F)
    return;
  const ClipRecord* record = (const ClipRecord*)items(bake, header_of(bake)->clips) + playing->clip;
  const gloam_moment moment =
      gloam_find_moment(items(bake, record->times), record->times.count, playing->seconds);
  const uint32_t* vertices = items(bake, record->vertices);
  const uint32_t* ends = items(bake, record->ends);
  const uint32_t* keys = items(bake, record->keys.array);
  for (uint32_t entry = 0, first = 0; entry < record->vertices.count; first = ends[entry++]) {
    const gloam_numbers own = {keys + first, ends[entry] - first, 4, record->keys.scale};
    values[vertices[entry]] += playing->factor * gloam_interpolate_keys(&own, &moment);
  }
}

/* `values` and `shadows` are as gloam_add_contacts takes them. Without `locals`, the joints rest.
 */
GLOAM_VECTORISED static void add_contacts(const gloam_bake* bake, const float* locals,
                                          uint32_t hidden, float* work, float* values,
                                          float* shadows) {
  const Array table = section(bake, "contacts", sizeof(ContactRecord));
  const ContactRecord* record = items(bake, table);
  for (uint32_t left = table.count; left > 0; --left, ++record) {
    const gloam_contacts contacts = contacts_view(bake, record);
    const uint32_t* joints = items(bake, record->joints);
    for (size_t bone = 1; bone < contacts.bone_count; ++bone)
      memcpy(work + 12 * bone,
             locals ? locals + 12 * (size_t)joints[bone - 1]
                    : gloam_rest_transform(bake, joints[bone - 1]),
             12 * sizeof *work);
    gloam_add_contacts(&contacts, hidden, work, values, shadows);
  }
}

GLOAM_VECTORISED static void add_network(const gloam_network* network, float* work, float* values) {
  gloam_add_network(network, work, values);
}

static void evaluate(const gloam_bake* bake, const gloam_pose* pose, float* scratch, float* values,
                     float* shadows) {
  const Header* header = header_of(bake);
  const size_t count = bake->vertex_count;
  float* linear = scratch + count;
  float* weights = linear + count;
  const PartsSection parts = parts_of(bake);
  float* joint_inputs = weights + bake->target_count + parts.parts.count;
  float* work = joint_inputs + (size_t)GLOAM_JOINT_INPUTS * bake->joint_count;
  memset(weights, 0, (size_t)(work - weights) * sizeof *weights);

  /* The corrections see the blend at the clamped weights. The excess is added after them. */
  const int16_t* rest = items(bake, header->rest.array);
  const float rest_scale = header->rest.scale;
  for (size_t vertex = 0; vertex < count; ++vertex)
    values[vertex] = rest_scale * (float)rest[vertex];
  for (uint32_t target = 0; pose->weights && target < bake->target_count; ++target) {
    weights[target] = gloam_clamp(finite_or_zero(pose->weights[target]), 0.0F, 1.0F);
    add_deltas(bake, target, weights[target], values);
  }
  set_part_inputs(bake, parts, pose, weights + bake->target_count);
  add_parts(bake, parts, weights + bake->target_count, values);
  if (header->patches.count > 0)
    memcpy(linear, values, count * sizeof *values);
  const PatchRecord* patches = items(bake, header->patches);
  for (uint32_t index = 0; index < header->patches.count; ++index) {
    const gloam_mix_patch patch = patch_view(bake, &patches[index]);
    gather(bake, patches[index].targets, weights, work);
    gloam_add_mix_patch(&patch, work, linear, values);
  }
  for (uint32_t target = 0; pose->weights && target < bake->target_count; ++target)
    add_deltas(bake, target, finite_or_zero(pose->weights[target]) - weights[target], values);

  if (pose->joints || shadows)
    add_contacts(bake, pose->joints,
                 gloam_hidden_parts(weights + bake->target_count, parts.parts.count), work,
                 pose->joints ? values : NULL, shadows);
  const JointRecord* joints = items(bake, header->joints);
  for (size_t joint = 0; pose->joints && joint < bake->joint_count; ++joint)
    gloam_joint_inputs(joints[joint].inverse_rest, pose->joints + GLOAM_JOINT_INPUTS * joint,
                       joints[joint].low, joints[joint].high,
                       joint_inputs + GLOAM_JOINT_INPUTS * joint);
  const NetworkRecord* networks = items(bake, header->networks);
  const Array onset_table = section(bake, "onsets", sizeof(Array));
  const Array* onsets = items(bake, onset_table);
  for (uint32_t index = 0; index < header->networks.count; ++index) {
    gloam_network network = network_view(bake, &networks[index]);
    if (onset_table.count > 0) {
      network.onsets = items(bake, onsets[index]);
      network.onset_count = onsets[index].count;
    }
    gather(bake, networks[index].joint_inputs, joint_inputs,
           gather(bake, networks[index].targets, weights, work));
    add_network(&network, work, values);
  }
  for (uint32_t index = 0; index < pose->clip_count; ++index)
    add_clip(bake, &pose->clips[index], values);
  for (size_t vertex = 0; vertex < count; ++vertex)
    values[vertex] = gloam_clamp(values[vertex], 0.0F, 1.0F);
}

void gloam_evaluate(const gloam_bake* bake, const gloam_pose* pose, float* scratch, float* values) {
  evaluate(bake, pose, scratch, values, NULL);
}

void gloam_evaluate_bytes(const gloam_bake* bake, const gloam_pose* pose, float* scratch,
                          uint8_t* values) {
  evaluate(bake, pose, scratch, scratch, NULL);
  for (size_t vertex = 0, count = bake->vertex_count; vertex < count; ++vertex)
    values[vertex] = (uint8_t)(255.0F * scratch[vertex] + 0.5F);
}

/* ---- Light ---- */

int gloam_has_light(const gloam_bake* bake) {
  return section(bake, "light", 4).count > 0;
}

void gloam_add_light(float harmonics[16], const float toward_light[3], float irradiance) {
  float direction[3], terms[GLOAM_TERMS];
  memcpy(direction, toward_light, sizeof direction);
  if (!gloam_normalise(direction))
    return;
  gloam_harmonics(direction, terms);
  for (size_t term = 0; term < GLOAM_TERMS; ++term)
    harmonics[term] += finite_or_zero(irradiance) * terms[term];
}

GLOAM_VECTORISED static void light_vertices(const gloam_light_section* light, const float* joints,
                                            const gloam_scene_light* lights, const float* occlusion,
                                            int has_shadows, float* work, float* values) {
  gloam_light_vertices(light, joints, lights->sky, lights->direct, lights->to_world, occlusion,
                       has_shadows, work, values);
}

void gloam_evaluate_light(const gloam_bake* bake, const gloam_pose* pose,
                          const gloam_scene_light* lights, const float* occlusion, float* scratch,
                          gloam_vertex_light* values) {
  gloam_light_section light;
  const int has_light = find_light(bake, &light);
  const int has_shadows = has_light && section(bake, "contacts", sizeof(ContactRecord)).count > 0;
  float* shadows = has_shadows ? memset(values, 0, bake->vertex_count * sizeof *values) : NULL;
  float* work = scratch + bake->vertex_count;
  if (!occlusion) {
    evaluate(bake, pose, scratch, scratch, shadows);
    occlusion = scratch;
  } else if (has_shadows) {
    const PartsSection parts = parts_of(bake);
    set_part_inputs(bake, parts, pose, work);
    add_contacts(bake, pose->joints, gloam_hidden_parts(work, parts.parts.count), work, NULL,
                 shadows);
  }
  if (has_light)
    light_vertices(&light, pose->joints, lights, occlusion, has_shadows, work, (float*)values);
  else
    gloam_light_evenly(occlusion, bake->vertex_count, (float*)values);
}

/* ---- Expressions ---- */

static float own_weight(const RuleRecord* rule, float weight) {
  weight = finite_or_zero(weight);
  return !rule->binary ? weight : weight > 0.5F ? 1.0F : 0.0F;
}

/* The sum of the weights of `others`, each clamped from 0 to 1. */
static float total_weight(const gloam_bake* bake, const RuleRecord* rules, Array others,
                          const float* weights) {
  const uint32_t* indices = items(bake, others);
  float total = 0.0F;
  for (uint32_t entry = 0; entry < others.count; ++entry)
    total += gloam_clamp(own_weight(&rules[indices[entry]], weights[indices[entry]]), 0.0F, 1.0F);
  return total;
}

static float ruled_weight(const gloam_bake* bake, const RuleRecord* rules, uint32_t index,
                          const float* weights) {
  const RuleRecord* rule = &rules[index];
  const float blended = total_weight(bake, rules, rule->blended_by, weights);
  if (total_weight(bake, rules, rule->blocked_by, weights) > 0.0F ||
      (rule->binary && blended > 0.0F))
    return 0.0F;
  return own_weight(rule, weights[index]) * gloam_clamp(1.0F - blended, 0.0F, 1.0F);
}

void gloam_add_expressions(const gloam_bake* bake, const float* expression_weights,
                           float* weights) {
  const Array rules = section(bake, "expression rules", sizeof(RuleRecord));
  for (uint32_t index = 0; index < bake->expression_count; ++index) {
    const float weight = rules.count > 0
                             ? ruled_weight(bake, items(bake, rules), index, expression_weights)
                             : finite_or_zero(expression_weights[index]);
    const gloam_expression expression = gloam_expression_at(bake, index);
    for (uint32_t bind = 0; bind < expression.count; ++bind)
      weights[expression.targets[bind]] += weight * expression.weights[bind];
  }
}

/* ---- Names ---- */

static const char* name_in(const gloam_bake* bake, Array table, size_t record_size, size_t index) {
  const void* record = bake->bytes + table.offset + index * record_size;
  return items(bake, *(const Array*)record);
}

static int32_t find_in(const gloam_bake* bake, Array table, size_t record_size, const char* name) {
  for (uint32_t index = 0; index < table.count; ++index)
    if (strcmp(name_in(bake, table, record_size, index), name) == 0)
      return (int32_t)index;
  return -1;
}

int32_t gloam_find_target(const gloam_bake* bake, const char* name) {
  return find_in(bake, header_of(bake)->targets, sizeof(TargetRecord), name);
}

int32_t gloam_find_joint(const gloam_bake* bake, const char* name) {
  return find_in(bake, header_of(bake)->joints, sizeof(JointRecord), name);
}

int32_t gloam_find_clip(const gloam_bake* bake, const char* name) {
  return find_in(bake, header_of(bake)->clips, sizeof(ClipRecord), name);
}

const char* gloam_target_name(const gloam_bake* bake, uint32_t target) {
  return name_in(bake, header_of(bake)->targets, sizeof(TargetRecord), target);
}

const char* gloam_joint_name(const gloam_bake* bake, uint32_t joint) {
  return name_in(bake, header_of(bake)->joints, sizeof(JointRecord), joint);
}

const char* gloam_clip_name(const gloam_bake* bake, uint32_t clip) {
  return name_in(bake, header_of(bake)->clips, sizeof(ClipRecord), clip);
}

gloam_surface gloam_surface_at(const gloam_bake* bake, uint32_t surface) {
  const SurfaceRecord* record =
      (const SurfaceRecord*)items(bake, header_of(bake)->surfaces) + surface;
  const gloam_surface found = {items(bake, record->node),
                               items(bake, record->mesh),
                               record->primitive,
                               record->first_vertex,
                               record->vertex_count,
                               record->checksum,
                               record->used.count > 0 ? record->used.count : record->vertex_count,
                               record->used.count > 0 ? items(bake, record->used) : NULL,
                               record->targets.count,
                               items(bake, record->targets)};
  return found;
}

gloam_expression gloam_expression_at(const gloam_bake* bake, uint32_t expression) {
  const ExpressionRecord* record =
      (const ExpressionRecord*)items(bake, header_of(bake)->expressions) + expression;
  const gloam_expression found = {items(bake, record->name), record->targets.count,
                                  items(bake, record->targets), items(bake, record->weights)};
  return found;
}

uint32_t gloam_part_count(const gloam_bake* bake) {
  return parts_of(bake).parts.count;
}

gloam_part gloam_part_at(const gloam_bake* bake, uint32_t part) {
  const PartRecord* record = (const PartRecord*)items(bake, parts_of(bake).parts) + part;
  const gloam_part found = {items(bake, record->name), record->surfaces.count,
                            items(bake, record->surfaces), record->hidden != 0};
  return found;
}

int gloam_has_fixed_shadow(const gloam_bake* bake, uint32_t surface) {
  const Array flags = section(bake, "fixed shadows", sizeof(uint32_t));
  return surface < flags.count && ((const uint32_t*)items(bake, flags))[surface] != 0;
}

uint32_t gloam_node_count(const gloam_bake* bake) {
  return section(bake, "nodes", sizeof(NodeRecord)).count;
}

gloam_node gloam_node_at(const gloam_bake* bake, uint32_t node) {
  const NodeRecord* record =
      (const NodeRecord*)items(bake, section(bake, "nodes", sizeof(NodeRecord))) + node;
  const gloam_node found = {items(bake, record->name), record->parent, record->joint, record->rest,
                            record->inverse_bind};
  return found;
}

float gloam_default_weight(const gloam_bake* bake, uint32_t target) {
  return ((const TargetRecord*)items(bake, header_of(bake)->targets))[target].default_weight;
}

const float* gloam_rest_transform(const gloam_bake* bake, uint32_t joint) {
  return ((const JointRecord*)items(bake, header_of(bake)->joints))[joint].rest;
}

void gloam_compose_transform(const float translation[3], const float rotation[4],
                             const float scale[3], float transform[12]) {
  const float x = rotation[0], y = rotation[1], z = rotation[2], w = rotation[3];
  const float columns[9] = {
      1 - 2 * (y * y + z * z), 2 * (x * y + z * w),     2 * (x * z - y * w),
      2 * (x * y - z * w),     1 - 2 * (x * x + z * z), 2 * (y * z + x * w),
      2 * (x * z + y * w),     2 * (y * z - x * w),     1 - 2 * (x * x + y * y)};
  for (size_t entry = 0; entry < 9; ++entry)
    transform[entry] = columns[entry] * scale[entry / 3];
  memcpy(transform + 9, translation, 3 * sizeof *transform);
}
