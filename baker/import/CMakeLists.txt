find_package(pugixml REQUIRED)
find_package(ZLIB REQUIRED)

add_library(gloam_import)
add_library(gloam::import ALIAS gloam_import)
gloam_sources(gloam_import src src/collada src/fbx src/formats src/materials src/mesh src/targets)
target_include_directories(gloam_import PUBLIC include PRIVATE src)
target_link_libraries(gloam_import
  PUBLIC gloam::asset
  PRIVATE gloam_internal fmt::fmt pugixml::pugixml ZLIB::ZLIB)

if(GLOAM_ASSIMP)
  find_package(assimp REQUIRED)
  gloam_sources(gloam_import src/assimp)
  target_link_libraries(gloam_import PRIVATE assimp::assimp)
else()
  gloam_sources(gloam_import src/no_assimp)
endif()
