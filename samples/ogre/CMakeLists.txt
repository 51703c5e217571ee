add_library(gloam_ogre STATIC)
gloam_sources(gloam_ogre src)
target_include_directories(gloam_ogre PUBLIC include)
target_link_libraries(gloam_ogre PUBLIC gloam::asset PRIVATE gloam::subdivide)

add_executable(gloam-ogre)
gloam_sources(gloam-ogre .)
target_link_libraries(gloam-ogre PRIVATE gloam_ogre gloam_program)
