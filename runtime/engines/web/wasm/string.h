/* All of the C library that the evaluator uses. In WebAssembly the first two are instructions, and
 * nothing that calls the third is exported. */
#define memcpy __builtin_memcpy
#define memset __builtin_memset
#define strcmp __builtin_strcmp
