#include "anatomy.hpp"

namespace gloam::ogre {
namespace {

constexpr std::size_t garment_columns = 24;

constexpr auto kilt_sections = std::to_array<BodySection>({
    {0.470, 0.150, 0.480, -0.345, 0.425, hips},
    {0.560, 0.160, 0.580, -0.352, 0.405, hips},
    {0.700, 0.170, 0.740, -0.350, 0.370, hips},
    {0.830, 0.200, 0.890, -0.335, 0.348, hips},
});

constexpr auto belt_sections = std::to_array<BodySection>({
    {0.785, 0.170, 0.845, -0.325, 0.340, hips},
    {0.775, 0.208, 0.840, -0.360, 0.374, hips},
    {0.785, 0.216, 0.850, -0.364, 0.378, hips},
    {0.855, 0.250, 0.925, -0.356, 0.382, hips},
    {0.865, 0.250, 0.935, -0.352, 0.380, hips},
    {0.868, 0.200, 0.935, -0.305, 0.335, hips},
});

template <std::size_t Count>
const QuadGrid& add_garment(QuadMesh& shape, const std::array<BodySection, Count>& sections) {
  QuadGrid& grid = shape.tube(add_section(shape, garment_columns, sections[0]));
  for (std::size_t row = 1; row < Count; ++row)
    grid.rows.push_back(add_section(shape, garment_columns, sections[row]));
  return grid;
}

void add_cuff(QuadMesh& straps, int side) {
  const auto at = [](double fraction, double girth) {
    return Section{glm::mix(rest_position_of(elbow), rest_position_of(wrist), fraction), girth,
                   0.87 * girth, elbow};
  };
  straps.extrude(12, {side,
                      z_axis,
                      2,
                      {at(0.595, 0.085), at(0.60, 0.121), at(0.63, 0.121), at(0.90, 0.094),
                       at(0.93, 0.093), at(0.931, 0.030)}});
}

} // namespace

QuadMesh model_kilt() {
  QuadMesh kilt;
  const QuadGrid& grid = add_garment(kilt, kilt_sections);
  for (int row = 0; row < 3; ++row)
    for (int column = 0; column < grid.columns(); ++column) {
      // Pleats deepen toward a ragged hem.
      const double pleat = (column % 2 == 0 ? 1 : -1) * (1 + 0.4 * std::sin(2.4 * column));
      Point& place = kilt.vertices[grid.at(row, column)].position;
      place += pleat * (3 - row) * 0.008 * glm::normalize(Point(place.x, 0, place.z + 0.1));
      place.y -= row == 0 ? 0.03 * pleat : 0;
    }
  return kilt;
}

QuadMesh model_straps() {
  QuadMesh straps;
  add_garment(straps, belt_sections);
  for (const int side : both_sides)
    add_cuff(straps, side);
  const auto tie = [](double y, double girth) { return Section{{0, y, -0.039}, girth, girth}; };
  straps.extrude(8, {left,
                     x_axis,
                     2,
                     {tie(2.010, 0.016), tie(2.012, 0.036), tie(2.042, 0.034), tie(2.044, 0.014)}});
  return straps;
}

QuadMesh model_buckle() {
  const auto at = [](double out, double size) {
    return Section{Point(0, 0.818, 0.222) + out * Point(0, -0.4, 0.92), 1.25 * size, size, hips};
  };
  QuadMesh buckle;
  const QuadGrid& boss = buckle.extrude(12, {left,
                                             x_axis,
                                             2.8,
                                             {at(0, 0.064), at(0.028, 0.066), at(0.030, 0.050),
                                              at(0.0305, 0.046), at(0.031, 0.026)}});
  for (const std::size_t index : boss.rows[3])
    buckle.vertices[index].position += 0.018 * Point(0, 0.4, -0.92);
  buckle.cap(boss.rows.back(), 4, x_axis, 0.012);
  return buckle;
}

} // namespace gloam::ogre
