find_package(draco REQUIRED)
find_package(meshoptimizer REQUIRED)
pkg_check_modules(webp REQUIRED IMPORTED_TARGET libwebp)

add_library(gloam_asset)
add_library(gloam::asset ALIAS gloam_asset)
gloam_sources(gloam_asset src src/gloam_file src/gltf ../internal/src src/rig)
target_include_directories(gloam_asset PUBLIC include PRIVATE src)
# The evaluator's kernels are all in a header, so there is nothing to link.
target_include_directories(gloam_asset PRIVATE ${PROJECT_SOURCE_DIR}/runtime/evaluate)
target_link_libraries(gloam_asset
  PUBLIC glm::glm
  PRIVATE gloam_internal fmt::fmt nlohmann_json::nlohmann_json PkgConfig::stb draco::draco
          meshoptimizer::meshoptimizer PkgConfig::webp)
