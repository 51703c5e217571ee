find_package(draco REQUIRED)
find_package(meshoptimizer REQUIRED)
pkg_check_modules(webp REQUIRED IMPORTED_TARGET libwebp)

gloam_test(gltf gloam_round_trip nlohmann_json::nlohmann_json draco::draco
           meshoptimizer::meshoptimizer PkgConfig::webp)
target_compile_definitions(gltf_tests PRIVATE GLOAM_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")
