#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>

#include "question.hpp"
#include "server.hpp"

namespace rap::page {

/// The way back to the page that asked.
struct Channel {
  std::function<void(const std::string&)> send;
  std::function<bool()> is_open;
};

/// One question being answered.
class Job {
 public:
  Job(Question question, const JobLimits& limits)
      : question_(std::move(question)), limits_(limits) {}

  /// Sends lines of JSON: `progress` and `preview` while a solve is long, and then `answer` or
  /// `error`. It stops once the channel has closed.
  void run(const Channel& channel) noexcept;
  /// From any thread. A solve still gives its best design.
  void stop() { stops_ = true; }
  [[nodiscard]] const std::string& id() const { return question_.id; }

 private:
  Question question_;
  JobLimits limits_;
  std::atomic<bool> stops_ = false;
};

/// The jobs that are running, each for as long as someone holds it.
class Jobs {
 public:
  static constexpr std::size_t kMost = 4;

  /// Null if there is no room.
  std::shared_ptr<Job> add(Question question, const JobLimits& limits);
  void stop(const std::string& id);
  /// And adds no more.
  void stop_all();

 private:
  std::mutex mutex_;
  std::vector<std::weak_ptr<Job>> jobs_;
  bool is_closed_ = false;
};

}  // namespace rap::page
