#include "support/quadrature.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <vector>

namespace rap {

double integrate(const std::function<double(double)>& function, double from, double to,
                 double tolerance, double beside) {
  constexpr std::size_t kMostPieces = 300;
  struct Piece {
    double middle;
    double half;
    double value = 0;
    double error = 0;
  };
  // Only over [-1, 1]: Boost 1.74 does not scale its error to any other interval, and so its own
  // halving can go on for ever.
  const auto measured = [&](Piece piece) {
    piece.value = boost::math::quadrature::gauss_kronrod<double, 21>::integrate(
        [&](double x) { return function(piece.middle + piece.half * x) * piece.half; }, -1.0, 1.0,
        0, 0.0, &piece.error);
    return piece;
  };
  std::vector<Piece> pieces{measured({(from + to) / 2, (to - from) / 2})};
  while (true) {
    double value = 0;
    double error = 0;
    for (const Piece& piece : pieces) {
      value += piece.value;
      error += piece.error;
    }
    if (error <= tolerance * (value + beside) || pieces.size() == kMostPieces) return value;
    Piece& worst = *std::ranges::max_element(pieces, {}, &Piece::error);
    const Piece upper = measured({worst.middle + worst.half / 2, worst.half / 2});
    worst = measured({worst.middle - worst.half / 2, worst.half / 2});
    pieces.push_back(upper);
  }
}

}  // namespace rap
