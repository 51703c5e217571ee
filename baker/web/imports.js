// Replaces two of the functions that Emscripten gives the C library. src/program.js sets what they use.
/* global addToLibrary, Module */
addToLibrary({
  emscripten_num_logical_cores__proxy: "sync",
  emscripten_num_logical_cores: () => Module["cores"],

  // The memory never grows, so malloc calls this only when it is about to fail.
  emscripten_resize_heap__proxy: "sync",
  emscripten_resize_heap__deps: [],
  // eslint-disable-next-line no-unused-vars -- Emscripten checks the signature.
  emscripten_resize_heap: (size) => {
    Module["onOutOfMemory"]();
    return 0;
  },
});
