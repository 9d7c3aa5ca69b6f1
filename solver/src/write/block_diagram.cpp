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

struct Block {
  Lines title;
  std::vector<Lines> boxes;
  Lines footer;
  double box_width = 0;
  double stack_height = -kPadding;

  Block(const Subsystem& subsystem, const std::vector<int>& counts)
      : title(wrap(subsystem.name, kColumns, 4)) {
    const int units = std::accumulate(counts.begin(), counts.end(), 0);
    for (std::size_t j = 0; j < counts.size(); ++j) {
      const std::string& name = subsystem.components[j].name;
      if (units <= kMostBoxes) {
        boxes.insert(boxes.end(), static_cast<std::size_t>(counts[j]), wrap(name, kColumns, 4));
      } else if (counts[j] > 0) {
        boxes.push_back(wrap(fmt::format("{} × {}", counts[j], name), kColumns, 4));
      }
    }
    if (subsystem.required > 1)
      footer.push_back(fmt::format("{} out of {}", subsystem.required, units));
    footer.push_back(reliability_text(subsystem_loss(subsystem, counts)));
    box_width = std::max(width_of(title), width_of(footer)) - 2 * kLead;
    for (const Lines& box : boxes) {
      box_width = std::max(box_width, width_of(box) + 2 * kPadding);
      stack_height += height_of(box) + 2 * kPadding;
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
    for (const Lines& box : boxes) {
      const double height = height_of(box) + kPadding;
      const double centre = top + height / 2;
      svg.line(in, axis, in, centre, kWire);
      svg.line(in, centre, out, centre, kWire);
      svg.line(out, centre, out, axis, kWire);
      svg.box(in + kLead, top, box_width, height, "#e8f0fa", "#2b5d9b");
      draw_lines(svg, middle, top + kPadding / 2, box);
      top += height + kPadding;
    }
    draw_lines(svg, middle, top, footer, R"(fill="#555")");
  }
};

Lines caption(const Problem& problem, const Evaluation& evaluation) {
  std::vector<std::string> figures{"Reliability " + reliability_text(-evaluation.log_reliability)};
  for (std::size_t r = 0; r < evaluation.resources.size(); ++r) {
    const auto& limit = problem.limits()[r];
    figures.push_back(fmt::format("{} {}{}", problem.catalog().resources[r],
                                  evaluation.resources[r].to_string(),
                                  limit ? " of " + limit->to_string() : ""));
  }
  return wrap(join(figures, ", "), 140, 20);
}

}  // namespace
}  // namespace output

std::string to_svg(const Problem& problem, const Solution& solution) {
  using output::kMargin;
  std::vector<output::Block> blocks;
  for (std::size_t i = 0; i < solution.design.size(); ++i)
    blocks.emplace_back(problem.subsystems()[i], solution.design[i]);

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
  return svg.document(page_width, top, "Reliability block diagram");
}

}  // namespace rap
