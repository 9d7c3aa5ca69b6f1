// At one level, n modules that fail with the chances q fail together with 1 - prod(1 - q). While
// that is at most h, it is at least a sum(q), where a is its ratio at equal q. So the modules may
// as well face loads of their own, at a times the share of each level, and be idle otherwise.
// Within a module, each follower takes an equal part of that share: the highest of their loads is
// then no likelier to reach a level than the module's.

#include "exact/coupled/relaxation.hpp"

namespace rap::exact {
namespace {

template <typename Visit>
void for_each_follower(const IntegerProblem& problem, std::size_t m, const Visit& visit) {
  const auto if_follows = [&](std::size_t i) {
    if (problem.follows_load(i)) visit(i);
  };
  if (const Module* module = problem.compound(m)) return module->for_each_subsystem(if_follows);
  if_follows(problem.lone(m));
}

/// 1 - a, or a little more.
double discount(double h, int n) {
  if (n == 1) return 0;
  if (h < 1e-4) return h / 2 + kStepRounding;
  return 1 + kModuleRounding + h / (n * std::expm1(std::log1p(-h) / n));
}

}  // namespace

int followers_in(const IntegerProblem& problem, std::size_t m) {
  int followers = 0;
  for_each_follower(problem, m,
                    [&](std::size_t i) { followers += most_instances(problem.problem(), i); });
  return followers;
}

IntegerProblem relaxed(const IntegerProblem& coupled, double ceiling) {
  int modules = 0;
  for (std::size_t m = 0; m < coupled.modules(); ++m)
    modules += followers_in(coupled, m) > 0 ? 1 : 0;
  const Load& load = coupled.load();
  std::vector<double> discounts(load.size());
  // A design that fails at one level fails at all higher ones.
  double higher = 0;
  for (std::size_t level = load.size(); level-- > 0;) {
    higher += load[level].share;
    discounts[level] =
        discount(std::min(1.0, -std::expm1(-ceiling) / higher * (1 + kAmpleRounding)), modules);
  }
  std::vector<Load> loads(coupled.subsystems().size());
  for (std::size_t m = 0; m < coupled.modules(); ++m) {
    const int followers = followers_in(coupled, m);
    if (followers == 0) continue;
    Load own{{0, 0}};
    for (std::size_t level = 0; level < load.size(); ++level) {
      const auto& [demand, share] = load[level];
      own.push_back({demand, share * (1 - discounts[level]) / followers});
      own.front().share += share * (followers - 1 + discounts[level]) / followers;
    }
    for_each_follower(coupled, m, [&](std::size_t i) { loads[i] = own; });
  }
  return coupled.uncoupled(std::move(loads));
}

}  // namespace rap::exact
