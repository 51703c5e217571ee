gloam_test(import gloam::import gloam::baker)
target_compile_definitions(import_tests PRIVATE GLOAM_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")
