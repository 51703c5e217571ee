# The dependencies whose own builds do not serve, for scripts/web-baker. SOURCES holds Debian's source packages.
cmake_minimum_required(VERSION 3.25)
project(gloam_wasm_dependencies LANGUAGES C CXX)

include(../cross/small.cmake)

file(GLOB zlib ${SOURCES}/zlib/*.c)
add_library(z ${zlib})
target_compile_definitions(z PRIVATE HAVE_UNISTD_H)
install(TARGETS z)
install(FILES ${SOURCES}/zlib/zlib.h ${SOURCES}/zlib/zconf.h TYPE INCLUDE)
