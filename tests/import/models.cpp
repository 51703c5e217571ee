#include "import/models.hpp"

#include <algorithm>
#include <limits>

namespace gloam::test {

std::filesystem::path Importing::write(const std::string& name, std::string_view bytes) {
  const std::filesystem::path path = folder / std::u8string(name.begin(), name.end());
  std::filesystem::create_directories(path.parent_path());
  write_bytes(path, bytes);
  return path;
}

Character Importing::import(const std::filesystem::path& path) {
  options.on_warning = [this](const std::string& warning) { warnings.push_back(warning); };
  return import_file(path, options).character();
}

testing::AssertionResult Importing::is_refused(const std::string& name, std::string_view bytes,
                                               std::initializer_list<std::string_view> phrases) {
  try {
    import(name, bytes);
  } catch (const Error& error) {
    const std::string_view text = error.what();
    const auto is_said = [&](std::string_view phrase) {
      return text.find(phrase) != std::string_view::npos;
    };
    return testing::AssertionResult(is_said(folder.path().filename().string()) &&
                                    std::ranges::all_of(phrases, is_said))
           << "the error is: " << text;
  }
  return testing::AssertionFailure() << "there was no error";
}

testing::AssertionResult Importing::was_warned(std::string_view phrase) const {
  const auto says_it = [&](const std::string& warning) {
    return warning.find(phrase) != std::string::npos;
  };
  return testing::AssertionResult(std::ranges::any_of(warnings, says_it))
         << "the warnings are: " << testing::PrintToString(warnings);
}

Points world_points(const Character& character, const PoseRequest& pose) {
  const Pose made = make_pose(character, pose);
  Points points;
  for (const Surface& surface : surfaces_of(character))
    std::ranges::copy(pose_vertices(character, made, surface).positions,
                      std::back_inserter(points));
  return points;
}

double distance_between(const Points& a, const Points& b) {
  double farthest = 0.0;
  for (const auto& [from, to] : {std::pair{&a, &b}, {&b, &a}})
    for (const glm::dvec3& p : *from) {
      double nearest = std::numeric_limits<double>::infinity();
      for (const glm::dvec3& q : *to) {
        const double squared =
            (p.x - q.x) * (p.x - q.x) + (p.y - q.y) * (p.y - q.y) + (p.z - q.z) * (p.z - q.z);
        nearest = squared < nearest ? squared : nearest;
      }
      farthest = std::max(farthest, nearest);
    }
  return std::sqrt(farthest);
}

const Primitive& first_primitive(const Character& character) {
  return character.meshes.at(0).primitives.at(0);
}

std::vector<std::string> drawn_names(const Character& character, std::size_t level) {
  const std::vector<Surface> surfaces = surfaces_of(character);
  const std::vector<bool> is_drawn = drawn_surfaces(character, level);
  std::vector<std::string> names;
  for (std::size_t i = 0; i < surfaces.size(); ++i)
    if (is_drawn[i])
      names.push_back(character.nodes[surfaces[i].node].name);
  return names;
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  EXPECT_NE(text.find(from), std::string::npos) << from;
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

std::string png_of(std::vector<std::uint8_t> rgba) {
  const Image image = encode_png({static_cast<int>(rgba.size() / 4), 1, std::move(rgba)});
  return {reinterpret_cast<const char*>(image.bytes.data()), image.bytes.size()};
}

std::string as_utf16(std::string_view text) {
  std::string wide = "\xFF\xFE";
  for (const char character : text)
    wide += {character, '\0'};
  return wide;
}

} // namespace gloam::test
