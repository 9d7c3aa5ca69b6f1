// Any bytes must give an InputError, or an instance whose file reads back as itself. As a design,
// they must give an InputError or one that the checker can rate.

#include <cstdint>
#include <cstdlib>

#include "rap/rap.hpp"

namespace {

void try_as_instance(const std::string& bytes) {
  std::string written;
  try {
    written = rap::to_json(rap::parse_instance(bytes, "fuzz"));
  } catch (const rap::InputError&) {
    return;
  }
  if (rap::to_json(rap::parse_instance(written, "fuzz")) != written) std::abort();
}

void try_as_design(const std::string& bytes) {
  static const rap::Problem kProblem(
      rap::parse_catalog("subsystem,component,reliability,min_reliability,max_reliability,cost\n"
                         "pump,A,.8,,,2\npump,B,.9,,,3\nvalve,X,,.5,.99,1",
                         "catalog", {.formulas = {"cost = cost * n / (1 - r)"}}),
      {.limits = {{"cost", 80}}});
  try {
    const rap::GivenDesign given = rap::parse_given(bytes, "fuzz", kProblem);
    if (given.design[0][0] + given.design[0][1] + given.design[1][0] < 1000 &&
        !rap::check_given(kProblem, given).feasible())
      rap::feasible_before_rounding(kProblem, given);
  } catch (const rap::InputError&) {
    return;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try_as_instance({data, data + size});
  try_as_design({data, data + size});
  return 0;
}
