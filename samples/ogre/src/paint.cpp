#include "paint.hpp"

#include "anatomy.hpp"
#include "noise.hpp"

namespace gloam::ogre {
namespace {

constexpr Color rgb(int red, int green, int blue) {
  return {red / 255.0, green / 255.0, blue / 255.0};
}

void blend_color(TexelValues& values, const Color& color, double amount) {
  values.color = glm::mix(values.color, color, glm::clamp(amount, 0.0, 1.0));
}

/// 1 along the middle of a line of some half-width, and 0 beside it.
double stroke(double distance, double half_width) {
  return ramp(half_width, 0, std::abs(distance));
}

/// The depth of the skin's creases, from 0 to about 1.
double creases(const Point& place) {
  const Point p = on_left(place);
  const double navel = Brush{{0, 0.985, 0.285}, {0.024, 0.018, 0.05}}(p);
  if (p.y < 1.55 || p.z < 0)
    return 2 * navel;
  const double waver = 0.002 * noise(place * 35.0);
  const double forehead = Brush{{0, 1.925, 0.12}, {0.115, 0.042, 0.09}}(p)*stroke(
      std::sin((p.y + waver + 1.2 * p.x * p.x) * 190), 0.7);
  const Point from_eye = p - eye_centre;
  const double crows_feet = Brush{{0.135, 1.797, 0.11}, {0.035, 0.032, 0.05}}(p)*stroke(
      std::sin(9 * std::atan2(from_eye.y, from_eye.x)), 0.7);
  const double bags = Brush{{0.085, 1.755, 0.16}, {0.06, 0.03, 0.06}}(p)*stroke(
      std::hypot(from_eye.x * 0.8, from_eye.y) + waver - 0.052, 0.004);
  return forehead + 0.8 * crows_feet + bags;
}

double warts(const Point& place) {
  constexpr std::array<Brush, 3> spots{{{{0.024, 1.758, 0.254}, {0.008, 0.008, 0.02}},
                                        {{-0.078, 1.536, 0.22}, {0.006, 0.006, 0.04}},
                                        {{-0.060, 1.548, 0.23}, {0.008, 0.008, 0.04}}}};
  double height = 0;
  for (const Brush& wart : spots)
    height += wart(place);
  return height;
}

/// The belly, the chest and the muzzle are paler, as on most animals.
double paleness(const Point& place) {
  return Brush{{0, 1.08, 0.27}, {0.36, 0.46, 0.34}}(place) +
         0.8 * Brush{{0, 1.60, 0.22}, {0.24, 0.17, 0.22}}(place);
}

} // namespace

TexelValues paint_skin(const SurfacePoint& surface) {
  const auto& [place, normal, masks] = surface;
  const double pale = paleness(place);
  const double weathered = ramp(-0.1, 0.9, normal.y * 0.8 - normal.z * 0.6);
  const double freckle = speckle(place * 34.0, 0.6) * ramp(0, 0.6, weathered + 0.12 - pale);
  const double mottle = noise(place * 11.0) + 0.5 * noise(place * 43.0);
  const double crease = creases(place), wart = warts(place);
  const double cheek = Brush{{0.135, 1.72, 0.15}, {0.07, 0.055, 0.09}}(on_left(place));
  const double nail = ramp(0.5, 0.62, masks.horn);

  TexelValues values{rgb(112, 146, 92)};
  blend_color(values, rgb(72, 112, 84), 0.65 * weathered + 0.14 * mottle + 0.1);
  blend_color(values, rgb(192, 190, 134), 0.85 * pale + 0.04 * mottle);
  blend_color(values, rgb(54, 84, 66), 0.9 * std::min(freckle, 0.6) + 0.25 * crease);
  blend_color(values, rgb(176, 112, 88), 0.85 * masks.flush + 0.35 * cheek + 0.6 * wart);
  blend_color(values, rgb(66, 52, 40), place.y > 1 ? masks.horn : nail);
  blend_color(values, rgb(150, 58, 62), masks.wet);

  const double dry = (1 - masks.wet) * (1 - nail);
  values.height = dry * (0.00016 * noise(place * 170.0) + 0.0004 * mottle + 0.0009 * freckle -
                         0.0016 * crease + 0.004 * wart) +
                  0.001 * nail;
  values.gloss = 0.4 + 0.3 * masks.flush + 0.4 * (1 - dry) + 0.05 * mottle;
  values.blood = 0.25 + 0.5 * masks.flush + 0.3 * cheek;
  values.thin = 0.15 + 0.85 * masks.thin;
  return values;
}

TexelValues paint_eye(const SurfacePoint& surface) {
  constexpr double iris = 0.46, pupil = 0.25; // Sines of their half-angles.
  const Point ray = axis_angle(-1, y_axis) * glm::normalize(on_left(surface.place) - eye_centre);
  const double off_axis = ray.z > 0 ? std::hypot(ray.x, ray.y) : 1;
  const double fibre = noise(Point(ray.x, ray.y, 0) * (9 / (off_axis + 0.01)));
  TexelValues values{rgb(226, 160, 48)};
  blend_color(values, rgb(132, 70, 22), ramp(pupil, iris, off_axis) * 0.8 + 0.25 * fibre);
  blend_color(values, rgb(44, 26, 14), ramp(iris - 0.07, iris - 0.01, off_axis));
  blend_color(values, rgb(240, 234, 214), ramp(iris - 0.01, iris + 0.025, off_axis));
  blend_color(values, rgb(222, 170, 150), 0.6 * ramp(0.7, 1, off_axis));
  blend_color(values, rgb(8, 6, 6), ramp(pupil + 0.015, pupil - 0.015, off_axis));
  return values;
}

TexelValues paint_hair(const SurfacePoint& surface) {
  const Point p = on_left(surface.place);
  const bool is_brow = p.y < 1.93;
  const double strand = is_brow ? noise({p.x * 25, (p.y - 0.5 * p.x) * 330, 0})
                                : noise(Point(surface.normal.x * 14, p.y * 12, p.z * 12));
  TexelValues values{rgb(48, 34, 26), 0.0009 * strand};
  blend_color(values, rgb(96, 66, 42), 0.35 + 0.4 * strand);
  return values;
}

TexelValues paint_ivory(const SurfacePoint& surface) {
  const double grain = noise(surface.place * Point(150, 20, 150));
  TexelValues values{rgb(244, 236, 210), 0.0001 * grain};
  blend_color(values, rgb(206, 176, 118),
              0.12 + 0.1 * grain + 0.5 * ramp(1.63, 1.60, surface.place.y));
  return values;
}

TexelValues paint_flesh(const SurfacePoint& surface) {
  const double bumps = noise(surface.place * 110.0);
  TexelValues values{rgb(196, 92, 98), 0.0003 * bumps};
  blend_color(values, rgb(146, 56, 68), ramp(0.14, 0.0, surface.place.z) + 0.08 * bumps);
  return values;
}

TexelValues paint_cloth(const SurfacePoint& surface) {
  const Point& p = surface.place;
  const double warp = std::sin(12 * std::atan2(p.x, p.z + 0.1)), weft = std::sin(36 * p.y);
  const double slub = noise(p * Point(30, 140, 30)) + noise(p * Point(140, 30, 140));
  TexelValues values{rgb(140, 56, 40), 0.0004 * slub};
  for (const double thread : {warp, weft}) {
    blend_color(values, rgb(56, 40, 38), 0.45 * ramp(0.1, 0.3, thread));
    blend_color(values, rgb(206, 160, 92), 0.45 * ramp(-0.95, -0.99, thread));
  }
  values.color *= 1 + 0.05 * slub;
  return values;
}

TexelValues paint_leather(const SurfacePoint& surface) {
  const double grain = noise(surface.place * 120.0), wear = noise(surface.place * 18.0);
  TexelValues values{rgb(70, 44, 28), 0.0003 * grain + 0.0006 * wear};
  blend_color(values, rgb(122, 84, 52), 0.25 + 0.25 * wear + 0.08 * grain);
  return values;
}

TexelValues paint_brass(const SurfacePoint& surface) {
  const double dents = noise(surface.place * 60.0);
  TexelValues values{rgb(222, 178, 96), 0.0005 * dents};
  blend_color(values, rgb(140, 108, 60), 0.25 - 0.25 * dents);
  return values;
}

} // namespace gloam::ogre
