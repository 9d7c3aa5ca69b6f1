#include "configurations/lister.hpp"

#include <algorithm>

#include "configurations/scheme_search.hpp"

namespace rap {
namespace {

constexpr std::size_t kWorkPerSubsystem = 10'000'000;
constexpr std::size_t kMostBinaries = 1'000'000;

}  // namespace

void Lister::sample(std::size_t subsystem, Menu& menu) {
  constexpr int kEveryCount = 6;
  listing_.open(subsystem);
  const Scheme& scheme = *listing_.scheme;
  const bool additive = listing_.units->additive;
  for (const PricedComponent& component : listing_.components) {
    use_.assign(listing_.rows, 0);
    const int most = listing_.most_that_fit(component, use_.data());
    const auto loss_of = [&](int count) {
      if (additive) return loss_at(count * component.strength);
      listing_.watch.tick(static_cast<std::size_t>(count));
      const Part part{component.index, count};
      return scheme.loss({&part, 1});
    };
    int least = listing_.units->least;
    if (!additive && least < most && loss_of(least) == kInfinity) {
      for (int enough = most; least < enough;) {
        const int middle = (least + enough) / 2;
        if (loss_of(middle) == kInfinity) {
          least = middle + 1;
        } else {
          enough = middle;
        }
      }
    }
    for (int count = least; count <= most;) {
      for (std::size_t r = 0; r < use_.size(); ++r) use_[r] = count * component.amounts[r];
      const double loss = loss_of(count);
      if (loss <= listing_.limits.worst_loss && listing_.has_room(use_.data(), 0)) {
        const Part part{component.index, count};
        menu.add(loss, count * component.size, use_.data(), {&part, 1});
      }
      const bool dense = count == most || count - least + 1 < kEveryCount;
      count = dense ? count + 1 : std::min(most, count + (count - least + 1) / 2);
    }
  }
  if (!additive && listing_.units->mixes) sample_mixtures(menu);
}

// Under some schemes no one component comes near what a mixture can do.
void Lister::sample_mixtures(Menu& menu) {
  constexpr int kMostOfEach = 8;
  constexpr std::size_t kMostKinds = 4;
  for (int each = 1; each <= kMostOfEach && listing_.components.size() > 1; each *= 2) {
    std::vector<Part> parts;
    use_.assign(listing_.rows, 0);
    double size = 0;
    int units = 0;
    for (const PricedComponent& component : listing_.components) {
      const int count = std::min(
          {each, listing_.most_that_fit(component, use_.data()), listing_.units->most - units});
      if (count == 0 || parts.size() == kMostKinds) continue;
      parts.push_back({component.index, count});
      units += count;
      size += count * component.size;
      for (std::size_t r = 0; r < use_.size(); ++r) use_[r] += count * component.amounts[r];
    }
    if (units < listing_.units->least || !listing_.has_room(use_.data(), 0)) continue;
    const double loss = listing_.scheme->loss(parts);
    if (loss <= listing_.limits.worst_loss) menu.add(loss, size, use_.data(), parts);
  }
}

void Lister::list(std::size_t subsystem, std::span<const double> prices, double cap, Menu& menu) {
  listing_.open(subsystem);
  listing_.want_all(prices, cap);
  search();
  listing_.keep_undominated(menu);
}

double Lister::cheapest(std::size_t subsystem, std::span<const double> prices, double known,
                        Menu& menu) {
  listing_.open(subsystem);
  listing_.want_better(prices, known);
  search();
  constexpr std::size_t kKept = 4;
  const Menu& found = listing_.found;
  for (std::size_t k = found.count() - std::min(kKept, found.count()); k < found.count(); ++k) {
    menu.add(found, k);
  }
  return listing_.best;
}

void Lister::search() {
  if (listing_.units->additive) {
    additive_.run();
  } else {
    search_by_scheme(listing_);
  }
}

namespace {

Menu list_within(const IntegerProblem& problem, const ListingLimits& limits, Watch& watch,
                 std::size_t work_each, std::size_t most) {
  Lister lister(problem, limits, watch);
  const std::vector<double> free(problem.rows().size());
  Menu menu(problem.rows().size());
  for (std::size_t subsystem = 0; subsystem < problem.subsystems().size(); ++subsystem) {
    const Watch::Allowance allowance(watch, work_each);
    lister.list(subsystem, free, kInfinity, menu);
    menu.close_subsystem();
    watch.require(2 * menu.bytes());
    if (menu.count() > most) throw OutOfWork{};
  }
  return menu;
}

}  // namespace

Menu list_all(const IntegerProblem& problem, const ListingLimits& limits, Watch& watch) {
  return list_within(problem, limits, watch, Watch::kNoLimit, Watch::kNoLimit);
}

std::optional<Menu> list_all_if_few(const IntegerProblem& problem, const ListingLimits& limits,
                                    Watch& watch) {
  try {
    return list_within(problem, limits, watch, kWorkPerSubsystem, kMostBinaries);
  } catch (const OutOfWork&) {
    return std::nullopt;
  }
}

}  // namespace rap
