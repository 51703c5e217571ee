find_package(draco REQUIRED)
find_package(meshoptimizer REQUIRED)

add_library(gloam_asset)
add_library(gloam::asset ALIAS gloam_asset)
gloam_sources(gloam_asset src src/gltf src/io)
target_include_directories(gloam_asset PUBLIC include PRIVATE src)
target_link_libraries(gloam_asset
  PUBLIC glm::glm
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json PkgConfig::stb draco::draco
          meshoptimizer::meshoptimizer)

# For gloam's own code: the headers in src, such as "io/files.hpp".
add_library(gloam_asset_internal INTERFACE)
target_include_directories(gloam_asset_internal INTERFACE src)
target_link_libraries(gloam_asset_internal INTERFACE gloam::asset)
