#pragma once

#include "modules/box.hpp"

namespace rap::modules {

/// Branch and bound: a box is cut in two until its relaxation rules it out, or it is small and is
/// gone through.
void search_boxes(NetworkQuery& query);

}  // namespace rap::modules
