#pragma once

#include "modules/box.hpp"

namespace rap::modules {

/// Branch and bound: a box is cut in two until its relaxation rules it out, or it has at most
/// `small_box` designs and is gone through.
void search_boxes(Quest& quest, double small_box);

}  // namespace rap::modules
