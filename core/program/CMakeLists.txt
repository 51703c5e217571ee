# What gloam and gloam-view share as programs. Not installed: the libraries never print.
find_package(cxxopts REQUIRED)

add_library(gloam_program STATIC)
gloam_sources(gloam_program src)
target_include_directories(gloam_program PUBLIC include)
target_link_libraries(gloam_program PUBLIC gloam::asset fmt::fmt PRIVATE cxxopts::cxxopts)
target_compile_definitions(gloam_program PRIVATE CXXOPTS_NO_REGEX GLOAM_VERSION="${PROJECT_VERSION}")
