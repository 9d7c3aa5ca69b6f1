#include "structure/evaluation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "schemes/loss.hpp"

namespace rap {
namespace {

struct Sides {
  long double works;
  long double fails;
};

Sides sides_at(double loss) {
  // Long doubles are slow, and needed only for their range.
  return {loss < 600 ? std::exp(-loss) : std::exp(-static_cast<long double>(loss)),
          -std::expm1(-loss)};
}

long double exactly_working(const Sides& one, int working, int copies) {
  long double ways = 1;
  for (int w = 0; w < working; ++w) ways = ways * (copies - w) / (w + 1);
  return ways * std::pow(one.works, working) * std::pow(one.fails, copies - working);
}

/// Per level and node, the chances of ending well and badly from there.
std::vector<std::vector<Sides>> endings(const Diagram& diagram, std::span<const double> losses) {
  std::vector<std::vector<Sides>> from(diagram.levels.size() + 1);
  for (std::size_t l = diagram.levels.size(); l-- > 0;) {
    const Sides child = sides_at(losses[l]);
    const auto at = [&](int node) {
      return node >= 0                 ? from[l + 1][static_cast<std::size_t>(node)]
             : node == Diagram::kWorks ? Sides{1, 0}
                                       : Sides{0, 1};
    };
    for (const Diagram::Node& node : diagram.levels[l]) {
      const Sides up = at(node.if_works);
      const Sides down = at(node.if_fails);
      from[l].push_back({child.works * up.works + child.fails * down.works,
                         child.works * up.fails + child.fails * down.fails});
    }
  }
  return from;
}

std::vector<double> network_importances(const Diagram& diagram, std::span<const double> losses) {
  const std::vector<std::vector<Sides>> from = endings(diagram, losses);
  std::vector<double> importance;
  std::vector<long double> reach{1};
  for (std::size_t l = 0; l < diagram.levels.size(); ++l) {
    const Sides child = sides_at(losses[l]);
    std::vector<long double> next(from[l + 1].size());
    const auto go = [&](int node, long double chance) {
      if (node < 0) return node == Diagram::kWorks ? Sides{1, 0} : Sides{0, 1};
      next[static_cast<std::size_t>(node)] += chance;
      return from[l + 1][static_cast<std::size_t>(node)];
    };
    long double sum = 0;
    for (std::size_t v = 0; v < reach.size(); ++v) {
      const Sides up = go(diagram.levels[l][v].if_works, reach[v] * child.works);
      const Sides down = go(diagram.levels[l][v].if_fails, reach[v] * child.fails);
      sum += reach[v] * (down.fails < 0.5 ? down.fails - up.fails : up.works - down.works);
    }
    importance.push_back(static_cast<double>(std::max(sum, 0.0L)));
    reach = std::move(next);
  }
  return importance;
}

/// For each term, the product of all the others.
std::vector<double> products_of_others(const std::vector<double>& terms) {
  std::vector<double> products(terms.size());
  std::exclusive_scan(terms.begin(), terms.end(), products.begin(), 1.0, std::multiplies{});
  double after = 1;
  for (std::size_t k = terms.size(); k-- > 0; after *= terms[k]) products[k] *= after;
  return products;
}

std::vector<double> losses_of(std::span<const Module> modules, const std::vector<double>& losses,
                              const std::vector<int>& copies) {
  std::vector<double> own;
  for (const Module& module : modules) own.push_back(module_loss(module, losses, copies));
  return own;
}

std::vector<double> series_importances(std::vector<double> losses) {
  for (double& loss : losses) loss = std::exp(-loss);
  return products_of_others(losses);
}

void spread(const Module& module, double importance, const std::vector<double>& losses,
            const std::vector<int>& copies, std::vector<double>& into) {
  std::vector<double> shares = losses_of(module.children, losses, copies);
  switch (module.kind) {
    case Module::Kind::subsystem:
      into[module.index] = importance;
      return;
    case Module::Kind::series:
      shares = series_importances(shares);
      break;
    case Module::Kind::parallel:
      for (double& loss : shares) loss = -std::expm1(-loss);
      shares = products_of_others(shares);
      break;
    case Module::Kind::copies:
      shares[0] = static_cast<double>(
          exactly_working(sides_at(shares[0]), module.needed - 1, copies[module.index] - 1));
      break;
    case Module::Kind::network:
      shares = network_importances(module.diagram, shares);
  }
  for (std::size_t c = 0; c < shares.size(); ++c)
    spread(module.children[c], importance * shares[c], losses, copies, into);
}

}  // namespace

double parallel_loss(double a, double b) {
  if (a > b) std::swap(a, b);
  if (b == kInfinity) return a;
  const double fails_a = -std::expm1(-a);
  const double fails = fails_a * -std::expm1(-b);
  if (fails < 0.5) return fails < kLeastFailure ? 0 : minus_log_complement(fails);
  return a - std::log1p(fails_a * std::exp(a - b));
}

double copies_loss(double loss, int needed, int copies) {
  if (needed == copies || loss == kInfinity) return loss * needed;
  if (loss > 50)
    return needed * loss - static_cast<double>(std::log(exactly_working({1, 1}, needed, copies)));
  const Sides one = sides_at(loss);
  Sides all{0, 0};
  for (int working = 0; working <= copies; ++working)
    (working >= needed ? all.works : all.fails) += exactly_working(one, working, copies);
  return loss_from(all.fails, all.works);
}

double network_loss(const Diagram& diagram, std::span<const double> losses) {
  const Sides whole = endings(diagram, losses).front().front();
  return loss_from(whole.fails, whole.works);
}

double module_loss(const Module& module, const std::vector<double>& losses,
                   const std::vector<int>& copies) {
  if (module.kind == Module::Kind::subsystem) return losses[module.index];
  const std::vector<double> own = losses_of(module.children, losses, copies);
  if (module.kind == Module::Kind::series) return std::accumulate(own.begin(), own.end(), 0.0);
  if (module.kind == Module::Kind::parallel)
    return std::accumulate(own.begin(), own.end(), kInfinity, parallel_loss);
  if (module.kind == Module::Kind::copies)
    return copies_loss(own.front(), module.needed, copies[module.index]);
  return network_loss(module.diagram, own);
}

std::vector<double> importances(const Problem& problem, const std::vector<double>& losses,
                                const std::vector<int>& copies) {
  const std::optional<Structure>& structure = problem.structure();
  if (!structure) return series_importances(losses);
  const std::vector<Module>& series = structure->layout().series;
  const std::vector<double> shares = series_importances(losses_of(series, losses, copies));
  std::vector<double> found(losses.size());
  for (std::size_t m = 0; m < series.size(); ++m)
    spread(series[m], shares[m], losses, copies, found);
  return found;
}

}  // namespace rap
