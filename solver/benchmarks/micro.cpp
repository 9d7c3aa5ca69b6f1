// `make bench`: building and solving P6 in both forms, and the exact method, on one instance.

#include <benchmark/benchmark.h>

#include "p6/forms.hpp"
#include "rap/rap.hpp"

namespace {

using rap::Form;

rap::Problem fyffe() {
  return {rap::read_catalog(RAP_INSTANCES "/fyffe.csv"),
          {.limits = {{"cost", 130}, {"weight", 191}}}};
}

void build_p6(benchmark::State& state, Form form) {
  const rap::IntegerProblem problem(fyffe());
  const rap::p6::Grid grid(0.98, 0.001, 6, rap::Approximation::tangents);
  rap::Watch watch({});
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(form == Form::literal ? rap::p6::literal_form(problem, grid)
                                                   : rap::p6::extended_form(problem, grid, watch));
  }
}

void solve_p6(benchmark::State& state, Form form) {
  const rap::Problem problem = fyffe();
  const rap::P6Options options{.form = form, .lower_bound = 0.98, .epsilon = 0.001, .tangents = 6};
  while (state.KeepRunning()) benchmark::DoNotOptimize(rap::solve_p6(problem, options));
}

void solve_exact(benchmark::State& state) {
  const rap::Problem problem = fyffe();
  while (state.KeepRunning()) benchmark::DoNotOptimize(rap::solve_exact(problem));
}

BENCHMARK_CAPTURE(build_p6, extended, Form::extended)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(build_p6, literal, Form::literal)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(solve_p6, extended, Form::extended)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(solve_p6, literal, Form::literal)->Unit(benchmark::kMillisecond);
BENCHMARK(solve_exact)->Unit(benchmark::kMillisecond);

}  // namespace
