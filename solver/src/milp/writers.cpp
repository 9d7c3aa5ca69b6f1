// CBC's own writers keep few decimals and take no comments.

#include <fmt/format.h>

#include <cmath>

#include "milp/model.hpp"

namespace rap::milp {
namespace {

void write_expression(std::string& text, const Model& model, const Expression& terms) {
  constexpr std::size_t kTermsPerLine = 3;
  if (terms.empty()) text += " 0 " + model.columns.front().name;
  for (std::size_t k = 0; k < terms.size(); ++k) {
    if (k > 0 && k % kTermsPerLine == 0) text += "\n   ";
    text += fmt::format(" {} {} {}", terms[k].coefficient < 0 ? '-' : '+',
                        std::abs(terms[k].coefficient),
                        model.columns[static_cast<std::size_t>(terms[k].variable)].name);
  }
}

const char* by_sense(Sense sense, const char* at_most, const char* at_least, const char* equal) {
  return sense == Sense::at_most ? at_most : sense == Sense::at_least ? at_least : equal;
}

}  // namespace

std::string to_lp(const Model& model) {
  std::string text;
  for (const std::string& comment : model.comments) text += fmt::format("\\ {}\n", comment);
  // Every column is named here, since CBC's reader drops one that first appears under Bounds.
  Expression objective;
  for (const Model::Column& column : model.columns) {
    objective.push_back({column.cost, static_cast<Variable>(objective.size())});
  }
  text += "Minimize\n objective:";
  write_expression(text, model, objective);
  text += "\nSubject To\n";
  for (const Model::Row& row : model.rows) {
    text += fmt::format(" {}:", row.name);
    write_expression(text, model, row.terms);
    text += fmt::format(" {} {}\n", by_sense(row.sense, "<=", ">=", "="), row.bound);
  }
  text += "Bounds\n";
  for (const Model::Column& column : model.columns) {
    if (column.lower == -kInfinity) {
      text += fmt::format(" {} free\n", column.name);
    } else if (column.upper < kInfinity) {
      text += fmt::format(" {} <= {} <= {}\n", column.lower, column.name, column.upper);
    }
  }
  text += "General\n";
  for (const Model::Column& column : model.columns) {
    if (column.integer) text += fmt::format(" {}\n", column.name);
  }
  return text + "End\n";
}

std::string to_mps(const Model& model) {
  std::string text;
  for (const std::string& comment : model.comments) text += fmt::format("* {}\n", comment);
  text += "NAME P6 FREE\nROWS\n N objective\n";
  std::vector<std::vector<std::pair<const Model::Row*, double>>> entries(model.columns.size());
  for (const Model::Row& row : model.rows) {
    text += fmt::format(" {} {}\n", by_sense(row.sense, "L", "G", "E"), row.name);
    for (const Term& term : row.terms) {
      entries[static_cast<std::size_t>(term.variable)].emplace_back(&row, term.coefficient);
    }
  }
  text += "COLUMNS\n";
  bool integers = false;
  const auto mark = [&](bool integer) {
    if (integer == integers) return;
    text += fmt::format(" MARKER 'MARKER' '{}'\n", integer ? "INTORG" : "INTEND");
    integers = integer;
  };
  for (std::size_t k = 0; k < model.columns.size(); ++k) {
    const Model::Column& column = model.columns[k];
    mark(column.integer);
    text += fmt::format(" {} objective {}\n", column.name, column.cost);
    for (const auto& [row, coefficient] : entries[k]) {
      text += fmt::format(" {} {} {}\n", column.name, row->name, coefficient);
    }
  }
  mark(false);
  text += "RHS\n";
  for (const Model::Row& row : model.rows) {
    if (row.bound != 0) text += fmt::format(" RHS {} {}\n", row.name, row.bound);
  }
  text += "BOUNDS\n";
  for (const Model::Column& column : model.columns) {
    if (column.lower == -kInfinity) {
      text += fmt::format(" FR BOUND {}\n", column.name);
      continue;
    }
    if (column.lower > 0) text += fmt::format(" LO BOUND {} {}\n", column.name, column.lower);
    if (column.upper < kInfinity)
      text += fmt::format(" UP BOUND {} {}\n", column.name, column.upper);
  }
  return text + "ENDATA\n";
}

}  // namespace rap::milp
