# Links gloam as the WebAssembly module of the npm package gloam-baker; src/program.js runs it.
if(NOT EMSCRIPTEN)
  return()
endif()

# Little time is spent outside the baker, so the rest is built for size.
foreach(target gloam gloam_import gloam_program)
  target_compile_options(${target} PRIVATE -Os)
endforeach()

set(imports ${CMAKE_CURRENT_SOURCE_DIR}/imports.js)
set_target_properties(gloam PROPERTIES LINK_DEPENDS ${imports})
target_link_options(gloam PRIVATE
  -O2 --js-library=${imports}
  # An engine optimises a function only for its next call, so hot loops must not be merged into their one caller.
  -sBINARYEN_EXTRA_PASSES=--one-caller-inline-max-function-size=20
  -sEXPORT_ES6 -sENVIRONMENT=web,worker,node -sWASM_BIGINT -sDYNAMIC_EXECUTION=0
  -sPROXY_TO_PTHREAD -sINVOKE_RUN=0 -sEXIT_RUNTIME -sSTACK_SIZE=8MB
  # These only bound the memory that the module accepts. It is given one of a fixed size.
  -sINITIAL_MEMORY=32MB -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=4GB -Wno-pthreads-mem-growth
  -sEXPORTED_FUNCTIONS=_main,_malloc
  -sEXPORTED_RUNTIME_METHODS=callMain,ERRNO_CODES,FS,setValue,stringToNewUTF8)
