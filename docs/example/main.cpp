#include <iostream>
#include <rap/rap.hpp>

int main() {
  using rap::Probability;
  // Or rap::read_catalog("parts.csv").
  const rap::Catalog catalog{{"cost"},
                             {{"pump", {{"A", Probability::parse("0.9"), {30}}}},
                              {"valve", {{"B", Probability::parse("0.8"), {15}}}},
                              {"filter", {{"C", Probability::parse("0.5"), {20}}}}}};
  const rap::Problem problem(catalog, {.limits = {{"cost", 105}}});
  const rap::Result result = rap::solve_exact(problem);
  if (!result.solution) return 1;
  std::cout << rap::to_string(result.status) << ": " << result.solution->evaluation.reliability
            << "\n\n"
            << rap::to_text(problem, result);
}
