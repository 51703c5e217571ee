#pragma once

#include "json.hpp"

#include <filesystem>
#include <vector>

namespace gloam::cli {

struct JsonMember {
  std::string name{};
  Json value{};
  std::size_t line = 0; ///< From 1.
};

/// The members of the JSON object in a file that a person wrote. An error names the file and line.
[[nodiscard]] std::vector<JsonMember> read_json_members(const std::filesystem::path& path);

} // namespace gloam::cli
