// The instance file is written as text, since a JSON library would round each number to a double.

#include <fmt/format.h>

#include <algorithm>

#include "problem/instance_format.hpp"
#include "problem/minimal_paths.hpp"
#include "problem/scheme_rules.hpp"
#include "rap/instance.hpp"
#include "support/checkpoint.hpp"
#include "support/json.hpp"
#include "support/text.hpp"

namespace rap {
namespace output::instance {
namespace {

using Texts = std::vector<std::string>;

std::string literal(std::string_view text) {
  std::string written = dump(Json(text), -1);
  written.pop_back();
  return written;
}
std::string literal(const Decimal& number) { return number.to_string(); }
std::string literal(const Probability& chance) { return chance.to_string(); }
std::string literal(int number) { return std::to_string(number); }
std::string literal(double number) { return fmt::format("{}", number); }
template <typename Value>
std::string literal(const std::optional<Value>& value) {
  return value ? literal(*value) : "null";
}

std::string on_one_line(const Texts& items) { return "[" + join(items, ", ") + "]"; }

std::string one_a_line(const Texts& items, std::size_t indent) {
  const std::string start = "\n" + std::string(indent, ' ');
  return items.empty() ? "[]" : "[" + start + join(items, "," + start) + "]";
}

Texts literals(Texts texts) {
  for (std::string& text : texts) text = literal(text);
  return texts;
}

class Object {
 public:
  Object& add_written(std::string_view key, const std::string& value) {
    members_.push_back(literal(key) + ": " + value);
    return *this;
  }
  template <typename Value>
  Object& add(std::string_view key, const Value& value) {
    return add_written(key, literal(value));
  }
  template <typename Value>
  void add_if_set(std::string_view key, const std::optional<Value>& value) {
    if (value) add(key, *value);
  }
  void add_if_any(std::string_view key, const Texts& texts) {
    if (!texts.empty()) add_written(key, one_a_line(literals(texts), 2));
  }
  [[nodiscard]] std::string text(std::string_view separator = ", ") const {
    return "{" + join(members_, separator) + "}";
  }

 private:
  Texts members_;
};

void add_figure(Object& object, const Component& component) {
  if (component.range) {
    object.add_written("reliability", "null");
    object.add("min_reliability", component.range->least);
    object.add("max_reliability", component.range->most);
  } else {
    object.add("reliability", component.reliability);
  }
  if (component.figure != Component::Figure::mission)
    object.add("figure", instance_format::kFigures.at(static_cast<std::size_t>(component.figure)));
  object.add_if_set("failure_rate", component.failure_rate);
  if (!component.life) return;
  object.add("exposure", component.life->exposure);
  if (component.life->shape != 1) object.add("weibull_shape", component.life->shape);
  if (component.life->repairs != 0) object.add("repairs", component.life->repairs);
}

std::string component_text(const Problem& problem, const Component& component) {
  const Catalog& catalog = problem.catalog();
  Object object;
  object.add("name", component.name);
  add_figure(object, component);
  object.add("stock", component.stock);
  object.add_if_set("installed", component.installed);
  object.add_if_set("capacity", component.capacity);
  Object amounts;
  for (std::size_t r = 0; r < catalog.resources.size(); ++r) {
    if (problem.formula(r) != nullptr) continue;
    const bool is_known = std::ranges::count(component.unknown_amounts, r) == 0;
    amounts.add_written(catalog.resources[r], is_known ? literal(component.amounts[r]) : "null");
  }
  object.add_written("amounts", amounts.text());
  Object parameters;
  for (std::size_t p = 0; p < catalog.parameters.size(); ++p)
    parameters.add(catalog.parameters[p], component.parameters[p]);
  if (!catalog.parameters.empty()) object.add_written("parameters", parameters.text());
  return object.text();
}

std::string subsystem_text(const Problem& problem, const Subsystem& subsystem) {
  checkpoint();
  Object object;
  object.add("name", subsystem.name).add("required", subsystem.required);
  object.add("min_units", subsystem.min_units).add("max_units", subsystem.max_units);
  object.add_written("mixing",
                     problem.mixing() && bar_to_mixing(subsystem).empty() ? "true" : "false");
  if (subsystem.standby != Standby::active) object.add("standby", to_string(subsystem.standby));
  object.add_if_set("dormancy", subsystem.dormancy);
  object.add_if_set("switch", subsystem.switch_reliability);
  if (subsystem.common_cause != 0) object.add("common_cause", subsystem.common_cause);
  if (!problem.catalog().demand_curve) object.add_if_set("demand", subsystem.demand);
  object.add_if_set("crews", subsystem.crews);
  object.add_if_set("test_interval", subsystem.test_interval);
  Texts components;
  for (const Component& component : subsystem.components)
    components.push_back(component_text(problem, component));
  return object.add_written("components", one_a_line(components, 4)).text();
}

std::string constraint_text(const Problem& problem, const Constraint& constraint) {
  Texts terms;
  for (const auto& [i, j, coefficient] : constraint.terms) {
    const Subsystem& subsystem = problem.subsystems()[i];
    Object term;
    term.add("subsystem", subsystem.name).add("component", subsystem.components[j].name);
    terms.push_back(term.add("coefficient", coefficient).text());
  }
  Object object;
  object.add("text", constraint.text).add_written("terms", on_one_line(terms));
  object.add("sense", instance_format::kSenses.at(static_cast<std::size_t>(constraint.sense)));
  return object.add("bound", constraint.bound).text();
}

std::string structure_text(const Layout& layout) {
  Object object;
  object.add("text", layout.text);
  if (const auto paths = minimal_paths(layout)) {
    Texts listed;
    for (const std::vector<std::size_t>& path : *paths) {
      Texts names;
      for (const std::size_t i : path) names.push_back(literal(layout.subsystems[i]));
      listed.push_back(on_one_line(names));
    }
    object.add_written("minimal_paths", one_a_line(listed, 4));
  }
  Texts blocks;
  for (std::size_t k = 0; k < layout.copied_blocks.size(); ++k) {
    Object block;
    block.add("name", layout.copied_blocks[k]).add("min_copies", layout.least_copies[k]);
    blocks.push_back(block.add("max_copies", layout.most_copies[k]).text());
  }
  if (!blocks.empty()) object.add_written("copied_blocks", one_a_line(blocks, 4));
  return object.text(",\n  ");
}

void add_question(Object& object, const Instance::Question& question) {
  using Kind = Instance::Question::Kind;
  if (question.kind == Kind::weakest) object.add("objective", "weakest");
  if (question.kind == Kind::cheapest) object.add("target", question.target);
  if (question.kind == Kind::least_expected_cost) object.add("failure_cost", question.failure_cost);
  if (question.kind == Kind::cheapest || question.kind == Kind::least_expected_cost)
    object.add("minimize", question.resource);
}

void add_settings(Object& object, const Problem& problem) {
  const Catalog& catalog = problem.catalog();
  object.add_if_any("formulas", catalog.formulas);
  if (problem.keeps_installed()) object.add_written("keep_installed", "true");
  if (catalog.parts_list) object.add_written("parts_list", "true");
  if (!catalog.time_unit.empty()) object.add("time_unit", catalog.time_unit);
  object.add_if_set("mission_time", catalog.mission_time);
  object.add_if_set("mission_hours", catalog.mission_hours);
  object.add_if_any("unmodelled", catalog.unmodelled_columns);
  std::vector<std::string> doubts = catalog.doubts;
  for (const auto& [text, subsystems] : catalog.redundancy_doubts) {
    const auto may_have_redundancy = [&](std::size_t i) {
      return catalog.subsystems.at(i).max_units != catalog.subsystems.at(i).required;
    };
    if (std::ranges::any_of(subsystems, may_have_redundancy)) doubts.push_back(text);
  }
  object.add_if_any("notes", doubts);
  if (!catalog.demand_curve) return;
  Texts levels;
  for (const DemandCurve::Level& level : catalog.demand_curve->levels)
    levels.push_back(Object().add("demand", level.demand).add("duration", level.duration).text());
  object.add_written("demand_curve", one_a_line(levels, 2));
}

}  // namespace
}  // namespace output::instance

std::string to_json(const Instance& instance) {
  using namespace output::instance;
  const Problem& problem = instance.problem;
  Object object;
  object.add("format_version", instance_format::kVersion).add("name", instance.name);
  add_question(object, instance.question);
  object.add_written("resources", on_one_line(literals(problem.catalog().resources)));
  Object limits;
  for (std::size_t r = 0; r < problem.limits().size(); ++r)
    limits.add_if_set(problem.catalog().resources[r], problem.limits()[r]);
  object.add_written("limits", limits.text());
  Texts items;
  for (const Constraint& constraint : problem.constraints())
    items.push_back(constraint_text(problem, constraint));
  object.add_written("constraints", one_a_line(items, 2));
  if (const std::optional<Structure>& structure = problem.structure())
    object.add_written("structure", structure_text(structure->layout()));
  add_settings(object, problem);
  items.clear();
  for (const Subsystem& subsystem : problem.subsystems())
    items.push_back(subsystem_text(problem, subsystem));
  return object.add_written("subsystems", one_a_line(items, 2)).text(",\n ") + "\n";
}

}  // namespace rap
