#include "random_structure.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace rap::test {
namespace {

using Works = std::function<bool(unsigned)>;
using Names = std::vector<std::string>;

struct Formula {
  std::string text;
  Works works;
};

/// Uses each of `items` once; an item may be listed twice.
Formula random_formula(Dice& dice, const Names& names, const std::vector<std::size_t>& items) {
  if (items.size() == 1)
    return {names[items[0]],
            [item = items[0]](unsigned working) { return (working >> item & 1) != 0; }};
  std::vector<std::vector<std::size_t>> groups(
      std::min<std::size_t>(items.size(), 2 + dice.below(2)));
  for (std::size_t k = 0; k < items.size(); ++k)
    groups[k < groups.size() ? k : dice.below(groups.size())].push_back(items[k]);
  const int count = static_cast<int>(groups.size());
  const int needed = dice.between(1, count);
  std::string text = needed > 1 && needed < count ? std::to_string(needed) + " of (" : "(";
  std::vector<Works> parts;
  for (const auto& group : groups) {
    const Formula part = random_formula(dice, names, group);
    text += (parts.empty() ? "" : needed == 1 ? " | " : needed == count ? " & " : ", ") + part.text;
    parts.push_back(part.works);
  }
  return {text + ")", [=](unsigned working) {
            return std::ranges::count_if(parts, [=](const Works& part) { return part(working); }) >=
                   needed;
          }};
}

Formula formula_over(Dice& dice, const Names& names) {
  std::vector<std::size_t> items(names.size());
  std::iota(items.begin(), items.end(), 0);
  for (int shared = dice.one_in(2) ? 0 : dice.between(1, 5); shared > 0; --shared)
    items.push_back(dice.below(names.size()));
  for (std::size_t k = items.size(); k > 1; --k) std::swap(items[k - 1], items[dice.below(k)]);
  return random_formula(dice, names, items);
}

Formula arrows_over(Dice& dice, Names names) {
  const std::size_t in = names.size();
  const std::size_t out = in + 1;
  names.insert(names.end(), {"in", "out"});
  std::vector<std::pair<std::size_t, std::size_t>> arrows;
  for (std::size_t node = 0; node < in; ++node) {
    arrows.emplace_back(node < 2 ? in : dice.below(node), node);
    arrows.emplace_back(node, node + 2 >= in ? out : node + 1 + dice.below(in - node - 1));
    if (const std::size_t other = dice.below(in); other != node && dice.one_in(2))
      arrows.emplace_back(node, other);
  }
  std::string text;
  for (const auto& [from, to] : arrows) text += names[from] + " -> " + names[to] + "\n";
  return {text, [=](unsigned working) {
            unsigned reached = 1U << in;
            for (std::size_t pass = 0; pass <= in; ++pass) {
              for (const auto& [from, to] : arrows)
                reached |= (reached >> from & 1) << to & (working | 1U << out);
            }
            return (reached >> out & 1) != 0;
          }};
}

struct Sides {
  long double works = 0;
  long double fails = 0;
};

Sides over_subsets(const Works& works, const std::vector<Sides>& items) {
  Sides whole;
  for (unsigned working = 0; working < 1U << items.size(); ++working) {
    long double chance = 1;
    for (std::size_t k = 0; k < items.size(); ++k)
      chance *= (working >> k & 1) != 0 ? items[k].works : items[k].fails;
    (works(working) ? whole.works : whole.fails) += chance;
  }
  return whole;
}

Works tabulated(const Works& works, std::size_t items) {
  std::vector<bool> table(std::size_t{1} << items);
  for (unsigned working = 0; working < table.size(); ++working) table[working] = works(working);
  return [table](unsigned working) { return table[working]; };
}

}  // namespace

double RandomStructure::loss(const std::vector<double>& losses, int copies) const {
  std::vector<Sides> items;
  std::vector<Sides> inside;
  for (const double loss : losses) {
    (items.size() < outside ? items : inside)
        .push_back({loss < 600 ? std::exp(-loss) : std::exp(-0.0L - loss), -std::expm1(-loss)});
  }
  if (!inside.empty()) {
    const std::vector<Sides> all(static_cast<std::size_t>(copies),
                                 over_subsets(copy_works, inside));
    items.push_back(
        over_subsets([&](unsigned working) { return std::popcount(working) >= needed; }, all));
  }
  const Sides system = over_subsets(works, items);
  return static_cast<double>(system.fails < 0.5 ? -std::log1p(-system.fails)
                                                : -std::log(system.works));
}

RandomStructure random_structure(Dice& dice, std::size_t subsystems) {
  RandomStructure structure;
  structure.outside = dice.one_in(3) ? dice.below(subsystems) : subsystems;
  Names outside;
  Names inside;
  for (std::size_t i = 0; i < subsystems; ++i)
    (i < structure.outside ? outside : inside).push_back("s" + std::to_string(i));
  if (!inside.empty()) {
    const Formula block = formula_over(dice, inside);
    structure.copy_works = tabulated(block.works, inside.size());
    structure.needed = dice.one_in(3) ? 2 : 1;
    structure.least = structure.needed + (dice.one_in(4) ? 1 : 0);
    structure.most = structure.least + dice.between(0, 2);
    structure.text = "block = " + block.text + "\nblocks = " + std::to_string(structure.needed) +
                     " of " + std::to_string(structure.least) + ".." +
                     std::to_string(structure.most) + " copies of block\n";
    outside.emplace_back("blocks");
  }
  const bool arrows = dice.one_in(3);
  const Formula system = arrows ? arrows_over(dice, outside) : formula_over(dice, outside);
  structure.text += (arrows ? "" : "system = ") + system.text;
  structure.works = tabulated(system.works, outside.size());
  return structure;
}

}  // namespace rap::test
