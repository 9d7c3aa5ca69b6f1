#include <cmath>
#include <random>

#include "rap/generate.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

std::string ladder(int subsystems) {
  if (subsystems % 3 != 2) reject("a ladder has 2, 5, 8, ... subsystems");
  std::string text = "in -> 1\nin -> 2\n";
  int top = 1;
  for (; top + 2 < subsystems; top += 3) {
    text += fmt::format("{0} -> {3}\n{1} -> {4}\n{0} -> {2} -> {4}\n{1} -> {2} -> {3}\n", top,
                        top + 1, top + 2, top + 3, top + 4);
  }
  return text + fmt::format("{} -> out\n{} -> out\n", top, top + 1);
}

std::string layered(int subsystems, std::mt19937_64& engine) {
  constexpr int kWidth = 4;
  if (subsystems % kWidth != 0) reject("a layered network has 4, 8, 12, ... subsystems");
  std::string text;
  for (int k = 0; k < subsystems; ++k) {
    if (k < kWidth) text += fmt::format("in -> {}\n", k + 1);
    if (k + kWidth >= subsystems) {
      text += fmt::format("{} -> out\n", k + 1);
      continue;
    }
    const int other = (k + 1 + static_cast<int>(engine() % (kWidth - 1))) % kWidth;
    text += fmt::format("{0} -> {1}\n{0} -> {2}\n", k + 1, k + kWidth + 1,
                        k - k % kWidth + kWidth + other + 1);
  }
  return text;
}

std::string bridges(int subsystems) {
  if (subsystems % 5 != 0) reject("bridges have 5, 10, 15, ... subsystems");
  std::string text;
  std::vector<std::string> names;
  for (int k = 0; k < subsystems; k += 5) {
    text += fmt::format("{0} = {1} & {2} | {3} & {4} | {1} & {5} & {4} | {3} & {5} & {2}\n",
                        names.emplace_back(fmt::format("bridge_{}", k / 5 + 1)), k + 1, k + 2,
                        k + 3, k + 4, k + 5);
  }
  return text + "system = " + join(names, " &\n  ") + "\n";
}

std::string tree(int first, int count, int levels, bool series, std::mt19937_64& engine) {
  if (count == 1) return std::to_string(first);
  int groups = 2;
  while (std::pow(groups, levels) < count) ++groups;
  std::vector<int> sizes(static_cast<std::size_t>(groups), 1);
  for (int left = count - groups; left > 0; --left) ++sizes[engine() % sizes.size()];
  std::vector<std::string> parts;
  for (const int size : sizes) {
    parts.push_back(tree(first, size, levels - 1, !series, engine));
    first += size;
  }
  return "(" + join(parts, series ? " & " : " | ") + ")";
}

}  // namespace

std::string generate_structure(Topology topology, const GenerateOptions& options) {
  if (options.subsystems < 1) reject("a structure needs a subsystem");
  std::mt19937_64 engine(options.seed);
  switch (topology) {
    case Topology::ladder:
      return ladder(options.subsystems);
    case Topology::layered:
      return layered(options.subsystems, engine);
    case Topology::bridges:
      return bridges(options.subsystems);
    case Topology::tree:
      break;
  }
  return "system = " + tree(1, options.subsystems, 4, options.seed % 2 == 0, engine) + "\n";
}

}  // namespace rap
