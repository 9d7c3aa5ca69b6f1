#include "rating/quick_site.hpp"

#include <fmt/format.h>

#include <bit>
#include <numeric>

#include "problem/flat_design.hpp"
#include "problem/scheme_rules.hpp"
#include "structure/levels.hpp"

namespace rap::quick {
namespace {

/// Nothing if some count needs more than so many bits.
std::optional<std::uint64_t> packed(std::span<const int> counts, std::size_t bits) {
  std::uint64_t key = 0;
  int all = 0;
  for (const int count : counts) {
    key = key << bits | static_cast<std::uint64_t>(count);
    all |= count;
  }
  return all >> bits == 0 ? std::optional(key) : std::nullopt;
}

}  // namespace

std::string digits_of(double reliability) {
  return reliability < kLeastFailure ? "0" : fmt::format("{}", reliability);
}

Site::Site(const Problem& problem, const Subsystem& subsystem, const Load& load, std::size_t room)
    : problem_(problem),
      subsystem_(subsystem),
      scheme_(scheme_of(subsystem, load)),
      need_(scheme_->need()),
      can_mix_(bar_to_mixing(subsystem).empty()),
      has_range_(has_a_range(subsystem)),
      room_(room),
      bits_(std::min<std::size_t>(64 / subsystem.components.size(), 30)),
      recent_(std::bit_floor(std::min<std::size_t>(room, 1024))) {}

const Site::Figures& Site::rate(std::span<const int> counts, std::span<const double> chosen) {
  const std::optional<std::uint64_t> key = has_range_ ? std::nullopt : packed(counts, bits_);
  if (!key) return last_ = figures_of(counts, chosen);
  constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;  // Fibonacci hashing.
  auto& recent = recent_[(*key * kGoldenRatio >> 54) & (recent_.size() - 1)];
  if (recent != nullptr && recent->first == *key) return recent->second;
  auto found = known_.find(*key);
  if (found == known_.end()) {
    if (known_.size() >= room_) {
      known_.clear();
      std::ranges::fill(recent_, nullptr);
    }
    found = known_.emplace(*key, figures_of(counts, chosen)).first;
  }
  recent = &*found;
  return recent->second;
}

double Site::violation_of(std::span<const int> counts, const std::vector<Part>& parts) const {
  double violation = 0;
  for (std::size_t j = 0; j < counts.size(); ++j)
    violation += shortfall(counts[j], problem_.kept(subsystem_.components[j]));
  const int units = std::reduce(counts.begin(), counts.end());
  if (units == 0 && subsystem_.min_units == 0) return violation;
  violation += shortfall(units, std::max(subsystem_.min_units, subsystem_.required));
  violation += shortfall(subsystem_.max_units.value_or(units), units);
  if (!can_mix_ || !problem_.mixing()) violation += shortfall(1, static_cast<int>(parts.size()));
  return violation + (need_ && !need_->is_met_by(parts) ? 1 : 0);
}

Site::Figures Site::figures_of(std::span<const int> counts, std::span<const double> chosen) const {
  const std::vector<Part> parts = parts_of({counts.begin(), counts.end()});
  const double violation = violation_of(counts, parts);
  if (parts.size() > 1 && !can_mix_) return {{kInfinity}, violation, false};
  const auto j = static_cast<std::size_t>(parts.empty() ? 0 : parts[0].component);
  const std::optional<ReliabilityRange>& range = subsystem_.components[j].range;
  if (parts.empty() || !range) return {fitted_losses(*scheme_, parts), violation};
  const auto slot = std::ranges::count_if(std::span(subsystem_.components).first(j),
                                          [](const Component& c) { return c.range.has_value(); });
  const Probability reliability =
      Probability::parse(digits_of(chosen[static_cast<std::size_t>(slot)]));
  const Subsystem alone{"", {{"", reliability, {}}}, subsystem_.required};
  return {{subsystem_loss(alone, {parts[0].count})},
          violation + (is_within(reliability, *range) ? 0 : 1)};
}

}  // namespace rap::quick
