# Plain methods to measure against. The benchmark uses them too, so they are optimised.
add_library(gloam_subdivide_reference STATIC)
gloam_sources(gloam_subdivide_reference reference)
target_include_directories(gloam_subdivide_reference PUBLIC .)
target_include_directories(gloam_subdivide_reference SYSTEM PRIVATE ${OPENSUBDIV_INCLUDE_DIR})
target_link_libraries(gloam_subdivide_reference PUBLIC gloam::subdivide PRIVATE ${OPENSUBDIV_LIBRARY})

gloam_test(subdivide gloam::baker gloam::import gloam_ogre gloam_subdivide_reference)
