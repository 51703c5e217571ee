/* All of the C library that the evaluator uses. In WebAssembly the first two are instructions. */
#define memcpy __builtin_memcpy
#define memset __builtin_memset

static inline int strcmp(const char* one, const char* other) {
  for (; *one != 0 && *one == *other; ++one)
    ++other;
  return (unsigned char)*one - (unsigned char)*other;
}
