#include "write/shapes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "support/text.hpp"
#include "write/figures.hpp"

namespace rap::output {
namespace {

constexpr double kPadding = 6;
constexpr double kLine = Svg::kLineHeight;
constexpr std::size_t kColumns = 22;
constexpr int kMostBoxes = 8;  // With more units, one box stands for all those of a kind.

using Lines = std::vector<std::string>;

double height_of(const Lines& lines) { return kLine * static_cast<double>(lines.size()); }

void draw_lines(Svg& svg, double x, double top, const Lines& lines, std::string_view style = "") {
  for (const std::string& line : lines) svg.text(x, (top += kLine) - 3.5, line, "middle", style);
}

struct Box {
  Lines label;
  bool waits;
  bool added = false;
};

struct Units {
  Lines title;
  std::vector<Box> boxes;
  Lines footer;
  double box_width = 0;
  double stack_height = -kPadding;

  Units(const Problem& problem, const Subsystem& subsystem, const std::vector<int>& counts,
        const SubsystemFigures& figures)
      : title(wrap(subsystem.name, kColumns, 4)) {
    const int units = std::accumulate(counts.begin(), counts.end(), 0);
    for (std::size_t j = 0; j < counts.size(); ++j) {
      const Component& component = subsystem.components[j];
      const std::string name =
          subsystem.demand
              ? fmt::format("{} ({})", component.name, component.capacity.value_or(0).to_string())
              : label_of(component);
      const int running =
          figures.standby == Standby::active ? counts[j] : std::min(counts[j], subsystem.required);
      // Units run and are kept in the same order, so these marks cut them into runs of one kind.
      const int kept =
          problem.keeps_installed() ? std::min(counts[j], problem.kept(component)) : counts[j];
      int from = 0;
      for (const int to : {std::min(running, kept), std::max(running, kept), counts[j]}) {
        add_boxes(to - from, units <= kMostBoxes, from < kept ? name : name + " (added)",
                  {{}, from >= running, from >= kept});
        from = to;
      }
    }
    if (units == 0) boxes.push_back({{"left out"}, true});
    if (units > 0) footer = scheme_phrases(problem, subsystem, units, figures.standby);
    footer.push_back(reliability_text(figures.loss));
    box_width = std::max(width_of(title), width_of(footer)) - 2 * kLead;
    for (const Box& box : boxes) {
      box_width = std::max(box_width, width_of(box.label) + 2 * kPadding);
      stack_height += height_of(box.label) + 2 * kPadding;
    }
  }

  void add_boxes(int count, bool one_each, const std::string& name, Box box) {
    box.label = wrap(one_each ? name : fmt::format("{} × {}", count, name), kColumns, 4);
    boxes.insert(boxes.end(), static_cast<std::size_t>(one_each ? count : std::min(count, 1)), box);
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
    for (const auto& [label, waits, added] : boxes) {
      const double height = height_of(label) + kPadding;
      const double centre = top + height / 2;
      svg.line(in, axis, in, centre, kWire);
      // A spare waits behind an open switch.
      if (waits) svg.line(in, centre, in + kLead - 5, centre - 6, kWire);
      svg.line(waits ? in + kLead - 4 : in, centre, out, centre, kWire);
      svg.line(out, centre, out, axis, kWire);
      svg.box(in + kLead, top, box_width, height,
              added   ? "#dff3e0"
              : waits ? "white"
                      : "#e8f0fa",
              added ? "#1d7a33" : "#2b5d9b", waits);
      draw_lines(svg, middle, top + kPadding / 2, label);
      top += height + kPadding;
    }
    draw_lines(svg, middle, top, footer, R"(fill="#555")");
  }
};

}  // namespace

double width_of(const Lines& lines) {
  std::size_t columns = 0;
  for (const std::string& line : lines) columns = std::max(columns, display_width(line));
  return Svg::kCharacterWidth * static_cast<double>(columns);
}

Shape subsystem_shape(const Problem& problem, std::size_t i, const std::vector<int>& counts,
                      const SubsystemFigures& figures) {
  const Units units(problem, problem.subsystems()[i], counts, figures);
  return {units.width(), units.stack_height / 2 + height_of(units.title),
          units.stack_height / 2 + height_of(units.footer),
          [units](Svg& svg, double left, double axis) { units.draw(svg, left, axis); }};
}

Shape side_by_side(std::vector<Shape> shapes) {
  Shape row;
  for (const Shape& shape : shapes)
    row = {row.width + shape.width, std::max(row.above, shape.above),
           std::max(row.below, shape.below)};
  row.draw = [shapes = std::move(shapes)](Svg& svg, double left, double axis) {
    for (const Shape& shape : shapes)
      shape.draw(svg, std::exchange(left, left + shape.width), axis);
  };
  return row;
}

Shape stacked(std::vector<Shape> shapes, const std::string& label) {
  constexpr double kGap = 20;
  double inner = 0;
  double height = -kGap;
  for (const Shape& shape : shapes) {
    inner = std::max(inner, shape.width);
    height += shape.above + shape.below + kGap;
  }
  const double badge = label.empty() ? 0 : width_of({label}) + 2 * kPadding;
  const double width = inner + 2 * kLead + (label.empty() ? 0 : badge + kLead);
  return {width, height / 2, height / 2,
          [=, shapes = std::move(shapes)](Svg& svg, double left, double axis) {
            const double in = left + kLead;
            const double out = in + inner;
            svg.line(left, axis, in, axis, kWire);
            svg.line(out, axis, left + width, axis, kWire);
            double top = axis - height / 2;
            for (const Shape& shape : shapes) {
              const double wire = top + shape.above;
              const double start = in + (inner - shape.width) / 2;
              svg.path({{in, axis}, {in, wire}, {start, wire}}, kWire);
              svg.path({{start + shape.width, wire}, {out, wire}, {out, axis}}, kWire);
              shape.draw(svg, start, wire);
              top = wire + shape.below + kGap;
            }
            if (label.empty()) return;
            svg.box(out + kLead, axis - kLine / 2 - 3, badge, kLine + kPadding, "#fff4d6", kWire);
            draw_lines(svg, out + kLead + badge / 2, axis - kLine / 2, {label});
          }};
}

Shape framed(Shape shape, const std::string& title, int copies) {
  constexpr double kOffset = 4;
  const int behind = std::clamp(copies - 1, 0, 2);
  const double inner = std::max(shape.width, width_of({title}) + 2 * kPadding);
  const double above = shape.above + kLine + 3 * kPadding;
  const double below = shape.below + 2 * kPadding;
  const double width = inner + kLead + behind * kOffset;
  return {width, above, below + behind * kOffset,
          [=, shape = std::move(shape)](Svg& svg, double left, double axis) {
            const double start = left + kLead / 2 + (inner - shape.width) / 2;
            for (int frame = behind; frame >= 0; --frame) {
              svg.box(left + kLead / 2 + frame * kOffset, axis - above + frame * kOffset, inner,
                      above + below, "white", "#aaa");
            }
            svg.text(left + kLead / 2 + kPadding, axis - above + kLine, title, "start",
                     R"(fill="#555")");
            svg.line(left, axis, start, axis, kWire);
            svg.line(start + shape.width, axis, left + width, axis, kWire);
            shape.draw(svg, start, axis);
          }};
}

}  // namespace rap::output
