# The dependencies that have no CMake build of their own, for scripts/windows.
# SOURCES holds Debian's source packages.
cmake_minimum_required(VERSION 3.25)
project(gloam_windows_dependencies LANGUAGES C CXX)

include(../cross/small.cmake)
install(DIRECTORY /usr/include/utf8cpp/ TYPE INCLUDE)

add_library(minizip ${SOURCES}/minizip/unzip.c ${SOURCES}/minizip/ioapi.c)
install(FILES ${SOURCES}/minizip/unzip.h ${SOURCES}/minizip/ioapi.h DESTINATION include/minizip)
install_pkg_config(minizip)

# Without the DLL's import library beside it, so that pkg-config finds the static one.
install(FILES /usr/x86_64-w64-mingw32/lib/libz.a TYPE LIB)

file(GLOB imgui ${SOURCES}/imgui/imgui*.cpp)
add_library(imgui ${imgui} ${SOURCES}/imgui/backends/imgui_impl_glfw.cpp
                  ${SOURCES}/imgui/backends/imgui_impl_opengl3.cpp)
target_include_directories(imgui PRIVATE ${SOURCES}/imgui ${CMAKE_INSTALL_PREFIX}/include)
target_compile_options(imgui PRIVATE -idirafter /usr/include/stb)
install(DIRECTORY ${SOURCES}/imgui/ DESTINATION include/imgui FILES_MATCHING PATTERN *.h)
install_pkg_config(imgui -limm32)

install(TARGETS minizip imgui)
