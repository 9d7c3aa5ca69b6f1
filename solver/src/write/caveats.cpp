#include <algorithm>
#include <numeric>

#include "rap/output.hpp"
#include "support/text.hpp"

namespace rap {
namespace output {
namespace {

/// What an answer rests on, beyond its problem.
struct Footing {
  std::vector<std::string> minimised;
  bool rates_installed = false;
  std::span<const Solution> solutions;
};

bool has_effect(const Problem& problem, const Footing& footing, const Catalog::Column& column) {
  using Use = Catalog::Column::Use;
  const std::vector<std::string>& resources = problem.catalog().resources;
  const auto decides = [&](const std::string& name) {
    const auto r = static_cast<std::size_t>(std::ranges::find(resources, name_key(name), name_key) -
                                            resources.begin());
    return (r < resources.size() && problem.limits()[r]) ||
           std::ranges::count(footing.minimised, name_key(name), name_key) > 0;
  };
  return column.use == Use::always || std::ranges::any_of(column.resources, decides) ||
         (column.use == Use::as_installed &&
          (footing.rates_installed || problem.keeps_installed()));
}

Caveats caveats_on(const Problem& problem, const Footing& footing) {
  const Catalog& catalog = problem.catalog();
  Caveats caveats{catalog.doubts, {}};
  for (const auto& [text, subsystems] : catalog.redundancy_doubts) {
    const auto has_redundancy = [&, &list = subsystems](const Solution& solution) {
      return std::ranges::any_of(list, [&](std::size_t i) {
        const std::vector<int>& counts = solution.design.at(i);
        return std::reduce(counts.begin(), counts.end()) > problem.subsystems().at(i).required;
      });
    };
    if (std::ranges::any_of(footing.solutions, has_redundancy)) caveats.doubts.push_back(text);
  }
  for (const Catalog::Column& column : catalog.columns) {
    if (!has_effect(problem, footing, column)) caveats.unused_columns.push_back(column.heading);
  }
  return caveats;
}

}  // namespace
}  // namespace output

std::vector<std::string> Caveats::added_to(std::vector<std::string> notes) const {
  for (auto doubt = doubts.rbegin(); doubt != doubts.rend(); ++doubt) {
    if (std::ranges::count(notes, *doubt) == 0) notes.insert(notes.begin(), *doubt);
  }
  return notes;
}

Caveats caveats_of(const Problem& problem, const Result& result) {
  // It may have been given as a whole heading, unit and all.
  const std::string& name = result.minimised;
  return output::caveats_on(
      problem, {{name, name.substr(0, name.find_first_of("([", 1))},
                false,
                result.solution ? std::span(&*result.solution, 1) : std::span<const Solution>()});
}

Caveats caveats_of(const Problem& problem, const Appraisal& appraisal) {
  Caveats caveats =
      output::caveats_on(problem, {{}, appraisal.is_installed, std::span(&appraisal.given, 1)});
  std::ranges::copy(appraisal.doubts, std::back_inserter(caveats.doubts));
  std::ranges::copy(appraisal.unused_columns, std::back_inserter(caveats.unused_columns));
  return caveats;
}

Caveats caveats_of(const Problem& problem, const Frontier& frontier) {
  output::Footing footing{{}, false, frontier.points};
  for (const std::size_t r : frontier.resources)
    footing.minimised.push_back(problem.catalog().resources[r]);
  return output::caveats_on(problem, footing);
}

}  // namespace rap
