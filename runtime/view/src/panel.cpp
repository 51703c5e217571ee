#include "panel.hpp"

#include <program/text.hpp>

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::view {
namespace {

/// Shows a name from a file beside the last widget. As the widget's label, ImGui would cut it at
/// "##".
void name_beside(const std::string& name) {
  ImGui::SameLine();
  ImGui::TextUnformatted(program::printable(name).c_str());
}

template <typename Enum>
void choose(const char* label, const std::vector<std::string>& names, Enum& choice) {
  if (!ImGui::BeginCombo(label, names[static_cast<std::size_t>(choice)].c_str()))
    return;
  for (std::size_t index = 0; index < names.size(); ++index)
    if (ImGui::Selectable(names[index].c_str(), choice == static_cast<Enum>(index)))
      choice = static_cast<Enum>(index);
  ImGui::EndCombo();
}

void show_view(Look& look) {
  choose("view", view_names, look.view);
  choose("occlusion", occlusion_names, look.occlusion);
  ImGui::Checkbox("mixes", &look.corrections.mixes);
  ImGui::SameLine();
  ImGui::Checkbox("clips", &look.corrections.clips);
  ImGui::SameLine();
  if (bool wipe = look.wipe.has_value(); ImGui::Checkbox("wipe", &wipe))
    look.wipe = wipe ? std::optional(glm::vec2(0.35F, 0.5F)) : std::nullopt;
}

void show_clips(Session& session) {
  PoseRequest& pose = session.inputs.pose;
  if (ImGui::Selectable("(no clip)", !pose.clip))
    pose.clip.reset();
  for (const Clip& clip : session.model().character().clips) {
    ImGui::PushID(&clip);
    if (ImGui::Selectable("##clip", pose.clip == clip.name)) {
      pose.clip = clip.name;
      pose.time = 0.0;
    }
    name_beside(clip.name);
    ImGui::PopID();
  }
  if (!pose.clip)
    return;
  const double start = 0.0;
  const double end = session.clip_duration();
  ImGui::SliderScalar("##time", ImGuiDataType_Double, &pose.time, &start, &end, "%.2f s");
  ImGui::SameLine();
  ImGui::Checkbox("play", &session.playing);
}

void show_parameters(FrameInputs& inputs, std::string_view group) {
  const auto distance = static_cast<float>(glm::distance(inputs.camera.eye, inputs.camera.look_at));
  for (const LookParameter& parameter : look_parameters()) {
    if (parameter.group != group)
      continue;
    const float limit = std::isfinite(parameter.most)
                            ? parameter.most
                            : (parameter.name == "focus" ? 2.0F : 0.2F) * distance;
    const std::span<float> numbers = parameter.in(inputs.look);
    ImGui::SliderScalarN(std::string(parameter.name).c_str(), ImGuiDataType_Float, numbers.data(),
                         static_cast<int>(numbers.size()), &parameter.least, &limit, "%.3g",
                         ImGuiSliderFlags_NoRoundToFormat |
                             (std::isfinite(parameter.most) ? ImGuiSliderFlags_AlwaysClamp : 0));
    if (ImGui::IsItemHovered() && !ImGui::IsItemActive())
      ImGui::SetTooltip("%s", std::string(parameter.description).c_str());
  }
}

void show_uniforms(Session& session) {
  auto& chosen = session.inputs.look.uniforms;
  for (auto [name, numbers] : session.model().uniforms()) {
    if (chosen.contains(name) && chosen[name].size() == numbers.size())
      numbers = chosen[name];
    if (ImGui::DragScalarN(name.c_str(), ImGuiDataType_Float, numbers.data(),
                           static_cast<int>(numbers.size()), 0.005F))
      chosen[name] = numbers;
  }
}

void show_status(Session& session) {
  if (!session.model().baked())
    ImGui::TextWrapped("This file has no occlusion. Run 'gloam bake' on it.");
  ImGui::TextWrapped(
      "%s", session.status.empty()
                ? "Drag to orbit, right-drag to pan, scroll to zoom, click to focus. F fits."
                : session.status.c_str());
}

} // namespace

void Panel::show_targets(Session& session) {
  const Character& character = session.model().character();
  std::vector<NamedWeight>& chosen = session.inputs.pose.weights;
  filter_.Draw("filter", ImGui::CalcItemWidth());
  ImGui::SameLine();
  if (ImGui::Button("reset"))
    chosen.clear();
  std::vector<float> weights = make_pose(character, session.inputs.pose).weights;
  const float rows = std::min(static_cast<float>(weights.size()), 12.0F);
  ImGui::BeginChild("targets", {0.0F, rows * ImGui::GetFrameHeightWithSpacing()});
  for (std::size_t target = 0; target < weights.size(); ++target) {
    const std::string& name = character.targets[target];
    if (!filter_.PassFilter(name.c_str()))
      continue;
    ImGui::PushID(&name);
    ImGui::SetNextItemWidth(0.36F * width);
    if (ImGui::SliderFloat("##weight", &weights[target], 0.0F, 1.0F, "%.2f")) {
      std::erase_if(chosen, [&](const NamedWeight& weight) { return weight.target == name; });
      chosen.push_back({name, weights[target]});
    }
    name_beside(name);
    ImGui::PopID();
  }
  ImGui::EndChild();
}

bool Panel::show(Session& session) {
  constexpr auto open = ImGuiTreeNodeFlags_DefaultOpen;
  const Character& character = session.model().character();
  ImGui::SetNextWindowPos({0.0F, 0.0F});
  ImGui::SetNextWindowSize({width, ImGui::GetIO().DisplaySize.y});
  ImGui::Begin("gloam", nullptr,
               ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove);
  ImGui::PushItemWidth(0.52F * width);
  show_view(session.inputs.look);
  ImGui::SameLine();
  const bool screenshot = ImGui::Button("save (F12)");
  if (!character.targets.empty() && ImGui::CollapsingHeader("Targets", open))
    show_targets(session);
  if (!character.clips.empty() && ImGui::CollapsingHeader("Clips", open))
    show_clips(session);
  if (!session.model().uniforms().empty() && ImGui::CollapsingHeader("Shader", open))
    show_uniforms(session);
  for (const auto& [title, group] :
       {std::pair{"Light", "light"}, {"Skin", "skin"}, {"Lens", "lens"}, {"Tone mapping", "film"}})
    if (ImGui::CollapsingHeader(title))
      show_parameters(session.inputs, group);
  ImGui::Separator();
  show_status(session);
  ImGui::PopItemWidth();
  ImGui::End();
  return screenshot;
}

void show_wipe(Look& look) {
  if (!look.wipe)
    return;
  glm::vec2& wipe = *look.wipe;
  const ImVec2 display = ImGui::GetIO().DisplaySize;
  const float span = std::max(display.x - Panel::width, 1.0F);
  const std::array captions{
      "none | rest", look.occlusion == OcclusionMode::blended ? "rest | blended" : "rest | chosen"};
  for (int handle = 0; handle < 2; ++handle) {
    const float x = Panel::width + wipe[handle] * span;
    ImGui::GetBackgroundDrawList()->AddLine({x, 0.0F}, {x, display.y},
                                            IM_COL32(255, 255, 255, 110));
    ImGui::SetNextWindowPos({x, display.y - 12.0F - 44.0F * static_cast<float>(1 - handle)},
                            ImGuiCond_Always, {0.5F, 1.0F});
    ImGui::Begin(handle == 0 ? "first cut" : "second cut", nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_AlwaysAutoResize |
                     ImGuiWindowFlags_NoBackground);
    ImGui::Button(captions[handle]);
    if (ImGui::IsItemActive())
      wipe[handle] = std::clamp(wipe[handle] + ImGui::GetIO().MouseDelta.x / span,
                                handle == 0 ? 0.0F : wipe.x, handle == 0 ? wipe.y : 1.0F);
    ImGui::End();
  }
}

} // namespace gloam::view
