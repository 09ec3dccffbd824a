// Counts what happens in the measured time, and prints it as tools/ns3 does.
#pragma once

#include <algorithm>
#include <array>
#include <mutex>
#include <numeric>

#include "world.h"

struct FlowCounts {
  double sent = 0, dropped = 0, bytes = 0, jitter_sum = 0, jitter_pairs = 0;
  double transfer_bytes = 0, transfer_time = 0;
  std::vector<float> delays;

  void add(const FlowCounts& other) {
    using F = FlowCounts;
    for (auto field : {&F::sent, &F::dropped, &F::bytes, &F::jitter_sum, &F::jitter_pairs,
                       &F::transfer_bytes, &F::transfer_time})
      this->*field += other.*field;
    delays.insert(delays.end(), other.delays.begin(), other.delays.end());
  }

  void print(const char* after) {
    auto p99 = delays.begin() + size_t(delays.size() * 0.99);
    std::nth_element(delays.begin(), p99, delays.end());
    std::printf(
        R"({"sent": %.9g, "dropped": %.9g, "bytes": %.9g, "delivered": %zu, "delay_sum": %.9g, )"
        R"("delay_p99": %.9g, "jitter_sum": %.9g, "jitter_pairs": %.9g, "transfer_bytes": %.9g, )"
        R"("transfer_time": %.9g}%s)",
        sent, dropped, bytes, delays.size(), std::accumulate(delays.begin(), delays.end(), 0.0),
        delays.empty() ? 0.0 : *p99, jitter_sum, jitter_pairs, transfer_bytes, transfer_time, after);
  }
};

struct QueueCounts {
  double arrived = 0, dropped = 0, sent = 0, bytes = 0, wait_sum = 0;

  void print(const char* before) const {
    std::printf(
        R"(%s{"arrived": %.9g, "dropped": %.9g, "sent": %.9g, "bytes": %.9g, "wait_sum": %.9g})",
        before, arrived, dropped, sent, bytes, wait_sum);
  }
};

// By flow, for each half of the measured time.
inline std::vector<std::array<FlowCounts, 2>> flow_counts;
// Guards the counts of transfers, which the receivers' threads keep.
inline std::mutex transfers_lock;

inline bool is_measured(double time) {
  return time >= scenario.warmup && time < scenario.warmup + scenario.duration;
}

// The counts for what a bundle sends at this time, if it is measured.
inline FlowCounts* counts(const Bundle& bundle, double time) {
  if (!is_measured(time)) return nullptr;
  return &flow_counts[bundle.flow][time >= scenario.warmup + scenario.duration / 2];
}
