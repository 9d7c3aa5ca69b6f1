#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <future>
#include <limits>
#include <optional>

#include <exception>
#include <utility>
#include "constants/tuning.hpp"
#include "rap/control.hpp"
#include "support/logbook.hpp"
#include "support/stopwatch.hpp"

namespace rap {

/// Thrown by a Watch to unwind a search, whose owner then reports what it has.
struct Stopped {
  Status reason;
};

/// Holds one solve to its time, memory and interrupt, reports its progress, and logs its work.
class Watch {
 public:
  static constexpr std::size_t kNoLimit = std::numeric_limits<std::size_t>::max() / 2;

  /// While it lives, work and time are logged for a method. Within work that proves nothing, they
  /// stay with that.
  class Step {
   public:
    Step(Watch& watch, Method method);
    Step(const Step&) = delete;
    Step& operator=(const Step&) = delete;
    ~Step();

   private:
    Watch& watch_;
    std::optional<Method> outer_;
    Method method_;
    int exceptions_ = std::uncaught_exceptions();
  };

  /// While it lives, nothing is published: for a search of a problem that only resembles the
  /// user's.
  class Hush {
   public:
    explicit Hush(Watch& watch) : watch_(watch), outer_(std::exchange(watch.hushed_, true)) {}
    Hush(const Hush&) = delete;
    Hush& operator=(const Hush&) = delete;
    ~Hush() { watch_.hushed_ = outer_; }

   private:
    Watch& watch_;
    bool outer_;
  };

  explicit Watch(Control control, std::size_t memory_limit = kNoLimit,
                 const Tuning* tuning = nullptr);

  /// Runs a job for at most so much work, and returns whether it finished. Unlike a time limit,
  /// that ends it at the same point on every run.
  template <typename Job>
  bool finishes_within(std::size_t work, const Job& job) {
    try {
      const Allowance allowance(*this, work);
      job();
      return true;
    } catch (const OutOfWork&) {
      return false;
    }
  }

  /// Counts units of work of some nanoseconds each, and now and then calls enforce().
  void tick(std::size_t work = 1) {
    work_ += work;
    if (work_ >= next_look_) enforce();
  }
  /// Throws Stopped if the solve must end. Also ends a job that has had all its work.
  void enforce();
  /// Why the solve must end, if it must.
  std::optional<Status> poll();
  /// Throws Stopped if the solve has had to end for more than `grace` seconds.
  void enforce_after(double grace);

  /// Waits for a helper, which sees an interrupt though only this thread can ask the host for one.
  template <typename Value>
  Value wait_for(std::future<Value>& helper) {
    while (helper.wait_for(std::chrono::milliseconds(10)) == std::future_status::timeout) poll();
    return helper.get();
  }

  /// Throws Stopped unless `bytes` fit beside those held.
  void require(std::size_t bytes) const;
  /// Ends the search this much before the time limit, or half way to it. Overtime still counts from
  /// the limit.
  void reserve(double seconds) { reserved_ = std::clamp(seconds, 0.0, control_.time_limit / 2); }
  /// Sets the memory that long-lived tables take.
  void hold(std::size_t bytes) { held_ = bytes; }

  void publish(std::optional<double> reliability, double upper_bound) {
    if (hushed_) return;
    progress_.reliability = reliability;
    progress_.upper_bound = upper_bound;
  }

  /// Called at each poll, for work that goes on beside the search. It may return the reliability
  /// of a design, for the progress.
  using Companion = std::function<std::optional<double>()>;
  void accompany(Companion companion) { companion_ = std::move(companion); }

  /// For a thread that helps this solve: the same limits, half the memory, and no callbacks.
  [[nodiscard]] Watch helper() const;

  /// For a side job: the same interrupt, and at most `seconds` of the time that is left.
  [[nodiscard]] Watch aside(double seconds) const;

  /// For a last short job after a stop: the same memory, and nothing else.
  [[nodiscard]] Watch afterwards(double seconds) const {
    return Watch({seconds}, memory_limit_, tuning_);
  }

  [[nodiscard]] const Progress& progress() const { return progress_; }
  [[nodiscard]] const Tuning& tuning() const { return *tuning_; }
  [[nodiscard]] const Logbook& logbook() const { return logbook_; }
  [[nodiscard]] bool isolates_cbc() const { return control_.isolate_cbc; }
  [[nodiscard]] std::size_t work() const { return work_; }
  [[nodiscard]] double seconds() const { return clock_.seconds(); }
  [[nodiscard]] double seconds_left() const { return control_.time_limit - seconds(); }

 private:
  struct OutOfWork {};

  class Allowance {
   public:
    Allowance(Watch& watch, std::size_t work) : watch_(watch), outer_(watch.work_limit_) {
      watch.work_limit_ = std::min(outer_, watch.work_ + work);
      watch.next_look_ = std::min(watch.next_look_, watch.work_limit_ + 1);
    }
    Allowance(const Allowance&) = delete;
    Allowance& operator=(const Allowance&) = delete;
    ~Allowance() { watch_.work_limit_ = outer_; }

   private:
    Watch& watch_;
    std::size_t outer_;
  };

  Control control_;
  const Tuning* tuning_;
  Logbook logbook_;
  Companion companion_;
  Stopwatch clock_;
  double reserved_ = 0;
  double stopped_at_ = std::numeric_limits<double>::infinity();
  std::size_t memory_limit_;
  std::size_t held_ = 0;
  std::size_t work_ = 0;
  std::size_t work_limit_ = kNoLimit;
  std::size_t next_look_ = 0;
  bool hushed_ = false;
  Progress progress_{0, std::nullopt, 1};
};

}  // namespace rap
