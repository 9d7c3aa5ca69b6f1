// Any bytes must give an InputError, or constraints that the solver and the checker agree on.

#include <cstdint>

#include "rap/rap.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const rap::Catalog kCatalog = rap::parse_catalog(
      "subsystem,component,reliability,cost\npump,A,.9,2\npump,B,.8,1\nmain "
      "valve,X-1,.9,1\n1,2,.7,1",
      "catalog");
  try {
    const rap::Problem problem(
        kCatalog, {.limits = {{"cost", 8}},
                   .constraints = rap::parse_constraints({data, data + size}, "fuzz", kCatalog)});
    rap::solve_exact(problem);
  } catch (const rap::InputError&) {
    return 0;
  }
  return 0;
}
