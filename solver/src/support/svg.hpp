#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rap::output {

/// Collects shapes into an SVG document. Text is always escaped; styles are the program's own.
class Svg {
 public:
  static constexpr double kFontSize = 12;
  static constexpr double kLineHeight = 15;
  /// Text is monospaced, so that its width is known without the font.
  static constexpr double kCharacterWidth = 7.3;

  void line(double x1, double y1, double x2, double y2, std::string_view colour);
  using Points = std::vector<std::pair<double, double>>;
  /// Straight lines through the points; or, if `curved`, cubic curves with them as control points.
  void path(const Points& points, std::string_view colour, bool curved = false,
            std::string_view fill = "none");
  void box(double x, double y, double width, double height, std::string_view fill,
           std::string_view stroke, bool dashed = false);
  void dot(double x, double y, double radius, std::string_view colour);
  /// `y` is the baseline, and `anchor` is start, middle or end.
  void text(double x, double y, std::string_view text, std::string_view anchor,
            std::string_view style = "");

  [[nodiscard]] std::string document(double width, double height, std::string_view title) const;

 private:
  std::string body_;
};

}  // namespace rap::output
