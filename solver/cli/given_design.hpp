#pragma once

// The design that `rap evaluate` is given: in a file, or on the command line as papers print it.

#include "flags.hpp"
#include "rap/output.hpp"
#include "rap/printed.hpp"

namespace rap::cli {

FlagGroup printed_flags();

/// Whether the arguments have one, so that it is not the units installed.
bool gives_design(const Arguments& arguments);

/// Fills in all but `best`, and returns notes on how an infeasible design may have been meant.
std::vector<std::string> appraise_given(const Arguments& arguments, const Host& host,
                                        const Problem& problem, Appraisal& appraisal);

}  // namespace rap::cli
