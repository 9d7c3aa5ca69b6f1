// What one subsystem is worth, with none of the methods' arithmetic.

#pragma once

#include "random_structure.hpp"
#include "rap/catalog.hpp"

namespace rap::test {

using Sides = RandomStructure::Sides;

double loss_at_sides(const Sides& sides);

/// Whether its units hold the capacity that a fixed demand needs.
bool holds_its_demand(const Subsystem& subsystem, const std::vector<int>& counts);

/// At each level of the curve; one loss if there is none, or if the subsystem does not follow it.
std::vector<double> losses_of(const Subsystem& subsystem, const std::vector<int>& counts,
                              const std::optional<DemandCurve>& curve);

/// Of `count` like units of which `required` must work.
double loss_of_like_units(int count, int required, const Sides& unit);

}  // namespace rap::test
