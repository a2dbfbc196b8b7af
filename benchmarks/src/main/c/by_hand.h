/* The two frames, parsed as one would who knows which message is coming and wants speed. Any other
   message is refused, and a refusal does not say where the frame is wrong. */
#include "modbus.h"
#include "s7.h"

/* The same job as generated code: its checks, its structs and its arena. */
modbus_status modbus_by_hand(const uint8_t *p, size_t size, modbus_arena *arena, modbus_TcpFrame *out,
                             modbus_result *result);
s7_status s7_by_hand(const uint8_t *p, size_t size, s7_arena *arena, s7_TPKTPacket *out, s7_result *result);

/* The least that will do: the same checks, but only the values that vary, in a flat struct. */
typedef struct {
  uint16_t transaction;
  uint8_t unit, function, byte_count;
  const uint8_t *data;
} bare_reply;

typedef struct {
  uint8_t element, area;
  uint16_t count, block;
  uint32_t address;
} bare_item;

typedef struct {
  uint8_t number, item_count;
  uint16_t reference;
  bare_item items[255];
} bare_request;

modbus_status modbus_bare(const uint8_t *p, size_t size, bare_reply *out);
s7_status s7_bare(const uint8_t *p, size_t size, bare_request *out);
