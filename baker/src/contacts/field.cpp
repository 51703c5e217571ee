#include "contacts/field.hpp"

#include "directions.hpp"
#include "parallel.hpp"

#include <internal/bounds.hpp>

#include <Eigen/Eigenvalues>
#include <glm/gtc/constants.hpp>
#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <bit>
#include <cmath>

namespace gloam {
namespace {

constexpr float cells_per_field = 2000.0F; ///< Half as many blur a shadow, and twice gain nothing.
constexpr std::uint32_t directions_per_cell = 256; ///< Most of them miss the box, and cost little.

// A field's reach is so many radii of a ball of the caster's area, and at most a share of the
// model's size. The networks learn what it leaves out. A shorter reach is quicker to
// evaluate, and less accurate where limbs touch.
constexpr float reach_in_radii = 5.0F;
constexpr float max_reach_share = 0.1F;

/// A cell with more occlusion across its vector, in 255ths, lies inside the caster. On its surface
/// that is a half.
constexpr float inside_occlusion = 190.0F;

// A cell's vector is rounded to at most the first, in 127ths, plus the second times its size.
constexpr float least_cell_step = 1.5F;
constexpr float cell_step_share = 0.12F;

/// As a share of the cells' size. The noise and rounding of two equal fields stay under it.
constexpr float max_mirror_difference = 0.12F;

/// Sets the box, along the principal axes of the surface.
void fit_box(const World& world, const Caster& caster, gloam_caster& record) {
  Eigen::Matrix4d moments = Eigen::Matrix4d::Zero();
  for (const glm::uvec3 corners : caster.triangles) {
    const double area = triangle_area(world.positions, corners);
    for (int corner = 0; corner < 3; ++corner) {
      const glm::vec3 at = world.positions[corners[corner]];
      const Eigen::Vector4d point(at.x, at.y, at.z, 1.0);
      moments += area * point * point.transpose();
    }
  }
  moments /= moments(3, 3);
  const Eigen::Vector3d mean = moments.col(3).head<3>();
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  solver.computeDirect(moments.topLeftCorner<3, 3>() - mean * mean.transpose());
  const glm::mat3 to_box(glm::transpose(glm::make_mat3(solver.eigenvectors().data())));
  Bounds<float> bounds;
  for (const glm::uvec3 corners : caster.triangles)
    for (int corner = 0; corner < 3; ++corner)
      bounds.add(to_box * world.positions[corners[corner]]);
  glm::mat4x3 transform(to_box);
  transform[3] = -bounds.centre();
  std::copy_n(glm::value_ptr(transform), 12, record.to_box);
  for (int axis = 0; axis < 3; ++axis)
    record.half_size[axis] = (bounds.high[axis] - bounds.low[axis]) / 2;
}

/// The outermost cells lie at the reach or beyond it.
void fit_grid(float cells, gloam_caster& record) {
  const glm::vec3 extent =
      2.0F * (glm::make_vec3(record.half_size) + record.reach / (1.0F + GLOAM_GRID_GROWTH));
  record.spacing = std::max(std::cbrt(extent.x * extent.y * extent.z / cells),
                            std::max({extent.x, extent.y, extent.z}) / (GLOAM_MAX_GRID - 2));
  for (int axis = 0; axis < 3; ++axis)
    record.size[axis] = static_cast<std::uint32_t>(std::ceil(extent[axis] / record.spacing)) + 1;
}

/// In the box's frame. This inverts gloam_locate.
glm::vec3 cell_position(const gloam_caster& record, std::uint32_t cell) {
  glm::vec3 position;
  for (int axis = 0; axis < 3; cell /= record.size[axis++]) {
    const float warped =
        record.spacing * (cell % record.size[axis] - 0.5F * (record.size[axis] - 1));
    const float outside = std::max(std::abs(warped) - record.half_size[axis], 0.0F);
    const float left = std::max(1.0F - outside * GLOAM_GRID_GROWTH / record.reach, 1e-3F);
    position[axis] = std::copysign(std::abs(warped) - outside + outside / left, warped);
  }
  return position;
}

bool meets_box(glm::vec3 origin, glm::vec3 direction, glm::vec3 half_size) {
  const glm::vec3 first = (-half_size - origin) / direction;
  const glm::vec3 second = (half_size - origin) / direction;
  const glm::vec3 enters = glm::min(first, second);
  const glm::vec3 leaves = glm::max(first, second);
  return std::max({enters.x, enters.y, enters.z, 0.0F}) <= std::min({leaves.x, leaves.y, leaves.z});
}

World world_of(const World& whole, const Caster& caster) {
  World alone;
  alone.positions = whole.positions;
  alone.blockers = caster.triangles;
  return alone;
}

class FieldTracer {
public:
  FieldTracer(const PosedScene& scene, const BakeSettings& settings, const Caster& caster,
              const gloam_caster& record)
      : scene_(scene), falloff_(static_cast<float>(settings.falloff)), record_(record),
        half_size_(glm::make_vec3(record.half_size) + 1e-4F * record.reach),
        from_box_(glm::transpose(glm::make_mat3(record.to_box))),
        alone_(world_of(scene.world(), caster)), device_(alone_, Traversal::fast),
        tracer_(device_) {
    for (std::uint32_t index = 0; index < directions_per_cell; ++index) {
      const double angle = 2 * glm::pi<double>() * glm::golden_ratio<double>() * index;
      spiral_.emplace_back(std::cos(angle), std::sin(angle), (index + 0.5) / directions_per_cell);
    }
  }

  [[nodiscard]] std::uint32_t cell(std::uint32_t index) const {
    const glm::vec3 at = cell_position(record_, index);
    const std::vector<glm::vec3> blocked = blocked_from(at);
    const glm::vec3 vector = std::accumulate(blocked.begin(), blocked.end(), glm::vec3(0.0F));
    const glm::vec3 axis = glm::length(vector) > 0.0F ? glm::normalize(vector) : glm::vec3(0, 0, 1);
    // Over the normals across the axis, a direction's clamped cosine has the mean sine / pi.
    float across = 0.0F;
    for (const glm::vec3 direction : blocked)
      across += glm::length(glm::cross(direction, axis)) / glm::pi<float>();
    const glm::uvec4 bytes =
        glm::clamp(glm::vec4(128.5F + 127.0F * vector, 0.5F + 255.0F * across), 0.0F, 255.0F);
    return bytes.x | bytes.y << 8U | bytes.z << 16U | bytes.w << 24U;
  }

private:
  /// The blocked directions of a spiral over the cone round the box, each times its solid angle /
  /// pi.
  [[nodiscard]] std::vector<glm::vec3> blocked_from(glm::vec3 at) const {
    const float sine = glm::length(half_size_) / glm::length(at);
    const float height = sine < 1.0F ? 1.0F - std::sqrt(1.0F - sine * sine) : 2.0F;
    const glm::vec3 axis = sine < 1.0F ? -glm::normalize(at) : glm::vec3(0.0F, 0.0F, 1.0F);
    const glm::vec3 tangent = perpendicular_to(axis);
    const glm::mat3 frame(tangent, glm::cross(axis, tangent), axis);
    const glm::vec3 origin = from_box_ * (at - glm::make_vec3(record_.to_box + 9));
    std::vector<glm::vec3> blocked;
    for (const glm::vec3 step : spiral_) {
      const float z = 1.0F - height * step.z;
      const glm::vec3 direction = frame * glm::vec3(std::sqrt(1.0F - z * z) * glm::vec2(step), z);
      if (meets_box(at, direction, half_size_))
        if (const float share = blocking(origin, from_box_ * direction); share > 0.0F)
          blocked.push_back(direction * (share * 2 * height / directions_per_cell));
    }
    return blocked;
  }

  /// A ray that enters the body through another caster, and then meets this one from inside, is
  /// left to the other, or it would count twice.
  [[nodiscard]] float blocking(glm::vec3 origin, glm::vec3 direction) const {
    const float length = scene_.world().ray_length;
    Ray ray{.origin = origin, .direction = direction, .length = length};
    const std::uint32_t hit = tracer_.nearest_blocker(ray);
    if (hit == no_index)
      return 0.0F;
    const glm::uvec3 corners = alone_.blockers[hit];
    const glm::vec3 apex = alone_.positions[corners.x];
    const glm::vec3 normal =
        glm::cross(alone_.positions[corners.y] - apex, alone_.positions[corners.z] - apex);
    const float facing = glm::dot(direction, normal);
    const float distance = facing != 0.0F ? std::abs(glm::dot(apex - origin, normal) / facing) : 0;
    if (facing > 0.0F) {
      ray.length = 0.99F * distance;
      scene_.tracer().occlude({&ray, 1});
    }
    return ray.blocked() ? 0.0F : std::pow(std::max(1.0F - distance / length, 0.0F), falloff_);
  }

  const PosedScene& scene_;
  float falloff_;
  const gloam_caster& record_;
  glm::vec3 half_size_;
  glm::mat3 from_box_;
  World alone_;
  TracingDevice device_;
  Tracer tracer_;
  std::vector<glm::vec3> spiral_; ///< A cosine and a sine round the axis, and a share of the cone.
};

/// A cell inside the caster is blocked all round, and would darken what lies beside the caster. It
/// gets the mean of its neighbours outside, if it has any.
void fill_inside(const gloam_caster& record, std::vector<std::uint32_t>& cells) {
  const std::vector<std::uint32_t> traced = cells;
  const auto bytes_at = [&](std::size_t cell) {
    return glm::vec4(std::bit_cast<glm::u8vec4>(traced[cell]));
  };
  const std::array<std::size_t, 3> strides{1, record.size[0],
                                           std::size_t{record.size[0]} * record.size[1]};
  for (std::size_t cell = strides[2]; cell + strides[2] < cells.size(); ++cell) {
    if (bytes_at(cell).w < inside_occlusion)
      continue;
    glm::vec4 sum(0.0F);
    float count = 0.0F;
    for (const std::size_t stride : strides) {
      for (const std::size_t other : {cell - stride, cell + stride}) {
        if (bytes_at(other).w < inside_occlusion) {
          sum += bytes_at(other);
          count += 1.0F;
        }
      }
    }
    if (count > 0.0F)
      cells[cell] = std::bit_cast<std::uint32_t>(glm::u8vec4(sum / count + 0.5F));
  }
}

constexpr glm::vec4 empty_cell(128.0F, 128.0F, 128.0F, 0.0F);

glm::vec4 numbers_of_cell(std::uint32_t bytes) {
  return glm::vec4(std::bit_cast<glm::u8vec4>(bytes)) - empty_cell;
}

/// Rounds each cell more coarsely the greater it is, and the more its shadow has faded, so that the
/// grid compresses.
void round_cells(const gloam_caster& record, float compression, std::span<std::uint32_t> cells) {
  for (std::uint32_t index = 0; index < cells.size(); ++index) {
    const glm::vec3 outside =
        glm::abs(cell_position(record, index)) - glm::make_vec3(record.half_size);
    const glm::vec4 cell = numbers_of_cell(cells[index]);
    // A cell also counts up to half way to the next one inward.
    const float far_off = 0.75F * glm::length(glm::max(outside, 0.0F)) / record.reach;
    const float fade = 1.0F - glm::smoothstep(0.0F, 1.0F, far_off * far_off);
    const float wanted =
        compression *
        (least_cell_step + cell_step_share * std::max(glm::length(glm::vec3(cell)), cell.w / 2)) /
        (fade + 0.02F);
    const auto step =
        static_cast<float>(std::bit_floor(static_cast<unsigned>(std::clamp(wanted, 1.0F, 16.0F))));
    const glm::vec4 steps(step, step, step, 2 * step);
    cells[index] = std::bit_cast<std::uint32_t>(
        glm::u8vec4(glm::clamp(empty_cell + steps * glm::round(cell / steps), 0.0F, 255.0F)));
  }
}

/// If some of the axes, reversed, make `cells` the same as those of `other`: -1 for those.
std::optional<glm::vec3> mirror_between(const gloam_caster& record,
                                        std::span<const std::uint32_t> cells,
                                        const gloam_caster& other,
                                        std::span<const std::uint32_t> other_cells) {
  const glm::uvec3 size = glm::make_vec3(record.size);
  if (size != glm::make_vec3(other.size) ||
      std::abs(record.spacing - other.spacing) > 0.01F * record.spacing)
    return std::nullopt;
  for (unsigned flips = 0; flips < 8; ++flips) {
    const glm::bvec3 flipped(flips & 1U, flips & 2U, flips & 4U);
    const glm::vec4 signs(1.0F - 2.0F * glm::vec3(flipped), 1.0F);
    float difference = 0.0F;
    float whole = 0.0F;
    for (std::uint32_t index = 0; index < cells.size(); ++index) {
      const glm::uvec3 own(index % size.x, index / size.x % size.y, index / size.x / size.y);
      const glm::uvec3 at = glm::mix(own, size - 1U - own, flipped);
      const glm::vec4 theirs = numbers_of_cell(other_cells[at.x + size.x * (at.y + size.y * at.z)]);
      difference += glm::distance(signs * numbers_of_cell(cells[index]), theirs);
      whole += glm::length(theirs);
    }
    if (difference < max_mirror_difference * whole)
      return glm::vec3(signs);
  }
  return std::nullopt;
}

} // namespace

void add_field(const PosedScene& scene, const BakeSettings& settings, const Caster& caster,
               std::vector<gloam_caster>& records, std::vector<std::uint32_t>& all_cells) {
  const World& world = scene.world();
  gloam_caster record{};
  record.bone = caster.bone;
  record.parts = caster.parts;
  record.reach = std::min(reach_in_radii * std::sqrt(caster.area / (4 * glm::pi<float>())),
                          max_reach_share * world.size);
  fit_box(world, caster, record);
  const auto compression = static_cast<float>(settings.compression);
  fit_grid(cells_per_field / std::sqrt(std::max(compression, 1.0F)), record);
  const FieldTracer tracer(scene, settings, caster, record);
  std::vector<std::uint32_t> cells(std::size_t{record.size[0]} * record.size[1] * record.size[2]);
  for_each_index(cells.size(), [&](std::uint32_t index) { cells[index] = tracer.cell(index); });
  fill_inside(record, cells);
  for (const gloam_caster& other : records) {
    const std::span theirs = std::span(all_cells).subspan(other.first_cell);
    if (const std::optional<glm::vec3> signs = mirror_between(record, cells, other, theirs)) {
      for (int entry = 0; entry < 12; ++entry)
        record.to_box[entry] *= (*signs)[entry % 3];
      record.first_cell = other.first_cell;
      records.push_back(record);
      return;
    }
  }
  round_cells(record, compression, cells);
  record.first_cell = static_cast<std::uint32_t>(all_cells.size());
  records.push_back(record);
  all_cells.insert(all_cells.end(), cells.begin(), cells.end());
}

} // namespace gloam
