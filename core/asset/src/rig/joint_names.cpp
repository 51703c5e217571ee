// A name must be a known one as a whole, once its side, its numbers and its rig's affixes are gone.
// So "SpineMid" is no finger, "EyeBall.L" no toe, and "Arm_Armor_L" no arm.
#include "rig/joint_names.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

namespace gloam {
namespace {

// Each list has a space before and after every word. They cover VRM, Mixamo, Unreal, Rigify,
// Auto-Rig Pro, 3ds Max's Biped, Character Creator, Daz, MakeHuman, MMD, SMPL, Kinect and CMU.
constexpr std::array<std::pair<JointWord, std::string_view>, 26> joint_stems{{
    {JointWord::centre, " center centre cog センター "},
    {JointWord::hips, " hips pelvis 腰 "},
    {JointWord::spine, " spine chest abdomen ab torso waist tummy belly thorax ribcage lowerback "
                       "upperback upperbody spineshoulder 上半身 "},
    {JointWord::neck, " neck necktwist 首 "},
    {JointWord::head, " head 頭 "},
    {JointWord::jaw, " jaw lowerjaw jawroot jawmaster あご 顎 "},
    {JointWord::eye, " eye eyeball faceeye 目 "},
    {JointWord::collar, " clavicle collar collarbone scapula 肩 "},
    {JointWord::shoulder, " shoulder "},
    {JointWord::upper_arm, " upperarm uparm armupper shldr humerus 腕 "},
    {JointWord::arm, " arm "},
    {JointWord::forearm, " forearm lowerarm lowarm armlower elbow radius ひじ 肘 "},
    {JointWord::hand, " hand wrist 手首 "},
    {JointWord::thumb, " thumb thumbmetacarpal 親指 "},
    {JointWord::index, " index 人指 人差指 人差し指 "},
    {JointWord::middle, " middle mid 中指 "},
    {JointWord::ring, " ring 薬指 "},
    {JointWord::little, " little pinky pinkie 小指 "},
    {JointWord::finger, " finger fingers "},
    {JointWord::hip, " hip "},
    {JointWord::thigh, " thigh upperleg upleg legupper femur 足 "},
    {JointWord::leg, " leg "},
    {JointWord::shin, " shin calf knee lowerleg lowleg leglower tibia ひざ 膝 "},
    {JointWord::ankle, " ankle 足首 "},
    {JointWord::foot, " foot "},
    {JointWord::toe, " toe toes ball つま先 足先 "},
}};
constexpr std::string_view rig_affixes =
    " mixamorig bip biped valve cc base def org adj bone jnt joint bind bn skeleton armature bend "
    "stretch proximal intermediate distal ex a b c d f j m x ";
constexpr std::string_view trunk_words = " spine chest abdomen torso neck ";
constexpr std::string_view trunk_places = " upper lower up low mid middle top ";
constexpr std::string_view helper_words =
    " ik fk pole target control ctrl mch tweak roll twist end nub tip handslot socket lid eyelid "
    "brow lash metacarpal carpal metatarsals palm heel share 腕捩 手捩 下半身 ";
constexpr std::string_view spring_words =
    " hair ponytail pigtail braid bangs skirt cape cloak coat scarf ribbon tail sec スカート ";

bool is_listed(std::string_view list, const std::string& word) {
  return list.find(' ' + word + ' ') != std::string_view::npos;
}

JointWord word_of_stem(const std::string& stem) {
  for (const auto& [word, stems] : joint_stems)
    if (is_listed(stems, stem))
      return word;
  return JointWord::none;
}

bool is_digit_word(const std::string& word) {
  return word.front() >= '0' && word.front() <= '9';
}

/// Without a namespace, and with MMD's sides and full-width digits as words of their own.
SplitName split_joint_name(const std::string& name) {
  std::string text = name.substr(name.find_last_of(":|") + 1);
  const auto replace = [&](std::string_view from, const std::string& to) {
    if (const std::size_t at = text.find(from); at != std::string::npos)
      text.replace(at, from.size(), ' ' + to + ' ');
  };
  replace("左", "l");
  replace("右", "r");
  replace("髪", "hair");
  constexpr std::string_view wide_digits = "０１２３４５６７８９";
  for (std::size_t digit = 0; digit < 10; ++digit)
    replace(wide_digits.substr(3 * digit, 3), std::to_string(digit));
  return split_name(text);
}

/// The unknown words that most names of body parts have, such as the character's own name.
std::set<std::string> common_words(const std::vector<SplitName>& names) {
  const auto is_known = [](const std::string& word) {
    return word_of_stem(word) != JointWord::none;
  };
  std::map<std::string, std::size_t> counts;
  std::size_t parts = 0;
  for (const SplitName& name : names) {
    if (std::ranges::none_of(name.words, is_known))
      continue;
    ++parts;
    for (const std::string& word : std::set(name.words.begin(), name.words.end()))
      ++counts[word];
  }
  std::set<std::string> common;
  for (const auto& [word, count] : counts)
    if (count > 1 && 2 * count > parts && !is_known(word) && !is_digit_word(word) &&
        !is_listed(trunk_places, word) && !is_listed(helper_words, word))
      common.insert(word);
  return common;
}

JointWord word_of_words(std::vector<std::string> words, Side& side) {
  const auto has = [&](std::string_view list) {
    return std::ranges::any_of(words, [&](auto& word) { return is_listed(list, word); });
  };
  if (has(trunk_words))
    std::erase_if(words, [](auto& word) { return is_listed(trunk_places, word); });
  if (words.size() > 1 && has(" thumb index middle mid ring little pinky "))
    std::erase_if(words, [](auto& word) { return word == "hand" || word == "finger"; });
  std::string stem;
  for (const std::string& word : words)
    stem += word;
  JointWord word = word_of_stem(stem);
  for (const std::string_view prefix : {"left", "right", "l", "r"}) { // As in "lfemur".
    if (word != JointWord::none || side != Side::centre || !stem.starts_with(prefix))
      continue;
    word = word_of_stem(stem.substr(prefix.size()));
    if (word != JointWord::none)
      side = prefix[0] == 'l' ? Side::left : Side::right;
  }
  if (word == JointWord::hip && side == Side::centre)
    return JointWord::hips;
  if (word != JointWord::none && (word >= JointWord::eye) == (side != Side::centre))
    return word;
  return has(helper_words)   ? JointWord::helper
         : has(spring_words) ? JointWord::spring
                             : JointWord::none;
}

JointName read_joint_name(const SplitName& split, const std::set<std::string>& common) {
  JointName name{.side = split.side};
  name.is_rigify_bone = !split.words.empty() && is_listed(" def org ", split.words.front());
  std::vector<std::string> words;
  for (const std::string& word : split.words) {
    if (is_digit_word(word)) {
      name.numbers += words.empty() ? "" : word + ' ';
    } else if (!is_listed(rig_affixes, word) && !common.contains(word)) {
      words.push_back(word);
      name.stem += word;
    }
  }
  name.word = word_of_words(std::move(words), name.side);
  return name;
}

} // namespace

std::vector<JointName> read_joint_names(const Character& character) {
  const bool mapped = std::ranges::any_of(
      character.nodes, [](const Node& node) { return !node.humanoid_bone.empty(); });
  std::vector<SplitName> splits;
  splits.reserve(character.nodes.size());
  for (const Node& node : character.nodes)
    splits.push_back(split_joint_name(node.name));
  const std::set<std::string> common = common_words(splits);
  std::vector<JointName> names;
  for (const Node& node : character.nodes) {
    JointName& name = names.emplace_back(read_joint_name(splits[names.size()], common));
    if (!node.humanoid_bone.empty()) {
      const JointName bone = read_joint_name(split_name(node.humanoid_bone), {});
      name.word = bone.word;
      name.side = bone.side;
    } else if (name.word > JointWord::spring &&
               (mapped || (node.mesh && !character.skins.empty()))) {
      name.word = JointWord::none;
    }
  }
  // Beside such bones, "hips", "chest" and "head" are Rigify's controls.
  const auto is_rigify_spine = [](const JointName& name) {
    return name.is_rigify_bone && name.word == JointWord::spine;
  };
  if (!mapped &&
      std::cmp_greater_equal(std::ranges::count_if(names, is_rigify_spine), min_whole_trunk))
    for (JointName& name : names)
      if (!name.is_rigify_bone && name.word > JointWord::spring)
        name.word = JointWord::helper;
  return names;
}

} // namespace gloam
