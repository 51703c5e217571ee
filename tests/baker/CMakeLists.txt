gloam_test(baker gloam::baker gloam_asset_internal gloam_reference)
target_include_directories(baker_tests PRIVATE ${PROJECT_SOURCE_DIR}/baker/src)
