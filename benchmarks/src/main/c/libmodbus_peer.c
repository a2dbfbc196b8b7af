/* libmodbus on loopback.
     libmodbus_peer serve                serves one client after another; register N holds N
     libmodbus_peer read PORT SECONDS    reads 100 registers again and again, and prints the rate */
#include <modbus/modbus.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static int serve(void) {
  modbus_t *link = modbus_new_tcp("127.0.0.1", 0);
  modbus_mapping_t *tables = modbus_mapping_new(0, 0, 200, 0);
  for (int address = 0; address < 200; address++) tables->tab_registers[address] = address;
  int listener = modbus_tcp_listen(link, 8), on = 1;
  struct sockaddr_in bound;
  socklen_t size = sizeof bound;
  if (getsockname(listener, (struct sockaddr *) &bound, &size) != 0) return 1;
  printf("ready %d\n", ntohs(bound.sin_port));
  fflush(stdout);
  for (int client; (client = modbus_tcp_accept(link, &listener)) >= 0; modbus_close(link)) {
    setsockopt(client, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    uint8_t request[MODBUS_TCP_MAX_ADU_LENGTH];
    for (int length; (length = modbus_receive(link, request)) > 0;) modbus_reply(link, request, length, tables);
  }
  return 1;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static int read_for(int port, double seconds) {
  modbus_t *link = modbus_new_tcp("127.0.0.1", port);
  if (modbus_connect(link) != 0) return 1;
  uint16_t registers[100];
  long reads = 0;
  double start = now();
  for (; now() - start < seconds; reads++) {
    if (modbus_read_registers(link, 0, 100, registers) != 100 || registers[99] != 99) return 1;
  }
  printf("%f\n", reads / (now() - start));
  return 0;
}

int main(int argc, char **argv) {
  return argc == 4 ? read_for(atoi(argv[2]), atof(argv[3])) : serve();
}
