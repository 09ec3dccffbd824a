// The Linux kernel's own TCP through emulated routers, in real time. Streams are generated here, and
// never enter the kernel. `testbed linux` writes the scenario to stdin and reads counts from stdout.

#include <poll.h>

#include <iostream>

#include "hosts.h"
#include "interface.h"

namespace {

std::vector<Interface> interfaces;
// By bundle: the last delay of each stream, and when its last TCP packet entered.
std::vector<std::vector<double>> last_delay;
std::vector<double> last_entry;
int sender_device, receiver_device;

void deliver(Packet packet, double time) {
  const Bundle& bundle = scenario.bundles[packet.bundle];
  double delay = time - packet.entered;
  FlowCounts* counted = packet.ack ? nullptr : counts(bundle, packet.entered);
  if (counted) counted->bytes += packet.size, counted->delays.push_back(delay);
  if (packet.stream >= 0) {
    double& last = last_delay[packet.bundle][packet.stream];
    if (counted && last > 0) counted->jitter_sum += std::abs(delay - last), counted->jitter_pairs++;
    last = delay;
    return;
  }
  timers.emplace(time + bundle.extra_rtt / 2, [packet = std::move(packet)](double) {
    int device = packet.ack ? sender_device : receiver_device;
    require(write(device, packet.data.data(), packet.data.size()) > 0, "cannot reach a host");
  });
}

// One packet of a stream that is on until `until`, and the timer for its next.
void emit(int number, int stream, double time, double until) {
  const Bundle& b = scenario.bundles[number];
  forward({"", b.packet_size, number, stream, false, time}, time);
  double duty = b.off_time > 0 ? b.on_time / (b.on_time + b.off_time) : 1;
  double gap = b.packet_size * 8 / b.rate * duty;
  double next = time + (b.kind == "poisson" ? exponential(gap) : gap * (0.98 + 0.04 * uniform()));
  while (b.off_time > 0 && next > until) {
    double pause = exponential(b.off_time);
    next += pause;
    until += pause + exponential(b.on_time);
  }
  timers.emplace(next, [=](double at) { emit(number, stream, at, until); });
}

void take_from_kernel(int device) {
  unsigned char bytes[2000];
  for (int size; (size = read(device, bytes, sizeof bytes)) > 0;) {
    if (bytes[0] != 0x45 || bytes[9] != IPPROTO_TCP) continue;
    bool ack = device == receiver_device;
    int port = ack ? 20 : 22, number = (bytes[port] << 8 | bytes[port + 1]) - FIRST_PORT;
    double time = now();
    if (!ack) {
      // Up to a packet time at random breaks drop-tail phase effects.
      const Bundle& bundle = scenario.bundles[number];
      time += uniform() * bundle.packet_size * 8 / scenario.interfaces[bundle.hops[0]].capacity;
      time = last_entry[number] = std::max(last_entry[number], time);
    }
    Packet packet{std::string((char*)bytes, size), size, number, -1, ack, time};
    timers.emplace(time, [p = std::move(packet)](double at) mutable { forward(std::move(p), at); });
  }
}

// Starts all traffic, and returns the time at which the run ends.
double start() {
  bool ecn = false;
  for (const InterfaceSpec& spec : scenario.interfaces) {
    interfaces.emplace_back(spec);
    for (const QueueSpec& queue : spec.queues) ecn |= queue.ecn;
  }
  int bundles = scenario.bundles.size();
  receiver_device = make_host(RECEIVER, ecn);
  for (int number = 0; number < bundles; number++)
    if (scenario.bundles[number].type != "udp") listen_for(number);
  sender_device = make_host(SENDER, ecn);
  double drain = 2;
  last_entry.resize(bundles);
  for (int number = 0; number < bundles; number++) {
    const Bundle& bundle = scenario.bundles[number];
    last_delay.emplace_back(bundle.count);
    if (bundle.type == "transfers") start_transfers(number), drain = DRAIN;
    for (int sender = 0; sender < bundle.count; sender++) {
      if (bundle.type == "tcp") start_connection(number);
      if (bundle.type == "udp")
        timers.emplace(2 * uniform(), [=, on_time = bundle.on_time](double at) {
          emit(number, sender, at, at + exponential(on_time));
        });
    }
  }
  return scenario.warmup + scenario.duration + drain;
}

// Returns how late the timers were, on average.
double run_until(double end) {
  double lateness = 0, events = 0;
  while (now() < end) {
    pollfd devices[] = {{sender_device, POLLIN, 0}, {receiver_device, POLLIN, 0}};
    double idle = timers.empty() ? 1 : timers.begin()->first - now();
    timespec wait{0, long(1e9 * std::clamp(idle, 0.0004, 0.01))};
    ppoll(devices, 2, &wait, nullptr);
    for (const pollfd& device : devices)
      if (device.revents) take_from_kernel(device.fd);
    for (double time = now(); !timers.empty() && timers.begin()->first <= time;) {
      auto timer = timers.extract(timers.begin());
      if (time > scenario.warmup) lateness += time - timer.key(), events++;
      timer.mapped()(timer.key());
    }
  }
  return lateness / std::max(events, 1.0);
}

void print(double lateness) {
  std::printf(R"({"lateness": %.9g, "flows": [)", lateness);
  for (auto& halves : flow_counts) {
    FlowCounts whole = halves[0];
    whole.add(halves[1]);
    std::printf(&halves == &flow_counts[0] ? "[" : ", [");
    halves[0].print(", "), halves[1].print(", "), whole.print("]");
  }
  std::printf(R"(], "interfaces": [)");
  for (const Interface& interface : interfaces) {
    std::printf(&interface == &interfaces[0] ? "[" : ", [");
    for (const Queue& queue : interface.queues)
      queue.counted.print(&queue == &interface.queues[0] ? "" : ", ");
    std::printf("]");
  }
  std::printf("]}\n");
}

}  // namespace

void forward(Packet packet, double time) {
  const Bundle& bundle = scenario.bundles[packet.bundle];
  const std::vector<int>& hops = packet.ack ? bundle.ack_hops : bundle.hops;
  if (packet.hop == hops.size()) return deliver(std::move(packet), time);
  FlowCounts* counted = packet.ack ? nullptr : counts(bundle, packet.entered);
  if (counted && packet.hop == 0) counted->sent++;
  Interface& interface = interfaces[hops[packet.hop]];
  if (!interface.offer(std::move(packet), time) && counted) counted->dropped++;
}

int main() {
  require(bool(std::cin >> scenario), "cannot read the scenario");
  dice.seed(scenario.seed);
  flow_counts.resize(scenario.flows);
  sched_param priority{1};
  if (sched_setscheduler(0, SCHED_FIFO, &priority) != 0)
    std::perror("note: running without real-time priority");
  double lateness = run_until(start());
  transfers_lock.lock();
  print(lateness);
  std::fflush(stdout);
  _exit(0);  // the senders' threads never end
}
