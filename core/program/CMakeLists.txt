# What gloam and gloam-view share as programs. Not installed: the libraries never print.
find_package(cxxopts REQUIRED)

add_library(gloam_program STATIC)
if(WIN32)
  gloam_sources(gloam_program src src/windows)
  set_source_files_properties(src/windows/directories.cpp src/windows/process.cpp
                              PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_sources(gloam_program INTERFACE
    ${CMAKE_CURRENT_SOURCE_DIR}/src/windows/program.$<IF:$<BOOL:${MINGW}>,rc,manifest>)
  if(MINGW) # Nothing of ours calls into directories.cpp, so the linker must be asked for it.
    target_link_options(gloam_program INTERFACE LINKER:--undefined=_wopendir)
  endif()
else()
  gloam_sources(gloam_program src src/posix)
endif()
target_include_directories(gloam_program PUBLIC include)
target_link_libraries(gloam_program PUBLIC gloam::asset fmt::fmt PRIVATE gloam_internal cxxopts::cxxopts)
target_compile_definitions(gloam_program PRIVATE CXXOPTS_NO_REGEX GLOAM_VERSION="${PROJECT_VERSION}")
