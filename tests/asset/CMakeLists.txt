gloam_test(asset gloam_internal nlohmann_json::nlohmann_json)
