#pragma once

#include <httplib.h>

#include <optional>
#include <string>

namespace rap::page {

struct Refusal {
  int status;
  std::string why;
};

/// Decides by its head alone whether a request comes from the page, and is small enough to read.
class Guard {
 public:
  /// With a new random token.
  explicit Guard(int port);

  /// With the token.
  [[nodiscard]] std::string address() const;
  /// The Set-Cookie header that stands for the token.
  [[nodiscard]] std::string cookie() const;
  [[nodiscard]] std::optional<Refusal> refusal_of(const httplib::Request& request) const;

 private:
  [[nodiscard]] bool has_token(const httplib::Request& request) const;

  std::string host_;
  std::string cookie_name_;
  std::string token_;
};

Refusal too_large();

}  // namespace rap::page
