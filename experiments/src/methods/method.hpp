#pragma once

// One interface for every method: give me designs for this instance and seed.

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "rap/instance.hpp"
#include "rap/p6.hpp"
#include "rap/printed.hpp"
#include "support/json.hpp"

namespace rap::experiment {

/// All that a method is told. It has no optimum and no published value.
struct Request {
  const Instance& instance;
  std::filesystem::path instance_file;
  P6Options p6;
  int seed;
  double seconds;
  std::size_t memory_bytes;
};

/// A design that a method gave, and when.
struct Offer {
  double seconds = 0;
  GivenDesign design{};
  std::string r{};        ///< As an outside program printed them, apart by spaces.
  std::string claimed{};  ///< Likewise.
  std::optional<double> evaluations{};
  std::string unused_key{};  ///< The first of its line that means nothing to us.
};

/// What happened in one run.
struct Trace {
  std::string status;
  std::string note{};
  double seconds = 0;
  std::vector<Offer> offers{};         ///< The last is the answer.
  std::optional<double> least_loss{};  ///< What a built-in method proved.
  std::string log{};

  /// Keeps the first offers, and then the last of each 2% of time, so that a flood takes no room.
  void add(Offer offer);
};

class Method {
 public:
  explicit Method(std::string name) : name_(std::move(name)) {}
  virtual ~Method() = default;

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Whether it starts processes, and itself holds them to the request's limits.
  [[nodiscard]] virtual bool is_outside() const = 0;
  /// What its runs depend on, beside the instance, the seed and the time limit.
  [[nodiscard]] virtual Json settings(const P6Options& p6) const = 0;
  /// Call it in a process of its own. Throws InputError if no run of it can work.
  [[nodiscard]] virtual Trace run(const Request& request) const = 0;

 private:
  std::string name_;
};

/// Null unless `name` is p6, exact or local.
std::unique_ptr<Method> built_in_method(const std::string& name);

/// Throws InputError if the command cannot be split or its program cannot be started. Adds to
/// `notes` what the command seems to lack.
std::unique_ptr<Method> outside_method(const std::string& name, const std::string& command,
                                       int seeds, std::vector<std::string>& notes);

/// P6's parameters, as records hold them.
Json p6_settings(const P6Options& options);

}  // namespace rap::experiment
