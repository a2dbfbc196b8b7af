/* libmodbus as an independent server: libmodbus_server tcp PORT | rtu PATH.
   Its registers hold their own addresses, and every third bit is set. It serves one client. */
#include <modbus/modbus.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SIZE 3000

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  modbus_mapping_t *tables = modbus_mapping_new(SIZE, SIZE, SIZE, SIZE);
  for (int address = 0; address < SIZE; address++) {
    tables->tab_bits[address] = tables->tab_input_bits[address] = address % 3 == 0;
    tables->tab_registers[address] = tables->tab_input_registers[address] = address;
  }

  modbus_t *link;
  if (strcmp(argv[1], "tcp") == 0) {
    link = modbus_new_tcp("127.0.0.1", atoi(argv[2]));
    int listener = modbus_tcp_listen(link, 1);
    struct sockaddr_in bound;
    socklen_t length = sizeof bound;
    if (getsockname(listener, (struct sockaddr *) &bound, &length) != 0) return 1;
    printf("ready %d\n", ntohs(bound.sin_port));
    fflush(stdout);
    modbus_tcp_accept(link, &listener);
  } else {
    link = modbus_new_rtu(argv[2], 9600, 'N', 8, 1);
    modbus_set_slave(link, 1);
    if (modbus_connect(link) != 0) return 1;
    printf("ready %s\n", argv[2]);
    fflush(stdout);
  }

  uint8_t request[MODBUS_MAX_ADU_LENGTH];
  for (int length; (length = modbus_receive(link, request)) >= 0;) {
    if (length > 0) modbus_reply(link, request, length, tables);
  }
  return 0;
}
