#include "panel.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::view {
namespace {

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
  ImGui::Checkbox("joints", &look.corrections.joints);
  if (bool wipe = look.wipe.has_value(); ImGui::Checkbox("wipe", &wipe))
    look.wipe = wipe ? std::optional(glm::vec2(0.35F, 0.5F)) : std::nullopt;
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

std::string status_text(Session& session) {
  const std::string notice =
      session.model().baked() ? "" : "This file has no occlusion. Run 'gloam bake' on it.\n";
  return notice + (session.status.empty()
                       ? "Drag to orbit, right-drag to pan, scroll to zoom, click to focus. F fits."
                       : session.status);
}

} // namespace

bool Panel::show(Session& session) {
  constexpr auto open = ImGuiTreeNodeFlags_DefaultOpen;
  ImGui::SetNextWindowPos({0.0F, 0.0F});
  ImGui::SetNextWindowSize({width, ImGui::GetIO().DisplaySize.y});
  ImGui::Begin("gloam", nullptr,
               ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove);
  ImGui::PushItemWidth(0.52F * width);
  show_view(session.inputs.look);
  ImGui::SameLine();
  const bool screenshot = ImGui::Button("save (F12)");
  ImGui::PopItemWidth();

  // The sections scroll, and leave room for the status below them.
  const std::string status = status_text(session);
  const ImVec2 room = ImGui::GetContentRegionAvail();
  const float status_height = ImGui::CalcTextSize(status.c_str(), nullptr, false, room.x).y +
                              3.0F * ImGui::GetStyle().ItemSpacing.y;
  ImGui::BeginChild("sections", {0.0F, -std::min(status_height, 0.5F * room.y)});
  ImGui::PushItemWidth(0.52F * width);
  pose_panel_.show(session);
  if (!session.model().uniforms().empty() && ImGui::CollapsingHeader("Shader", open))
    show_uniforms(session);
  for (const auto& [title, group] :
       {std::pair{"Light", "light"}, {"Skin", "skin"}, {"Lens", "lens"}, {"Tone mapping", "film"}})
    if (ImGui::CollapsingHeader(title))
      show_parameters(session.inputs, group);
  ImGui::PopItemWidth();
  ImGui::EndChild();
  ImGui::Separator();
  ImGui::TextWrapped("%s", status.c_str());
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
