// Graphviz only places boxes and routes wires. It sees their sizes and numbers, never a name.

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include "problem/layout.hpp"
#include "support/process.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"
#include "write/shapes.hpp"

namespace rap::output {
namespace {

constexpr double kPointsPerInch = 72;

struct Placement {
  double width = 0;
  double height = 0;
  std::map<int, std::pair<double, double>> centres;  // With y downward.
  std::vector<Svg::Points> wires;
};

Placement parse_plain(const std::string& text) {
  Placement placement;
  std::istringstream lines(text);
  lines.imbue(std::locale::classic());
  const auto point = [&] {
    double x = 0;
    double y = 0;
    lines >> x >> y;
    return std::pair(x * kPointsPerInch, placement.height - y * kPointsPerInch);
  };
  for (std::string kind, rest; lines >> kind; std::getline(lines, rest)) {
    int node = 0;
    if (kind == "graph") {
      lines >> rest >> placement.width >> placement.height;
      placement.width *= kPointsPerInch;
      placement.height *= kPointsPerInch;
    } else if (kind == "node" && lines >> node) {
      placement.centres[node] = point();
    } else if (std::size_t count = 0; kind == "edge" && lines >> rest >> rest >> count) {
      std::ranges::generate(placement.wires.emplace_back(count), point);
    }
  }
  return placement;
}

using Wire = std::pair<int, int>;

/// How far to the right each end belongs: its turn in a walk outward from `in`. A block lies
/// between its neighbours, so that links enter it on one side and leave on the other.
std::map<int, double> places_of(const std::vector<Wire>& wires, int blocks) {
  std::map<int, std::vector<int>> heads;
  for (const auto& [from, to] : wires) heads[from].push_back(to);
  std::map<int, double> turns{{Block::kIn, 0}};
  std::vector<int> met{Block::kIn};
  for (std::size_t next = 0; next < met.size(); ++next) {
    for (const int to : heads[met[next]]) {
      if (turns.try_emplace(to, static_cast<double>(met.size())).second) met.push_back(to);
    }
  }
  std::map<int, double> places = turns;
  for (const auto& [block, ends] : heads) {
    if (block >= 0 && block < blocks && ends.size() == 2 && std::ranges::min(ends) >= blocks)
      places[block] = (turns[ends[0]] + turns[ends[1]]) / 2;
  }
  return places;
}

/// A link that works both ways is one line. Notes the blocks that a one-way arrow enters.
std::string edges_of(const std::vector<Wire>& wires, int blocks, std::set<int>& entered) {
  const std::set<Wire> all(wires.begin(), wires.end());
  std::map<int, double> places = places_of(wires, blocks);
  std::string edges;
  for (const auto& [from, to] : wires) {
    if (!all.contains({to, from})) {
      entered.insert(to);
    } else if (std::pair(places[from], from) > std::pair(places[to], to)) {
      continue;
    }
    edges += fmt::format("{} -> {} [tailport={}, headport={}]\n", from, to,
                         from < blocks ? "e" : "c", to < blocks ? "w" : "c");
  }
  return edges;
}

}  // namespace

Shape connected(std::vector<Shape> shapes, const std::vector<Wire>& wires) {
  std::string graph = fmt::format(
      "digraph {{ rankdir=LR; nodesep=0.3; ranksep=0.6; node [shape=box, fixedsize=true, "
      "label=\"\", width=0.01, height=0.01];"
      "edge [arrowhead=none]; {{ rank=source; {} }} {{ rank=sink; {} }}\n",
      Block::kIn, Block::kOut);
  for (std::size_t k = 0; k < shapes.size(); ++k) {
    graph += fmt::format("{} [width={}, height={}]\n", k, shapes[k].width / kPointsPerInch,
                         2 * std::max(shapes[k].above, shapes[k].below) / kPointsPerInch);
  }
  std::set<int> entered;
  graph += edges_of(wires, static_cast<int>(shapes.size()), entered);
  const ProgramRun dot = run_program({"dot", "-Tplain"}, graph + "}");
  if (!dot.started)
    reject("drawing a network needs Graphviz's program dot (apt-get install graphviz): {}",
           dot.errors);
  if (!dot.succeeded) reject("Graphviz's program dot failed: {}", printable(trim(dot.errors)));

  const Placement placement = parse_plain(dot.output);
  const auto [in_x, in_y] = placement.centres.at(Block::kIn);
  // The whole diagram is all there is, so its wire may leave at another height than it entered.
  return {placement.width, in_y, placement.height - in_y,
          [placement, entered, shapes = std::move(shapes), x0 = in_x, y0 = in_y](
              Svg& svg, double left, double axis) {
            const auto shifted = [&](std::pair<double, double> point) {
              return std::pair(point.first - x0 + left, point.second - y0 + axis);
            };
            for (Svg::Points wire : placement.wires) {
              std::ranges::transform(wire, wire.begin(), shifted);
              svg.path(wire, kWire, true);
            }
            for (const auto& [node, centre] : placement.centres) {
              const auto [x, y] = shifted(centre);
              if (node < 0 || node >= std::ssize(shapes)) {
                svg.dot(x, y, 4, kWire);
                continue;
              }
              const Shape& shape = shapes.at(static_cast<std::size_t>(node));
              const double start = x - shape.width / 2;
              shape.draw(svg, start, y);
              if (!entered.contains(node)) continue;
              svg.path({{start, y - 3.5}, {start + 8, y}, {start, y + 3.5}, {start, y - 3.5}},
                       kWire, false, kWire);
            }
          }};
}

}  // namespace rap::output
