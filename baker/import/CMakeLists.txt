find_package(assimp REQUIRED)
find_package(pugixml REQUIRED)
find_package(ZLIB REQUIRED)

add_library(gloam_import)
add_library(gloam::import ALIAS gloam_import)
gloam_sources(gloam_import src src/assimp src/collada src/fbx src/formats src/materials src/mesh
              src/targets)
target_include_directories(gloam_import PUBLIC include PRIVATE src)
target_link_libraries(gloam_import
  PUBLIC gloam::asset
  PRIVATE gloam_internal assimp::assimp fmt::fmt pugixml::pugixml ZLIB::ZLIB)
