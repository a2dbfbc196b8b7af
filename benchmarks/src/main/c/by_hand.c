#include "by_hand.h"

static inline uint16_t word(const uint8_t *p) { return (uint16_t)(p[0] << 8 | p[1]); }

static inline uint32_t address(const uint8_t *p) { return (uint32_t)p[0] << 16 | word(p + 1); }

/* One aligned block for the whole message, or NULL. */
static inline void *reserve(void *memory, size_t room, size_t *used, size_t size) {
  size_t start = *used + (-((uintptr_t)memory + *used) & 7);
  if (!memory || start + size > room) return NULL;
  *used = start + size;
  return (uint8_t *)memory + start;
}

static inline modbus_status check_reply(const uint8_t *p, size_t size) {
  if (size < 9) return modbus_NEEDS_MORE;
  unsigned length = word(p + 4);
  if (word(p + 2) != 0 || length > 254 || length != p[8] + 3u || p[7] < 1 || p[7] > 4) return modbus_MALFORMED;
  return size < 6 + length ? modbus_NEEDS_MORE : modbus_OK;
}

modbus_status modbus_by_hand(const uint8_t *restrict p, size_t size, modbus_arena *arena, modbus_TcpFrame *out,
                             modbus_result *result) {
  modbus_status status = check_reply(p, size);
  if (status) return status;
  modbus_Pdu *pdu = arena ? reserve(arena->memory, arena->size, &arena->used, sizeof *pdu) : NULL;
  if (!pdu) return modbus_NO_ROOM;
  out->transactionId = word(p);
  out->length = word(p + 4);
  out->unit = p[6];
  out->pdu = pdu;
  pdu->which = modbus_ReadReply;
  pdu->failed = false;
  pdu->function = p[7];
  pdu->reads = true;
  pdu->as.ReadReply.byteCount = p[8];
  pdu->as.ReadReply.data = (modbus_bytes){p + 9, p[8]};
  if (result) *result = (modbus_result){9u + p[8], 0, NULL, NULL};
  return modbus_OK;
}

modbus_status modbus_bare(const uint8_t *restrict p, size_t size, bare_reply *out) {
  modbus_status status = check_reply(p, size);
  if (!status) *out = (bare_reply){word(p), p[6], p[7], p[8], p + 9};
  return status;
}

static inline s7_status check_request(const uint8_t *p, size_t size) {
  if (size < 19) return s7_NEEDS_MORE;
  unsigned length = word(p + 2), parameter_length = word(p + 13);
  if (p[0] != 3 || word(p + 4) != 0x02F0 || p[6] < 0x80 || word(p + 7) != 0x3201) return s7_MALFORMED;
  if (parameter_length != 2 + 12u * p[18] || word(p + 15) != 0 || p[17] != 4) return s7_MALFORMED;
  return length < 17 + parameter_length ? s7_MALFORMED : size < length ? s7_NEEDS_MORE : s7_OK;
}

static inline bool is_any_item(const uint8_t *p) { return word(p) == 0x120A && p[2] == 0x10; }

typedef struct {
  s7_Tpdu tpdu;
  s7_CotpHeader header;
  s7_S7Message job;
  s7_Parameter parameter;
  s7_Item items[];
} request;

s7_status s7_by_hand(const uint8_t *restrict p, size_t size, s7_arena *arena, s7_TPKTPacket *out,
                     s7_result *result) {
  s7_status status = check_request(p, size);
  if (status) return status;
  if (!arena) return s7_NO_ROOM;
  size_t count = p[18], length = word(p + 2), used = arena->used;
  request *r = reserve(arena->memory, arena->size, &used, sizeof *r + count * sizeof(s7_Item));
  if (!r) return s7_NO_ROOM;
  const uint8_t *next = p + 19;
  for (s7_Item *item = r->items; item < r->items + count; item++, next += 12) {
    if (!is_any_item(next)) return s7_MALFORMED;
    item->which = s7_AnyItem;
    item->length = 10;
    item->syntax = 0x10;
    item->as.AnyItem.element = next[3];
    item->as.AnyItem.count = word(next + 4);
    item->as.AnyItem.block = word(next + 6);
    item->as.AnyItem.area = next[8];
    item->as.AnyItem.address = address(next + 9);
  }
  *out = (s7_TPKTPacket){p[1] != 0, p[1], (uint16_t)length, &r->tpdu};
  r->tpdu = (s7_Tpdu){2, &r->header, &r->job, {next, length - (size_t)(next - p)}};
  r->header.which = s7_DataTransfer;
  r->header.code = 0xF0;
  r->header.as.DataTransfer.last = true;
  r->header.as.DataTransfer.number = p[6] & 0x7F;
  r->job.which = s7_Job;
  r->job.kind = 1;
  r->job.has_reserved = word(p + 9) != 0;
  r->job.reserved = word(p + 9);
  r->job.reference = word(p + 11);
  r->job.as.Job.parameterLength = word(p + 13);
  r->job.as.Job.dataLength = 0;
  r->job.as.Job.parameter = &r->parameter;
  r->job.as.Job.data = NULL;
  r->parameter.which = s7_ReadRequest;
  r->parameter.function = 4;
  r->parameter.as.ReadRequest.itemCount = (uint8_t)count;
  r->parameter.as.ReadRequest.items = (s7_Item_array){r->items, count};
  arena->used = used;
  if (result) *result = (s7_result){length, 0, NULL, NULL};
  return s7_OK;
}

s7_status s7_bare(const uint8_t *restrict p, size_t size, bare_request *out) {
  s7_status status = check_request(p, size);
  if (status) return status;
  out->number = p[6] & 0x7F;
  out->reference = word(p + 11);
  out->item_count = p[18];
  bare_item *item = out->items, *end = item + p[18];
  for (p += 19; item < end; item++, p += 12) {
    if (!is_any_item(p)) return s7_MALFORMED;
    *item = (bare_item){p[3], p[8], word(p + 4), word(p + 6), address(p + 9)};
  }
  return s7_OK;
}
