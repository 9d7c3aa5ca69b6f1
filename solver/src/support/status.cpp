#include "rap/control.hpp"

namespace rap {

std::string_view to_string(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal";
    case Status::bounded:
      return "bounded";
    case Status::time_limit:
      return "time_limit";
    case Status::memory_limit:
      return "memory_limit";
    case Status::interrupted:
      return "interrupted";
    case Status::infeasible:
      return "infeasible";
    case Status::failed:
      break;
  }
  return "failed";
}

}  // namespace rap
