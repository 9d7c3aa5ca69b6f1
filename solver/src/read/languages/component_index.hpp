#pragma once

#include <algorithm>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "rap/catalog.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {

/// Finds components by name. The catalog must outlive it.
class ComponentIndex {
 public:
  using Place = std::pair<std::size_t, std::size_t>;

  explicit ComponentIndex(const Catalog& catalog) : catalog_(catalog) {
    for (std::size_t i = 0; i < catalog.subsystems.size(); ++i) {
      subsystems_.emplace(catalog.subsystems[i].name, i);
    }
  }

  [[nodiscard]] bool has_subsystem(std::string_view name) const {
    return subsystems_.contains(name);
  }

  /// Throws InputError with the name that is unknown.
  [[nodiscard]] Place find(std::string_view subsystem, std::string_view component) const {
    const auto entry = subsystems_.find(subsystem);
    if (entry == subsystems_.end()) reject("the catalog has no subsystem {}", quote(subsystem));
    const std::vector<Component>& components = catalog_.subsystems[entry->second].components;
    const auto found = std::ranges::find(components, component, &Component::name);
    if (found == components.end()) {
      reject("subsystem {} has no component {}", quote(subsystem), quote(component));
    }
    return {entry->second, static_cast<std::size_t>(found - components.begin())};
  }

 private:
  const Catalog& catalog_;
  std::unordered_map<std::string_view, std::size_t> subsystems_;
};

}  // namespace rap::input
