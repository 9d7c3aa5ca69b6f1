#include "schemes/loss.hpp"

#include <algorithm>

namespace rap {

double least_positive_reliability(const Subsystem& subsystem) {
  double least = 1;
  for (const Component& component : subsystem.components) {
    if (component.reliability.works() > 0) least = std::min(least, component.reliability.works());
  }
  return least;
}

}  // namespace rap
