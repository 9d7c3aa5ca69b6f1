#pragma once

// The loss of a module from the losses of its children, in floating point.

#include <span>
#include <vector>

#include "problem/layout.hpp"

namespace rap {

double parallel_loss(double a, double b);
/// At least `needed` of `copies` work.
double copies_loss(double loss, int needed, int copies);
double network_loss(const Diagram& diagram, std::span<const double> losses);

/// `losses` has one for every subsystem of the catalog, and `copies` for every copied block.
double module_loss(const Module& module, const std::vector<double>& losses,
                   const std::vector<int>& copies);

/// Enters Birnbaum's importance of each of a module's subsystems, for that module alone.
void find_importances(const Module& module, const std::vector<double>& losses,
                      const std::vector<int>& copies, std::vector<double>& into);
/// Birnbaum's importance of every subsystem.
std::vector<double> importances(const Problem& problem, const std::vector<double>& losses,
                                const std::vector<int>& copies);

}  // namespace rap
