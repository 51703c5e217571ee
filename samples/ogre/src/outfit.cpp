#include "anatomy.hpp"

namespace gloam::ogre {
namespace {

constexpr std::size_t garment_columns = 24;

constexpr auto kilt_hoops = std::to_array<Hoop>({
    {0.470, 0.150, 0.480, -0.345, 0.425, hips},
    {0.560, 0.160, 0.580, -0.352, 0.405, hips},
    {0.700, 0.170, 0.740, -0.350, 0.370, hips},
    {0.830, 0.200, 0.890, -0.335, 0.348, hips},
});

constexpr auto belt_hoops = std::to_array<Hoop>({
    {0.785, 0.170, 0.845, -0.325, 0.340, hips},
    {0.775, 0.208, 0.840, -0.360, 0.374, hips},
    {0.785, 0.216, 0.850, -0.364, 0.378, hips},
    {0.855, 0.250, 0.925, -0.356, 0.382, hips},
    {0.865, 0.250, 0.935, -0.352, 0.380, hips},
    {0.868, 0.200, 0.935, -0.305, 0.335, hips},
});

template <std::size_t Count>
const Sheet& add_garment(Clay& clay, const std::array<Hoop, Count>& hoops) {
  Sheet& sheet = clay.tube(add_hoop(clay, garment_columns, hoops[0]));
  for (std::size_t row = 1; row < Count; ++row)
    sheet.rows.push_back(add_hoop(clay, garment_columns, hoops[row]));
  return sheet;
}

void add_cuff(Clay& straps, int side) {
  const auto at = [](double fraction, double girth) {
    return Section{glm::mix(place_of(elbow), place_of(wrist), fraction), girth, 0.87 * girth,
                   elbow};
  };
  straps.grow(12, {side,
                   z_axis,
                   2,
                   {at(0.595, 0.085), at(0.60, 0.121), at(0.63, 0.121), at(0.90, 0.094),
                    at(0.93, 0.093), at(0.931, 0.030)}});
}

} // namespace

Clay model_kilt() {
  Clay kilt;
  const Sheet& sheet = add_garment(kilt, kilt_hoops);
  for (int row = 0; row < 3; ++row)
    for (int column = 0; column < sheet.columns(); ++column) {
      // Pleats deepen toward a ragged hem.
      const double pleat = (column % 2 == 0 ? 1 : -1) * (1 + 0.4 * std::sin(2.4 * column));
      Point& place = kilt.vertices[sheet.at(row, column)].position;
      place += pleat * (3 - row) * 0.008 * glm::normalize(Point(place.x, 0, place.z + 0.1));
      place.y -= row == 0 ? 0.03 * pleat : 0;
    }
  return kilt;
}

Clay model_straps() {
  Clay straps;
  add_garment(straps, belt_hoops);
  for (const int side : both_sides)
    add_cuff(straps, side);
  const auto tie = [](double y, double girth) { return Section{{0, y, -0.039}, girth, girth}; };
  straps.grow(8, {left,
                  x_axis,
                  2,
                  {tie(2.010, 0.016), tie(2.012, 0.036), tie(2.042, 0.034), tie(2.044, 0.014)}});
  return straps;
}

Clay model_buckle() {
  const auto at = [](double out, double size) {
    return Section{Point(0, 0.818, 0.222) + out * Point(0, -0.4, 0.92), 1.25 * size, size, hips};
  };
  Clay buckle;
  const Sheet& boss = buckle.grow(12, {left,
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
