// The scenario, the clock, the timers and the random numbers.
#pragma once

#include <unistd.h>

#include <chrono>
#include <cmath>
#include <cstdio>
#include <functional>
#include <map>
#include <random>

#include "scenario.h"

inline Scenario scenario;

// Each timer is told when it was due, so that lateness does not add up.
inline std::multimap<double, std::function<void(double)>> timers;

inline double now() {
  static const auto start = std::chrono::steady_clock::now();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// For the main thread alone.
inline std::mt19937_64 dice;
inline double uniform() { return std::uniform_real_distribution<>()(dice); }
inline double exponential(double mean) { return -mean * std::log(1 - uniform()); }

inline void require(bool done, const char* what) {
  if (done) return;
  std::perror(what);
  _exit(1);
}
