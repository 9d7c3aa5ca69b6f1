#pragma once

// One function for each file of this folder that defines a scheme.

#include "schemes/scheme.hpp"

namespace rap::schemes {

std::unique_ptr<Scheme> parallel(const Subsystem& subsystem);
std::unique_ptr<Scheme> voting(const Subsystem& subsystem);
std::unique_ptr<Scheme> capacity(const Subsystem& subsystem);
std::unique_ptr<Scheme> under_load(const Subsystem& subsystem, const Load& load);
std::unique_ptr<Scheme> proof_tested(const Subsystem& subsystem);
std::unique_ptr<Scheme> standby(const Subsystem& subsystem);
std::unique_ptr<Scheme> better_of(std::unique_ptr<Scheme> active, std::unique_ptr<Scheme> cold);

}  // namespace rap::schemes
