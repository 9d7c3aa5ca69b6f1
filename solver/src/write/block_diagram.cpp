// The reliability block diagram: subsystems left to right, folded into rows like lines of text.

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "support/text.hpp"
#include "write/figures.hpp"
#include "write/svg.hpp"

namespace rap {
namespace output {
namespace {

constexpr double kPageWidth = 1100;
constexpr double kMargin = 20;
constexpr double kLead = 14;  // Of wire, on each side of a box and of a subsystem.
constexpr double kPadding = 6;
constexpr double kLine = Svg::kLineHeight;
constexpr std::size_t kColumns = 22;
constexpr int kMostBoxes = 8;  // With more units, one box stands for all those of a kind.
constexpr std::string_view kWire = "#444";

using Lines = std::vector<std::string>;

double height_of(const Lines& lines) { return kLine * static_cast<double>(lines.size()); }

double width_of(const Lines& lines) {
  std::size_t columns = 0;
  for (const std::string& line : lines) columns = std::max(columns, display_width(line));
  return Svg::kCharacterWidth * static_cast<double>(columns);
}

void draw_lines(Svg& svg, double x, double top, const Lines& lines, std::string_view style = "") {
  for (const std::string& line : lines) svg.text(x, (top += kLine) - 3.5, line, "middle", style);
}

struct Box {
  Lines label;
  bool waits;
};

struct Block {
  Lines title;
  std::vector<Box> boxes;
  Lines footer;
  double box_width = 0;
  double stack_height = -kPadding;

  Block(const Subsystem& subsystem, const std::vector<int>& counts, const SubsystemFigures& figures)
      : title(wrap(subsystem.name, kColumns, 4)) {
    const int units = std::accumulate(counts.begin(), counts.end(), 0);
    for (std::size_t j = 0; j < counts.size(); ++j) {
      const Component& component = subsystem.components[j];
      const std::string name =
          subsystem.demand
              ? fmt::format("{} ({})", component.name, component.capacity.value_or(0).to_string())
              : component.name;
      const int running =
          figures.standby == Standby::active ? counts[j] : std::min(counts[j], subsystem.required);
      for (const auto& [count, waits] : {std::pair{running, false}, {counts[j] - running, true}}) {
        if (units <= kMostBoxes) {
          boxes.insert(boxes.end(), static_cast<std::size_t>(count),
                       {wrap(name, kColumns, 4), waits});
        } else if (count > 0) {
          boxes.push_back({wrap(fmt::format("{} × {}", count, name), kColumns, 4), waits});
        }
      }
    }
    footer = scheme_phrases(subsystem, units, figures.standby);
    footer.push_back(reliability_text(figures.loss));
    box_width = std::max(width_of(title), width_of(footer)) - 2 * kLead;
    for (const Box& box : boxes) {
      box_width = std::max(box_width, width_of(box.label) + 2 * kPadding);
      stack_height += height_of(box.label) + 2 * kPadding;
    }
  }

  [[nodiscard]] double width() const { return box_width + 4 * kLead; }

  void draw(Svg& svg, double left, double axis) const {
    const double in = left + kLead;
    const double out = left + width() - kLead;
    const double middle = left + width() / 2;
    double top = axis - stack_height / 2;
    draw_lines(svg, middle, top - kPadding - height_of(title), title, R"(font-weight="bold")");
    svg.line(left, axis, in, axis, kWire);
    svg.line(out, axis, out + kLead, axis, kWire);
    for (const auto& [label, waits] : boxes) {
      const double height = height_of(label) + kPadding;
      const double centre = top + height / 2;
      svg.line(in, axis, in, centre, kWire);
      // A spare waits behind an open switch.
      if (waits) svg.line(in, centre, in + kLead - 5, centre - 6, kWire);
      svg.line(waits ? in + kLead - 4 : in, centre, out, centre, kWire);
      svg.line(out, centre, out, axis, kWire);
      svg.box(in + kLead, top, box_width, height, waits ? "white" : "#e8f0fa", "#2b5d9b", waits);
      draw_lines(svg, middle, top + kPadding / 2, label);
      top += height + kPadding;
    }
    draw_lines(svg, middle, top, footer, R"(fill="#555")");
  }
};

Lines caption(const Problem& problem, const Evaluation& evaluation) {
  std::vector<std::string> figures{measure_title(problem) + " " +
                                   reliability_text(-evaluation.log_reliability)};
  if (problem.catalog().measure() == Measure::availability)
    figures.push_back("downtime " + downtime_text(evaluation.unreliability));
  for (std::size_t r = 0; r < evaluation.resources.size(); ++r) {
    const auto& limit = problem.limits()[r];
    const std::optional<Decimal> use = use_of(evaluation, r);
    figures.push_back(fmt::format("{} {}{}", problem.catalog().resources[r],
                                  use ? use->to_string() : "unknown",
                                  limit ? " of " + limit->to_string() : ""));
  }
  return wrap(join(figures, ", "), 140, 20);
}

}  // namespace
}  // namespace output

std::string to_svg(const Problem& problem, const Solution& solution) {
  using output::kMargin;
  std::vector<output::Block> blocks;
  const std::vector<SubsystemFigures> figures = subsystem_figures(problem, solution.design);
  for (std::size_t i = 0; i < figures.size(); ++i)
    blocks.emplace_back(problem.subsystems()[i], solution.design[i], figures[i]);

  output::Svg svg;
  const output::Lines caption = output::caption(problem, solution.evaluation);
  double top = kMargin;
  for (const std::string& line : caption)
    svg.text(kMargin, top += output::kLine, line, "start", R"(font-weight="bold")");
  double page_width = output::width_of(caption) + 2 * kMargin;
  for (auto first = blocks.begin(); first != blocks.end();) {
    auto last = first;
    double right = kMargin;
    double above = 0;
    double below = 0;
    for (; last != blocks.end() && (last == first || right + last->width() < output::kPageWidth);
         ++last) {
      right += last->width();
      above = std::max(above, last->stack_height / 2 + output::height_of(last->title));
      below = std::max(below, last->stack_height / 2 + output::height_of(last->footer));
    }
    const double axis = top + kMargin + above;
    if (first == blocks.begin()) {
      svg.dot(kMargin, axis, 4, output::kWire);
    } else {
      svg.line(kMargin, top, kMargin, axis, output::kWire);
    }
    for (double left = kMargin; first != last; left += (first++)->width())
      first->draw(svg, left, axis);
    top = axis + below + kMargin;
    if (last == blocks.end()) {
      svg.dot(right, axis, 4, output::kWire);
    } else {
      svg.line(right, axis, right, top, output::kWire);
      svg.line(right, top, kMargin, top, output::kWire);
    }
    page_width = std::max(page_width, right + kMargin);
  }
  return svg.document(page_width, top, output::measure_title(problem) + " block diagram");
}

}  // namespace rap
