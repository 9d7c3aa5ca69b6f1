#include "milp/model.hpp"

#include <algorithm>
#include <cmath>

namespace rap::milp {

Model rescaled(Model model, double cost_scale) {
  for (Model::Row& row : model.rows) {
    double largest = 0;
    for (Term& term : row.terms) {
      term.coefficient *= model.columns[static_cast<std::size_t>(term.variable)].unit;
      largest = std::max(largest, std::abs(term.coefficient));
    }
    const double scale = largest > 0 && largest < 1 ? 1 / largest : 1;
    for (Term& term : row.terms) term.coefficient *= scale;
    row.bound *= scale;
  }
  for (Model::Column& column : model.columns) {
    column.lower /= column.unit;
    column.upper /= column.unit;
    column.cost = column.cost * column.unit * cost_scale;
    column.unit = 1;
  }
  return model;
}

}  // namespace rap::milp
