gloam_test(cli gloam::baker gloam_baker_internal gloam_reference gloam_program nlohmann_json::nlohmann_json)
add_dependencies(cli_tests gloam)
target_compile_definitions(cli_tests PRIVATE
  GLOAM_COMMAND="$<TARGET_FILE:gloam>" GLOAM_PIPELINE="${PROJECT_SOURCE_DIR}/samples/pipeline"
  GLOAM_TESTS="${PROJECT_SOURCE_DIR}/tests")
