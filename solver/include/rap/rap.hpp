#pragma once

/// The whole library: catalog -> Problem -> method -> Result -> output.

#include "rap/catalog.hpp"
#include "rap/constraint.hpp"
#include "rap/control.hpp"
#include "rap/decimal.hpp"
#include "rap/design.hpp"
#include "rap/error.hpp"
#include "rap/exact.hpp"
#include "rap/frontier.hpp"
#include "rap/generate.hpp"
#include "rap/grid.hpp"
#include "rap/output.hpp"
#include "rap/p6.hpp"
#include "rap/problem.hpp"
#include "rap/reading.hpp"
#include "rap/result.hpp"
#include "rap/structure.hpp"
#include "rap/summary.hpp"
