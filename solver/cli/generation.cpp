#include "generation.hpp"

#include <algorithm>

#include "rap/generate.hpp"
#include "rap/output.hpp"
#include "support/reject.hpp"

namespace rap::cli {
namespace {

/// `names` are in the order of the enumerators.
template <typename Enum>
Enum enumerator_named(const Arguments& arguments, std::string_view flag,
                      const std::vector<std::string>& names) {
  return static_cast<Enum>(std::ranges::find(names, arguments.choice(flag, names)) - names.begin());
}

}  // namespace

std::vector<Flag> generate_flags() {
  return {{"family", "FAMILY", "rising (default), opposed, split or independent"},
          {"subsystems", "N", "(default 20)"},
          {"options", "N", "components in each subsystem (default 4)"},
          {"resources", "N", "(default 2)"},
          {"r-min", "R", "the least reliability (default 0.7)"},
          {"decimals", "N", "of the amounts (default 0)"},
          {"seed", "N", "(default 1)"},
          {"topology", "TOPOLOGY", "of a structure for it: ladder, layered, bridges or tree"}};
}

Generated generate_files(const Arguments& arguments) {
  GenerateOptions options;
  options.family =
      enumerator_named<Family>(arguments, "family", {"rising", "opposed", "split", "independent"});
  if (options.family == Family::independent &&
      (arguments.has("r-min") || arguments.has("decimals")))
    reject("the independent family takes neither --r-min nor --decimals");
  options.subsystems = arguments.whole("subsystems").value_or(options.subsystems);
  options.options = arguments.whole("options").value_or(options.options);
  options.resources = arguments.whole("resources").value_or(options.resources);
  options.r_min = arguments.number("r-min").value_or(options.r_min);
  options.decimals = arguments.whole("decimals").value_or(options.decimals);
  options.seed = static_cast<std::uint64_t>(arguments.whole("seed").value_or(1));
  Generated made{to_csv(generate_catalog(options)), std::nullopt};
  if (arguments.has("topology")) {
    made.structure = generate_structure(
        enumerator_named<Topology>(arguments, "topology", {"ladder", "layered", "bridges", "tree"}),
        options);
  }
  return made;
}

Generated generate_files(const Keys& keys) {
  return generate_files(arguments_from(keys, generate_flags()));
}

}  // namespace rap::cli
