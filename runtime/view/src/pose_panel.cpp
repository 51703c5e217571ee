#include "pose_panel.hpp"

#include <internal/names.hpp>
#include <internal/removable.hpp>
#include <program/text.hpp>

#include <algorithm>
#include <array>

namespace gloam::view {
namespace {

/// Not as the last widget's label, which ImGui would cut at "##".
void name_beside(const std::string& name) {
  ImGui::SameLine();
  ImGui::TextUnformatted(program::printable(name).c_str());
}

bool selectable_name(const std::string& name, bool selected) {
  ImGui::PushID(&name);
  const bool clicked = ImGui::Selectable("##name", selected);
  name_beside(name);
  ImGui::PopID();
  return clicked;
}

bool weight_slider(const std::string& name, float& weight) {
  ImGui::PushID(&name);
  ImGui::SetNextItemWidth(0.38F * ImGui::GetWindowWidth());
  const bool changed = ImGui::SliderFloat("##weight", &weight, 0.0F, 1.0F, "%.2f");
  name_beside(name);
  ImGui::PopID();
  return changed;
}

/// A child window that scrolls if it has more than `max_rows`.
void begin_list(const char* id, std::size_t rows, std::size_t max_rows, float row_height) {
  ImGui::BeginChild(id, {0.0F, static_cast<float>(std::min(rows, max_rows)) * row_height});
}

/// Returns whether the reset button was pressed.
bool filter_and_reset(ImGuiTextFilter& filter) {
  filter.Draw("filter", ImGui::CalcItemWidth());
  ImGui::SameLine();
  return ImGui::Button("reset");
}

void erase_target(const Character& character, std::size_t target, PoseRequest& pose) {
  std::erase_if(pose.weights, [&](const NamedWeight& weight) {
    return target_named(character, weight.target) == target;
  });
}

void show_expression(const Character& character, const FacialExpression& expression,
                     PoseRequest& pose) {
  // In a request, a name that a target has too means that target.
  std::vector<std::string> names{expression.name};
  names.insert(names.end(), expression.synonyms.begin(), expression.synonyms.end());
  std::erase_if(names, [&](const auto& name) { return target_named(character, name).has_value(); });
  if (names.empty())
    return;
  const auto is_this = [&](const NamedWeight& weight) {
    return std::ranges::count(names, weight.target) > 0;
  };
  const auto given = std::ranges::find_if(pose.weights, is_this);
  float weight = given == pose.weights.end() ? 0.0F : given->weight;
  if (!weight_slider(expression.name, weight))
    return;
  std::erase_if(pose.weights, is_this);
  for (const ExpressionBind& bind : expression.binds) // A target's own slider would override it.
    erase_target(character, bind.target, pose);
  if (weight != 0.0F) // At 0, a clip drives its targets again.
    pose.weights.push_back({names.front(), weight});
}

void show_expressions(const Character& character, PoseRequest& pose) {
  begin_list("expressions", character.expressions.size(), 8, ImGui::GetFrameHeightWithSpacing());
  for (const FacialExpression& expression : character.expressions)
    show_expression(character, expression, pose);
  ImGui::EndChild();
}

void show_cross_fade(const Character& character, std::optional<CrossFade>& fade) {
  if (ImGui::BeginCombo("fade to", fade ? program::printable(fade->clip).c_str() : "(none)")) {
    if (ImGui::Selectable("(none)", !fade))
      fade.reset();
    for (const Clip& clip : character.clips)
      if (selectable_name(clip.name, fade && fade->clip == clip.name))
        fade = {clip.name, fade.value_or(CrossFade{}).fraction};
    ImGui::EndCombo();
  }
  constexpr double none = 0.0;
  constexpr double all = 1.0;
  if (fade)
    ImGui::SliderScalar("fraction", ImGuiDataType_Double, &fade->fraction, &none, &all, "%.2f",
                        ImGuiSliderFlags_AlwaysClamp);
}

void show_clips(Session& session) {
  const Character& character = session.model().character();
  PoseRequest& pose = session.inputs.pose;
  begin_list("clips", character.clips.size() + 1, 7, ImGui::GetTextLineHeightWithSpacing());
  if (ImGui::Selectable("(no clip)", !pose.clip))
    pose.clip.reset();
  for (const Clip& clip : character.clips)
    if (selectable_name(clip.name, pose.clip == clip.name)) {
      pose.clip = clip.name;
      pose.time = 0.0;
    }
  ImGui::EndChild();
  show_cross_fade(character, pose.fade);
  if (!pose.clip && !pose.fade)
    return;
  const double start = 0.0;
  const double end = session.clip_duration();
  ImGui::SliderScalar("##time", ImGuiDataType_Double, &pose.time, &start, &end, "%.2f s",
                      ImGuiSliderFlags_AlwaysClamp);
  ImGui::SameLine();
  ImGui::Checkbox("play", &session.playing);
}

void show_parts(Session& session) {
  const std::span<const RemovablePart> parts = session.model().parts();
  const std::vector<float> hidden = part_inputs(parts, session.model().pose_of(session.inputs));
  begin_list("parts", parts.size(), 6, ImGui::GetFrameHeightWithSpacing());
  for (std::size_t part = 0; part < parts.size(); ++part) {
    ImGui::PushID(&parts[part]);
    if (bool is_shown = hidden[part] == 0.0F; ImGui::Checkbox("##shown", &is_shown))
      session.inputs.shown_parts[part] = is_shown;
    name_beside(parts[part].name);
    ImGui::PopID();
  }
  ImGui::EndChild();
}

/// Returns whether any of the three changed.
bool rotation_sliders(glm::dvec3& degrees) {
  constexpr double low = -180.0;
  constexpr double high = 180.0;
  constexpr std::array formats{"X %.0f deg", "Y %.0f deg", "Z %.0f deg"};
  bool changed = false;
  for (int axis = 0; axis < 3; ++axis) {
    ImGui::PushID(axis);
    ImGui::SetNextItemWidth(-1.0F);
    changed |= ImGui::SliderScalar("##degrees", ImGuiDataType_Double, &degrees[axis], &low, &high,
                                   formats[axis], ImGuiSliderFlags_AlwaysClamp);
    ImGui::PopID();
  }
  return changed;
}

} // namespace

void PosePanel::show_targets(const Character& character, PoseRequest& pose) {
  if (filter_and_reset(target_filter_))
    pose.weights.clear();
  std::vector<float> weights = make_pose(character, pose).weights;
  begin_list("targets", weights.size(), 10, ImGui::GetFrameHeightWithSpacing());
  for (std::size_t target = 0; target < weights.size(); ++target) {
    const std::string& name = character.targets[target];
    if (target_filter_.PassFilter(name.c_str()) && weight_slider(name, weights[target])) {
      erase_target(character, target, pose);
      pose.weights.push_back({name, weights[target]});
    }
  }
  ImGui::EndChild();
}

void PosePanel::show_joints(const std::vector<std::string>& names,
                            std::vector<JointRotation>& rotations) {
  ImGui::PushID("joints");
  if (filter_and_reset(joint_filter_))
    rotations.clear();
  if (std::ranges::count(names, selected_joint_) == 0) {
    const auto posed = std::ranges::find_first_of(names, rotations, {}, {}, &JointRotation::joint);
    selected_joint_ = posed == names.end() ? names.front() : *posed;
  }
  begin_list("list", names.size(), 6, ImGui::GetTextLineHeightWithSpacing());
  for (const std::string& name : names) {
    if (!joint_filter_.PassFilter(name.c_str()))
      continue;
    if (selectable_name(name, name == selected_joint_))
      selected_joint_ = name;
    if (std::ranges::count(rotations, name, &JointRotation::joint) > 0) {
      ImGui::SameLine();
      ImGui::TextDisabled("(rotated)");
    }
  }
  ImGui::EndChild();

  ImGui::TextUnformatted(program::printable(selected_joint_).c_str());
  const auto given = std::ranges::find(rotations, selected_joint_, &JointRotation::joint);
  glm::dvec3 degrees = given == rotations.end() ? glm::dvec3(0.0) : given->degrees;
  if (rotation_sliders(degrees)) {
    std::erase_if(rotations,
                  [&](const JointRotation& old) { return old.joint == selected_joint_; });
    if (degrees != glm::dvec3(0.0))
      rotations.push_back({selected_joint_, degrees});
  }
  ImGui::PopID();
}

void PosePanel::show(Session& session) {
  constexpr auto open = ImGuiTreeNodeFlags_DefaultOpen;
  const Character& character = session.model().character();
  const std::vector<std::string>& joints = session.model().joint_names();
  PoseRequest& pose = session.inputs.pose;
  if (!session.model().parts().empty() && ImGui::CollapsingHeader("Parts", open))
    show_parts(session);
  if (!character.expressions.empty() && ImGui::CollapsingHeader("Expressions", open))
    show_expressions(character, pose);
  if (!character.targets.empty() &&
      ImGui::CollapsingHeader("Targets", character.expressions.empty() ? open : 0))
    show_targets(character, pose);
  if (!joints.empty() && ImGui::CollapsingHeader("Joints", open))
    show_joints(joints, pose.joints);
  if (!character.clips.empty() && ImGui::CollapsingHeader("Clips", open))
    show_clips(session);
}

std::string panel_text(const Model& model) {
  std::string text;
  for (const auto* names : {&model.character().targets, &model.joint_names()})
    for (const std::string& name : *names)
      text += name;
  for (const FacialExpression& expression : model.character().expressions)
    text += expression.name;
  for (const Clip& clip : model.character().clips)
    text += clip.name;
  for (const RemovablePart& part : model.parts())
    text += part.name;
  return text;
}

} // namespace gloam::view
