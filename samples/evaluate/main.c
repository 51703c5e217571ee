/* Prints the occlusion of a .gloam file in one expression, a vertex a line.
 * Usage: evaluate FILE.gloam [TARGET WEIGHT]... */
#include <gloam/evaluate.h>

#include <stdio.h>
#include <stdlib.h>

static void* read_whole_file(const char* path, size_t* size) {
  FILE* file = fopen(path, "rb");
  if (file == NULL)
    return NULL;
  const long length = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
  void* bytes = length >= 0 && fseek(file, 0, SEEK_SET) == 0 ? malloc((size_t)length + 1) : NULL;
  *size = bytes != NULL ? fread(bytes, 1, (size_t)length, file) : 0;
  fclose(file);
  return bytes;
}

/* `memory` has room for the weights, the scratch and the values. An engine keeps it between frames.
 */
static int print_values(const gloam_bake* bake, char** words, int count, float* memory) {
  float* weights = memory;
  float* scratch = weights + bake->target_count;
  float* values = scratch + bake->scratch_floats;
  for (uint32_t target = 0; target < bake->target_count; ++target)
    weights[target] = gloam_default_weight(bake, target);
  for (int word = 0; word < count; word += 2) {
    const int32_t target = gloam_find_target(bake, words[word]);
    if (target < 0) {
      fprintf(stderr, "there is no target '%s'\n", words[word]);
      return 2;
    }
    weights[target] = strtof(words[word + 1], NULL);
  }
  const gloam_pose pose = {.weights = weights};
  gloam_evaluate(bake, &pose, scratch, values);
  for (uint32_t vertex = 0; vertex < bake->vertex_count; ++vertex)
    printf("%.4f\n", values[vertex]);
  return 0;
}

int main(int argc, char** argv) {
  size_t size = 0;
  void* bytes = argc % 2 == 0 ? read_whole_file(argv[1], &size) : NULL;
  if (bytes == NULL) {
    fprintf(stderr,
            "usage: evaluate FILE.gloam [TARGET WEIGHT]..., with a file that can be read\n");
    return 2;
  }
  gloam_bake bake;
  const gloam_status status = gloam_open(&bake, bytes, size);
  int result = 2;
  if (status == GLOAM_OK) {
    float* memory =
        calloc(bake.target_count + bake.scratch_floats + bake.vertex_count, sizeof(float));
    if (memory != NULL)
      result = print_values(&bake, argv + 2, argc - 2, memory);
    free(memory);
  } else {
    fprintf(stderr, "%s: %s\n", argv[1], gloam_status_text(status));
  }
  free(bytes);
  return result;
}
