find_package(draco REQUIRED)
find_package(meshoptimizer REQUIRED)
pkg_check_modules(webp REQUIRED IMPORTED_TARGET libwebp)

add_library(gloam_asset)
add_library(gloam::asset ALIAS gloam_asset)
gloam_sources(gloam_asset src src/gloam_file src/gltf ../internal/src src/rig)
target_include_directories(gloam_asset PUBLIC include PRIVATE src)
target_link_libraries(gloam_asset
  PUBLIC glm::glm
  PRIVATE gloam_internal gloam_kernels_internal fmt::fmt nlohmann_json::nlohmann_json
          PkgConfig::stb draco::draco meshoptimizer::meshoptimizer PkgConfig::webp)
