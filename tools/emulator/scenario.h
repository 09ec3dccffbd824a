// The network to emulate, as tools/testbed/src/simulation/linux.rs writes it.
// Rates are in bit/s, sizes in bytes and times in seconds. A setting of 0 is absent.
#pragma once

#include <istream>
#include <string>
#include <vector>

// A list is its length, then its items.
template <class T>
std::istream& operator>>(std::istream& in, std::vector<T>& items) {
  size_t length = 0;
  in >> length;
  items.resize(length);
  for (T& item : items) in >> item;
  return in;
}

// A length of queue, in the one unit that is not 0.
struct Depth {
  double packets, bytes;
};

inline std::istream& operator>>(std::istream& in, Depth& d) { return in >> d.packets >> d.bytes; }

struct DropProfile {
  Depth min, max;
  double drop;
};

inline std::istream& operator>>(std::istream& in, DropProfile& p) {
  return in >> p.min >> p.max >> p.drop;
}

struct QueueSpec {
  int priority;
  double weight;
  Depth buffer;
  double police, burst;
  bool conditional;
  double shape;
  bool ecn;
  std::vector<DropProfile> wred;  // by class
};

inline std::istream& operator>>(std::istream& in, QueueSpec& q) {
  return in >> q.priority >> q.weight >> q.buffer >> q.police >> q.burst >> q.conditional >>
         q.shape >> q.ecn >> q.wred;
}

struct InterfaceSpec {
  double capacity, delay, shape, overhead, loss;
  std::vector<QueueSpec> queues;
  std::vector<int> queue_of;  // by class
};

inline std::istream& operator>>(std::istream& in, InterfaceSpec& i) {
  return in >> i.capacity >> i.delay >> i.shape >> i.overhead >> i.loss >> i.queues >> i.queue_of;
}

// The senders of one flow that take the same path.
struct Bundle {
  int flow, traffic_class, count;
  std::vector<int> hops, ack_hops;
  std::string type;  // udp, tcp or transfers
  std::string kind;  // poisson or constant; or the kernel's name of a congestion control
  int packet_size;
  double rate = 0, on_time = 0, off_time = 0;
  double max_window = 0, extra_rtt = 0, peak_rate = 0, mean_size = 0;
};

inline std::istream& operator>>(std::istream& in, Bundle& b) {
  in >> b.flow >> b.traffic_class >> b.count >> b.hops >> b.ack_hops >> b.type >> b.kind >>
      b.packet_size;
  if (b.type == "udp") return in >> b.rate >> b.on_time >> b.off_time;
  in >> b.max_window >> b.extra_rtt;
  return b.type == "tcp" ? in : in >> b.rate >> b.peak_rate >> b.mean_size;
}

struct Scenario {
  unsigned seed;
  double warmup, duration;
  size_t flows;
  std::vector<InterfaceSpec> interfaces;
  std::vector<Bundle> bundles;
};

inline std::istream& operator>>(std::istream& in, Scenario& s) {
  return in >> s.seed >> s.warmup >> s.duration >> s.flows >> s.interfaces >> s.bundles;
}
