#pragma once

#include "configurations/linear_bound.hpp"

namespace rap {

/// Branch and bound where the units' strengths add, one number of units at a time.
class AdditiveSearch {
 public:
  explicit AdditiveSearch(Listing& listing);

  void run();

 private:
  struct Partial {
    double bound;
    double price;
    double strength;
    double size;
  };

  Partial set_aside_forced();
  void branch(std::size_t from, int left, const Partial& partial);
  void extend(std::size_t position, int count, int left, const Partial& partial);
  [[nodiscard]] bool has_spare_unit(double strength, int left) const;

  Listing& listing_;
  double least_strength_;
  double ample_strength_;
  LinearBound bound_;
  double weakest_ = 0;
  double strongest_ = 0;
  bool above_least_units_ = false;
  std::size_t forced_parts_ = 0;
  std::vector<Amount> uses_;  // After each added part, and before the first.
};

}  // namespace rap
