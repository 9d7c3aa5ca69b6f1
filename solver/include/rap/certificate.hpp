#pragma once

#include <string>

#include "rap/instance.hpp"
#include "rap/p6.hpp"

/// Files with which other programs can confirm an optimum. docs/certificates.md describes them.
namespace rap {

/// What keeps an instance from having a certificate, such as "a structure"; empty if nothing does.
std::string bar_to_certificate(const Instance& instance);
/// Throws InputError with that.
void require_certifiable(const Instance& instance);

/// The claim that a design is the best, with hints for scripts/check_certificate.py. The design is
/// not judged here. If the options stop the search for hints, it has fewer. Throws InputError for
/// an instance that can have no certificate.
std::string to_certificate(const Instance& instance, const Design& design,
                           const ExactOptions& options = {});

/// The knapsack over all undominated configurations, whose optimal value is -ln R times the scale.
/// Throws InputError if the problem is no such knapsack, or the configurations are too many.
ExportedModel export_knapsack(const Problem& problem, ModelFormat format);

}  // namespace rap
