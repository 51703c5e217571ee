find_package(Eigen3 REQUIRED NO_MODULE)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)

gloam_test(baker gloam::baker gloam::evaluate gloam_baker_internal gloam_internal gloam_reference Eigen3::Eigen
           TBB::tbb ZLIB::ZLIB)

add_test(NAME baker.FoldersIncludeOnlyDownward
         COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}/baker/src
                 "-DFOLDERS=$<TARGET_PROPERTY:gloam_baker,GLOAM_FOLDERS>"
                 -P ${CMAKE_CURRENT_SOURCE_DIR}/includes.cmake)
