#include "support/svg.hpp"

#include <fmt/format.h>

#include "support/checkpoint.hpp"
#include "support/text.hpp"

namespace rap::output {
namespace {

std::string escape(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    escaped += c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : std::string(1, c);
  }
  return escaped;
}

}  // namespace

void Svg::line(double x1, double y1, double x2, double y2, std::string_view colour) {
  body_ += fmt::format(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="{}"/>)"
                       "\n",
                       x1, y1, x2, y2, colour);
}

void Svg::path(const Points& points, std::string_view colour, bool curved, std::string_view fill) {
  body_ += R"(<path d=")";
  for (std::size_t k = 0; k < points.size(); ++k) {
    body_ += fmt::format("{}{:.1f} {:.1f}",
                         k == 0   ? "M"
                         : k > 1  ? " "
                         : curved ? "C"
                                  : "L",
                         points[k].first, points[k].second);
  }
  body_ += fmt::format(R"(" fill="{}" stroke="{}"/>)"
                       "\n",
                       fill, colour);
}

void Svg::box(double x, double y, double width, double height, std::string_view fill,
              std::string_view stroke, bool dashed) {
  body_ += fmt::format(
      R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" rx="3" fill="{}" stroke="{}"{}/>)"
      "\n",
      x, y, width, height, fill, stroke, dashed ? R"( stroke-dasharray="3 4")" : "");
}

void Svg::dot(double x, double y, double radius, std::string_view colour) {
  body_ += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}" fill="{}"/>)"
                       "\n",
                       x, y, radius, colour);
}

void Svg::text(double x, double y, std::string_view text, std::string_view anchor,
               std::string_view style) {
  checkpoint();
  body_ += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" {}>{}</text>)"
                       "\n",
                       x, y, anchor, style, escape(text));
}

std::string Svg::document(double width, double height, std::string_view title) const {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" )"
      R"(font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="{2}" stroke-linecap="square">)"
      "\n<title>{3}</title>\n"
      R"(<rect width="100%" height="100%" fill="white"/>)"
      "\n{4}</svg>\n",
      width, height, kFontSize, escape(title), body_);
}

}  // namespace rap::output
