#pragma once

// Runs that were made elsewhere, as a sheet lists them.

#include "judge/verdict.hpp"
#include "sets/set.hpp"

namespace rap::experiment {

struct Claim {
  std::string place;  ///< Its file and line.
  std::string method;
  const Case* about = nullptr;
  std::string seed{};
  std::string claimed{};  ///< As printed; empty if there is none.
  std::optional<double> seconds{};
  std::optional<double> evaluations{};
  PrintedDesign printed{};

  /// Throws InputError with the place and cause.
  [[nodiscard]] Answer answer(Numbering numbering) const;
};

struct ClaimsFile {
  std::string name;
  std::vector<Claim> claims;
  std::string credit{};  ///< Of a shipped file: where its figures are from.
  std::string remark{};  ///< And what belongs beside each verdict.
  std::vector<std::string> notes{};

  [[nodiscard]] bool is_shipped() const { return !credit.empty(); }
  /// The shipped files keep the catalog's, whatever a user's files have.
  [[nodiscard]] Numbering numbering(Numbering asked) const {
    return is_shipped() ? Numbering::catalog : asked;
  }
};

/// The index of the shipped files, with the fields claims, set, credit and remark.
std::vector<Fields> shipped_claims(const Setup& setup);
std::filesystem::path shipped_claims_file(const Fields& entry, const Setup& setup);

/// `name` is a path, or the name of a shipped file. Throws InputError with the line of a bad row.
ClaimsFile read_claims(const std::string& name, const Set& set, const Setup& setup);

/// Throws InputError if a file or a seeded run would count twice.
void require_distinct_runs(const std::vector<ClaimsFile>& files);

/// The values in the column that each section's `rival` names.
ClaimsFile rival_claims(const Set& set);

}  // namespace rap::experiment
