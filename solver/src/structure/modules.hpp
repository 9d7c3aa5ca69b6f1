#pragma once

#include "problem/layout.hpp"

namespace rap {

/// Completes a layout from its blocks. Throws InputError if a decision diagram grows too large.
void find_modules(Layout& layout);

}  // namespace rap
