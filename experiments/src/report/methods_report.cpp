#include <fmt/format.h>

#include <algorithm>

#include "report/reports.hpp"
#include "support/csv.hpp"

namespace rap::experiment {

Report methods_report(const Set& set) {
  const Fields& settings = set.specification.settings;
  const std::vector<Fields> instances =
      read_data_file(set.specification.find(settings, "instances"), "references").rows;
  Sheet sheet{fmt::format("{}, with how many of the {} optima each reached according to the paper. "
                          "References are cited through it.",
                          settings.text_or("title", set.name), instances.size()),
              {"", "Reference", "Method", "Optima"},
              "lllr"};
  Report report{{{"abbreviation", "reference", "method", "optima_reached"}}, {}, ""};
  for (const Fields& method :
       read_data_file(set.specification.find(settings, "methods"), "abbreviation").rows) {
    const std::string& name = method.text("abbreviation");
    const auto reached = std::ranges::count_if(instances, [&](const Fields& instance) {
      return std::ranges::count(instance.words("references"), name) > 0;
    });
    sheet.rows.push_back(
        {name, method.text("reference"), method.text("method"), std::to_string(reached)});
    for (std::string& cell : report.csv.emplace_back(sheet.rows.back())) cell = guard_formula(cell);
  }
  report.conclusion = fmt::format("{} methods", sheet.rows.size());
  report.sheets.push_back(std::move(sheet));
  return report;
}

}  // namespace rap::experiment
