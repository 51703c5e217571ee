find_package(ZLIB REQUIRED)

add_executable(gloam)
add_executable(gloam::gloam ALIAS gloam)
gloam_sources(gloam . batch regression verification)
target_include_directories(gloam PRIVATE .)
target_link_libraries(gloam PRIVATE gloam::baker gloam::evaluate gloam::import gloam_baker_internal gloam_internal
                                    gloam_panorama_internal gloam_program nlohmann_json::nlohmann_json ZLIB::ZLIB)
