// The reliability block diagram: blocks left to right, folded into rows like lines of text.

#include <fmt/format.h>

#include <algorithm>

#include "problem/layout.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"
#include "write/figures.hpp"
#include "write/shapes.hpp"

namespace rap {
namespace output {
namespace {

constexpr double kPageWidth = 1100;
constexpr double kMargin = 20;

std::vector<std::string> caption(const Problem& problem, const Evaluation& evaluation) {
  std::vector<std::string> figures{measure_title(problem) + " " +
                                   reliability_text(-evaluation.log_reliability)};
  if (problem.catalog().measure() == Measure::availability)
    figures.push_back("downtime " + downtime_text(evaluation.unreliability));
  for (const std::size_t r : shown_resources(problem)) {
    const auto& limit = problem.limits()[r];
    const std::optional<Decimal> use = use_of(evaluation, r);
    figures.push_back(fmt::format(
        "{}{} {}{}", problem.keeps_installed() ? "added " : "", problem.catalog().resources[r],
        use ? use->to_string() : "unknown", limit ? " of " + limit->to_string() : ""));
  }
  return wrap(join(figures, ", "), 140, 20);
}

class Draughtsman {
 public:
  Draughtsman(const Problem& problem, const Design& design)
      : problem_(problem), design_(design), figures_(subsystem_figures(problem, design)) {}

  /// The pieces of the outermost series.
  std::vector<Shape> row() {
    std::vector<Shape> shapes;
    if (const auto& structure = problem_.structure()) {
      blocks_ = structure->layout().blocks;
      copied_ = structure->copied_blocks();
      const Block& system = blocks_.back();
      add_series(system.kind == Block::Kind::arrows ? system : blocks_[system.children.front()],
                 shapes);
    } else {
      for (std::size_t i = 0; i < figures_.size(); ++i)
        shapes.push_back(shape_of({Block::Kind::subsystem, i}));
    }
    return shapes;
  }

 private:
  void add_series(const Block& block, std::vector<Shape>& shapes) {
    if (block.kind != Block::Kind::at_least || block.needed < std::ssize(block.children) ||
        !block.name.empty()) {
      shapes.push_back(shape_of(block));
      return;
    }
    for (const std::size_t child : block.children) add_series(blocks_[child], shapes);
  }

  Shape shape_of(const Block& block) {
    // A shared block is drawn wherever it is named.
    if (++drawn_ > 20'000 + 2 * figures_.size())
      reject("the structure repeats its blocks too often to be drawn");
    if (block.kind == Block::Kind::subsystem)
      return subsystem_shape(problem_, block.index, design_[block.index], figures_[block.index]);
    const auto short_name = [](const std::string& name) {
      return name.empty() ? name : join(wrap(name, 30, 1), "");
    };
    if (block.kind == Block::Kind::copies) {
      const Block& one = blocks_[block.children.front()];
      const int copies = copies_in(problem_, design_)[block.index];
      const std::string needs = block.needed > 1 ? fmt::format(", {} must work", block.needed) : "";
      return framed(shape_of(one.name.empty() ? one : blocks_[one.children.front()]),
                    fmt::format("{} × {}{}", copies, short_name(copied_[block.index]), needs),
                    copies);
    }
    std::vector<Shape> children;
    children.reserve(block.children.size());
    for (const std::size_t child : block.children) children.push_back(shape_of(blocks_[child]));
    if (block.kind == Block::Kind::arrows) return connected(std::move(children), block.wires);
    if (!block.name.empty()) return framed(std::move(children.front()), short_name(block.name), 1);
    if (block.needed == std::ssize(children)) return side_by_side(std::move(children));
    return stacked(
        std::move(children),
        block.needed > 1 ? fmt::format("{} of {}", block.needed, block.children.size()) : "");
  }

  const Problem& problem_;
  const Design& design_;
  std::vector<SubsystemFigures> figures_;
  std::span<const Block> blocks_;
  std::span<const std::string> copied_;
  std::size_t drawn_ = 0;
};

}  // namespace
}  // namespace output

std::string to_svg(const Problem& stated, const Solution& solution) {
  const Problem problem = stated.with_choices(solution.choices);
  using namespace output;
  const std::vector<Shape> shapes = Draughtsman(problem, solution.design).row();
  const bool has_own_ends = problem.structure() &&
                            problem.structure()->layout().blocks.back().kind == Block::Kind::arrows;
  Svg svg;
  const std::vector<std::string> heading = caption(problem, solution.evaluation);
  double top = kMargin;
  for (const std::string& line : heading)
    svg.text(kMargin, top += Svg::kLineHeight, line, "start", R"(font-weight="bold")");
  double page_width = width_of(heading) + 2 * kMargin;
  for (auto first = shapes.begin(); first != shapes.end();) {
    auto last = first;
    double right = kMargin;
    for (; last != shapes.end() && (last == first || right + last->width < kPageWidth); ++last)
      right += last->width;
    const Shape row = side_by_side({first, last});
    const double axis = top + kMargin + row.above;
    if (first != shapes.begin()) {
      svg.line(kMargin, top, kMargin, axis, kWire);
    } else if (!has_own_ends) {
      svg.dot(kMargin, axis, 4, kWire);
    }
    row.draw(svg, kMargin, axis);
    top = axis + row.below + kMargin;
    if (last != shapes.end()) {
      svg.path({{right, axis}, {right, top}, {kMargin, top}}, kWire);
    } else if (!has_own_ends) {
      svg.dot(right, axis, 4, kWire);
    }
    page_width = std::max(page_width, right + kMargin);
    first = last;
  }
  return svg.document(page_width, top, measure_title(problem) + " block diagram");
}

}  // namespace rap
