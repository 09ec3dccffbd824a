// A router's interface: policers, drop policies, shapers and the scheduler.
#pragma once

#include <climits>
#include <deque>

#include "recorder.h"

// A shaper that has been idle may catch up by this long.
constexpr double SHAPER_BURST = 0.004;

struct Packet {
  std::string data;  // the kernel's IP packet; empty for a stream
  int size, bundle;
  int stream;  // -1 for TCP
  bool ack;
  double entered;
  size_t hop = 0;
  double queued = 0, finish = 0;

  // Sets Congestion Experienced (RFC 3168), if the packet is capable of it.
  bool mark() {
    if (data.empty() || (data[1] & 3) == 0) return false;
    data[1] |= 3;
    data[10] = data[11] = 0;
    unsigned sum = 0;
    for (int at = 0; at < 20; at += 2) sum += uint8_t(data[at]) << 8 | uint8_t(data[at + 1]);
    while (sum >> 16) sum = (sum & 0xffff) + (sum >> 16);
    data[10] = char(~sum >> 8);
    data[11] = char(~sum);
    return true;
  }
};

// Takes a packet that has crossed a link.
void forward(Packet packet, double time);

struct Shaper {
  double due = 0;

  void charge(double bits, double rate, double time) {
    if (rate > 0) due = std::max(due, time - SHAPER_BURST) + bits / rate;
  }
};

struct Queue : QueueSpec {
  std::deque<Packet> packets;
  double bytes = 0, tokens = 0, refilled = 0, finish = 0;
  Shaper shaper;
  QueueCounts counted;

  explicit Queue(const QueueSpec& spec) : QueueSpec(spec) {}

  // Its length over a depth.
  double part_of(const Depth& depth) const {
    return depth.bytes > 0 ? bytes / depth.bytes : packets.size() / depth.packets;
  }

  bool has_room(double size) const {
    return packets.size() + 1 <= buffer.packets || bytes + size <= buffer.bytes;
  }

  bool conforms(double size, double time) {
    if (police == 0) return true;
    tokens = std::min(burst, tokens + (time - refilled) * police / 8);
    refilled = time;
    if (tokens < size) return false;
    tokens -= size;
    return true;
  }

  // WRED on the instantaneous queue. Past `max` it drops what it would have marked (RFC 3168).
  bool passes_wred(Packet& packet) {
    const DropProfile& profile = wred[scenario.bundles[packet.bundle].traffic_class];
    if (profile.max.packets + profile.max.bytes == 0 || packets.empty()) return true;
    // Both thresholds in lengths of the present queue, so that their units may differ.
    double low = 1 / part_of(profile.min), high = 1 / part_of(profile.max);
    if (high <= 1) return false;
    bool chosen = low < 1 && uniform() < profile.drop * (1 - low) / (high - low);
    return !chosen || (ecn && packet.mark());
  }
};

class Interface {
 public:
  std::vector<Queue> queues;

  explicit Interface(const InterfaceSpec& spec)
      : queues(spec.queues.begin(), spec.queues.end()), spec_(spec) {}

  // Returns false if it drops the packet.
  bool offer(Packet packet, double time) {
    Queue& queue = queues[spec_.queue_of[scenario.bundles[packet.bundle].traffic_class]];
    double size = packet.size + spec_.overhead;
    bool admitted = (queue.conforms(size, time) || (queue.conditional && !is_congested())) &&
                    queue.passes_wred(packet) &&
                    ((!busy_ && queue.packets.empty()) || queue.has_room(size));
    if (is_measured(time)) queue.counted.arrived++, queue.counted.dropped += !admitted;
    if (!admitted) return false;
    packet.queued = time;
    packet.finish = queue.finish =
        std::max(queue.finish, virtual_time_[queue.priority]) + size / queue.weight;
    queue.bytes += size;
    queue.packets.push_back(std::move(packet));
    serve(time);
    return true;
  }

 private:
  const InterfaceSpec& spec_;
  bool busy_ = false;
  double wake_ = 0;
  std::map<int, double> virtual_time_;  // by priority
  Shaper parent_;

  bool is_congested() const {
    return std::any_of(queues.begin(), queues.end(), [](auto& q) { return !q.packets.empty(); });
  }

  // Strict priority first, then self-clocked fair queueing. A shaped queue sits out until it is due.
  void serve(double time) {
    if (busy_) return;
    auto rank = [](const Queue& q) {
      return std::pair(q.priority ? q.priority : INT_MAX, q.packets.front().finish);
    };
    Queue* next = nullptr;
    double wake = INFINITY;
    for (Queue& queue : queues) {
      if (queue.packets.empty()) continue;
      double due = std::max(queue.shaper.due, parent_.due);
      if (due > time) {
        wake = std::min(wake, due);
      } else if (!next || rank(queue) < rank(*next)) {
        next = &queue;
      }
    }
    if (next) {
      send(*next, time);
    } else if (wake < INFINITY && wake != wake_) {
      timers.emplace(wake_ = wake, [this](double at) { serve(at); });
    }
  }

  void send(Queue& queue, double time) {
    Packet packet = std::move(queue.packets.front());
    queue.packets.pop_front();
    double size = packet.size + spec_.overhead, sent = time + size * 8 / spec_.capacity;
    queue.bytes -= size;
    virtual_time_[queue.priority] = std::max(virtual_time_[queue.priority], packet.finish);
    queue.shaper.charge(size * 8, queue.shape, time);
    parent_.charge(size * 8, spec_.shape, time);
    if (is_measured(time)) {
      queue.counted.sent++;
      queue.counted.bytes += size;
      queue.counted.wait_sum += time - packet.queued;
    }
    busy_ = true;
    timers.emplace(sent, [this](double at) { busy_ = false, serve(at); });
    if (spec_.loss > 0 && uniform() < spec_.loss) {
      FlowCounts* counted = counts(scenario.bundles[packet.bundle], packet.entered);
      if (counted && !packet.ack) counted->dropped++;
      return;
    }
    packet.hop++;
    timers.emplace(sent + spec_.delay, [packet = std::move(packet)](double at) mutable {
      forward(std::move(packet), at);
    });
  }
};
