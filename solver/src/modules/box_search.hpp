#pragma once

#include "modules/box.hpp"

namespace rap::modules {

/// Branch and bound: a box is cut in two until its relaxation rules it out, or it is small and is
/// gone through. If `eager`, only a single design counts as small.
void search_boxes(NetworkQuery& query, bool eager);

}  // namespace rap::modules
