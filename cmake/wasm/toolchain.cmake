# Compiles to WebAssembly with the Emscripten on the PATH, with SIMD, threads and native exceptions.
# scripts/web-baker builds the dependencies into CMAKE_PREFIX_PATH.
set(EMSCRIPTEN_SYSTEM_PROCESSOR wasm32) # It would claim to be x86, and libraries would use x86's flags.
include($ENV{EMSCRIPTEN}/cmake/Modules/Platform/Emscripten.cmake)
set(CMAKE_C_FLAGS_INIT "-pthread -msimd128 -mnontrapping-fptoint -fwasm-exceptions")
set(CMAKE_CXX_FLAGS_INIT ${CMAKE_C_FLAGS_INIT})
list(APPEND CMAKE_FIND_ROOT_PATH ${CMAKE_PREFIX_PATH})
