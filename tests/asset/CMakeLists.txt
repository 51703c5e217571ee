gloam_test(asset nlohmann_json::nlohmann_json)
