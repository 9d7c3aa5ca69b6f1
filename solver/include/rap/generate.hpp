#pragma once

#include <cstdint>
#include <string>

#include "rap/catalog.hpp"

namespace rap {

enum class Family {
  rising,   ///< Every resource rises with reliability.
  opposed,  ///< Cost falls as weight rises, at near-equal reliability: the hard kind.
  split,    ///< A total that rises with reliability is split at random between the resources.
  /// Every figure is drawn by itself: reliabilities from 0.700 to 0.990, and amounts from 1.00 to
  /// 10.00. It takes neither `r_min` nor `decimals`, and some components are dominated.
  independent,
};

struct GenerateOptions {
  Family family = Family::rising;
  int subsystems = 20;
  int options = 4;     ///< Components per subsystem.
  int resources = 2;   ///< Named cost, weight, volume, resource4 and so on.
  double r_min = 0.7;  ///< The least reliability, to four decimals; some component has it.
  int decimals = 0;    ///< Of the amounts.
  std::uint64_t seed = 1;
};

/// The same for the same options on every platform. Only the independent family has dominated
/// components.
Catalog generate_catalog(const GenerateOptions& options);

enum class Topology {
  ladder,   ///< Two rails, with a rung between each step: bridges that share their rails.
  layered,  ///< Layers of four, each block feeding the one behind it and one other at random.
  bridges,  ///< Bridges of five in series.
  tree,     ///< Series and parallel blocks in turn, four levels deep; an even seed puts a series on
            ///< top.
};

/// The text of a structure for the catalog that the same options give. Throws InputError if their
/// number of subsystems does not fit the topology.
std::string generate_structure(Topology topology, const GenerateOptions& options);

}  // namespace rap
