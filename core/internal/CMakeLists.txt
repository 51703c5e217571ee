# Helpers for gloam's own libraries and programs, such as <internal/files.hpp>. The headers are not
# installed, and the code is compiled into gloam::asset, so that users have no more to link.
add_library(gloam_internal INTERFACE)
target_include_directories(gloam_internal INTERFACE include)
target_include_directories(gloam_internal INTERFACE ${PROJECT_SOURCE_DIR}/runtime/evaluate)
