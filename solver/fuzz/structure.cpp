// Any bytes must give an InputError, or a structure that the solver and the checker agree on.

#include <cstdint>

#include "rap/rap.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const rap::Catalog kCatalog = rap::parse_catalog(
      "subsystem,component,reliability,cost\na,A,.9,2\na,B,.8,1\nb,A,.9,1\nc,A,.7,1\nd,A,.6,1\n"
      "main valve,X,.9,1",
      "catalog");
  try {
    const rap::Problem problem(
        kCatalog, {.limits = {{"cost", 14}},
                   .structure = rap::parse_structure({data, data + size}, "fuzz", kCatalog)});
    rap::solve_exact(problem, {.control = {1}});
  } catch (const rap::InputError&) {
    return 0;
  }
  return 0;
}
