/* Polls Modbus TCP meters once a second on one epoll, as a careful C program would.
     fleet_peer PLAN WARM_UP SECONDS
   PLAN is a file of numbers: a count and that many requests (start, length), a count and that many
   floats (request, address), and a count and that many loopback ports.
   It prints the good polls of the measured seconds, and the processor seconds that they took. */
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <time.h>
#include <unistd.h>

enum { MOST_REQUESTS = 16, MOST_VALUES = 128, TOGETHER = 100, APART_MS = 102, HEADER = 9 };

struct meter {
  int socket, request, received; /* request is -1 between polls */
  uint16_t transaction;
  uint8_t reply[HEADER + 250];
  struct { float value; int64_t time; } readings[MOST_VALUES];
};

static struct { int start, length; } requests[MOST_REQUESTS];
static struct { int request, address; } values[MOST_VALUES];
static int request_count, value_count;
static long good_polls;

static void require(int condition, const char *complaint) {
  if (!condition) {
    fprintf(stderr, "fleet_peer: %s\n", complaint);
    exit(1);
  }
}

static int number(FILE *plan, int most) {
  int read;
  require(fscanf(plan, "%d", &read) == 1 && read >= 0 && read <= most, "a bad plan");
  return read;
}

static int64_t micros(clockid_t clock) {
  struct timespec time;
  clock_gettime(clock, &time);
  return time.tv_sec * INT64_C(1000000) + time.tv_nsec / 1000;
}

static int word(const uint8_t *at) { return at[0] << 8 | at[1]; }

static void ask(struct meter *meter) {
  int id = ++meter->transaction, start = requests[meter->request].start;
  uint8_t frame[] = {id >> 8, id, 0, 0, 0, 6, 1, 4, start >> 8, start, 0, requests[meter->request].length};
  require(write(meter->socket, frame, sizeof frame) == sizeof frame, "a write failed");
}

static void receive(struct meter *meter) {
  ssize_t count = read(meter->socket, meter->reply + meter->received, sizeof meter->reply - meter->received);
  require(count > 0 && meter->request >= 0, "a read failed");
  int bytes = 2 * requests[meter->request].length;
  if ((meter->received += count) < HEADER + bytes) return;
  const uint8_t *reply = meter->reply;
  require(meter->received == HEADER + bytes && word(reply) == meter->transaction && word(reply + 2) == 0 &&
              word(reply + 4) == bytes + 3 && reply[6] == 1 && reply[7] == 4 && reply[8] == bytes,
          "a reply does not fit");
  int64_t now = micros(CLOCK_REALTIME);
  for (int i = 0; i < value_count; i++) {
    if (values[i].request != meter->request) continue;
    const uint8_t *at = reply + HEADER + 2 * (values[i].address - requests[meter->request].start);
    uint32_t bits = (uint32_t) word(at) << 16 | word(at + 2);
    memcpy(&meter->readings[i].value, &bits, sizeof bits);
    meter->readings[i].time = now;
  }
  meter->received = 0;
  if (++meter->request < request_count) {
    ask(meter);
  } else {
    meter->request = -1;
    good_polls += meter->readings[0].value > 200;
  }
}

static void open_meter(struct meter *meter, int port, int events) {
  struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
  struct epoll_event wanted = {.events = EPOLLIN, .data.ptr = meter};
  int on = 1;
  meter->socket = socket(AF_INET, SOCK_STREAM, 0);
  meter->request = -1;
  require(connect(meter->socket, (struct sockaddr *) &address, sizeof address) == 0 &&
              setsockopt(meter->socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) == 0 &&
              epoll_ctl(events, EPOLL_CTL_ADD, meter->socket, &wanted) == 0,
          "a connection failed");
}

int main(int argc, char **argv) {
  FILE *plan = argc == 4 ? fopen(argv[1], "r") : NULL;
  require(plan != NULL, "give a plan, and the seconds to warm up and to measure");
  request_count = number(plan, MOST_REQUESTS);
  for (int i = 0; i < request_count; i++) requests[i].start = number(plan, 65535), requests[i].length = number(plan, 125);
  value_count = number(plan, MOST_VALUES);
  for (int i = 0; i < value_count; i++) values[i].request = number(plan, request_count), values[i].address = number(plan, 65535);
  int count = number(plan, 100000), events = epoll_create1(0);
  struct meter *meters = calloc(count, sizeof *meters);
  for (int i = 0; i < count; i++) open_meter(&meters[i], number(plan, 65535), events);

  /* The meters are due in batches, at the same moments as in Ferrule. */
  int64_t start = micros(CLOCK_MONOTONIC) / 1000, done = -1, cpu = 0;
  for (int64_t from = 1000 * atoi(argv[2]), to = from + 1000 * atoi(argv[3]); done < to;) {
    int64_t now = micros(CLOCK_MONOTONIC) / 1000 - start, wait = 1000;
    if (done < from && now >= from) good_polls = 0, cpu = micros(CLOCK_PROCESS_CPUTIME_ID);
    for (int first = 0; first < count; first += TOGETHER) {
      int64_t since = (now + 1000 - first / TOGETHER * APART_MS % 1000) % 1000;
      if (1000 - since < wait) wait = 1000 - since;
      for (int i = first; since < now - done && i < first + TOGETHER && i < count; i++) {
        if (meters[i].request < 0) meters[i].request = 0, ask(&meters[i]);
      }
    }
    done = now;
    struct epoll_event ready[256];
    for (int i = epoll_wait(events, ready, 256, wait); i > 0; i--) receive(ready[i - 1].data.ptr);
  }
  printf("%ld %f\n", good_polls, (micros(CLOCK_PROCESS_CPUTIME_ID) - cpu) / 1e6);
  return 0;
}
