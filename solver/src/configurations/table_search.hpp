#pragma once

#include "configurations/listing.hpp"

namespace rap {

/// The search of a problem with formulas, whose uses and prices need not rise with the counts.
void search_tables(Listing& listing);

/// The same, for all that cost at most `most_price` without their loss, and even if they never
/// work.
void list_tables_by_price(Listing& listing, double most_price);

/// A spread of configurations, each the fewest units and more of one component.
void sample_tables(Listing& listing);

}  // namespace rap
