// The two ends of every TCP connection: network namespaces whose only way out is the emulator.
#pragma once

#include <arpa/inet.h>
#include <fcntl.h>
#include <linux/if.h>
#include <linux/if_tun.h>
#include <netinet/tcp.h>
#include <sched.h>
#include <sys/ioctl.h>

#include <cstring>
#include <thread>

#include "recorder.h"

constexpr const char *SENDER = "10.9.0.1", *RECEIVER = "10.9.0.2";
constexpr int FIRST_PORT = 1000;  // a bundle's connections go to this plus its number
constexpr int HEADERS = 40;
constexpr double SIZE_SIGMA = 1.2;  // of the log of a transfer's size
constexpr double DRAIN = 10;        // the time in which the last transfers can end

// Moves the calling thread into a new namespace, and returns the device that is its way out.
inline int make_host(const std::string& address, bool ecn) {
  require(unshare(CLONE_NEWNET) == 0, "cannot make a network namespace, which needs root");
  int device = open("/dev/net/tun", O_RDWR | O_NONBLOCK);
  ifreq request{};
  request.ifr_flags = IFF_TUN | IFF_NO_PI;
  std::strcpy(request.ifr_name, "tun0");
  require(ioctl(device, TUNSETIFF, &request) == 0, "cannot make a tun device");
  std::string setup = "ip address add " + address +
                      "/24 dev tun0 && ip link set dev tun0 up txqueuelen 20000 && sysctl -qw "
                      "net.ipv4.tcp_timestamps=0 net.ipv4.tcp_no_metrics_save=1 net.ipv4.tcp_ecn=" +
                      (ecn ? "1" : "0");
  require(std::system(setup.c_str()) == 0, "cannot set up a host, which needs ip and sysctl");
  return device;
}

inline sockaddr_in address_of(int bundle) {
  return {AF_INET, htons(FIRST_PORT + bundle), {inet_addr(RECEIVER)}, {}};
}

inline double payload_share(const Bundle& bundle) {
  return 1 - double(HEADERS) / bundle.packet_size;
}

template <class T>
bool set_option(int socket, int level, int name, T value) {
  return setsockopt(socket, level, name, &value, sizeof value) == 0;
}

// A transfer's first bytes hold the time at which they were written.
inline void receive(const Bundle& bundle, int socket) {
  double start = 0, size = sizeof start;
  bool started = recv(socket, &start, sizeof start, MSG_WAITALL) == sizeof start;
  // Waking for every packet would cost more than the emulation.
  set_option(socket, SOL_SOCKET, SO_RCVLOWAT, 1 << 17);
  for (int n; started && (n = recv(socket, nullptr, 1 << 20, MSG_TRUNC)) > 0;) size += n;
  close(socket);
  std::lock_guard guard(transfers_lock);
  if (FlowCounts* counted = counts(bundle, start)) {
    counted->transfer_bytes += size / payload_share(bundle);
    counted->transfer_time += now() - start;
  }
}

inline void listen_for(int number) {
  const Bundle& bundle = scenario.bundles[number];
  int listener = socket(AF_INET, SOCK_STREAM, 0);
  sockaddr_in address = address_of(number);
  set_option(listener, SOL_SOCKET, SO_RCVBUFFORCE, int(std::clamp(2 * bundle.max_window, 8e6, 1e9)));
  set_option(listener, IPPROTO_TCP, TCP_WINDOW_CLAMP, int(std::min(bundle.max_window, 1e9)));
  set_option(listener, IPPROTO_TCP, TCP_MAXSEG, bundle.packet_size - HEADERS);
  require(bind(listener, (sockaddr*)&address, sizeof address) == 0 && listen(listener, 4096) == 0,
          "cannot listen");
  std::thread([&bundle, listener] {
    for (;;) {
      int connection = accept(listener, nullptr, nullptr);
      require(connection >= 0, "cannot accept a connection");
      std::thread(receive, std::cref(bundle), connection).detach();
    }
  }).detach();
}

// Opens a connection, and sends this many bytes.
inline void send_bytes(int number, double bytes) {
  const Bundle& bundle = scenario.bundles[number];
  int connection = socket(AF_INET, SOCK_STREAM, 0);
  sockaddr_in address = address_of(number);
  require(connection >= 0, "cannot open a connection");
  require(!setsockopt(connection, IPPROTO_TCP, TCP_CONGESTION, bundle.kind.c_str(), bundle.kind.size()),
          "the kernel lacks a congestion control");
  if (unsigned long pace = bundle.peak_rate / 8 * payload_share(bundle))
    set_option(connection, SOL_SOCKET, SO_MAX_PACING_RATE, pace);
  if (connect(connection, (sockaddr*)&address, sizeof address) == 0) {
    double block[2048] = {now()};
    while (bytes >= 1) {
      int sent = send(connection, block, std::min<double>(bytes, sizeof block), MSG_NOSIGNAL);
      if (sent <= 0) break;
      bytes -= sent;
    }
  }
  close(connection);
}

inline void sleep_until(double time) {
  std::this_thread::sleep_for(std::chrono::duration<double>(time - now()));
}

inline void start_connection(int number) {
  std::thread([number, start = 4 * uniform()] { sleep_until(start), send_bytes(number, 1e18); })
      .detach();
}

// Poisson arrivals and lognormal sizes, scaled so that each stretch of the run offers exactly the rate.
inline void start_transfers(int number) {
  const Bundle& bundle = scenario.bundles[number];
  std::vector<std::pair<double, double>> plan;  // of starts and sizes
  double from = 0;
  for (double span : {scenario.warmup, scenario.duration / 2, scenario.duration / 2, DRAIN}) {
    double offered = bundle.count * bundle.rate / 8 * span, drawn = 0;
    size_t first = plan.size();
    for (int n = std::max(1.0, std::round(offered / bundle.mean_size)); n > 0; n--) {
      double normal = std::clamp(std::normal_distribution<>()(dice), -3.5, 3.5);
      plan.emplace_back(from + span * uniform(), std::exp(SIZE_SIGMA * normal));
      drawn += plan.back().second;
    }
    for (size_t n = first; n < plan.size(); n++)
      plan[n].second *= offered / drawn * payload_share(bundle);
    from += span;
  }
  std::sort(plan.begin(), plan.end());
  std::thread([number, plan] {
    for (auto [start, bytes] : plan) {
      sleep_until(start);
      std::thread(send_bytes, number, std::max(bytes, double(sizeof(double)))).detach();
    }
  }).detach();
}
