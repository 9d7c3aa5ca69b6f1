// Graphviz only places boxes and routes wires. It sees their sizes and numbers, never a name.

#include <fmt/format.h>

#include <algorithm>
#include <map>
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

}  // namespace

Shape connected(std::vector<Shape> shapes, const std::vector<std::pair<int, int>>& arrows) {
  std::string graph = fmt::format(
      "digraph {{ rankdir=LR; nodesep=0.3; ranksep=0.6; node [shape=box, fixedsize=true, "
      "label=\"\", width=0.01, height=0.01];"
      "edge [tailport=e, headport=w, arrowhead=none]; {{ rank=source; {} }} {{ rank=sink; {} }}\n",
      Block::kIn, Block::kOut);
  for (std::size_t k = 0; k < shapes.size(); ++k) {
    graph += fmt::format("{} [width={}, height={}]\n", k, shapes[k].width / kPointsPerInch,
                         2 * std::max(shapes[k].above, shapes[k].below) / kPointsPerInch);
  }
  for (const auto& [from, to] : arrows) graph += fmt::format("{} -> {}\n", from, to);
  const ProgramRun dot = run_program({"dot", "-Tplain"}, graph + "}");
  if (!dot.started)
    reject("drawing a network needs Graphviz's program dot (apt-get install graphviz): {}",
           dot.errors);
  if (!dot.succeeded) reject("Graphviz's program dot failed: {}", printable(trim(dot.errors)));

  const Placement placement = parse_plain(dot.output);
  const auto [in_x, in_y] = placement.centres.at(Block::kIn);
  // The whole diagram is all there is, so its wire may leave at another height than it entered.
  return {placement.width, in_y, placement.height - in_y,
          [placement, shapes = std::move(shapes), x0 = in_x, y0 = in_y](Svg& svg, double left,
                                                                        double axis) {
            const auto shifted = [&](std::pair<double, double> point) {
              return std::pair(point.first - x0 + left, point.second - y0 + axis);
            };
            for (Svg::Points wire : placement.wires) {
              std::ranges::transform(wire, wire.begin(), shifted);
              svg.path(wire, kWire, true);
            }
            for (const auto& [node, centre] : placement.centres) {
              const auto [x, y] = shifted(centre);
              if (node < 0) {
                svg.dot(x, y, 4, kWire);
                continue;
              }
              const Shape& shape = shapes.at(static_cast<std::size_t>(node));
              const double start = x - shape.width / 2;
              shape.draw(svg, start, y);
              svg.path({{start, y - 3.5}, {start + 8, y}, {start, y + 3.5}, {start, y - 3.5}},
                       kWire, false, kWire);
            }
          }};
}

}  // namespace rap::output
