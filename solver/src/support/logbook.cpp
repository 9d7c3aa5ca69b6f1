#include "support/logbook.hpp"

#include <algorithm>

namespace rap {

void Logbook::start(Method method) {
  Entry& entry = entries_[static_cast<std::size_t>(method)];
  if (entry.runs++ == 0) entry.rank = started_++;
  credit(method);
}

void Logbook::turn_to(std::optional<Method> next, std::size_t work, double seconds) {
  if (running_) {
    Entry& entry = entries_[static_cast<std::size_t>(*running_)];
    entry.work += work - work_;
    entry.seconds += seconds - seconds_;
  }
  running_ = next;
  work_ = work;
  seconds_ = seconds;
}

void Logbook::credit(Method method) {
  if (is_on_route(method)) credited_ = method;
}

std::vector<Effort> Logbook::efforts(bool on_route) const {
  std::vector<std::size_t> methods;
  for (std::size_t m = 0; m < entries_.size(); ++m) {
    if (entries_[m].runs > 0 && is_on_route(static_cast<Method>(m)) == on_route)
      methods.push_back(m);
  }
  std::ranges::sort(methods, {}, [&](std::size_t m) {
    return static_cast<Method>(m) == credited_ ? started_ : entries_[m].rank;
  });
  std::vector<Effort> found;
  found.reserve(methods.size());
  for (const std::size_t m : methods)
    found.push_back(
        {std::string(kMethodNames[m]), entries_[m].runs, entries_[m].work, entries_[m].seconds});
  return found;
}

std::vector<Effort> Logbook::route() const { return efforts(true); }
std::vector<Effort> Logbook::other_work() const { return efforts(false); }

}  // namespace rap
