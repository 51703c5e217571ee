#include <render/grading.hpp>

#include <glm/ext/matrix_transform.hpp>

namespace gloam::render {

glm::mat4 grading_matrix(const Look& look) {
  const glm::mat4 identity(1.0F);
  const glm::mat3 onto_grey = glm::outerProduct(glm::vec3(1.0F), glm::vec3(1.0F / 3.0F));
  const glm::mat4 hue = glm::rotate(identity, glm::radians(look.hue), glm::vec3(1.0F));
  const glm::mat4 saturation(glm::mat3(look.saturation) + onto_grey * (1.0F - look.saturation));
  const glm::mat4 brightness = glm::scale(identity, glm::vec3(look.brightness));
  const glm::mat4 contrast = glm::scale(
      glm::translate(identity, glm::vec3(0.5F * (1.0F - look.contrast))), glm::vec3(look.contrast));
  return contrast * brightness * saturation * hue;
}

} // namespace gloam::render
