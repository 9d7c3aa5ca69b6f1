#pragma once

#include "configurations/listing.hpp"

namespace rap {

/// Branch and bound under any scheme. Configurations of one component need only that more units
/// never hurt; mixtures are pruned by the scheme's own bound.
void search_by_scheme(Listing& listing);

}  // namespace rap
